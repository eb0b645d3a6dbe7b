//! This crate has no code, and nothing depends on it.
//!
//! Cargo builds a dependency again, and all that uses it, whenever its features change. Tests turn
//! on more features than the libraries do, so `cargo test` would rebuild all that `cargo run` has
//! built. As a default member of the workspace, this crate turns those features on for both.
//! `cargo install` and a build of one package do not see it.
