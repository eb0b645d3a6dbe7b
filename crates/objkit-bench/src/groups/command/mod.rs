//! The `objkit` command beside other commands.

mod checksum;
mod documents;
mod jq;
mod lines;
mod outputs;
pub(super) mod repository;
pub(super) mod rss;
pub(super) mod settings;

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::data::Data;
use crate::harness::{Bench, Peer, Process, Side, Table, sibling_program};
use crate::inputs::Shape;
use crate::settings::YQ;

type Read = fn(&str) -> Result<Value>;

/// Races each row that was chosen, which only then makes its input.
pub(super) fn rows(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    table.begin_races("Command");
    documents::rows(bench, table)?;
    jq::rows(bench, table)?;
    lines::rows(bench, table)
}

/// The commands that run on one input, which is their last argument.
struct On<'a> {
    bench: &'a Bench,
    input: PathBuf,
}

impl On<'_> {
    fn objkit(&self, args: &[&str], read: Read) -> Result<Process> {
        Ok(Process::new(sibling_program("objkit")?, args, read).input(&self.input))
    }

    fn ours(&self, args: &[&str], read: Read) -> Result<Side<'static>> {
        self.objkit(args, read).map(Side::new)
    }

    fn peer(&self, name: &'static str, args: &[&str], read: Read) -> Peer<'static> {
        let program = self.bench.program(match name {
            "rsonpath" => "rq",
            "ripgrep" => "rg",
            "jsongrep" => "jg",
            "yq" => YQ,
            "release 1" => "objkit-release-1",
            name => name,
        });
        let process = program.map(|path| Process::new(path, args, read).input(&self.input));
        Peer::new(name, process.map(Side::new))
    }
}

fn argument(file: &Path) -> Result<&str> {
    file.to_str().context("the folder's name is not UTF-8")
}

/// What `objkit flatten` makes of a shape.
fn flattened(data: &Data, shape: Shape) -> Result<PathBuf> {
    data.derived(&format!("{}-flat.json", shape.name), || {
        let mut flatten = Command::new(sibling_program("objkit")?);
        let output = flatten.arg("flatten").arg((shape.file)(data)?).output()?;
        ensure!(output.status.success(), "{flatten:?} failed");
        Ok(String::from_utf8(output.stdout)?)
    })
}
