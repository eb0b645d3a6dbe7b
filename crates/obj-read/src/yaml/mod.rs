//! YAML 1.2, with the core schema and merge keys.

#[cfg(feature = "yaml")]
mod ambiguous;
#[cfg(all(feature = "yaml", feature = "edit"))]
mod edit;
#[cfg(all(feature = "yaml", feature = "edit"))]
mod quote;
#[cfg(feature = "yaml")]
pub mod read;
#[cfg(all(feature = "yaml", feature = "edit"))]
mod write;

use obj_tree::{Description, Notation, UNRESOLVED_TAG};

#[cfg(all(feature = "yaml", feature = "edit"))]
pub(crate) use self::write::write;
use crate::{Format, Unicode};

pub const NOTATION: Notation = Notation(&Description {
    has_tags: true,
    not_finite: Some([".inf", "-.inf", ".nan"]),
    has_untyped_scalars: true,
    nests_by_indentation: true,
    document_separator: Some("---\n"),
    skips_empty_documents: true,
    ..Description::new("YAML")
});

const WELL_KNOWN: [&str; 16] = [
    "chart.lock",
    "requirements.lock",
    "pubspec.lock",
    "podfile.lock",
    "pixi.lock",
    "helmfile.lock",
    "buf.lock",
    "citation.cff",
    ".clang-format",
    "_clang-format",
    ".clang-tidy",
    ".clangd",
    ".yamllint",
    ".ansible-lint",
    ".condarc",
    ".gemrc",
];

pub static FORMAT: Format = Format {
    extensions: &["yaml", "yml"],
    is_well_known: |name| WELL_KNOWN.contains(&name),
    front_matter: Some(("---", &["---", "..."])),
    yields_to_json: |text| !matches!(text.trim_ascii(), "{}" | "[]"),
    strict_encodings: Unicode::Any,
    hold_value,
    empty_document: "~\n",
    separator_before,
    next_document: Some(next_document),
    #[cfg(feature = "yaml")]
    grammar: Some(&read::GRAMMAR),
    #[cfg(all(feature = "yaml", feature = "edit"))]
    editors: &[
        |buffer, draft| edit::edit(buffer, draft, false),
        |buffer, draft| edit::edit(buffer, draft, true),
    ],
    #[cfg(all(feature = "yaml", feature = "edit"))]
    guard_last_value: Some(edit::keep_last_scalar),
    ..Format::new(NOTATION, "yaml")
};

/// A list whose last item is `text`. Before it stands an anchor for each alias that `text` may have.
fn hold_value(text: &str) -> String {
    let words = text.split(|c: char| c.is_whitespace() || "[]{},".contains(c));
    let names = words.filter_map(|word| word.strip_prefix('*')).filter(|name| !name.is_empty());
    let stand_ins = names.map(|name| format!("- &{name} {UNRESOLVED_TAG} {{unresolved: ~}}\n"));
    let value = text.trim_end_matches('\n').replace('\n', "\n  ");
    stand_ins.chain([format!("- {value}\n")]).collect()
}

/// A directive may only follow the end of a document, and a text may bring its own `---`.
fn separator_before(text: &str) -> &'static str {
    let is_content = |line: &&str| !line.trim().is_empty() && !line.trim().starts_with('#');
    match text.split(['\n', '\r']).find(is_content) {
        Some(first) if first.starts_with('%') => "...\n",
        Some(first) if !first.starts_with("---") => "---\n",
        _ => "",
    }
}

/// A line that starts with `---` and a space always starts a document, even inside a scalar. Only a
/// directive above it, which belongs to that document, forbids a cut there.
fn next_document(text: &[u8], from: usize) -> Option<usize> {
    let markers = memchr::memmem::find_iter(text.get(from..)?, b"\n---").map(|at| from + at + 1);
    let has_directive = |start: usize| {
        let mut above =
            text[..start].rsplit(|byte| b"\n\r".contains(byte)).map(<[u8]>::trim_ascii_start);
        above
            .find(|line| !matches!(line, [] | [b'#', ..]))
            .is_some_and(|line| line.starts_with(b"%"))
    };
    let is_marker =
        |&start: &usize| text.get(start + 3).is_some_and(|next| b" \t\r\n".contains(next));
    markers.filter(is_marker).find(|&start| !has_directive(start))
}
