//! The `objkit` command beside other commands.

use std::path::Path;

use anyhow::{Context, Result};
use serde_json::Value;

use super::outputs::{gron_leaves, path_value_leaves, values, walked_leaves, walked_values};
use crate::data::{ATLAS, COMPAT, record_spec};
use crate::harness::{Bench, Peer, Process, Side, Table, sibling_program};

pub(super) const FEATURE: &str = "webextensions.api.tabs.query.__compat";

/// The edit of [`record_spec`]. It leaves `id` last, which spares jq rebuilding each record.
pub(super) const RECORD_FILTER: &str =
    ".id = .feature | del(.feature, .source_file, .tags, .support.ie)";

type Read = fn(&str) -> Result<Value>;

/// The commands that run on one input.
struct On<'a> {
    bench: &'a Bench,
    input: &'a Path,
}

impl On<'_> {
    fn objkit(&self, args: &[&str], read: Read) -> Result<Process> {
        Ok(Process::new(sibling_program("objkit")?, args, self.input, read))
    }

    fn ours(&self, args: &[&str], read: Read) -> Result<Side<'static>> {
        self.objkit(args, read).map(Side::new)
    }

    fn peer(&self, name: &'static str, args: &[&str], read: Read) -> Peer<'static> {
        let program = self.bench.program(match name {
            "rsonpath" => "rq",
            "jsongrep" => "jg",
            name => name,
        });
        Peer::new(name, program.map(|path| Side::new(Process::new(path, args, self.input, read))))
    }
}

pub(super) fn rows(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    table.begin_races("Command");
    on_compat(&On { bench, input: &bench.data.file(COMPAT) }, table)?;
    let records = bench.data.write("records.jsonl", &bench.data.records()?)?;
    on_records(&On { bench, input: &records }, table)?;
    on_atlas(&On { bench, input: &bench.data.file(ATLAS) }, table)
}

fn on_compat(on: &On<'_>, table: &mut Table<'_>) -> Result<()> {
    let filter = format!(".{FEATURE}");
    table.race(
        "get",
        &format!("`get {FEATURE}` on compat"),
        on.ours(&["get", FEATURE], values)?,
        [
            on.peer("jaq", &[&filter], values).beat_by(8.0),
            on.peer("jq", &[&filter], values),
            on.peer("rsonpath", &[&format!("${filter}")], values).stay_within(4.0),
        ],
    )?;
    table.race(
        "glob",
        "`walk --glob '**/deprecated'` on compat",
        on.ours(&["walk", "--glob", "**/deprecated"], walked_values)?,
        [
            on.peer("jsongrep", &["--porcelain", "-F", "deprecated"], values).beat_by(5.0),
            on.peer("rsonpath", &["$..deprecated"], values).stay_within(1.5),
        ],
    )?;
    table.race(
        "walk",
        "`walk` on compat",
        on.ours(&["walk"], walked_leaves)?,
        [
            on.peer("gron", &["--no-sort"], gron_leaves).beat_by(20.0),
            on.peer("jaq", &["-c", "path_value(.. | scalars)"], path_value_leaves),
        ],
    )
}

fn on_records(on: &On<'_>, table: &mut Table<'_>) -> Result<()> {
    let spec = on.bench.data.write("record-spec.json", &record_spec().to_string())?;
    let spec = spec.to_str().context("the folder's name is not UTF-8")?;
    let jobs = [
        ("get", "`get -c support.firefox`", "support.firefox", ".support.firefox"),
        ("transform", "`transform -c`: three removals and a rename", spec, RECORD_FILTER),
    ];
    for (command, work, argument, filter) in jobs {
        let args = [command, "-c", argument];
        let peer = |name| on.peer(name, &["-c", filter], values);
        table.race(
            &format!("{command}-lines"),
            &format!("{work}, on records"),
            on.ours(&args, values)?,
            [peer("jaq").beat_by(8.0), peer("jq")],
        )?;
        table.race(
            &format!("{command}-lines-1-thread"),
            "the same on one thread",
            Side::new(on.objkit(&args, values)?.env("RAYON_NUM_THREADS", "1")),
            [peer("jaq")],
        )?;
    }
    Ok(())
}

fn on_atlas(on: &On<'_>, table: &mut Table<'_>) -> Result<()> {
    table.race(
        "get-numbers",
        "`get arcs[4000]` on atlas",
        on.ours(&["get", "arcs[4000]"], values)?,
        [on.peer("jaq", &[".arcs[4000]"], values), on.peer("rsonpath", &["$.arcs[4000]"], values)],
    )
}
