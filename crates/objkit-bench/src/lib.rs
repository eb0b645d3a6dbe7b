#![doc = include_str!("../README.md")]

mod data;
mod groups;
mod harness;
mod inputs;
mod report;
mod repository;
mod settings;
mod shapes;

use std::env;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::groups::{COUNTED, TIMED, VARIABLE_PREFIX, VARIABLES};
use crate::harness::{Bench, Outcome, Unit, sibling_program};

/// Set in a process that is to run this one group.
const GROUP_VARIABLE: &str = "OBJKIT_BENCH_GROUP";

/// Runs the chosen rows. The arguments are the folder of installed data and peers, then perhaps
/// `--check`, then the names of groups or rows.
///
/// # Errors
/// If the data is missing, a row is unknown, or two sides disagree.
pub fn run_timed() -> Result<()> {
    let bench = Bench::from_args()?;
    match env::var(GROUP_VARIABLE) {
        Ok(group) => bench.run(TIMED, &group),
        Err(_) => start_each_group(&bench),
    }
}

/// Runs one of the groups that need [`peak_alloc::PeakAlloc`] as the global allocator.
///
/// # Errors
/// If the data is missing, a row is unknown, or two sides disagree.
pub fn run_counted() -> Result<()> {
    let group = env::var(GROUP_VARIABLE).context("no group was given; run `cargo xtask bench`")?;
    Bench::from_args()?.run(COUNTED, &group)
}

/// Each group gets a process of its own, so that none works in the heap that another left.
fn start_each_group(bench: &Bench) -> Result<()> {
    ensure!(
        bench.only_check || !cfg!(debug_assertions),
        "this is a debug build; run `cargo xtask bench`"
    );
    let keeps_digits = serde_json::to_string(&"1.00".parse::<Value>()?)? == "1.00";
    ensure!(!keeps_digits, "built with serde_json's arbitrary_precision; run `cargo xtask bench`");
    let names: Vec<_> = TIMED.iter().chain(COUNTED).map(|(name, _)| *name).collect();
    bench.selection.check_groups(&names)?;

    bench.data.clear_derived()?;
    let machine = harness::describe_machine(bench);
    println!("{machine}");
    let mut broken = Vec::new();
    for (program, groups) in [("bench-timed", TIMED), ("bench-counted", COUNTED)] {
        for &(name, _) in groups.iter().filter(|(name, _)| bench.selection.wants(name)) {
            let (mut command, start) = (Command::new(sibling_program(program)?), Instant::now());
            command
                .envs(VARIABLES.map(|(name, value)| (format!("{VARIABLE_PREFIX}__{name}"), value)));
            if !command.args(env::args_os().skip(1)).env(GROUP_VARIABLE, name).status()?.success() {
                broken.push(Outcome { row: name.into(), ..Outcome::new(Unit::Failed, 0.0, None) });
            }
            eprintln!("The group `{name}` took {:.0?}.", start.elapsed());
        }
    }
    let outcomes = [Outcome::read_all(&bench.outcomes_file())?, broken].concat();
    // They are large.
    bench.data.clear_derived()?;
    // The manual shows one whole run, so that no row is tried until it looks good.
    let is_for_manual = bench.selection.is_all() && !bench.only_check;
    let folder = if is_for_manual { report::docs().to_owned() } else { bench.data.file("") };
    report::write(&folder, &machine, &outcomes)?;
    let failed = outcomes.iter().filter(|outcome| outcome.unit == Unit::Failed);
    let failed: Vec<&str> = failed.map(|outcome| &*outcome.row).collect();
    ensure!(failed.is_empty(), "these failed: {}", failed.join(", "));
    Ok(())
}
