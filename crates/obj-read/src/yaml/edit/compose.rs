//! The text of a new entry or value.

use obj_edit::Origin;
use obj_path::view::{Kind, NodeView};
use obj_support::stack;
use obj_tree::{Fault, Node, Style, is_custom_tag};

use super::anchors::yaml_origin;
use super::block::absorbs_blank_lines;
use super::value_text::ValueText;
use super::{Context, YamlEditor};
use crate::splicing::{EditBuffer, EntryComments, NewRow, View, in_one_line, source_in};
use crate::writing::spelling_in;
use crate::yaml::NOTATION;
use crate::yaml::write::{Writer, is_integer_key, is_nested, tag_of};

/// How the entries of a container are written, which a new one follows.
#[derive(Clone, Copy)]
pub(super) struct Siblings {
    string_style: Style,
    /// Whether some keys are integers, and none is an integer in quotes.
    has_integer_keys: bool,
}

impl Siblings {
    pub(super) const NONE: Siblings =
        Siblings { string_style: Style::Plain, has_integer_keys: false };

    pub(super) fn of(container: Node<'_>) -> Self {
        let first = container.entries().next().filter(|_| container.kind() == Kind::Array);
        let mut numbered =
            container.entries().filter(|it| it.key().is_some_and(is_integer_key)).peekable();
        Siblings {
            string_style: first
                .map(Node::style)
                .filter(|it| it.is_quoted())
                .unwrap_or(Style::Plain),
            has_integer_keys: numbered.peek().is_some() && numbered.all(has_integer_key),
        }
    }
}

pub(super) fn has_integer_key(member: Node<'_>) -> bool {
    is_integer_key(&member.text()[member.key_span()])
}

/// The custom tag of an entry that moves and gets plain data, unless the tagged value is inside that.
fn kept_tag<'a>(entry: View<'_, 'a>) -> Option<&'a str> {
    let old = entry.entry_origin().filter(|it| !it.is_alias())?;
    let is_plain = || spelling_in(NOTATION, entry).is_none() && !wraps(entry, old.as_tree_node());
    tag_of(old).filter(|tag| is_custom_tag(tag) && is_plain())
}

/// Whether the value `old` is a part of `new`, as `.` is of `[.]`.
pub(super) fn wraps<'a>(new: View<'_, 'a>, old: Option<Node<'a>>) -> bool {
    new.entry().zip(old).is_some_and(|(new, old)| new.wraps(old.into()))
}

/// The entries to write for `value`. The `<<` of a verbatim value is one of them, since its
/// mapping is not known here. Any other `<<` is written as the members that it brings.
fn entries_to_write<'v, 'a: 'v>(value: View<'v, 'a>) -> Vec<View<'v, 'a>> {
    let is_unresolved_merge =
        |entry: Node<'_>| entry.is_merged() && entry.descendants().any(Node::is_unresolved_alias);
    match value.kept().and(yaml_origin(value)).filter(|it| it.entries().any(is_unresolved_merge)) {
        Some(verbatim) => verbatim.entries().map(|entry| View::old(entry.into())).collect(),
        None => value.children().collect(),
    }
}

impl<'v, 'a: 'v> YamlEditor<'v, 'a> {
    pub(super) fn writer(&self) -> Writer {
        Writer { avoids_block_scalars: self.is_cautious, ..Writer::default() }
    }

    /// A new entry of `container`.
    pub(super) fn added(
        &mut self,
        buffer: &mut EditBuffer<'_>,
        container: Node<'a>,
        entry: View<'v, 'a>,
        siblings: Siblings,
    ) -> Result<NewRow, Fault> {
        let mut comments = EntryComments::of(entry, NOTATION);
        if let Some(indent) = container.entries().next().and_then(Node::heading_indent) {
            comments.above.iter_mut().for_each(|line| line.insert_str(0, &" ".repeat(indent)));
        }
        let context = Context::inside(container);
        let mut row = self.row(buffer, container.kind(), entry, comments, context, siblings)?;
        row.source = source_in(container, entry);
        row.absorbs_blank_lines = yaml_origin(entry).is_some_and(absorbs_blank_lines);
        Ok(row)
    }

    /// An entry of a container of this `kind`.
    pub(super) fn row(
        &mut self,
        buffer: &mut EditBuffer<'_>,
        kind: Kind,
        entry: View<'v, 'a>,
        mut comments: EntryComments,
        context: Context,
        siblings: Siblings,
    ) -> Result<NewRow, Fault> {
        let mut writer = Writer { has_integer_keys: siblings.has_integer_keys, ..self.writer() };
        let (key, style) = ((kind == Kind::Object).then(|| entry.key()), siblings.string_style);
        if context == Context::Flow {
            if let Some(key) = key {
                writer.key(key, entry, Style::Plain, true)?;
                writer.out.push_str(": ");
            }
            writer.out.push_str(&self.value_text(buffer, entry, context, style)?.head);
            return Ok(NewRow::new(writer.out, comments));
        }
        writer.indicator(key, entry, context.indent())?;
        let outer_comments = std::mem::take(&mut buffer.pending_comments);
        let mut value = self.value_text(buffer, entry, context, style)?;
        comments.above.extend(std::mem::replace(&mut buffer.pending_comments, outer_comments));
        let after = std::mem::take(&mut comments.after);
        if kind == Kind::Array && after.is_empty() {
            value.compact();
        }
        let gap = if value.head.is_empty() { "" } else { " " };
        Ok(NewRow::new([&writer.out, gap, &value.head, &after, &value.body].concat(), comments))
    }

    /// A value with its anchor and its tag. A new string gets `style` if that can hold it.
    fn value_text(
        &mut self,
        buffer: &mut EditBuffer<'_>,
        value: View<'v, 'a>,
        context: Context,
        style: Style,
    ) -> Result<ValueText, Fault> {
        let outer = self.anchors.enter(value, 0..0);
        let text = match self.anchors.alias_for(value)? {
            Some(alias) => ValueText::of(alias),
            None => {
                let anchor = self.anchors.anchor_for(value);
                let mut text = self.bare_value_text(buffer, value, context, style)?;
                text.prefix(tag_of(value).or_else(|| kept_tag(value)));
                text.prefix(anchor.as_deref());
                text
            }
        };
        self.anchors.leave(outer);
        Ok(text)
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
        if let Some(pasted) = stack::level(|| self.paste(buffer, value, context, indent))? {
            return Ok(pasted);
        }
        let loose_comments = yaml_origin(value).into_iter().flat_map(Node::loose_comments);
        buffer.pending_comments.extend(loose_comments.map(String::from));
        if is_nested(value) {
            return stack::level(|| self.container_text(buffer, value, context, indent, style));
        }
        let mut writer = self.writer();
        writer.scalar(value, style, (context != Context::Flow).then_some(indent))?;
        Ok(ValueText::of(writer.out))
    }

    /// A container that is written anew: between brackets in flow style, or else in the column `indent`.
    fn container_text(
        &mut self,
        buffer: &mut EditBuffer<'_>,
        value: View<'v, 'a>,
        context: Context,
        indent: usize,
        style: Style,
    ) -> Result<ValueText, Fault> {
        let kind = value.kind();
        let (inside, siblings) = match context {
            Context::Flow => (context, Siblings { string_style: style, ..Siblings::NONE }),
            _ => (Context::in_block(kind, indent), Siblings::NONE),
        };
        let mut rows = Vec::new();
        for entry in entries_to_write(value) {
            let comments = EntryComments::of(entry, NOTATION);
            rows.push(self.row(buffer, kind, entry, comments, inside, siblings)?);
        }
        if context == Context::Flow {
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
