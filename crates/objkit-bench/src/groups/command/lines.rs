//! The command on about 100 MB of records.

use anyhow::Result;

use super::outputs::values;
use super::{On, argument};
use crate::harness::{Bench, Peer, Process, Side, Table};
use crate::inputs::{LINES, Lines};

const COPIES: usize = 5;

/// What the work is, our command, and the peers.
type Race = (String, Process, Vec<Peer<'static>>);
type Row = (&'static str, fn(On<'_>, Lines) -> Result<Race>);

const ROWS: [Row; 7] = [
    ("get-lines", get),
    ("get-lines-1-thread", |on, lines| {
        let jaq = on.peer("jaq", &["-c", &format!(".{}", lines.path)], values);
        Ok(on_one_thread(get(on, lines)?, jaq))
    }),
    ("get-each", get_each),
    ("filter-lines", filter_lines),
    ("filter-array", filter_array),
    ("transform-lines", transform),
    ("transform-lines-1-thread", |on, lines| {
        let jaq = on.peer("jaq", &["-c", &lines.jq_edit()], values);
        Ok(on_one_thread(transform(on, lines)?, jaq))
    }),
];

pub(super) fn rows(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    for (row, prepare) in ROWS {
        for lines in LINES {
            let row = format!("{row}/{}", lines.name);
            if table.wants(&row) {
                let on = On { bench, input: lines.file(&bench.data, COPIES)? };
                let (work, ours, peers) = prepare(on, lines)?;
                table.race(&row, &work, Side::new(ours), peers)?;
            }
        }
    }
    Ok(())
}

fn on_one_thread((work, ours, _): Race, peer: Peer<'static>) -> Race {
    (format!("{work}, on one thread"), ours.env("RAYON_NUM_THREADS", "1"), vec![peer])
}

fn get(on: On<'_>, Lines { name, path, .. }: Lines) -> Result<Race> {
    let (args, filter) = (["get", "-c", path], format!(".{path}"));
    let peer = |name| on.peer(name, &["-c", &filter], values);
    let mut peers = vec![
        peer("qj").beat_by(1.2),
        peer("jaq").beat_by(8.0),
        on.peer("release 1", &args, values),
    ];
    peers.extend((name == "records").then(|| peer("jq")));
    Ok((format!("`get -c {path}`"), on.objkit(&args, values)?, peers))
}

fn get_each(on: On<'_>, lines: Lines) -> Result<Race> {
    let on_lines = Peer::new("objkit on JSON Lines", on.ours(&["get", "-c", lines.path], values)?);
    let on = On { input: lines.array(&on.bench.data, COPIES)?, ..on };
    let args = ["get", "-c", "--each", ".", lines.path];
    let work = format!("`{}`, as one array", args.join(" "));
    Ok((work, on.objkit(&args, values)?, vec![on_lines.beat_by(0.7)]))
}

fn filter_lines(on: On<'_>, lines: Lines) -> Result<Race> {
    let (path, value) = lines.filter;
    let filter = format!("@.{path} == {value}");
    let qj = on.peer("qj", &["-c", &format!("select(.{path} == {value})")], values);
    let peers = vec![qj.beat_by(1.0), duckdb(&on, lines, "newline_delimited")?];
    let ours = on.objkit(&["select", "-c", "--where", &filter, "$"], values)?;
    Ok((format!("`select -c --where '{filter}' $`"), ours, peers))
}

fn filter_array(on: On<'_>, lines: Lines) -> Result<Race> {
    let on = On { input: lines.array(&on.bench.data, COPIES)?, ..on };
    let (path, value) = lines.filter;
    let query = format!("$[?@.{path} == {value}]");
    let qj = on.peer("qj", &["-c", &format!(".[] | select(.{path} == {value})")], values);
    let peers = vec![qj.beat_by(1.0), duckdb(&on, lines, "array")?];
    let ours = on.objkit(&["select", "-c", &query], values)?;
    Ok((format!("`select -c '{query}'`, as one array"), ours, peers))
}

fn duckdb(on: &On<'_>, lines: Lines, format: &str) -> Result<Peer<'static>> {
    let ((path, value), file) = (lines.filter, argument(&on.input)?.replace('\'', "''"));
    let sql = format!(
        "SELECT json FROM read_json_objects('{file}', format = '{format}') \
         WHERE (json ->> '$.{path}') = '{value}'"
    );
    let args = ["-noheader", "-list", "-c", &sql];
    let process = on.bench.program("duckdb").map(|duckdb| Process::new(duckdb, &args, values));
    Ok(Peer::new("DuckDB", process.map(Side::new)))
}

fn transform(on: On<'_>, lines: Lines) -> Result<Race> {
    let spec = lines.spec_file(&on.bench.data)?;
    let args = ["transform", "-c", argument(&spec)?];
    let peer = |name| on.peer(name, &["-c", &lines.jq_edit()], values);
    let mut peers = vec![peer("jaq").beat_by(10.0), on.peer("release 1", &args, values)];
    peers.extend((lines.name == "records").then(|| peer("jq")));
    Ok(("`transform -c`: three removals and a rename".into(), on.objkit(&args, values)?, peers))
}
