//! Putting a new value in the place of a node, whose anchor, tag and comment stay.

use std::ops::Range;

use obj_path::view::{Kind, NodeView};

use super::{Editor, Place};
use crate::edit::plan::Change;
use crate::error::Fault;
use crate::lines::{self, SPACES};
use crate::scalar::is_integer;
use crate::tree::Id;
use crate::yaml::layout::{Style, header_end};
use crate::yaml::quote::is_date;
use crate::yaml::schema::is_not_finite;
use crate::yaml::write::{Writer, is_nested};

/// Where a node in block context stands, in two parts with a comment perhaps between them.
struct Parts {
    /// What the first line of the new value replaces.
    first: Range<usize>,
    /// What the further lines replace, each with the line break before it.
    rest: Range<usize>,
}

impl Editor<'_, '_> {
    pub(super) fn replace(
        &mut self,
        id: Id,
        change: &Change<'_>,
        place: Place,
    ) -> Result<(), Fault> {
        let (item, new) = (&self.tree[id], change.new);
        let (old, style) = (&self.text[item.span.clone()], item.layout.style);
        self.drop_wrong_tag(id, change);
        // Quotes would take away a type that the old value had.
        let keeps_type = |new: &str| {
            (is_date(old) && is_date(new) && !new.contains([' ', ',']))
                || (is_not_finite(old) && is_not_finite(new))
        };
        if let Some(text) =
            new.to_str().ok().filter(|text| style == Style::Plain && keeps_type(text))
        {
            self.splices.replace(item.span.clone(), text);
        } else if place == Place::Flow
            || (style == Style::Flow && !change.old.is_empty() && is_nested(new))
        {
            let mut writer = Writer::new(self.conventions);
            writer.out.push_str(match style {
                Style::Empty => " ",
                Style::Absent => ": ",
                _ => "",
            });
            writer.flow(new, style)?;
            self.splices.replace(item.span.clone(), writer.out);
        } else {
            self.replace_in_block(id, change, place)?;
        }
        Ok(())
    }

    /// A tag of the core schema goes if the value changes its type.
    fn drop_wrong_tag(&mut self, id: Id, Change { old, new, .. }: &Change<'_>) {
        let item = &self.tree[id];
        let Some(mut tag) = item.layout.tag.clone() else { return };
        let is_core = item.loss.as_ref().is_none_or(|(at, _)| *at != tag.start);
        let is_retyped = old.kind() != new.kind()
            || (old.kind() == Kind::Number
                && is_integer(old.as_json()) != is_integer(new.as_json()))
            || self.text[tag.clone()] == *"!!float" && new.is_string();
        if is_core && is_retyped {
            if lines::margin(self.text, tag.start).is_none() {
                tag.start = self.text[..tag.start].trim_end_matches(SPACES).len();
            }
            self.splices.delete(tag);
        }
    }

    fn replace_in_block(&mut self, id: Id, change: &Change<'_>, place: Place) -> Result<(), Fault> {
        let (text, layout, new) = (self.text, &self.tree[id].layout, change.new);
        let Parts { mut first, rest } = self.parts(id, place);
        let mut writer = Writer::new(self.conventions);
        let (indent, step) = match place {
            Place::Member(indent) => (indent, self.conventions.step(new)),
            Place::Element(indent) => (indent, 2),
            _ => (0, if is_nested(new) { 0 } else { 2 }),
        };
        if layout.style == Style::Absent {
            writer.new_line(indent);
            writer.out.push(':');
        }
        let follows_head = text[layout.head..first.start].trim_ascii().is_empty();
        let margin = lines::margin(text, first.start).filter(|_| !first.is_empty());
        if !is_nested(new) {
            writer.out.push_str(if first.is_empty() { " " } else { "" });
            let old_indent = self.content_indent(id).filter(|&old| old > indent);
            writer.scalar(new, layout.style, old_indent.unwrap_or(indent + step))?;
        } else if let Some(margin) = margin.filter(|_| place == Place::Root) {
            writer.entries(new, margin.len())?;
        } else {
            if follows_head {
                first.start = layout.head;
            }
            if follows_head && layout.head == layout.slot && matches!(place, Place::Element(_)) {
                writer.out.push(' ');
            } else {
                writer.new_line(indent + step);
            }
            writer.entries(new, indent + step)?;
        }
        // The colon of `? key` is on a line of its own, and the value starts after it.
        let skip = usize::from(layout.style == Style::Absent);
        let first_len = writer.out[skip..].find('\n').map_or(writer.out.len(), |at| at + skip);
        self.splices.replace(first, &writer.out[..first_len]);
        self.splices.replace(rest, &writer.out[first_len..]);
        Ok(())
    }

    fn parts(&self, id: Id, place: Place) -> Parts {
        let (text, span, layout) = (self.text, self.tree[id].span.clone(), &self.tree[id].layout);
        let end = lines::end(text, span.end);
        let (first, rest_start) = match (layout.style, lines::margin(text, span.start)) {
            (Style::Literal | Style::Folded, _) => {
                (span.start..header_end(text, span.start), lines::end(text, span.start))
            }
            (Style::Block, Some(margin)) if place != Place::Root => {
                (layout.head..layout.head, lines::previous_end(text, span.start - margin.len()))
            }
            (Style::Block, _) => (span.start..end, end),
            _ => (span, end),
        };
        Parts { first, rest: rest_start..end }
    }

    /// The indentation of a block scalar's lines.
    fn content_indent(&self, id: Id) -> Option<usize> {
        let item = &self.tree[id];
        let is_block = matches!(item.layout.style, Style::Literal | Style::Folded);
        let body = self.text[item.span.clone()].lines().skip(1).filter(|_| is_block);
        let indent = |line: &str| line.find(|c| c != ' ');
        body.filter_map(indent).min()
    }
}
