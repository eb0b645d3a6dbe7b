//! A value that is written in YAML somewhere brings its text: edited, and indented anew.

use std::ops::Range;

use obj_path::view::NodeView;
use obj_tree::{Fault, Node, Style, lines};

use super::anchors::yaml_origin;
use super::value_text::ValueText;
use super::{Context, YamlEditor, block, column, is_edited_in_place};
use crate::splicing::{EditBuffer, View};

impl<'v, 'a: 'v> YamlEditor<'v, 'a> {
    /// `None` if `value` has no text that fits `place`. A block gets the column `indent`.
    pub(super) fn paste(
        &mut self,
        buffer: &mut EditBuffer<'_>,
        value: View<'v, 'a>,
        context: Context,
        indent: usize,
    ) -> Result<Option<ValueText>, Fault> {
        let Some(origin) = yaml_origin(value).filter(|_| !self.is_cautious) else {
            return Ok(None);
        };
        let source = origin.target();
        if !can_paste(origin, value, context) {
            return Ok(None);
        }
        let text = self.edited_copy(buffer, source, value)?;
        if source.style() == Style::Block {
            let body = shifted(&format!("\n{text}"), column(source), indent);
            return Ok(Some(ValueText { head: String::new(), body }));
        }
        // Outside a block, a closing bracket may be in the column of its key. In one, it may not.
        let is_from_block = source.parent().is_some_and(|it| it.style() == Style::Block);
        let indent =
            context.indent() + if is_from_block || context == Context::Root { 0 } else { 2 };
        let mut value_text = ValueText::of(match text.contains('\n') {
            true => shifted(&text, outer_indent(source), indent),
            false => text,
        });
        if source.style().is_block_scalar() {
            value_text.head.truncate(lines::header_end(&value_text.head, 0));
        }
        Ok(Some(value_text))
    }

    /// The text of `source`, with the changes that make it `value`. A block starts with its margin.
    fn edited_copy(
        &mut self,
        buffer: &mut EditBuffer<'_>,
        source: Node<'a>,
        value: View<'v, 'a>,
    ) -> Result<String, Fault> {
        let (span, margin) = pasted_span(source);
        let mut copy = EditBuffer::copy(source.text(), span);
        self.anchors.enter_paste();
        match value.container() {
            Some(container) => self.container(&mut copy, source, value, container)?,
            None => self.relink(&mut copy, source)?,
        }
        self.anchors.leave_paste();
        block::keep_last_scalar(&mut copy, source);
        let copy = copy.finish_for(buffer);
        let is_whole_lines = source.style() == Style::Block;
        Ok(" ".repeat(margin) + copy.strip_suffix('\n').filter(|_| is_whole_lines).unwrap_or(&copy))
    }

    /// Sees to the anchors and aliases in a value whose text stays as it is otherwise. In pasted text
    /// they must suit the new place, and in a copy an alias must keep its old value.
    pub(super) fn relink(
        &mut self,
        buffer: &mut EditBuffer<'a>,
        value: Node<'a>,
    ) -> Result<(), Fault> {
        let is_pasted = self.anchors.is_in_paste();
        if !value.tree().has_anchors() || !(is_pasted || self.anchors.is_in_copy()) {
            return Ok(());
        }
        for node in value.descendants() {
            let unchanged = View::old(node.into());
            if node.style() == Style::Alias && (is_pasted || !self.anchors.gives(node, unchanged)) {
                let context = node.parent().map_or(Context::Root, Context::inside);
                self.change(buffer, node, unchanged, context, &mut String::new())?;
            } else if is_pasted && node != value {
                self.relink_anchor(buffer, node, unchanged);
            }
        }
        Ok(())
    }

    /// In pasted text, an anchor stays if it moves with the text, and goes if the text is a copy.
    pub(super) fn relink_anchor(
        &mut self,
        copy: &mut EditBuffer<'a>,
        node: Node<'a>,
        value: View<'v, 'a>,
    ) {
        let Some(anchor) = node.anchor() else { return };
        match self.anchors.place(node, value) {
            Some(name) => copy.replace(anchor, &name),
            None => block::delete_property(copy, anchor),
        }
    }
}

/// Whether the text of `origin` can stand in `context`, and be edited into `value`. A scalar on one
/// line is left to the writer.
fn can_paste(origin: Node<'_>, value: View<'_, '_>, context: Context) -> bool {
    let source = origin.target();
    if value.kept().is_none() && (value.is_empty() || !is_edited_in_place(source, value)) {
        return false;
    }
    match source.style() {
        Style::Flow => context != Context::Flow || !source.written().contains('\n'),
        Style::Pair => false,
        Style::Block => context != Context::Flow,
        _ => {
            !matches!(context, Context::Flow | Context::Root)
                && source.parent().is_some()
                && origin.written().contains('\n')
        }
    }
}

/// The text that moves with `source`, and the margin that its first line lacks. A block takes
/// along the comments from its key's line down to those under its last entry.
pub(super) fn pasted_span(source: Node<'_>) -> (Range<usize>, usize) {
    let (text, span) = (source.text(), source.range());
    if source.style() != Style::Block {
        return (span, 0);
    }
    let is_root = source.parent().is_none();
    let end = if is_root { end_of_root(source) } else { source.below_comments() };
    match lines::margin(text, span.start) {
        Some(_) if is_root => {
            let above = source.entries().next().and_then(Node::comments_above);
            (above.map_or(span.start, |it| it.start)..end, 0)
        }
        Some(_) => (lines::next(text, source.after_properties())..end, 0),
        None => (span.start..end, column(source)),
    }
}

fn end_of_root(root: Node<'_>) -> usize {
    root.entries().last().map_or(root.range().end, Node::below_comments)
}

/// The column that the further lines of a scalar or a flow container are to the right of.
fn outer_indent(node: Node<'_>) -> usize {
    let text = node.text();
    match node.parent() {
        Some(parent) if parent.style() == Style::Block => column(parent),
        Some(_) => {
            lines::column(text, lines::skip_spaces(text, lines::start(text, node.entry_start())))
        }
        None => 0,
    }
}

/// `text` with all lines but the first moved from one column to another.
pub(super) fn shifted(text: &str, from: usize, to: usize) -> String {
    let (mut out, more) = (String::with_capacity(text.len()), to.saturating_sub(from));
    for (nth, mut line) in text.split_inclusive('\n').enumerate() {
        if nth > 0 && line != "\n" {
            let spaces = line.len() - line.trim_start_matches(' ').len();
            line = &line[spaces.min(from.saturating_sub(to))..];
            out.extend(std::iter::repeat_n(' ', more));
        }
        out.push_str(line);
    }
    out
}
