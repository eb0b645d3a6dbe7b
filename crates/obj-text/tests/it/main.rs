//! The behaviour of obj-text's public API. The `Value` engines are the reference.

mod agreement;
mod editor;
mod encodings;
mod failures;
mod framing;
mod layout;
mod limits;
mod messy;
mod printing;
#[path = "../../../obj-transform/tests/it/random_spec.rs"]
#[cfg_attr(not(feature = "transform"), allow(dead_code))]
mod random_spec;
mod streams;
mod syntax;
mod transforms;
mod whole;

use proptest::test_runner::{Config, RngSeed};

fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(8259), failure_persistence: None, ..Config::default() }
}
