//! Many edits of one text.

use anyhow::{Context, Result, ensure};
use jsonc_parser::cst::{CstInputValue, CstRootNode};
use objkit::path::Path;
use objkit::text::Document;
use objkit::traverse::Walk;
use serde_json::Value;

use super::by_hand::{self, Step};
use crate::data::{COMPAT, indent};
use crate::harness::{Bench, Peer, Side, Table};

const EDITS: usize = 10_000;

pub(super) fn rows(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    table.begin_races("Editor");
    let doc: Value = bench.data.member(COMPAT, "html")?.parse()?;
    let text = &indent(&doc, 4)?;
    let is_member = |path: &Path| matches!(by_hand::steps(path).last(), Some(Step::Key(_)));
    let all: Vec<Path> = Walk::new().over(&doc).paths().filter(is_member).collect();
    ensure!(all.len() >= EDITS, "the text has too few values");
    // A prime step visits each at most once, all over the text.
    let paths: Vec<&Path> = (0..EDITS).map(|nth| &all[nth * 7919 % all.len()]).collect();
    let steps: Vec<_> = paths.iter().map(|path| by_hand::steps(path)).collect();

    let ours = |(): &mut ()| {
        let document = Document::parse(text)?;
        let mut editor = document.edit();
        for (number, &path) in paths.iter().enumerate() {
            editor.set(path, number)?;
        }
        Ok(editor.finish()?.to_string())
    };
    let theirs = |(): &mut ()| {
        let root = CstRootNode::parse(text, &Default::default())?;
        for (number, steps) in steps.iter().enumerate() {
            set_in_cst(&root, steps, number).context("a path is missing")?;
        }
        Ok(root.to_string())
    };
    let answer = |(), text: String| Ok(text.into());
    let peers = [Peer::new("jsonc-parser", Side::staged(|| (), theirs, answer)).beat_by(1.0)];
    let work = format!("parse {:.1} MB, set 10,000 values, and print", text.len() as f64 / 1e6);
    table.race("chain", &work, Side::staged(|| (), ours, answer), peers)
}

fn set_in_cst(root: &CstRootNode, steps: &[Step], number: usize) -> Option<()> {
    let (Step::Key(key), above) = steps.split_last()? else { return None };
    let parent = above.iter().try_fold(root.value()?, |node, step| match step {
        Step::Key(key) => node.as_object()?.get(key)?.value(),
        Step::Index(index) => node.as_array()?.elements().into_iter().nth(*index),
    })?;
    parent.as_object()?.get(key)?.set_value(CstInputValue::Number(number.to_string()));
    Some(())
}
