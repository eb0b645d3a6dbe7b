use std::cell::OnceCell;
use std::ops::Range;

use obj_path::limits::MAX_DEPTH;

use super::edited::{Edited, Splice};
use super::layout::{Habits, margin_before};
use crate::children::Child;
use crate::format::{self, Printer, Style};
use crate::{Document, Error, ErrorKind, Node, lex};

/// Collects the splices of one edit.
pub(super) struct Editor<'d> {
    pub(super) doc: &'d Document<'d>,
    splices: Vec<Splice>,
    inserted: String,
    habits: OnceCell<Habits<'d>>,
}

impl<'d> Editor<'d> {
    pub(super) fn new(doc: &'d Document<'d>) -> Self {
        Editor { doc, splices: Vec::new(), inserted: String::new(), habits: OnceCell::new() }
    }

    pub(super) fn finish(mut self) -> Edited<'d> {
        // Stable: of two insertions at one place, the earlier stays first.
        self.splices.sort_by_key(|splice| splice.old.start);
        Edited { doc: self.doc, splices: self.splices, inserted: self.inserted }
    }

    pub(super) fn habits(&self) -> Habits<'d> {
        *self.habits.get_or_init(|| Habits::of(self.doc))
    }

    #[inline]
    pub(super) fn splice(&mut self, old: Range<usize>, new: &str) {
        if self.doc.bytes()[old.clone()] != *new.as_bytes() {
            let start = self.inserted.len();
            self.inserted.push_str(new);
            self.splices.push(Splice { old, new: start..self.inserted.len() });
        }
    }

    /// Gives `entry` the value `json`, spaced to suit the place.
    pub(super) fn replace(&mut self, entry: Child<'d>, json: &str) {
        if !json.starts_with(['{', '[']) {
            return self.splice(entry.value.span(), json);
        }
        let content = |json| lex::tokens(json).filter(|token| !matches!(token[0], b',' | b'/'));
        if content(entry.value.as_json()).eq(content(json)) {
            return;
        }
        self.splice(entry.value.span(), &styled(json, self.style_like(entry)));
    }

    /// Puts `values` in an array, before `element`.
    pub(super) fn insert_before(&mut self, element: &Child<'d>, values: &[serde_json::Value]) {
        if values.is_empty() {
            return;
        }
        let (habits, style) = (self.habits(), self.style_like(*element));
        let comma = match self.margin_of(*element) {
            Some(margin) => [",", habits.line_end, margin].concat(),
            None => if habits.is_spaced { ", " } else { "," }.into(),
        };
        let new: String =
            values.iter().map(|value| styled(&value.to_string(), style) + &comma).collect();
        self.splice(element.start..element.start, &new);
    }

    fn style_like(&self, entry: Child<'d>) -> Style<'d> {
        match self.margin_of(entry) {
            Some(margin) if !is_filled_on_one_line(entry.value) => self.habits().lines(margin),
            _ => self.habits().one_line(),
        }
    }

    /// Like `replace`, for text from the document itself, which keeps its layout if it has comments.
    #[cfg(feature = "transform")]
    pub(super) fn replace_with_copy(&mut self, entry: &Child<'d>, json: &str) {
        if lex::tokens(json).any(|token| token[0] == b'/') {
            self.splice(entry.value.span(), json)
        } else {
            self.replace(*entry, json)
        }
    }

    /// The indentation of `entry`, if it starts a line in a document of several.
    pub(super) fn margin_of(&self, entry: Child<'d>) -> Option<&'d str> {
        if !self.doc.outline.has_layout || !self.habits().has_lines {
            return None;
        }
        let is_root = entry.start == self.doc.outline.root.start;
        margin_before(self.doc.text, entry.start).or(is_root.then_some(""))
    }
}

pub(super) fn is_filled_on_one_line(value: Node<'_>) -> bool {
    !value.is_empty() && !value.as_json().contains(['\n', '\r'])
}

pub(super) fn styled(json: &str, style: Style<'_>) -> String {
    format::to_string(|out| Printer::new(out, style).piece(json))
}

/// Refuses to put `json` inside `depth` containers at `place` if no reader would take the result.
pub(super) fn check_depth(json: &str, depth: usize, place: Node<'_>) -> Result<(), Error> {
    if depth + lex::measure(json).depth > MAX_DEPTH { Err(too_deep(place)) } else { Ok(()) }
}

pub(super) fn too_deep(place: Node<'_>) -> Error {
    let cause = format!("the edit would nest the document past the limit of {MAX_DEPTH} levels");
    Error::new(ErrorKind::Limit, cause).at(place.position())
}
