#![doc = include_str!("../README.md")]

mod data;
mod groups;
mod harness;
mod shapes;

use std::process::Command;

use anyhow::{Result, ensure};
use serde_json::Value;

use crate::groups::{COUNTED, TIMED};
use crate::harness::{Bench, sibling_program};

/// Runs the chosen rows. The arguments are the folder of installed data and peers, then the names
/// of groups or rows.
pub fn run_timed() -> Result<()> {
    ensure!(!cfg!(debug_assertions), "this is a debug build; run `cargo xtask bench`");
    let keeps_digits = serde_json::to_string(&"1.00".parse::<Value>()?)? == "1.00";
    ensure!(!keeps_digits, "built with serde_json's arbitrary_precision; run `cargo xtask bench`");

    let bench = Bench::from_args()?;
    let groups: Vec<_> = TIMED.iter().chain(COUNTED).map(|(name, _)| *name).collect();
    bench.selection.check_groups(&groups)?;
    harness::print_machine(&bench);
    bench.run(TIMED)?;

    if COUNTED.iter().any(|(group, _)| bench.selection.wants(group)) {
        let mut program = Command::new(sibling_program("bench-counted")?);
        let status = program.args(std::env::args_os().skip(1)).status()?;
        ensure!(status.success(), "bench-counted failed");
    }
    Ok(())
}

/// Runs those of the chosen rows that need [`peak_alloc::PeakAlloc`] as the global allocator.
pub fn run_counted() -> Result<()> {
    Bench::from_args()?.run(COUNTED)
}
