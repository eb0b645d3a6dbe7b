//! Putting a new value, or a new key, in the place of a node, whose anchor and comments stay.

use std::ops::Range;

use crate::yaml::NOTATION;
use crate::yaml::ambiguous::{is_date, is_not_finite};
use obj_path::view::{Content, Kind, NodeView};
use obj_tree::{Fault, Node, Style, is_custom_tag, lines};

use super::block::delete_property;
use super::piece::Piece;
use super::{Editor, Place};
use crate::splicing::{Page, Remarks, View};
use crate::writing::spelling_in;
use crate::yaml::write::{is_nested, tag_of};

impl<'v, 'a: 'v> Editor<'v, 'a> {
    pub(super) fn rename(
        &mut self,
        page: &mut Page<'a>,
        old: Node<'a>,
        new: View<'v, 'a>,
        place: Place,
    ) -> Result<(), Fault> {
        let (mut writer, key) = (self.writer(), &page.text[old.key_span()]);
        let style = match key.trim_start_matches(['?', ' ']).bytes().next() {
            Some(b'"') => Style::DoubleQuoted,
            Some(b'\'') => Style::SingleQuoted,
            _ => Style::Plain,
        };
        let is_long = writer.key(new.key(), new, style, place == Place::Flow)?;
        match (key.starts_with("? "), is_long) {
            (true, false) => writer.out.insert_str(0, "? "),
            (false, true) if place != Place::Flow => writer.new_line(place.indent()),
            _ => {}
        }
        page.replace(old.key_span(), &writer.out);
        Ok(())
    }

    /// Puts a whole entry in the place of another with its key, whose comments above it stay.
    pub(super) fn succeed(
        &mut self,
        page: &mut Page<'a>,
        old: Node<'a>,
        new: View<'v, 'a>,
        place: Place,
    ) -> Result<(), Fault> {
        self.anchors.reach_after(old, None);
        let row = self.row(page, Kind::Object, new, Remarks::of(new), place, Style::Plain)?;
        page.comment_above(old.entry_start(), &row.remarks.into_lines());
        page.replace(old.entry_start()..lines::end(page.text, old.range().end), &row.text);
        Ok(())
    }

    pub(super) fn replace(
        &mut self,
        page: &mut Page<'a>,
        old: Node<'a>,
        new: View<'v, 'a>,
        place: Place,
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
        let inner = if stays_flow { Place::Flow } else { place };
        let piece = match (alias, typed_like(old, new).filter(|_| !is_spelled)) {
            (Some(text), _) | (_, Some(text)) => Piece::of(text),
            _ => {
                let anchor = old.anchor().is_none().then(|| self.anchors.name_for(new)).flatten();
                let mut piece = self.bare_piece(page, new, inner, old.style())?;
                keep_indent(&mut piece, old, place);
                piece.prefix(tag_of(new).filter(|_| !keeps_tag));
                piece.prefix(anchor.as_deref());
                piece
            }
        };
        if let Some(tag) = old.tag().filter(|_| !keeps_tag) {
            delete_property(page, tag);
        }
        if place == Place::Flow {
            let gap = match old.style() {
                Style::Empty => " ",
                Style::Absent => ": ",
                _ => "",
            };
            page.replace(old.range(), &[gap, &piece.head].concat());
        } else {
            replace_in_block(page, old, piece, place, comment);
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
fn keep_indent(piece: &mut Piece, old: Node<'_>, place: Place) {
    let indent = |body: &str| body.lines().skip(1).filter_map(|it| it.find(|c| c != ' ')).min();
    if old.style().is_block_scalar()
        && matches!(&*piece.head, "|" | "|-" | ">" | ">-")
        && let (Some(from), Some(to)) = (indent(&piece.body), indent(old.written()))
        && to > place.indent()
    {
        piece.body = super::paste::shifted(&piece.body, from, to);
    }
}

fn replace_in_block(
    page: &mut Page<'_>,
    old: Node<'_>,
    mut piece: Piece,
    place: Place,
    comment: &mut String,
) {
    let (text, head) = (page.text, old.after_properties());
    let (mut first, rest) = parts(old, place);
    let follows_head = text[head.min(first.start)..first.start].trim_ascii().is_empty();
    let margin = lines::margin(text, first.start).filter(|_| !first.is_empty());
    let starts_document = place == Place::Root && margin.is_some();
    let is_beside_dash =
        matches!(place, Place::Element(_)) && follows_head && head == old.after_indicator();
    if starts_document || is_beside_dash {
        piece.compact();
    }
    let mut gap = if first.is_empty() { " " } else { "" };
    if let Some(margin) = margin.filter(|_| starts_document) {
        first.start -= margin.len();
        if piece.head.is_empty() {
            piece.head =
                if piece.body.is_empty() { "null".into() } else { piece.body.split_off(1) };
            piece.body.clear();
        }
    } else if follows_head && (piece.head.is_empty() || !piece.body.is_empty()) {
        (first.start, gap) = (head, " ");
    }
    let mut new = String::new();
    if old.style() == Style::Absent {
        // The colon of `? key` is on a line of its own.
        new.extend(["\n", &" ".repeat(place.indent()), ":"]);
    }
    new.extend([if piece.head.is_empty() { "" } else { gap }, &piece.head]);
    let end = lines::end(text, first.end);
    if !comment.is_empty() && lines::is_last_on_line(text, first.end) {
        new.push_str(&std::mem::take(comment));
        first.end = end;
    }
    page.replace(first, &new);
    page.replace(rest, &piece.body);
}

/// What the head of a new value replaces, and what its body does. A comment may be between them.
fn parts(old: Node<'_>, place: Place) -> (Range<usize>, Range<usize>) {
    let (text, span, head) = (old.text(), old.range(), old.after_properties());
    let end = lines::end(text, span.end);
    let (first, rest_start) = match (old.style(), lines::margin(text, span.start)) {
        (Style::Literal | Style::Folded, _) => {
            (span.start..lines::header_end(text, span.start), lines::end(text, span.start))
        }
        (Style::Block, Some(_)) if place != Place::Root => {
            let above = old.entries().next().and_then(Node::comments_above);
            (head..head, lines::previous_end(text, above.map_or(span.start, |it| it.start)))
        }
        (Style::Block, _) => (span.start..end, end),
        _ => (span, end),
    };
    (first, rest_start..end)
}
