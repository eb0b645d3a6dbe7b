//! The peak resident memory of the command.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};

use super::{argument, flattened};
use crate::data::{ATLAS, any_depth_spec};
use crate::harness::{Bench, Outcome, Table, bytes, sibling_program};
use crate::inputs::{LINES, SHAPES, Shape, overlay};
use crate::repository;
use crate::settings::{LOCK, YAML};

const BEYOND_A_DOCUMENT: f64 = 20e6;
const FOR_LINES: f64 = 32e6;
const TIMES_A_SETTINGS_FILE: f64 = 10.0;
const TIMES_A_MERGED_FILE: f64 = 20.0;

/// A row's name, the arguments of `objkit` before its input, and jaq's filter for the same work.
type Job<'a> = (&'a str, &'a [&'a str], Option<&'a str>);

struct Input {
    name: String,
    file: PathBuf,
    limit: Option<f64>,
}

pub(in crate::groups) fn rows(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    let columns = ["input", "ours", "jaq, with its mapped input", "limit"];
    table.begin("Peak memory of the command", &columns);
    for shape in SHAPES {
        if table.wants(shape.name) {
            document(bench, table, shape.name, (shape.file)(&bench.data)?, shape.late)?;
            whole(bench, table, shape)?;
        }
    }
    document(bench, table, "atlas", bench.data.file(ATLAS), "arcs[4000]")?;
    settings(bench, table)?;
    repository(bench, table)?;
    lines(bench, table)
}

fn repository(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    table.attempt("bundle", |table| {
        let input = Input {
            name: "bundle".into(),
            file: repository::bundle(bench)?,
            limit: Some(FOR_LINES),
        };
        measure(bench, table, &input, ("get", &["get", "kind"], None))
    })?;
    table.attempt("three-versions", |table| {
        let [ours, base, file] = repository::three_versions(bench)?;
        let limit = Some(fs::metadata(&file)?.len() as f64 * TIMES_A_MERGED_FILE);
        let input = Input { name: "three-versions".into(), file, limit };
        measure(
            bench,
            table,
            &input,
            ("merge3", &["merge3", argument(&ours)?, argument(&base)?], None),
        )
    })
}

fn settings(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    for shape in YAML.into_iter().chain([LOCK]) {
        let name = format!("settings/{}", shape.name);
        table.attempt(&name, |table| {
            let file = shape.file(bench)?;
            let limit = Some(fs::metadata(&file)?.len() as f64 * TIMES_A_SETTINGS_FILE);
            let input = Input { name: name.clone(), file, limit };
            measure(bench, table, &input, ("get", &["get", shape.late], None))?;
            measure(bench, table, &input, ("set", &["set", shape.late, "1"], None))
        })?;
    }
    Ok(())
}

fn document(
    bench: &Bench,
    table: &mut Table<'_>,
    name: &str,
    file: PathBuf,
    path: &str,
) -> Result<()> {
    let spec = || Ok(any_depth_spec("source_file").to_string());
    let spec = bench.data.derived("any-depth-spec.json", spec)?;
    let limit = Some(fs::metadata(&file)?.len() as f64 + BEYOND_A_DOCUMENT);
    let [get, set, del] = [format!(".{path}"), format!(".{path} = 1"), format!("del(.{path})")];
    let jobs: [Job<'_>; _] = [
        ("get", &["get", path], Some(&get)),
        ("walk", &["walk"], None),
        ("flatten", &["flatten"], None),
        ("set", &["set", path, "1"], Some(&set)),
        ("del", &["del", path], Some(&del)),
        ("transform", &["transform", argument(&spec)?], None),
    ];
    let input = Input { name: name.into(), file, limit };
    jobs.into_iter().try_for_each(|job| measure(bench, table, &input, job))
}

/// The commands that hold more than the text. Their limits were set on compat.
fn whole(bench: &Bench, table: &mut Table<'_>, shape: Shape) -> Result<()> {
    let (data, file) = (&bench.data, (shape.file)(&bench.data)?);
    let first = argument(&file)?;
    let jobs: [(&[&str], _, _); _] = [
        (&["merge", "-c", first], overlay(data)?, 50e6),
        (&["resolve", "-c", first], overlay(data)?, 120e6),
        (&["diff", first], shape.changed(data)?, 75e6),
        (&["unflatten", "-c"], flattened(data, shape)?, 150e6),
    ];
    for (args, file, limit) in jobs {
        let limit = (shape.name == "compat").then_some(limit);
        measure(
            bench,
            table,
            &Input { name: shape.name.into(), file, limit },
            (args[0], args, None),
        )?;
    }
    Ok(())
}

fn lines(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    for (lines, copies, suffix) in LINES.into_iter().flat_map(|l| [(l, 1, ""), (l, 10, "-10x")]) {
        let name = format!("{}{suffix}", lines.name);
        if !table.wants(&name) {
            continue;
        }
        let spec = lines.spec_file(&bench.data)?;
        let (get, edit) = (format!(".{}", lines.path), lines.jq_edit());
        let jobs: [Job<'_>; _] = [
            ("get", &["get", "-c", lines.path], Some(&get)),
            ("walk", &["walk"], None),
            ("transform", &["transform", "-c", argument(&spec)?], (copies == 1).then_some(&edit)),
        ];
        let input = Input { name, file: lines.file(&bench.data, copies)?, limit: Some(FOR_LINES) };
        jobs.into_iter().try_for_each(|job| measure(bench, table, &input, job))?;
        let array = Input { file: lines.array(&bench.data, copies)?, ..input };
        measure(
            bench,
            table,
            &array,
            ("get-each", &["get", "-c", "--each", ".", lines.path], None),
        )?;
    }
    Ok(())
}

fn measure(bench: &Bench, table: &mut Table<'_>, input: &Input, job: Job<'_>) -> Result<()> {
    let (job, args, filter) = job;
    let row = format!("{}/{job}", input.name);
    table.attempt(&row, |table| {
        // `diff` says by its status that the files differ.
        let status = i32::from(job == "diff");
        let ours = peak_rss(&sibling_program("objkit")?, args, &input.file, status)?;
        let theirs = match (filter, bench.program("jaq")) {
            (Some(filter), Some(jaq)) => bytes(peak_rss(&jaq, &["-c", filter], &input.file, 0)?),
            (Some(_), None) => "skipped: not installed".into(),
            (None, _) => String::new(),
        };
        let mut size = 0;
        for file in args.iter().map(Path::new).filter(|file| file.is_file()).chain([&*input.file]) {
            size += fs::metadata(file)?.len();
        }
        let limit = input.limit.map(bytes).unwrap_or_default();
        let outcome = Outcome::bytes(ours, input.limit);
        table.line(&row, &[&bytes(size as f64), &bytes(ours), &theirs, &limit], outcome)
    })
}

fn peak_rss(program: &Path, args: &[&str], input: &Path, status: i32) -> Result<f64> {
    let mut command = Command::new(sibling_program("bench-peak-rss")?);
    let output = command.arg(program).args(args).arg(input).stderr(Stdio::inherit()).output()?;
    ensure!(output.status.code() == Some(status), "{command:?} ended with {}", output.status);
    Ok(str::from_utf8(&output.stdout)?.trim().parse()?)
}
