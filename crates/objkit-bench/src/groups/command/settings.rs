//! The command on large YAML and TOML files.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, ensure};
use objkit::format::{File, Format};
use serde_json::{Value, json};

use super::outputs::values;
use super::{On, argument};
use crate::harness::{Bench, Outcome, Peer, Script, Side, Table, Unit};
use crate::settings::{LOCK, Settings, YAML};

type Race = fn(&On<'_>, &mut Table<'_>, &str, &str) -> Result<()>;

pub(in crate::groups) fn rows(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    table.begin_races("Command on YAML and TOML");
    let rows: [(&str, &[Settings], Race); _] = [
        ("get-yaml", &YAML, get_yaml),
        ("set-yaml", &YAML, set_yaml),
        ("jq-yaml", &YAML, jq_yaml),
        ("get-toml", &[LOCK], get_toml),
        ("set-toml", &[LOCK], set_toml),
    ];
    for (row, shapes, race) in rows {
        for shape in shapes {
            let row = format!("{row}/{}", shape.name);
            table.attempt(&row, |table| {
                race(&On { bench, input: shape.file(bench)? }, table, &row, shape.late)
            })?;
        }
    }
    table.attempt("check-files", |table| check_files(bench, table))?;
    table.begin("YAML that the line reader takes", &["files", "taken whole", "share"]);
    table.attempt("line-reader", |table| {
        let mut taken = Vec::new();
        read_each_yaml_file(&bench.data.file("node_modules"), &mut taken)?;
        ensure!(!taken.is_empty(), "the packages hold no YAML");
        let count = taken.iter().filter(|&&is_taken| is_taken).count();
        let share = count as f64 / taken.len() as f64;
        let cells = [taken.len().to_string(), count.to_string(), Unit::Share.show(share)];
        let outcome = Outcome::new(Unit::Share, share, None);
        table.line("line-reader", &cells.each_ref().map(String::as_str), outcome)
    })
}

fn get_yaml(on: &On<'_>, table: &mut Table<'_>, row: &str, late: &str) -> Result<()> {
    let filter = &format!(".{late}");
    let job = json!({"file": argument(&on.input)?, "path": late});
    let peers = [
        Peer::new("rapidyaml", Script::rapidyaml(on.bench, job).map(Side::new)).beat_by(1.5),
        on.peer("succinctly", &["yq", "-o", "json", filter], strings).beat_by(1.0),
        on.peer("jaq", &[filter], strings).beat_by(4.0),
        on.peer("yq", &["-o", "json", filter], strings).beat_by(10.0),
    ];
    let ours = on.ours(&["get", "--to", "json", late], strings)?;
    table.race(row, &format!("`get {late}`"), ours, peers)
}

fn set_yaml(on: &On<'_>, table: &mut Table<'_>, row: &str, late: &str) -> Result<()> {
    let read = |output: &str| values(File::parse(output, Format::Yaml)?.json());
    let yq = on.peer("yq", &[&format!(".{late} = 1")], read).beat_by(10.0);
    table.race(row, &format!("`set {late} 1`"), on.ours(&["set", late, "1"], read)?, [yq])
}

fn jq_yaml(on: &On<'_>, table: &mut Table<'_>, row: &str, late: &str) -> Result<()> {
    let read = |output: &str| values(File::parse(output, Format::Yaml)?.json());
    let filter = &format!(".{late} = 1");
    let yq = on.peer("yq", &[filter], read).beat_by(8.0);
    let ours = on.ours(&["jq", "--keep-layout", filter], read)?;
    table.race(row, &format!("`jq --keep-layout '{filter}'`"), ours, [yq])
}

fn get_toml(on: &On<'_>, table: &mut Table<'_>, row: &str, late: &str) -> Result<()> {
    let jaq = on.peer("jaq", &[&format!(".{late}")], strings).beat_by(2.0);
    let ours = on.ours(&["get", "--to", "json", late], strings)?;
    table.race(row, &format!("`get {late}`"), ours, [jaq])
}

fn set_toml(on: &On<'_>, table: &mut Table<'_>, row: &str, late: &str) -> Result<()> {
    let read = |output: &str| values(File::parse(output, Format::Toml)?.json());
    let jaq = on.peer("jaq", &["--to", "toml", &format!(".{late} = 1")], read).beat_by(1.5);
    table.race(row, &format!("`set {late} 1`"), on.ours(&["set", late, "1"], read)?, [jaq])
}

/// yq has no dry run, so it prints the name of each file that the assignment changes.
fn check_files(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    let manifests = fs::read_to_string(YAML[3].file(bench)?)?;
    let write = |(nth, text): (usize, &str)| {
        bench.data.derived(&format!("small-{nth}.yaml"), || Ok(format!("{text}\n")))
    };
    let files = manifests.split("\n---\n").take(1000).enumerate().map(write);
    let mut files = files.collect::<Result<Vec<_>>>()?;
    ensure!(files.len() == 1000, "there are too few manifests");
    let on = On { bench, input: files.remove(999) };
    let names = files.iter().map(|file| argument(file)).collect::<Result<Vec<_>>>()?;
    let lines = |output: &str| Ok(output.lines().collect());
    let filter = "select(.checked != 1) | .checked = 1 | filename";
    let yq = on.peer("yq", &[&["--no-doc", filter], &names[..]].concat(), lines).beat_by(5.0);
    let ours = on.objkit(&[&["set", "--check", "checked", "1"], &names[..]].concat(), lines)?;
    table.race("check-files", "`set --check` on 1,000 files", Side::new(ours.exits_with(1)), [yq])
}

/// JSON strings, one after another, as a list.
fn strings(output: &str) -> Result<Value> {
    let each = serde_json::Deserializer::from_str(output).into_iter::<String>();
    Ok(each.collect::<Result<Vec<_>, _>>()?.into())
}

/// Notes of each file under `folder` whether the line reader takes all its documents.
fn read_each_yaml_file(folder: &Path, taken: &mut Vec<bool>) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            read_each_yaml_file(&path, taken)?;
        } else if path.extension().is_some_and(|it| it == "yaml" || it == "yml") {
            let text = Arc::new(fs::read_to_string(path)?);
            let tree = obj_read::read(obj_read::yaml::NOTATION, text.clone(), 0..text.len(), false);
            taken.push(tree.is_ok_and(|tree| tree.ordinary_documents == tree.roots().len()));
        }
    }
    Ok(())
}
