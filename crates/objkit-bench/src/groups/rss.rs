//! The peak resident memory of the command.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use super::command::{FEATURE, RECORD_FILTER};
use crate::data::{ATLAS, COMPAT, any_depth_spec, record_spec};
use crate::harness::{Bench, Table, bytes, sibling_program, verdict};

const BEYOND_A_DOCUMENT: f64 = 20e6;
const FOR_LINES: f64 = 32e6;

/// A row's name, the arguments of `objkit`, and jaq's filter for the same work.
type Job<'a> = (&'a str, &'a [&'a str], Option<&'a str>);

pub(super) fn rows(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    table.begin(
        "Peak memory of the command",
        &["input", "ours", "jaq, with its mapped input", "limit"],
    );
    documents(bench, table)?;
    lines(bench, table)
}

fn documents(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    let spec = bench.data.write("any-depth-spec.json", &any_depth_spec().to_string())?;
    let spec = spec.to_str().context("the folder's name is not UTF-8")?;
    for (name, file, path) in [("compat", COMPAT, FEATURE), ("atlas", ATLAS, "arcs[4000]")] {
        let input = bench.data.file(file);
        let limit = fs::metadata(&input)?.len() as f64 + BEYOND_A_DOCUMENT;
        let [get, set, del] = [format!(".{path}"), format!(".{path} = 1"), format!("del(.{path})")];
        let jobs: [Job<'_>; _] = [
            ("get", &["get", path], Some(&get)),
            ("walk", &["walk"], None),
            ("flatten", &["flatten"], None),
            ("set", &["set", path, "1"], Some(&set)),
            ("del", &["del", path], Some(&del)),
            ("transform", &["transform", spec], None),
        ];
        measure(bench, table, name, &input, limit, &jobs)?;
    }
    Ok(())
}

fn lines(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    let spec = bench.data.write("record-spec.json", &record_spec().to_string())?;
    let spec = spec.to_str().context("the folder's name is not UTF-8")?;
    for (name, copies) in [("records", 1), ("records-10x", 10)] {
        if !table.wants(name) {
            continue;
        }
        let input = bench.data.write("long.jsonl", &bench.data.records()?.repeat(copies))?;
        let jobs: [Job<'_>; _] = [
            ("get", &["get", "-c", "support.firefox"], Some(".support.firefox")),
            ("walk", &["walk"], None),
            ("transform", &["transform", "-c", spec], Some(RECORD_FILTER)),
        ];
        measure(bench, table, name, &input, FOR_LINES, &jobs)?;
        fs::remove_file(input)?;
    }
    Ok(())
}

fn measure(
    bench: &Bench,
    table: &mut Table<'_>,
    name: &str,
    input: &Path,
    limit: f64,
    jobs: &[Job<'_>],
) -> Result<()> {
    for &(job, args, filter) in jobs {
        let row = format!("{name}/{job}");
        if !table.wants(&row) {
            continue;
        }
        let ours = peak_rss(&sibling_program("objkit")?, args, input)?;
        let theirs = match (filter, bench.program("jaq")) {
            (Some(filter), Some(jaq)) => bytes(peak_rss(&jaq, &["-c", filter], input)?),
            (Some(_), None) => "skipped: not installed".into(),
            (None, _) => String::new(),
        };
        let size = bytes(fs::metadata(input)?.len() as f64);
        table.line(&row, &[&size, &bytes(ours), &theirs, &bytes(limit), verdict(ours <= limit)]);
    }
    Ok(())
}

fn peak_rss(program: &Path, args: &[&str], input: &Path) -> Result<f64> {
    let mut command = Command::new(sibling_program("bench-peak-rss")?);
    let output = command.arg(program).args(args).arg(input).stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "{command:?} failed");
    Ok(str::from_utf8(&output.stdout)?.trim().parse()?)
}
