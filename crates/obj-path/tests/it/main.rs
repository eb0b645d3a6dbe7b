//! The behaviour of obj-path's public API.

#[cfg(feature = "glob")]
mod globs;
#[cfg(feature = "json")]
mod json;
mod paths;
#[cfg(feature = "serde")]
mod serde;
#[cfg(feature = "json")]
mod view;

use proptest::test_runner::{Config, RngSeed};

fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(6901), failure_persistence: None, ..Config::default() }
}
