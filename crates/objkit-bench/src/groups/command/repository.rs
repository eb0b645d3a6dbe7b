//! The command on a thousand files, and on a thousand documents.

use std::collections::BTreeSet;

use anyhow::Result;
use objkit::format::{File, Format};
use serde_json::Value;

use super::outputs::values;
use super::{On, argument};
use crate::harness::{Bench, Table};
use crate::repository;

pub(in crate::groups) fn rows(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    table.begin_races("Command on a repository");
    table.attempt("search", |table| search(bench, table))?;
    table.attempt("get", |table| {
        let on = On { bench, input: repository::bundle(bench)? };
        let yq = on.peer("yq", &["-o", "json", ".kind"], values).beat_by(28.0);
        table.race("get", "`get kind` on the bundle", on.ours(&["get", "kind"], values)?, [yq])
    })?;
    // yq's `sub` replaces every match, as jq's `gsub` does.
    let (assignment, sweep) = (".metadata.name = \"x\"", r#"(.. | strings) |= gsub("v1"; "v2")"#);
    let edits: [(&str, &[&str], &str, f64); _] = [
        ("set", &["set", "-s", "metadata.name", "x"], assignment, 22.0),
        ("jq", &["jq", "--keep-layout", assignment], assignment, 18.0),
        (
            "sweep",
            &["jq", "--keep-layout", sweep],
            r#"(.. | select(tag == "!!str")) |= sub("v1"; "v2")"#,
            8.0,
        ),
    ];
    for (row, args, filter, target) in edits {
        table.attempt(row, |table| {
            let on = On { bench, input: repository::bundle(bench)? };
            let yq = on.peer("yq", &[filter], documents).beat_by(target);
            table.race(
                row,
                &format!("`{}` on the bundle", args.join(" ").replace('|', "\\|")),
                on.ours(args, documents)?,
                [yq],
            )
        })?;
    }
    table.attempt("merge3", |table| {
        let [ours, base, theirs] = repository::three_versions(bench)?;
        let (on, sides) = (On { bench, input: theirs }, [argument(&ours)?, argument(&base)?]);
        let text = |output: &str| Ok(output.into());
        let git = on.peer("git", &[&["merge-file", "-p"], &sides[..]].concat(), text).beat_by(0.5);
        let ours = on.ours(&[&["merge3"], &sides[..]].concat(), text)?;
        table.race("merge3", "`merge3` of 5 MB, with 100 changes on each side", ours, [git])
    })
}

/// yq takes no folder, so it is given the files. The answer is which files have the key.
fn search(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    let (folder, mut files) = repository::folder(bench)?;
    let names = |output: &str| {
        let names = output.lines().filter_map(|line| Some(line.split_once(".yaml:")?.0));
        Ok(names.collect::<BTreeSet<_>>().into_iter().collect())
    };
    let by_name = On { bench, input: files.remove(files.len() - 1) };
    let files = files.iter().map(|file| argument(file)).collect::<Result<Vec<_>>>()?;
    let filter = r#".. | select(key == "image") | filename + ":" + to_json(0)"#;
    let on = On { bench, input: folder };
    let peers = [
        on.peer("ripgrep", &["image:"], names).beat_by(0.6),
        by_name.peer("yq", &[&["--no-doc", filter], &files[..]].concat(), names).beat_by(40.0),
    ];
    table.race(
        "search",
        "`select '$..image'` on the folder",
        on.ours(&["select", "-c", "$..image"], names)?,
        peers,
    )
}

fn documents(output: &str) -> Result<Value> {
    values(File::parse(output, Format::Yaml)?.json())
}
