//! A new scalar that takes its spelling from the one that it replaces.

use std::sync::Arc;

use obj_path::internal::push_escaped;
use obj_path::view::{Content, NodeView};
use obj_tree::{Node, Style, lines};

use super::Context;
use super::value_text::ValueText;
use crate::splicing::{StringSyntax, View, in_radix_of, replace_words};
use crate::yaml::ambiguous::{is_date, is_not_finite};
use crate::yaml::quote::needs_escape;
use crate::yaml::read::GRAMMAR;

/// The text of the plain data `new`, if it can keep something of `old` that the writer would lose:
/// the base of a number, the type of a date, or the line breaks of a long text.
pub(super) fn like(old: Node<'_>, new: View<'_, '_>, context: Context) -> Option<ValueText> {
    let was = old.written();
    let Content::String(text) = new.content() else {
        let is_number = old.kind() == new.kind() && old.style() == Style::Plain;
        return in_radix_of(was, new).filter(|_| is_number).map(ValueText::of);
    };
    let text = text.into_str()?;
    let has_same_type = (is_date(was) && is_date(&text) && !text.contains([' ', ',']))
        || (is_not_finite(was) && is_not_finite(&text));
    if old.style() == Style::Plain && has_same_type {
        return Some(ValueText::of(text.into()));
    }
    with_old_line_breaks(old, &text, context).map(ValueText::of)
}

/// The text of the string `old`, which has several lines, with only the words replaced that differ from `new`.
fn with_old_line_breaks(old: Node<'_>, new: &str, context: Context) -> Option<String> {
    let Content::String(value) = old.content() else { return None };
    let (style, written) = (old.style(), old.written().replace("\r\n", "\n"));
    let (header, body) = written.split_at(written.find('\n')?);
    let indent = body.lines().filter_map(|line| line.find(|c| c != ' ')).min()?;
    let (open, inside, close) = match style {
        Style::Literal | Style::Folded => (&header[..lines::header_end(header, 0)], body, ""),
        Style::Plain => ("", &*written, ""),
        _ => (&written[..1], &written[1..written.len() - 1], &written[..1]),
    };
    let syntax = StringSyntax {
        has_backslash_escapes: style == Style::DoubleQuoted,
        doubles_quotes: style == Style::SingleQuoted,
        spell: &|part| spell_part(part, style, indent),
    };
    // The header of a block says how many line breaks it ends with.
    let ending: &[char] = if style.is_block_scalar() { &['\n'] } else { &[] };
    let (old_words, new_words) =
        (value.as_str()?.trim_end_matches(ending), new.trim_end_matches(ending));
    let edited = [open, &replace_words(inside, old_words, new_words, &syntax)?, close].concat();
    let is_safe =
        style == Style::DoubleQuoted || !edited.contains(|c| needs_escape(c) && c != '\n');
    (is_safe && edited.contains('\n') && reads_as(&edited, new, context)).then_some(edited)
}

/// A part of a string in this `style`, whose further lines have this `indent`.
fn spell_part(part: &str, style: Style, indent: usize) -> String {
    let mut text = String::new();
    if style == Style::DoubleQuoted {
        push_escaped(&mut text, part, needs_escape);
        return text;
    }
    let mut chars = part.chars().peekable();
    while let Some(c) = chars.next() {
        text.push(c);
        match c {
            '\'' if style == Style::SingleQuoted => text.push(c),
            '\n' if chars.peek() != Some(&'\n') => {
                // Folding drops the first of several line breaks.
                text.extend((style != Style::Literal).then_some('\n'));
                text.extend(std::iter::repeat_n(' ', indent));
            }
            _ => {}
        }
    }
    text
}

fn reads_as(scalar: &str, wanted: &str, context: Context) -> bool {
    let document = Arc::new(match context {
        Context::Flow => format!("[{scalar}]\n"),
        _ => format!("{}- {scalar}\n", " ".repeat(context.indent())),
    });
    let Ok(tree) = GRAMMAR.parse(document.clone(), 0..document.len(), false) else { return false };
    let found = tree.root(0).filter(|root| root.len() == 1).and_then(|root| root.entries().next());
    found.is_some_and(
        |it| matches!(it.content(), Content::String(text) if text.as_str() == Some(wanted)),
    )
}
