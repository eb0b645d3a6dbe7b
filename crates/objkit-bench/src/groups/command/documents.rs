//! The command on one large document.

use anyhow::Result;

use super::outputs::{
    gron_leaves, laid_out, path_value_leaves, three_differences, unordered_values, values,
    walked_leaves, walked_values,
};
use super::{On, argument, flattened};
use crate::data::ATLAS;
use crate::harness::{Bench, Peer, Side, Table};
use crate::inputs::{SHAPES, Shape, overlay};

/// What the work is, our side, and the peers.
type Race = (String, Side<'static>, Vec<Peer<'static>>);
type Row = (&'static str, fn(On<'_>, Shape) -> Result<Race>);

const ROWS: [Row; 10] = [
    ("get", get),
    ("select-key", select_key),
    ("glob", glob),
    ("walk", walk),
    ("minify", |on, _| reformat(&on, &["get", "-c", "."], &["-c", "."])),
    ("indent", |on, _| reformat(&on, &["get", "."], &["."])),
    ("merge", |on, shape| layer(&on, shape, "merge", 3.0)),
    ("resolve", |on, shape| layer(&on, shape, "resolve", 1.0)),
    ("diff", diff),
    ("unflatten", unflatten),
];

pub(super) fn rows(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    for (row, prepare) in ROWS {
        for shape in SHAPES {
            let row = format!("{row}/{}", shape.name);
            if table.wants(&row) {
                let on = On { bench, input: (shape.file)(&bench.data)? };
                let (work, ours, peers) = prepare(on, shape)?;
                table.race(&row, &work, ours, peers)?;
            }
        }
    }
    let on = On { bench, input: bench.data.file(ATLAS) };
    table.race(
        "get-numbers",
        "`get arcs[4000]` on atlas",
        on.ours(&["get", "arcs[4000]"], values)?,
        [on.peer("jaq", &[".arcs[4000]"], values), on.peer("rsonpath", &["$.arcs[4000]"], values)],
    )
}

/// For a target that was set on compat alone.
fn on_compat(shape: Shape, peer: Peer<'static>, target: f64) -> Peer<'static> {
    if shape.name == "compat" { peer.beat_by(target) } else { peer }
}

fn get(on: On<'_>, Shape { name, late, .. }: Shape) -> Result<Race> {
    let filter = format!(".{late}");
    let mut peers = vec![
        on.peer("qj", &[&filter], values).beat_by(2.0),
        on.peer("rsonpath", &[&format!("${filter}")], values).beat_by(0.4),
        on.peer("jaq", &[&filter], values).beat_by(if name == "compat" { 8.0 } else { 6.0 }),
        on.peer("release 1", &["get", late], values),
    ];
    peers.extend((name == "compat").then(|| on.peer("jq", &[&filter], values)));
    Ok((format!("`get {late}`"), on.ours(&["get", late], values)?, peers))
}

fn select_key(on: On<'_>, shape: Shape) -> Result<Race> {
    let query = format!("$..{}", shape.key);
    let peers = vec![on.peer("rsonpath", &[&query], unordered_values).beat_by(0.8)];
    Ok((format!("`select '{query}'`"), on.ours(&["select", &query], unordered_values)?, peers))
}

fn glob(on: On<'_>, shape: Shape) -> Result<Race> {
    let glob = format!("**/{}", shape.key);
    let args = ["walk", "--glob", &glob];
    let peers = vec![
        on.peer("rsonpath", &[&format!("$..{}", shape.key)], values).beat_by(0.8),
        on_compat(shape, on.peer("jsongrep", &["--porcelain", "-F", shape.key], values), 5.0),
        on.peer("release 1", &args, walked_values),
    ];
    Ok((format!("`walk --glob '{glob}'`"), on.ours(&args, walked_values)?, peers))
}

fn walk(on: On<'_>, shape: Shape) -> Result<Race> {
    let mut peers = vec![on_compat(shape, on.peer("gron", &["--no-sort"], gron_leaves), 20.0)];
    if shape.name == "compat" {
        peers.push(on.peer("jaq", &["-c", "path_value(.. | scalars)"], path_value_leaves));
        peers.push(on.peer("release 1", &["walk"], walked_leaves));
    }
    Ok(("`walk`".into(), on.ours(&["walk"], walked_leaves)?, peers))
}

fn reformat(on: &On<'_>, ours: &[&str], qj: &[&str]) -> Result<Race> {
    let peers = vec![on.peer("qj", qj, laid_out).beat_by(1.5)];
    Ok((format!("`{}`", ours.join(" ")), on.ours(ours, laid_out)?, peers))
}

fn layer(below: &On<'_>, shape: Shape, command: &str, target: f64) -> Result<Race> {
    let on = On { bench: below.bench, input: overlay(&below.bench.data)? };
    let below = argument(&below.input)?;
    let qj = on.peer("qj", &["-c", "-s", ".[0]*.[1]", below], values);
    let work = format!("`{command} -c` with a small file on top");
    Ok((work, on.ours(&[command, "-c", below], values)?, vec![on_compat(shape, qj, target)]))
}

fn diff(old: On<'_>, shape: Shape) -> Result<Race> {
    let on = On { bench: old.bench, input: shape.changed(&old.bench.data)? };
    let old = argument(&old.input)?;
    let ours = Side::new(on.objkit(&["diff", old], three_differences)?.exits_with(1));
    // With `-s`, jaq takes each file by itself, and so compares nothing.
    let args = ["--slurpfile", "old", old, ". == $old[0]"];
    let jaq = on.peer("jaq", &args, |output| Ok(output.parse()?));
    Ok(("`diff` with three changes".into(), ours, vec![on_compat(shape, jaq, 6.0)]))
}

fn unflatten(on: On<'_>, shape: Shape) -> Result<Race> {
    let on = On { bench: on.bench, input: flattened(&on.bench.data, shape)? };
    let args = ["unflatten", "-c"];
    let peers = vec![on_compat(shape, on.peer("release 1", &args, values), 3.0)];
    Ok(("`unflatten -c`".into(), on.ours(&args, values)?, peers))
}
