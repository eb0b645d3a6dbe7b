//! Putting a new value, or a new key, in the place of a node, whose anchor and comments stay.

use std::ops::Range;

use crate::yaml::NOTATION;
use crate::yaml::ambiguous::{is_date, is_not_finite};
use obj_path::view::{Content, Kind, NodeView};
use obj_tree::{Fault, Node, Style, is_custom_tag, lines};

use super::block::delete_property;
use super::value_text::ValueText;
use super::{Context, YamlEditor};
use crate::splicing::{EditBuffer, EntryComments, View};
use crate::writing::spelling_in;
use crate::yaml::write::{is_nested, tag_of};

impl<'v, 'a: 'v> YamlEditor<'v, 'a> {
    pub(super) fn rename(
        &mut self,
        buffer: &mut EditBuffer<'a>,
        old: Node<'a>,
        new: View<'v, 'a>,
        context: Context,
    ) -> Result<(), Fault> {
        let (mut writer, key) = (self.writer(), &buffer.text[old.key_span()]);
        let style = match key.trim_start_matches(['?', ' ']).bytes().next() {
            Some(b'"') => Style::DoubleQuoted,
            Some(b'\'') => Style::SingleQuoted,
            _ => Style::Plain,
        };
        let is_long = writer.key(new.key(), new, style, context == Context::Flow)?;
        match (key.starts_with("? "), is_long) {
            (true, false) => writer.out.insert_str(0, "? "),
            (false, true) if context != Context::Flow => writer.new_line(context.indent()),
            _ => {}
        }
        buffer.replace(old.key_span(), &writer.out);
        Ok(())
    }

    /// Puts a whole entry in the place of another with its key, whose comments above it stay.
    pub(super) fn succeed(
        &mut self,
        buffer: &mut EditBuffer<'a>,
        old: Node<'a>,
        new: View<'v, 'a>,
        context: Context,
    ) -> Result<(), Fault> {
        self.anchors.reach_after(old, None);
        let row =
            self.row(buffer, Kind::Object, new, EntryComments::of(new), context, Style::Plain)?;
        buffer.comment_above(old.entry_start(), &row.comments.into_lines());
        buffer.replace(old.entry_start()..lines::end(buffer.text, old.range().end), &row.text);
        Ok(())
    }

    pub(super) fn replace(
        &mut self,
        buffer: &mut EditBuffer<'a>,
        old: Node<'a>,
        new: View<'v, 'a>,
        context: Context,
        comment: &mut String,
    ) -> Result<(), Fault> {
        let is_spelled = spelling_in(NOTATION, new).is_some();
        let own_tag = old.spelling().filter(|_| old.tag().is_some()).and_then(|it| it.nuance.tag);
        let alias = self.anchors.alias_for(new).filter(|_| old.anchor().is_none());
        let keeps_tag = match is_spelled {
            true => alias.is_none() && old.tag().is_some() && tag_of(old) == tag_of(new),
            false => own_tag.is_some_and(is_custom_tag),
        };
        let stays_flow =
            old.style() == Style::Flow && !old.is_empty() && is_nested(new) && !is_spelled;
        let inner = if stays_flow { Context::Flow } else { context };
        let value_text = match (alias, typed_like(old, new).filter(|_| !is_spelled)) {
            (Some(text), _) | (_, Some(text)) => ValueText::of(text),
            _ => {
                let anchor = old.anchor().is_none().then(|| self.anchors.name_for(new)).flatten();
                let mut value_text = self.bare_value_text(buffer, new, inner, old.style())?;
                keep_indent(&mut value_text, old, context);
                value_text.prefix(tag_of(new).filter(|_| !keeps_tag));
                value_text.prefix(anchor.as_deref());
                value_text
            }
        };
        if let Some(tag) = old.tag().filter(|_| !keeps_tag) {
            delete_property(buffer, tag);
        }
        if context == Context::Flow {
            let gap = match old.style() {
                Style::Empty => " ",
                Style::Absent => ": ",
                _ => "",
            };
            buffer.replace(old.range(), &[gap, &value_text.head].concat());
        } else {
            replace_in_block(buffer, old, value_text, context, comment);
        }
        Ok(())
    }
}

/// The text of `new`, if quotes would take away a type that `old` has too.
fn typed_like(old: Node<'_>, new: View<'_, '_>) -> Option<String> {
    let Content::String(text) = new.content() else { return None };
    let (new, was) = (text.into_str()?, old.written());
    let is_like = (is_date(was) && is_date(&new) && !new.contains([' ', ',']))
        || (is_not_finite(was) && is_not_finite(&new));
    (old.style() == Style::Plain && is_like).then(|| new.into())
}

/// A block scalar in the place of another gets the same indentation.
fn keep_indent(value_text: &mut ValueText, old: Node<'_>, context: Context) {
    let indent = |body: &str| body.lines().skip(1).filter_map(|it| it.find(|c| c != ' ')).min();
    if old.style().is_block_scalar()
        && matches!(&*value_text.head, "|" | "|-" | ">" | ">-")
        && let (Some(from), Some(to)) = (indent(&value_text.body), indent(old.written()))
        && to > context.indent()
    {
        value_text.body = super::paste::shifted(&value_text.body, from, to);
    }
}

fn replace_in_block(
    buffer: &mut EditBuffer<'_>,
    old: Node<'_>,
    mut value_text: ValueText,
    context: Context,
    comment: &mut String,
) {
    let (text, head) = (buffer.text, old.after_properties());
    let (mut first, rest) = parts(old, context);
    let follows_head = text[head.min(first.start)..first.start].trim_ascii().is_empty();
    let margin = lines::margin(text, first.start).filter(|_| !first.is_empty());
    let starts_document = context == Context::Root && margin.is_some();
    let is_beside_dash =
        matches!(context, Context::Element(_)) && follows_head && head == old.after_indicator();
    if starts_document || is_beside_dash {
        value_text.compact();
    }
    let mut gap = if first.is_empty() { " " } else { "" };
    if let Some(margin) = margin.filter(|_| starts_document) {
        first.start -= margin.len();
        if value_text.head.is_empty() {
            value_text.head = if value_text.body.is_empty() {
                "null".into()
            } else {
                value_text.body.split_off(1)
            };
            value_text.body.clear();
        }
    } else if follows_head && (value_text.head.is_empty() || !value_text.body.is_empty()) {
        (first.start, gap) = (head, " ");
    }
    let mut new = String::new();
    if old.style() == Style::Absent {
        // The colon of `? key` is on a line of its own.
        new.extend(["\n", &" ".repeat(context.indent()), ":"]);
    }
    new.extend([if value_text.head.is_empty() { "" } else { gap }, &value_text.head]);
    let end = lines::end(text, first.end);
    if !comment.is_empty() && lines::is_last_on_line(text, first.end) {
        new.push_str(&std::mem::take(comment));
        first.end = end;
    }
    buffer.replace(first, &new);
    buffer.replace(rest, &value_text.body);
}

/// What the head of a new value replaces, and what its body does. A comment may be between them.
fn parts(old: Node<'_>, context: Context) -> (Range<usize>, Range<usize>) {
    let (text, span, head) = (old.text(), old.range(), old.after_properties());
    let end = lines::end(text, span.end);
    let (first, rest_start) = match (old.style(), lines::margin(text, span.start)) {
        (Style::Literal | Style::Folded, _) => {
            (span.start..lines::header_end(text, span.start), lines::end(text, span.start))
        }
        (Style::Block, Some(_)) if context != Context::Root => {
            let above = old.entries().next().and_then(Node::comments_above);
            (head..head, lines::previous_end(text, above.map_or(span.start, |it| it.start)))
        }
        (Style::Block, _) => (span.start..end, end),
        _ => (span, end),
    };
    (first, rest_start..end)
}
