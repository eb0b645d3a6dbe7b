//! A value that is written in YAML somewhere brings its text: edited, and indented anew.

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
        let is_one_line = || !origin.written().contains('\n');
        let source = origin.target();
        let fits = match source.style() {
            _ if value.kept().is_none()
                && (value.is_empty() || !is_edited_in_place(source, value)) =>
            {
                false
            }
            Style::Flow if context == Context::Flow => !source.written().contains('\n'),
            Style::Flow => true,
            Style::Pair => false,
            Style::Block => context != Context::Flow,
            _ => {
                !matches!(context, Context::Flow | Context::Root)
                    && source.parent().is_some()
                    && !is_one_line()
            }
        };
        if !fits {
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
        let (text, mut span, mut margin) = (source.text(), source.range(), 0);
        if source.style() == Style::Block {
            span.start = match lines::margin(text, span.start) {
                Some(_) if source.parent().is_none() => source
                    .entries()
                    .next()
                    .and_then(Node::comments_above)
                    .map_or(span.start, |it| it.start),
                Some(_) => lines::next(text, source.after_properties()),
                None => {
                    margin = column(source);
                    span.start
                }
            };
            span.end = if source.parent().is_some() {
                source.below_comments()
            } else {
                lines::next(text, span.end)
            };
        }
        let mut copy = EditBuffer::copy(text, span);
        self.anchors.enter_copy();
        match value.container() {
            Some(container) => self.container(&mut copy, source, container)?,
            None => self.relink_inside(&mut copy, source)?,
        }
        self.anchors.leave_copy();
        block::keep_last_scalar(&mut copy, source);
        let copy = copy.finish_for(buffer);
        let is_whole_lines = source.style() == Style::Block;
        Ok(" ".repeat(margin) + copy.strip_suffix('\n').filter(|_| is_whole_lines).unwrap_or(&copy))
    }

    fn relink_inside(&mut self, copy: &mut EditBuffer<'a>, node: Node<'a>) -> Result<(), Fault> {
        let inside = node.tree().has_anchors().then(|| node.descendants().skip(1));
        inside
            .into_iter()
            .flatten()
            .try_for_each(|node| self.relink(copy, node, View::old(node.into())))
    }

    /// In a copy, makes the anchors and aliases of an entry that stays right for the new place.
    pub(super) fn relink_entry(
        &mut self,
        copy: &mut EditBuffer<'a>,
        old: Node<'a>,
        new: Option<View<'v, 'a>>,
    ) -> Result<(), Fault> {
        match new {
            Some(_) if old.style() == Style::Alias => Ok(()),
            Some(new) => self.relink(copy, old, new),
            None => {
                self.relink(copy, old, View::old(old.into()))?;
                self.relink_inside(copy, old)
            }
        }
    }

    fn relink(
        &mut self,
        copy: &mut EditBuffer<'a>,
        node: Node<'a>,
        value: View<'v, 'a>,
    ) -> Result<(), Fault> {
        if let Some(anchor) = node.anchor() {
            match self.anchors.name(node, value) {
                Some(name) => copy.replace(anchor, &name),
                None => block::delete_property(copy, anchor),
            }
        } else if node.style() == Style::Alias {
            let context = node.parent().map_or(Context::Root, Context::inside);
            self.replace(copy, node, value, context, &mut String::new())?;
        }
        Ok(())
    }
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
