//! One edit of a small TOML file.

use anyhow::Result;
use objkit::format::{File, Format};

use crate::harness::{Bench, Peer, Side, Table};
use crate::settings::project_file;

pub(super) fn rows(_: &Bench, table: &mut Table<'_>) -> Result<()> {
    table.begin_races("TOML editor");
    let text = &project_file("Cargo.toml")?;
    let ours = |(): &mut ()| {
        let mut file = File::parse(text, Format::Toml)?;
        file.edit(|editor| {
            editor.set("workspace.package.version", "9.9.9")?;
            Ok(editor)
        })?;
        Ok(file.text().to_owned())
    };
    let theirs = |(): &mut ()| {
        let mut document: toml_edit::DocumentMut = text.parse()?;
        document["workspace"]["package"]["version"] = toml_edit::value("9.9.9");
        Ok(document.to_string())
    };
    let answer = |(), text: String| Ok(text.into());
    let peers = [Peer::new("toml_edit", Side::staged(|| (), theirs, answer)).beat_by(0.7)];
    let work = "parse `Cargo.toml`, set one value, and print";
    table.race("set", work, Side::staged(|| (), ours, answer), peers)
}
