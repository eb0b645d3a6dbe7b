//! What every group shares: the choice of rows, the race and the table.

mod outcome;
mod process;
mod race;
mod script;
mod selection;
mod side;
mod table;

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs, thread};

use anyhow::{Context, Result};

pub(crate) use outcome::{Outcome, Unit};
pub(crate) use process::Process;
pub(crate) use script::Script;
pub(crate) use side::{Lap, Peer, Side};
pub(crate) use table::{Table, bytes, seconds};

use crate::data::Data;
use selection::Selection;

/// A table's name, and what fills it.
pub(crate) type Group = (&'static str, fn(&Bench, &mut Table<'_>) -> Result<()>);

pub(crate) struct Bench {
    pub(crate) data: Data,
    pub(crate) selection: Selection,
    /// Run each side once, to see that all agree. The figures then mean little.
    pub(crate) only_check: bool,
}

impl Bench {
    pub(crate) fn from_args() -> Result<Self> {
        let mut args = env::args().skip(1).peekable();
        let folder = args.next().context("no folder of data was given; run `cargo xtask bench`")?;
        let only_check = args.next_if_eq("--check").is_some();
        Ok(Bench { data: Data::new(folder.into()), selection: Selection::new(args), only_check })
    }

    pub(crate) fn outcomes_file(&self) -> PathBuf {
        self.data.file("derived/outcomes.jsonl")
    }

    pub(crate) fn run(&self, groups: &[Group], name: &str) -> Result<()> {
        let (name, fill) = groups.iter().find(|group| group.0 == name).context("no such group")?;
        let mut table = Table::new(name, self);
        fill(self, &mut table)?;
        table.finish()
    }

    /// A peer's program: the one installed for the benchmarks, or else the one on the `PATH`.
    pub(crate) fn program(&self, name: &str) -> Option<PathBuf> {
        let path = env::var_os("PATH").unwrap_or_default();
        let folders = ["peers/bin", "bin"]
            .map(|it| self.data.file(it))
            .into_iter()
            .chain(env::split_paths(&path));
        let file = format!("{name}{}", env::consts::EXE_SUFFIX);
        folders.map(|folder| folder.join(&file)).find(|program| program.is_file())
    }
}

/// A program that was built into the same folder as this one.
pub(crate) fn sibling_program(name: &str) -> Result<PathBuf> {
    let program = env::current_exe()?.with_file_name(format!("{name}{}", env::consts::EXE_SUFFIX));
    anyhow::ensure!(program.is_file(), "{name} is not built; run `cargo xtask bench`");
    Ok(program)
}

/// The hardware, and the versions that no manifest pins.
pub(crate) fn describe_machine(bench: &Bench) -> String {
    let cpuinfo = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = cpuinfo.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let cpu = model.map_or(env::consts::ARCH, |(_, name)| name);
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let versions = ["rustc", "node", "jq"].into_iter().filter_map(|name| {
        let output = Command::new(bench.program(name)?).arg("--version").output().ok()?;
        let text = String::from_utf8(output.stdout).ok()?;
        let version = text.trim_start_matches(|c: char| !c.is_ascii_digit());
        Some(format!("{name} {}", version.split_whitespace().next()?))
    });
    let versions = versions.collect::<Vec<_>>().join(", ");
    format!("Measured on {cores} cores of {cpu} ({}), with {versions}.", env::consts::OS)
}
