use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;

use obj_edit::Splices;
use obj_tree::lines;

use super::edited::Edited;
use super::layout::Layout;
use super::restyle::restyle;
use crate::children::Child;
use crate::comments::has_comments_in;
use crate::{Document, Node, lex};

/// Collects the splices of one edit.
pub(super) struct Splicer<'d> {
    pub(super) doc: &'d Document<'d>,
    splices: Splices,
    layout: OnceCell<Layout<'d>>,
}

/// A value to put in the text.
pub(super) struct NewValue<'v> {
    pub(super) json: Cow<'v, str>,
    /// Whether it stood in the document, and keeps its layout. Other text is spaced afresh.
    pub(super) is_moved: bool,
}

impl<'v> NewValue<'v> {
    /// Whether it may, in the place of `old` or beside it. Comments need lines.
    pub(super) fn may_take_lines(&self, old: Node<'_>) -> bool {
        old.is_empty() || old.as_json().contains(['\n', '\r']) || has_comments_in(&self.json)
    }

    /// Text that is to be spaced afresh.
    pub(super) fn fresh(json: impl Into<Cow<'v, str>>) -> Self {
        NewValue { json: json.into(), is_moved: false }
    }
}

impl<'d> Splicer<'d> {
    pub(super) fn new(doc: &'d Document<'d>) -> Self {
        Splicer { doc, splices: Splices::default(), layout: OnceCell::new() }
    }

    pub(super) fn finish(self) -> Edited<'d> {
        Edited::new(self.doc, self.splices)
    }

    /// The text of `span` with the splices that `edit` makes in it, which do not reach the document.
    pub(super) fn edited_copy<E>(
        &mut self,
        span: Range<usize>,
        edit: impl FnOnce(&mut Self) -> Result<(), E>,
    ) -> Result<String, E> {
        let mut apart = Splicer { layout: self.layout().into(), ..Splicer::new(self.doc) };
        edit(&mut apart)?;
        Ok(apart.splices.apply(self.doc.text, span))
    }

    pub(super) fn layout(&self) -> Layout<'d> {
        *self.layout.get_or_init(|| Layout::of(self.doc))
    }

    #[inline]
    pub(super) fn splice(&mut self, old: Range<usize>, new: &str) {
        if self.doc.bytes()[old.clone()] != *new.as_bytes() {
            self.splices.replace(old, new);
        }
    }

    /// Gives `entry` another value, spaced to suit the place.
    pub(super) fn replace(&mut self, entry: Child<'d>, new: &NewValue<'_>) {
        if !new.json.starts_with(['{', '[']) {
            return self.splice(entry.value.span(), &new.json);
        }
        let content = |json| lex::tokens(json).filter(|token| !matches!(token[0], b',' | b'/'));
        if content(entry.value.as_json()).eq(content(&new.json)) {
            return;
        }
        let margin = self.margin_of(entry).filter(|_| new.may_take_lines(entry.value));
        self.splice(entry.value.span(), &self.lay_out(new, margin, &[entry.value.start]));
    }

    /// The text of `new` for a line with this margin, or for the middle of a line. It follows the
    /// entries from each of the offsets `models` on, the first above all.
    pub(super) fn lay_out(
        &self,
        new: &NewValue<'_>,
        margin: Option<&str>,
        models: &[usize],
    ) -> String {
        if !new.json.starts_with(['{', '[']) {
            return new.json.to_string();
        }
        let mut layout = self.layout();
        if new.is_moved {
            let line_end = layout.line_end;
            return match lines::margin(&new.json, new.json.len() - 1).zip(margin) {
                Some((old, margin)) => {
                    new.json.replace(&[line_end, old].concat(), &[line_end, margin].concat())
                }
                None => new.json.to_string(),
            };
        }
        if self.doc.outline.has_layout {
            let root_end = self.doc.outline.root.end;
            layout = models.iter().rfold(layout, |far, &at| far.near(&self.doc.text[at..root_end]));
        }
        restyle(&new.json, &layout, margin)
    }

    /// The indentation of `entry` in a document of several lines: of the line that it starts, or else
    /// of the one that its closing bracket starts.
    pub(super) fn margin_of(&self, entry: Child<'d>) -> Option<&'d str> {
        if !self.doc.outline.has_layout || !self.layout().has_lines {
            return None;
        }
        let (text, is_root) = (self.doc.text, entry.start == self.doc.outline.root.start);
        let of_closer =
            || entry.value.is_container().then(|| lines::margin(text, entry.value.end() - 1))?;
        lines::margin(text, entry.start).or(is_root.then_some("")).or_else(of_closer)
    }
}
