//! TOML. toml_parser checks the syntax and decodes scalars. The tables are built here, since the
//! editor needs the place of every header and dotted key, and nesting may go 1,000 deep.

mod events;
mod tables;

use obj_tree::{Grammar, Node, Style, lines};

pub use self::events::{is_date, is_not_finite};
use super::NOTATION;
use crate::causes::{self, Found};

pub(super) static GRAMMAR: Grammar = Grammar {
    clarify: |fault, text| causes::clarified(fault, text, NOTATION, |at| missing_value(text, at)),
    // A date and a string with the same text are different values.
    is_ambiguous: |node| node.loss().is_some(),
    statement_start,
    ..Grammar::new(NOTATION, tables::read)
};

/// An entry starts at its header's bracket, or at the first part of its dotted key.
fn statement_start(node: Node<'_>) -> usize {
    match node.style() {
        Style::Section => node.range().start,
        _ => node.mentions().next().map_or(node.entry_start(), |(key, _)| key.start),
    }
}

fn missing_value(text: &str, at: usize) -> Found {
    let before = text[..at].trim_end_matches(lines::SPACES);
    (before.ends_with('=') && lines::is_last_on_line(text, at))
        .then_some((at, "the key has no value"))
}
