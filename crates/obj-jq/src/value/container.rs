//! Arrays and objects whose entries are listed, each with where it is from.

use std::cell::OnceCell;
use std::mem;
use std::rc::Rc;

use indexmap::IndexMap;
use obj_edit::{Entry, View};
use obj_support::stack;
use obj_text::Item;

use super::{Notes, Source, Sourced, Text, Val};

/// A member or an element. Its key and comments have an origin of their own, which outlasts the value.
#[derive(Clone, Default)]
pub(crate) struct Slot<'a> {
    pub(crate) value: Val<'a>,
    pub(crate) origin: Option<Rc<Sourced<'a>>>,
    /// Whether the filter gave it this value. If not, an alias in it may follow its anchor.
    pub(crate) is_asked: bool,
}

impl<'a> Slot<'a> {
    #[inline]
    pub(super) fn kept(item: Item<'a>) -> Self {
        let sourced = Sourced::of(item);
        Slot { origin: Some(sourced.clone()), ..Val::Sourced(sourced).into() }
    }

    pub(crate) fn entry_origin(&self) -> Option<Item<'a>> {
        match &self.origin.as_ref()?.source {
            Source::File(item) => Some(*item),
            Source::Drafted(entry) => entry.origin,
            _ => None,
        }
    }

    /// `value` in an entry that earlier steps of an edit may have touched.
    pub(crate) fn drafted(value: Val<'a>, view: View<'_, 'a, Item<'a>>) -> Self {
        let mut entry = Entry::null();
        entry.origin = view.entry_origin();
        if let Some(earlier) = view.entry() {
            (entry.is_pinned, entry.comment) = (earlier.is_pinned, earlier.comment.clone());
            entry.head_comment = earlier.head_comment.clone();
            (entry.is_copy, entry.moved_from) = (earlier.is_copy, earlier.moved_from.clone());
        }
        let origin = Some(Sourced::new(Source::Drafted(entry.into()), OnceCell::new()));
        Slot { value, origin, is_asked: view.entry().is_some_and(|it| it.is_assigned) }
    }

    /// The entry as the earlier steps of an edit left it, less its key and value.
    pub(crate) fn earlier_entry(&self) -> Option<&Entry<Item<'a>>> {
        match &self.origin.as_ref()?.source {
            Source::Drafted(entry) => Some(entry),
            _ => None,
        }
    }

    pub(crate) fn assign(&mut self, value: Val<'a>) {
        (self.value, self.is_asked) = (value.succeeding(self.value.notes()), true);
    }
}

impl<'a> From<Val<'a>> for Slot<'a> {
    #[inline]
    fn from(value: Val<'a>) -> Self {
        Slot { value, origin: None, is_asked: false }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Container<'a, E: Default> {
    /// The container in a file that this one goes on from.
    pub(crate) base: Option<Item<'a>>,
    pub(crate) entries: E,
    pub(crate) notes: Option<Rc<Notes>>,
}

pub(crate) type Members<'a> = IndexMap<Text<'a>, Slot<'a>, foldhash::fast::RandomState>;
pub(crate) type Array<'a> = Container<'a, Vec<Slot<'a>>>;
pub(crate) type Object<'a> = Container<'a, Members<'a>>;

impl<'a, E: Default> Container<'a, E> {
    pub(crate) fn new(base: Option<Item<'a>>, entries: E) -> Self {
        Container { base, entries, notes: None }
    }

    pub(crate) fn into_entries(mut self) -> E {
        mem::take(&mut self.entries)
    }
}

/// A filter can nest values without limit.
impl<E: Default> Drop for Container<'_, E> {
    fn drop(&mut self) {
        stack::level(|| drop(mem::take(&mut self.entries)));
    }
}

impl<'a> From<Array<'a>> for Val<'a> {
    fn from(array: Array<'a>) -> Self {
        Val::Array(Rc::new(array))
    }
}

impl<'a> From<Object<'a>> for Val<'a> {
    fn from(object: Object<'a>) -> Self {
        Val::Object(Rc::new(object))
    }
}

impl<'a> FromIterator<Slot<'a>> for Val<'a> {
    fn from_iter<I: IntoIterator<Item = Slot<'a>>>(elements: I) -> Self {
        Array::new(None, elements.into_iter().collect()).into()
    }
}

impl<'a> FromIterator<Val<'a>> for Val<'a> {
    fn from_iter<I: IntoIterator<Item = Val<'a>>>(elements: I) -> Self {
        elements.into_iter().map(Slot::from).collect()
    }
}
