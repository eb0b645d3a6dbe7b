//! The text of a new entry or value.

use obj_edit::Origin;
use obj_path::view::{Kind, NodeView};
use obj_support::stack;
use obj_text::Item;
use obj_tree::{Fault, Node, Style, is_custom_tag, lines};

use super::anchors::yaml_origin;
use super::piece::Piece;
use super::{Editor, Place};
use crate::splicing::{NewRow, Page, Remarks, View, in_one_line};
use crate::writing::spelling_in;
use crate::yaml::NOTATION;
use crate::yaml::write::{Writer, is_nested, tag_of};

/// The custom tag of an entry that moves and gets plain data.
fn kept_tag<'a>(entry: View<'_, 'a>) -> Option<&'a str> {
    let old = entry.entry_origin().filter(|it| !it.is_alias())?;
    tag_of(old).filter(|tag| is_custom_tag(tag) && spelling_in(NOTATION, entry).is_none())
}

impl<'v, 'a: 'v> Editor<'v, 'a> {
    pub(super) fn writer(&self) -> Writer {
        Writer { out: String::new(), avoids_block_scalars: self.is_cautious }
    }

    /// A new entry of `container`.
    pub(super) fn added(
        &mut self,
        page: &mut Page<'_>,
        container: Node<'a>,
        entry: View<'v, 'a>,
    ) -> Result<NewRow, Fault> {
        let first = container.entries().next().filter(|_| container.kind() == Kind::Array);
        let style = first.map(Node::style).filter(|it| it.is_quoted()).unwrap_or(Style::Plain);
        let place = Place::inside(container);
        let row = self.row(page, container.kind(), entry, Remarks::of(entry), place, style)?;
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
        page: &mut Page<'_>,
        kind: Kind,
        entry: View<'v, 'a>,
        mut remarks: Remarks,
        place: Place,
        style: Style,
    ) -> Result<NewRow, Fault> {
        let (mut writer, key) = (self.writer(), (kind == Kind::Object).then(|| entry.key()));
        if place == Place::Flow {
            if let Some(key) = key {
                writer.key(key, entry, Style::Plain, true)?;
                writer.out.push_str(": ");
            }
            writer.out.push_str(&self.piece(page, entry, place, style)?.head);
            return Ok(NewRow::new(writer.out, remarks));
        }
        writer.indicator(key, entry, place.indent())?;
        let waiting = std::mem::take(&mut page.homeless);
        let mut piece = self.piece(page, entry, place, style)?;
        remarks.above.extend(std::mem::replace(&mut page.homeless, waiting));
        if kind == Kind::Array && remarks.after.is_empty() {
            piece.compact();
        }
        let (gap, after) =
            (if piece.head.is_empty() { "" } else { " " }, std::mem::take(&mut remarks.after));
        Ok(NewRow::new([&writer.out, gap, &piece.head, &after, &piece.body].concat(), remarks))
    }

    /// A value with its anchor and its tag.
    pub(super) fn piece(
        &mut self,
        page: &mut Page<'_>,
        value: View<'v, 'a>,
        place: Place,
        style: Style,
    ) -> Result<Piece, Fault> {
        if let Some(alias) = self.anchors.alias_for(value) {
            return Ok(Piece::of(alias));
        }
        let anchor = self.anchors.name_for(value);
        let mut piece = self.bare_piece(page, value, place, style)?;
        piece.prefix(tag_of(value).or_else(|| kept_tag(value)));
        piece.prefix(anchor.as_deref());
        Ok(piece)
    }

    /// A value without its anchor and its tag.
    pub(super) fn bare_piece(
        &mut self,
        page: &mut Page<'_>,
        value: View<'v, 'a>,
        place: Place,
        style: Style,
    ) -> Result<Piece, Fault> {
        let indent = self.indent_below(place, value);
        if let Some(piece) = stack::level(|| self.paste(page, value, place, indent))? {
            return Ok(piece);
        }
        let origin = yaml_origin(value);
        page.homeless.extend(origin.into_iter().flat_map(Node::loose_comments).map(String::from));
        if !is_nested(value) {
            let mut writer = self.writer();
            writer.scalar(value, style, (place != Place::Flow).then_some(indent))?;
            return Ok(Piece::of(writer.out));
        }
        let (kind, is_flow) = (value.kind(), place == Place::Flow);
        let (inside, style) =
            if is_flow { (place, style) } else { (Place::in_block(kind, indent), Style::Plain) };
        let row = |entry| self.row(page, kind, entry, Remarks::of(entry), inside, style);
        let rows: Vec<_> = stack::level(|| value.children().map(row).collect::<Result<_, _>>())?;
        if is_flow {
            let (open, close) = if kind == Kind::Array { ("[", "]") } else { ("{", "}") };
            return Ok(Piece::of([open, &in_one_line(rows, page), close].concat()));
        }
        let (margin, mut body) = (" ".repeat(indent), String::from("\n"));
        body.extend(rows.iter().map(|row| row.lines(&margin, "")));
        body.pop();
        Ok(Piece { head: String::new(), body })
    }

    /// The column of the further lines of `value`.
    fn indent_below(&self, place: Place, value: View<'v, 'a>) -> usize {
        match place {
            Place::Member(indent) if value.kind() == Kind::Array => indent + self.steps.list,
            Place::Member(indent) => indent + self.steps.mapping,
            Place::Root if is_nested(value) => 0,
            _ => place.indent() + 2,
        }
    }
}
