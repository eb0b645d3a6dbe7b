//! JSON. Its scanner, its streams and its editor are `obj-text`, which builds no tree.

mod read;

use obj_tree::{Grammar, Notation};

use crate::{Format, Unicode, causes};

pub const NOTATION: Notation = Notation::JSON;

pub static FORMAT: Format = Format {
    extensions: &["json", "jsonc", "jsonl", "ndjson"],
    is_well_known: |name| {
        ["pipfile.lock", "composer.lock", "flake.lock", "deno.lock", "bun.lock"].contains(&name)
    },
    yields_to_json: |_| false,
    strict_encodings: Unicode::Utf8WithoutMark,
    hold_value: |text| format!("[{text}\n]"),
    empty_document: "{\n}\n",
    grammar: Some(&Grammar {
        clarify: |fault, text| causes::clarified(fault, text, NOTATION, |_| None),
        ..Grammar::new(NOTATION, read::read)
    }),
    ..Format::new(NOTATION, "json")
};

#[cfg(feature = "edit")]
pub(crate) fn write<'a>(
    node: impl obj_path::view::NodeView<'a>,
) -> Result<String, obj_tree::Fault> {
    let compact = node.to_json();
    let unwritable = |error: obj_text::Error| {
        obj_tree::Fault::new(obj_tree::FaultKind::Limit, error.without_place().to_string())
    };
    let document = obj_text::Document::parse(&compact).map_err(unwritable)?;
    Ok(document.root().format(obj_text::Format::Pretty) + "\n")
}
