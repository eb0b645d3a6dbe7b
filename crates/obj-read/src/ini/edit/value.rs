//! Giving a key of an INI text a new value. Of a value with several lines, only those that differ
//! are touched, so the comments between them stay.

use std::ops::Range;

use obj_tree::{Fault, Node, lines};
use obj_util::internal::line_up_texts;

use super::layout::{Layout, continued_margin};
use crate::ini::NOTATION;
use crate::ini::scan::{Form, is_space};
use crate::ini::write::{continued_line, value_text};
use crate::splicing::{EditBuffer, View};
use crate::writing::tree_node_in;

/// The text of a new value. `old` is the value that it replaces, or else empty.
///
/// git, systemd and EditorConfig share the look of INI, but do not continue a value in indented
/// lines. So text that would change other keys for them is refused, unless the file shows that it
/// is not for them, or the value comes from an INI file as it is.
pub(super) fn checked_text(
    layout: &Layout<'_>,
    new: View<'_, '_>,
    old: &str,
) -> Result<String, Fault> {
    let text = value_text(new)?;
    let cause = if new.kept().and_then(|kept| tree_node_in(NOTATION, kept)).is_some() {
        None
    } else if text.ends_with('\\') && !old.ends_with('\\') {
        Some("some readers of INI join the next line to a value that ends in a backslash")
    } else if layout.indent.is_none() && text.split('\n').skip(1).any(looks_like_statement) {
        Some("some readers of INI would take a further line of this value for a key or a section")
    } else {
        None
    };
    match cause {
        Some(cause) => {
            Err(Fault::unwritable(new, format!("{cause}; set it verbatim if yours does not")))
        }
        None => Ok(text.into()),
    }
}

fn looks_like_statement(line: &str) -> bool {
    // A requirement such as `click>=8` has an `=` too, but no reader has such a key.
    let is_key = |(key, _): (&str, &str)| !key.ends_with(['<', '>', '!', '~']);
    line.starts_with('[') || line.split_once('=').is_some_and(is_key)
}

/// Replaces the value of `old` with `text`.
pub(super) fn assign(buffer: &mut EditBuffer<'_>, layout: &Layout<'_>, old: Node<'_>, text: &str) {
    let position = layout.position(old);
    let pair = &layout.statements[position];
    let old_lines: Vec<_> = pair.value_lines(layout.text).collect();
    let new_lines: Vec<_> = text.split('\n').collect();
    replace_first_line(buffer, layout, position, old_lines[0].clone(), new_lines[0]);

    let own_margin = continued_margin(layout.text, pair).map(String::from);
    let margin = own_margin.unwrap_or_else(|| layout.margin_below(layout.margin(position)));
    replace_further_lines(buffer, &old_lines, &new_lines, &margin);
}

fn replace_first_line(
    buffer: &mut EditBuffer<'_>,
    layout: &Layout<'_>,
    position: usize,
    old: Range<usize>,
    new: &str,
) {
    let (text, pair) = (layout.text, &layout.statements[position]);
    let Form::Pair(after_delimiter) = pair.form else { return };
    let rest_of_line = after_delimiter..lines::end(text, after_delimiter);
    match (&text[old.clone()], new) {
        (old, new) if old == new => {}
        (_, "") => buffer.delete(rest_of_line),
        // The space after the delimiter is not written yet, so a neighbour tells if there is one.
        ("", _) if rest_of_line.is_empty() => {
            let is_spaced = text[pair.name.end..].starts_with(is_space)
                || layout.style_beside(position).separator("").ends_with(is_space);
            buffer.insert(old.start, &[if is_spaced { " " } else { "" }, new].concat());
        }
        ("", _) => buffer.insert(rest_of_line.end, new),
        _ => buffer.replace(old, new),
    }
}

/// Both lists start with the line of the key, which is left alone.
fn replace_further_lines(
    buffer: &mut EditBuffer<'_>,
    old: &[Range<usize>],
    new: &[&str],
    margin: &str,
) {
    let text = buffer.text;
    let old_texts: Vec<_> = old[1..].iter().map(|line| &text[line.clone()]).collect();
    let origins = line_up_texts(&old_texts, &new[1..]).into_iter().enumerate();
    let equal_lines = origins.filter_map(|(to, from)| Some((from? + 1, to + 1)));

    let (mut old_start, mut new_start) = (1, 1);
    for (old_end, new_end) in equal_lines.chain([(old.len(), new.len())]) {
        let (gone, added) = (&old[old_start..old_end], &new[new_start..new_end]);
        for (nth, line) in gone.iter().enumerate() {
            let whole = lines::start(text, line.start)..lines::end(text, line.end);
            match added.get(nth) {
                Some(new) => buffer.replace(whole, &continued_line(new, margin)),
                None => buffer.delete(buffer.lines(whole)),
            }
        }
        let further = added.iter().skip(gone.len()).map(|line| continued_line(line, margin) + "\n");
        buffer.insert_lines(lines::next(text, old[old_end - 1].end), &further.collect::<String>());
        (old_start, new_start) = (old_end + 1, new_end + 1);
    }
}
