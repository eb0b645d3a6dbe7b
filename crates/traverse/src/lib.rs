//! Walk a serde_json Value lazily, with globs that skip what cannot match.
