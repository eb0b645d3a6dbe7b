//! Checking the syntax of a document, which every command does first.

use std::hint::black_box;

use anyhow::{Result, ensure};
use jiter::Jiter;
use jsonc_parser::Scanner;
use objkit::text::Document;
use serde_json::value::RawValue;

use crate::data::ATLAS;
use crate::harness::{Bench, Peer, Side, Table};
use crate::inputs::SHAPES;

/// Whether a text is valid.
type Check = fn(&str) -> bool;

const OURS: Check = |text| Document::parse(text).map(black_box).is_ok();

const PEERS: [(&str, Check); 4] = [
    ("jiter `next_skip`", |text| {
        let mut jiter = Jiter::new(text.as_bytes());
        jiter.next_skip().is_ok() && jiter.finish().is_ok()
    }),
    ("serde_json `RawValue`", |text| serde_json::from_str::<&RawValue>(text).is_ok()),
    ("sonic-rs `LazyValue`", |text| sonic_rs::from_str::<sonic_rs::LazyValue<'_>>(text).is_ok()),
    // It has no way to check the grammar without building a tree.
    ("jsonc-parser, tokens only", |text| {
        let mut scanner = Scanner::new(text, &Default::default());
        std::iter::from_fn(|| scanner.scan().transpose()).all(|token| token.is_ok())
    }),
];

pub(super) fn rows(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    table.begin_races("Tokenizers");
    let mut files = vec![("atlas", bench.data.file(ATLAS))];
    for shape in SHAPES.into_iter().filter(|shape| table.wants(shape.name)) {
        files.push((shape.name, (shape.file)(&bench.data)?));
    }
    for (row, file) in files {
        let text = &std::fs::read_to_string(file)?;
        ensure!(OURS(text), "{row} is refused");
        // Refusing a text that is cut off in its last string shows that a side reads all the way.
        let broken = &text[..text.rfind('"').unwrap_or_default()];
        for (name, check) in PEERS.into_iter().chain([("objkit", OURS)]) {
            ensure!(!check(broken), "{name} accepts a broken {row}");
        }
        let side = |check: Check| Side::call(move || check(black_box(text)));
        let peers = PEERS.map(|(name, check)| Peer::new(name, side(check)));
        table.race(row, &format!("`Document::parse` of {row}"), side(OURS), peers)?;
    }
    Ok(())
}
