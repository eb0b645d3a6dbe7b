use std::hint::black_box;
use std::io;

use anyhow::{Context, Result};
use objkit::text::{Document, Edited, Format, Walk};
use serde_json::{Value, json};

use super::transform::{self, Case};
use super::{DEPTH, Job, LAYERS, Meter, RULES, WIDTH, expect};
use crate::shapes::{bottom, chain, comb, key, reversed, wide, with_other_leaves};

pub(super) const JOBS: &[Job] = &[
    ("get/width", WIDTH, |n, meter| get(&wide(n, |n| n), &key(n - 1), meter)),
    ("get/depth", DEPTH, |n, meter| get(&comb(n), &bottom(n), meter)),
    ("strict/width", WIDTH, |n, meter| parse_strictly(&wide(n, |n| n), meter)),
    ("strict/depth", DEPTH, |n, meter| parse_strictly(&comb(n), meter)),
    ("walk/width", WIDTH, |n, meter| walk(&Walk::new(), &wide(n, |n| n), n, meter)),
    ("walk/depth", DEPTH, |n, meter| walk(&Walk::new(), &comb(n), 20 * n + 1, meter)),
    ("glob/depth", DEPTH, |n, meter| walk(&Walk::new().glob("**/k7")?, &comb(n), n, meter)),
    ("flatten/width", WIDTH, |n, meter| flatten(&wide(n, |n| [n]), meter)),
    ("flatten/depth", DEPTH, |n, meter| flatten(&chain(n), meter)),
    ("set/width", WIDTH, |n, meter| set(&wide(n, |n| n), "new", meter)),
    ("set/depth", DEPTH, |n, meter| set(&comb(n), &bottom(n), meter)),
    ("set-creating/depth", DEPTH, |n, meter| set(&json!({}), &bottom(n), meter)),
    ("del/width", WIDTH, |n, meter| del(&wide(n, |n| n), &key(n - 1), meter)),
    ("del/depth", DEPTH, |n, meter| del(&comb(n), &bottom(n), meter)),
    ("remove-keys/width", WIDTH, |n, meter| apply(transform::remove_half(n), meter)),
    ("remove-items/width", WIDTH, |n, meter| apply(transform::remove_half_of_array(n), meter)),
    ("mirror/depth", DEPTH, |n, meter| apply(transform::edit_each_level(n), meter)),
    ("remove/rules", RULES, |n, meter| apply(transform::remove_each(n), meter)),
    ("rename/rules", RULES, |n, meter| apply(transform::rotate_names(n), meter)),
    ("default/rules", RULES, |n, meter| apply(transform::add_each(n), meter)),
    ("patterns/layers", LAYERS / 10, |n, meter| apply(transform::stack_patterns(n), meter)),
    ("rewrite/width", WIDTH, |n, meter| {
        let doc = wide(n, |n| n);
        rewrite(&doc, &reversed(&with_other_leaves(&doc)), meter)
    }),
    ("rewrite-growing/width", WIDTH, |n, meter| rewrite(&wide(1, |n| n), &wide(n, |n| n), meter)),
    ("rewrite-shrinking/width", WIDTH, |n, meter| rewrite(&wide(n, |n| n), &wide(1, |n| n), meter)),
    ("rewrite-items/width", WIDTH, |n, meter| rewrite(&(0..n).collect(), &(1..n).collect(), meter)),
    ("rewrite/depth", DEPTH, |n, meter| rewrite(&comb(n), &with_other_leaves(&comb(n)), meter)),
    ("rewrite-bottom/depth", DEPTH, |n, meter| rewrite(&comb(n), &comb(n - 1), meter)),
];

/// Meters checking the text of `doc`, and `work` on it.
fn on_text<T>(
    doc: &Value,
    meter: &mut Meter,
    work: impl FnOnce(&Document<'_>) -> Result<T>,
) -> Result<T> {
    let text = doc.to_string();
    meter.run(|| work(&Document::parse(&text)?))
}

/// Meters an edit up to its finished text.
fn edit(
    doc: &Value,
    meter: &mut Meter,
    edit: impl for<'d> FnOnce(&'d Document<'_>) -> Result<Edited<'d>>,
) -> Result<()> {
    let edited = on_text(doc, meter, |text| Ok(edit(text)?.to_string()))?;
    expect(edited != serde_json::to_string(doc)?)
}

fn get(doc: &Value, path: &str, meter: &mut Meter) -> Result<()> {
    expect(on_text(doc, meter, |text| Ok(text.get(path).is_some()))?)
}

fn parse_strictly(doc: &Value, meter: &mut Meter) -> Result<()> {
    let text = doc.to_string();
    Ok(meter.run(|| Document::parse_strict(&text)).map(drop)?)
}

fn walk(walk: &Walk, doc: &Value, entries: usize, meter: &mut Meter) -> Result<()> {
    on_text(doc, meter, |text| {
        let (mut walker, mut count) = (walk.over(text.root()), 0);
        while let Some(entry) = walker.next_entry()? {
            black_box(entry.pointer());
            count += 1;
        }
        expect(count == entries)
    })
}

fn flatten(doc: &Value, meter: &mut Meter) -> Result<()> {
    on_text(doc, meter, |text| Ok(text.root().write_flattened(io::sink(), Format::Compact)?))
}

fn set(doc: &Value, path: &str, meter: &mut Meter) -> Result<()> {
    edit(doc, meter, |text| Ok(text.set(path, true)?))
}

fn del(doc: &Value, path: &str, meter: &mut Meter) -> Result<()> {
    edit(doc, meter, |text| text.del(path)?.context("nothing to delete"))
}

fn apply((spec, doc): Case, meter: &mut Meter) -> Result<()> {
    let transform = spec.build()?;
    edit(&doc, meter, |text| Ok(text.transform(&transform)?))
}

fn rewrite(doc: &Value, target: &Value, meter: &mut Meter) -> Result<()> {
    edit(doc, meter, |text| Ok(text.rewrite(target)?))
}
