//! The text of a new entry or value.

use obj_edit::Origin;
use obj_path::view::{Kind, NodeView};
use obj_support::stack;
use obj_text::Item;
use obj_tree::{Fault, Node, Style, is_custom_tag, lines};

use super::anchors::yaml_origin;
use super::value_text::ValueText;
use super::{Context, YamlEditor};
use crate::splicing::{EditBuffer, EntryComments, NewRow, View, in_one_line};
use crate::writing::spelling_in;
use crate::yaml::NOTATION;
use crate::yaml::write::{Writer, is_nested, tag_of};

/// The custom tag of an entry that moves and gets plain data.
fn kept_tag<'a>(entry: View<'_, 'a>) -> Option<&'a str> {
    let old = entry.entry_origin().filter(|it| !it.is_alias())?;
    tag_of(old).filter(|tag| is_custom_tag(tag) && spelling_in(NOTATION, entry).is_none())
}

impl<'v, 'a: 'v> YamlEditor<'v, 'a> {
    pub(super) fn writer(&self) -> Writer {
        Writer { out: String::new(), avoids_block_scalars: self.is_cautious }
    }

    /// A new entry of `container`.
    pub(super) fn added(
        &mut self,
        buffer: &mut EditBuffer<'_>,
        container: Node<'a>,
        entry: View<'v, 'a>,
    ) -> Result<NewRow, Fault> {
        let first = container.entries().next().filter(|_| container.kind() == Kind::Array);
        let style = first.map(Node::style).filter(|it| it.is_quoted()).unwrap_or(Style::Plain);
        let context = Context::inside(container);
        let row =
            self.row(buffer, container.kind(), entry, EntryComments::of(entry), context, style)?;
        let origin = entry.entry_origin().and_then(Item::as_tree_node);
        let neighbour = origin.filter(|it| it.parent() == Some(container)).and_then(|origin| {
            container.entries().nth(1).map(|second| {
                if container.entries().next() == Some(origin) { second } else { origin }
            })
        });
        let follows_blank = |node: Node<'_>| {
            node.comments_above()
                .is_some_and(|it| !lines::blanks_above(node.text(), it.start).is_empty())
        };
        Ok(NewRow { is_set_apart: neighbour.is_some_and(follows_blank), ..row })
    }

    /// An entry of a container of this `kind`. `style` is that of its strings.
    pub(super) fn row(
        &mut self,
        buffer: &mut EditBuffer<'_>,
        kind: Kind,
        entry: View<'v, 'a>,
        mut comments: EntryComments,
        context: Context,
        style: Style,
    ) -> Result<NewRow, Fault> {
        let (mut writer, key) = (self.writer(), (kind == Kind::Object).then(|| entry.key()));
        if context == Context::Flow {
            if let Some(key) = key {
                writer.key(key, entry, Style::Plain, true)?;
                writer.out.push_str(": ");
            }
            writer.out.push_str(&self.value_text(buffer, entry, context, style)?.head);
            return Ok(NewRow::new(writer.out, comments));
        }
        writer.indicator(key, entry, context.indent())?;
        let waiting = std::mem::take(&mut buffer.pending_comments);
        let mut value_text = self.value_text(buffer, entry, context, style)?;
        comments.above.extend(std::mem::replace(&mut buffer.pending_comments, waiting));
        if kind == Kind::Array && comments.after.is_empty() {
            value_text.compact();
        }
        let (gap, after) = (
            if value_text.head.is_empty() { "" } else { " " },
            std::mem::take(&mut comments.after),
        );
        Ok(NewRow::new(
            [&writer.out, gap, &value_text.head, &after, &value_text.body].concat(),
            comments,
        ))
    }

    /// A value with its anchor and its tag.
    pub(super) fn value_text(
        &mut self,
        buffer: &mut EditBuffer<'_>,
        value: View<'v, 'a>,
        context: Context,
        style: Style,
    ) -> Result<ValueText, Fault> {
        if let Some(alias) = self.anchors.alias_for(value) {
            return Ok(ValueText::of(alias));
        }
        let anchor = self.anchors.name_for(value);
        let mut value_text = self.bare_value_text(buffer, value, context, style)?;
        value_text.prefix(tag_of(value).or_else(|| kept_tag(value)));
        value_text.prefix(anchor.as_deref());
        Ok(value_text)
    }

    /// A value without its anchor and its tag.
    pub(super) fn bare_value_text(
        &mut self,
        buffer: &mut EditBuffer<'_>,
        value: View<'v, 'a>,
        context: Context,
        style: Style,
    ) -> Result<ValueText, Fault> {
        let indent = self.indent_below(context, value);
        if let Some(value_text) = stack::level(|| self.paste(buffer, value, context, indent))? {
            return Ok(value_text);
        }
        let origin = yaml_origin(value);
        buffer
            .pending_comments
            .extend(origin.into_iter().flat_map(Node::loose_comments).map(String::from));
        if !is_nested(value) {
            let mut writer = self.writer();
            writer.scalar(value, style, (context != Context::Flow).then_some(indent))?;
            return Ok(ValueText::of(writer.out));
        }
        let (kind, is_flow) = (value.kind(), context == Context::Flow);
        let (inside, style) = if is_flow {
            (context, style)
        } else {
            (Context::in_block(kind, indent), Style::Plain)
        };
        let row = |entry| self.row(buffer, kind, entry, EntryComments::of(entry), inside, style);
        let rows: Vec<_> = stack::level(|| value.children().map(row).collect::<Result<_, _>>())?;
        if is_flow {
            let (open, close) = if kind == Kind::Array { ("[", "]") } else { ("{", "}") };
            return Ok(ValueText::of([open, &in_one_line(rows, buffer), close].concat()));
        }
        let (margin, mut body) = (" ".repeat(indent), String::from("\n"));
        body.extend(rows.iter().map(|row| row.lines(&margin, "")));
        body.pop();
        Ok(ValueText { head: String::new(), body })
    }

    /// The column of the further lines of `value`.
    fn indent_below(&self, context: Context, value: View<'v, 'a>) -> usize {
        match context {
            Context::Member(indent) if value.kind() == Kind::Array => indent + self.indents.list,
            Context::Member(indent) => indent + self.indents.mapping,
            Context::Root if is_nested(value) => 0,
            _ => context.indent() + 2,
        }
    }
}
