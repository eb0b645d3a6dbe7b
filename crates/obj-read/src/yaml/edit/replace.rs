//! Putting a new value, or a new key, in the place of a node, whose anchor and comments stay.

use std::ops::Range;

use obj_path::view::NodeView;
use obj_tree::{Fault, Node, Style, is_custom_tag, lines};

use super::anchors::yaml_origin;
use super::block::delete_property;
use super::compose::{has_integer_key, wraps};
use super::paste::{pasted_span, shifted};
use super::value_text::ValueText;
use super::{Context, YamlEditor, scalars};
use crate::splicing::{EditBuffer, View};
use crate::writing::spelling_in;
use crate::yaml::NOTATION;
use crate::yaml::write::{Writer, is_nested, tag_of};

impl<'v, 'a: 'v> YamlEditor<'v, 'a> {
    pub(super) fn rename(
        &mut self,
        buffer: &mut EditBuffer<'a>,
        old: Node<'a>,
        new: View<'v, 'a>,
        context: Context,
    ) -> Result<(), Fault> {
        let mut writer = Writer { has_integer_keys: has_integer_key(old), ..self.writer() };
        let key = &buffer.text[old.key_span()];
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

    /// If the node's line is written anew, it takes `comment` along and leaves it empty.
    pub(super) fn replace(
        &mut self,
        buffer: &mut EditBuffer<'a>,
        old: Node<'a>,
        new: View<'v, 'a>,
        context: Context,
        comment: &mut String,
    ) -> Result<(), Fault> {
        // An alias can have neither an anchor nor a tag.
        if old.anchor().is_some() && yaml_origin(new).is_some_and(Node::is_unresolved_alias) {
            return Err(Fault::refused(old, "it has an anchor, which an alias cannot have")
                .at(old.entry_start()));
        }
        let alias = if old.anchor().is_none() { self.anchors.alias_for(new)? } else { None };
        let keeps_tag = alias.is_none() && keeps_tag(old, new);
        let text = match alias {
            Some(alias) => ValueText::of(alias),
            None => self.replacement(buffer, old, new, context, keeps_tag)?,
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
            buffer.replace(old.range(), &[gap, &text.head].concat());
        } else {
            replace_in_block(buffer, old, text, context, comment, self.text_that_goes(old));
        }
        Ok(())
    }

    /// The text of the replaced value `old`. For a block that includes the comments above its first
    /// entry, and any comments around its entries that move away.
    fn text_that_goes(&self, old: Node<'a>) -> Range<usize> {
        if old.style() != Style::Block {
            return old.range();
        }
        let lines = match self.moves.value_arrives(old.into()) {
            true => pasted_span(old).0,
            false => {
                let above = old.entries().next().and_then(Node::comments_above);
                above.map_or(old.range().start, |it| it.start)..self.moved_comments_end(old)
            }
        };
        lines.start
            ..old.text()[..lines.end].trim_end_matches(['\n', '\r']).len().max(old.range().end)
    }

    /// The text of `new` in the place of `old`, with the tag and the anchor that `old` lacks.
    fn replacement(
        &mut self,
        buffer: &mut EditBuffer<'a>,
        old: Node<'a>,
        new: View<'v, 'a>,
        context: Context,
        keeps_tag: bool,
    ) -> Result<ValueText, Fault> {
        let is_plain_data = spelling_in(NOTATION, new).is_none();
        if is_plain_data && let Some(text) = scalars::like(old, new, context) {
            return Ok(text);
        }
        let stays_flow =
            is_plain_data && old.style() == Style::Flow && !old.is_empty() && is_nested(new);
        let inner = if stays_flow { Context::Flow } else { context };
        let anchor = if old.anchor().is_none() { self.anchors.anchor_for(new) } else { None };
        let mut text = self.bare_value_text(buffer, new, inner, old.style())?;
        keep_indent(&mut text, old, context);
        text.prefix(tag_of(new).filter(|_| !keeps_tag));
        text.prefix(anchor.as_deref());
        Ok(text)
    }
}

/// Plain data keeps a custom tag, unless the tagged value is inside it. A value from YAML has its own tag.
fn keeps_tag<'a>(old: Node<'a>, new: View<'_, 'a>) -> bool {
    if old.tag().is_none() {
        return false;
    }
    if spelling_in(NOTATION, new).is_some() {
        return tag_of(old) == tag_of(new);
    }
    old.spelling().and_then(|it| it.nuance.tag).is_some_and(is_custom_tag) && !wraps(new, Some(old))
}

/// A block scalar in the place of another gets the same indentation.
fn keep_indent(value_text: &mut ValueText, old: Node<'_>, context: Context) {
    let indent = |body: &str| body.lines().skip(1).filter_map(|it| it.find(|c| c != ' ')).min();
    if old.style().is_block_scalar()
        && matches!(&*value_text.head, "|" | "|-" | ">" | ">-")
        && let (Some(from), Some(to)) = (indent(&value_text.body), indent(old.written()))
        && to > context.indent()
    {
        value_text.body = shifted(&value_text.body, from, to);
    }
}

/// `old_text` is all the text that goes with the old value.
fn replace_in_block(
    buffer: &mut EditBuffer<'_>,
    old: Node<'_>,
    mut new: ValueText,
    context: Context,
    comment: &mut String,
    old_text: Range<usize>,
) {
    let (text, properties_end) = (buffer.text, old.after_properties());
    let (mut head, mut body) = replaced_ranges(old, context, old_text);
    // Blank lines between the key and its block go with the block.
    if old.style() == Style::Block && head.is_empty() && !new.head.is_empty() {
        let first_line = lines::next(text, body.start);
        body.start = lines::previous_end(text, lines::blanks_above(text, first_line).start);
    }
    let follows_properties =
        text[properties_end.min(head.start)..head.start].trim_ascii().is_empty();
    let margin = lines::margin(text, head.start).filter(|_| !head.is_empty());
    let starts_document = context == Context::Root && margin.is_some();
    let is_beside_dash = matches!(context, Context::Element(_))
        && follows_properties
        && properties_end == old.after_indicator();
    // The first line of a block may have a comment of its own, and a line has room for only one.
    let has_two_comments = new.first_line_of_body().contains('#')
        && (!comment.is_empty() || old.comment_after().is_some());
    if starts_document || (is_beside_dash && !has_two_comments) {
        new.compact();
    }
    let mut gap = if head.is_empty() { " " } else { "" };
    if let Some(margin) = margin.filter(|_| starts_document) {
        head.start -= margin.len();
        new.start_at_margin();
    } else if follows_properties && (new.head.is_empty() || !new.body.is_empty()) {
        (head.start, gap) = (properties_end, " ");
    }
    let mut line = String::new();
    if old.style() == Style::Absent {
        // The colon of `? key` is on a line of its own.
        line.extend(["\n", &" ".repeat(context.indent()), ":"]);
    }
    line.extend([if new.head.is_empty() { "" } else { gap }, &new.head]);
    if !comment.is_empty() && lines::is_last_on_line(text, head.end) {
        line.push_str(&std::mem::take(comment));
        head.end = lines::end(text, head.end);
    }
    buffer.replace(head, &line);
    buffer.replace(body, &new.body);
}

/// What the head of a new value replaces, and what its body does. A comment may be between them.
fn replaced_ranges(
    old: Node<'_>,
    context: Context,
    old_text: Range<usize>,
) -> (Range<usize>, Range<usize>) {
    let (text, span, properties_end) = (old.text(), old.range(), old.after_properties());
    let end = lines::end(text, old_text.end);
    let (head, body_start) = match (old.style(), lines::margin(text, span.start)) {
        (Style::Literal | Style::Folded, _) => {
            (span.start..lines::header_end(text, span.start), lines::end(text, span.start))
        }
        (Style::Block, Some(_)) if context != Context::Root => {
            (properties_end..properties_end, lines::previous_end(text, old_text.start))
        }
        (Style::Block, _) => (lines::skip_spaces(text, old_text.start)..end, end),
        _ => (span, end),
    };
    (head, body_start..end)
}
