//! The property tests again, with far more cases than a quick `cargo test` can afford.

use anyhow::{Context, Result};

use crate::shell::{self, command};

const CASES: &str = "5000";
/// Fixed, so that a failure can be repeated, and none of the tests' own.
const SEED: &str = "1000003";

pub(crate) fn run(args: &[String]) -> Result<()> {
    let number = |nth: usize, usual: &str| {
        let text = args.get(nth).map_or(usual, String::as_str);
        text.parse::<u32>().with_context(|| format!("expected a number, and found `{text}`"))
    };
    let (cases, seed) = (number(0, CASES)?, number(1, SEED)?);
    let mut test = command("cargo test --tests --no-fail-fast --profile random");
    test.env("PROPTEST_CASES", cases.to_string()).env("PROPTEST_RNG_SEED", seed.to_string());
    shell::run(&mut test).with_context(|| format!("to repeat: cargo xtask random {cases} {seed}"))
}
