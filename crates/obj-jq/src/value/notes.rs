//! What a filter has noted on a value, beyond its data.

use std::rc::Rc;

use obj_format::File;

use super::{Source, Sourced, Val};

#[derive(Clone, Default)]
pub(crate) struct Notes {
    pub(crate) comments: NewComments,
    pub(crate) embedded: Option<Embedded>,
}

/// The comments that the value's entry is to get, without their marks. An empty one removes the old.
#[derive(Clone, Default)]
pub(crate) struct NewComments {
    pub(crate) head: Option<Rc<str>>,
    pub(crate) line: Option<Rc<str>>,
}

/// A node of a file that was read from a string. A value can only borrow from what outlives the
/// run, so it cannot hold the node itself.
#[derive(Clone)]
pub(crate) struct Embedded {
    pub(crate) file: Rc<File>,
    pub(crate) address: usize,
}

impl NewComments {
    pub(crate) fn is_empty(&self) -> bool {
        self.head.is_none() && self.line.is_none()
    }
}

impl<'a> Val<'a> {
    #[inline]
    pub(crate) fn notes(&self) -> Option<&Rc<Notes>> {
        match self {
            Val::Array(array) => array.notes.as_ref(),
            Val::Object(object) => object.notes.as_ref(),
            Val::Sourced(sourced) => sourced.notes(),
            _ => None,
        }
    }

    /// The value with these notes, in the place of any that it has.
    pub(crate) fn with_notes(self, notes: Option<Rc<Notes>>) -> Self {
        let Some(notes) = notes else { return self };
        if !self.kind().is_container() {
            return Val::Sourced(Sourced::noted(self.without_notes().clone(), notes));
        }
        // A container holds its notes itself, so that they outlast a change to its entries.
        let mut container = self.into_plain();
        match &mut container {
            Val::Array(array) => Rc::make_mut(array).notes = Some(notes),
            Val::Object(object) => Rc::make_mut(object).notes = Some(notes),
            _ => {}
        }
        container
    }

    pub(super) fn without_notes(&self) -> &Self {
        match self {
            Val::Sourced(sourced) if let Source::Noted(noted) = &sourced.source => &noted.0,
            other => other,
        }
    }

    /// The value with each of `comments` that is given.
    pub(crate) fn with_comments(self, comments: NewComments) -> Self {
        if comments.is_empty() {
            return self;
        }
        let mut notes = self.notes().map(|notes| Notes::clone(notes)).unwrap_or_default();
        notes.comments.head = comments.head.or(notes.comments.head);
        notes.comments.line = comments.line.or(notes.comments.line);
        self.with_notes(Some(notes.into()))
    }

    /// The value in the place of one that had the notes `old`. A new comment stays with its entry.
    #[inline]
    pub(crate) fn succeeding(self, old: Option<&Rc<Notes>>) -> Self {
        let Some(old) = old.filter(|old| !old.comments.is_empty()) else { return self };
        let own = self.notes().map(|notes| notes.comments.clone()).unwrap_or_default();
        self.with_comments(old.comments.clone()).with_comments(own)
    }
}

impl<'a> Sourced<'a> {
    pub(crate) fn noted(value: Val<'a>, notes: Rc<Notes>) -> Rc<Self> {
        let data = value.plain().clone().into();
        Sourced::new(Source::Noted(Box::new((value, notes))), data)
    }

    #[inline]
    pub(crate) fn notes(&self) -> Option<&Rc<Notes>> {
        match &self.source {
            Source::Noted(noted) => Some(&noted.1),
            _ => None,
        }
    }
}
