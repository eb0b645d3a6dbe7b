//! Reshape JSON by a spec that mirrors the data.
