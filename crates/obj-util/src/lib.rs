//! Read, edit, merge, compare and iterate a serde_json Value.
