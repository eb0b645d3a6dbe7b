//! The values of those settings that are not plain JSON.

use std::sync::Arc;

use hashbrown::HashMap;

use crate::callback::{Comparator, Handler, KeyFilter};
use crate::lines::Lines;
use crate::{Method, Module, Set};

#[derive(Clone)]
pub(crate) enum Setting {
    Child(ChildMode),
    Definition(Definition),
    Pending(Arc<Set<'static>>),
    KeyFilter(KeyFilter),
    Comparator(Comparator),
    /// The rank of each key when sorting was switched off.
    Frozen(HashMap<Box<str>, usize>),
    Method(Method),
    Lines(Lines),
    /// Keeps the module alive, so that no other gets its address.
    Injected(#[expect(dead_code)] Module),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ChildMode {
    Template,
    Constructor,
    Raw,
}

#[derive(Clone, Default)]
pub(crate) struct Definition {
    pub(crate) kind: FieldKind,
    /// Where the field is stored, if not under the definition's name.
    pub(crate) key: Option<Box<str>>,
}

#[derive(Clone, Default)]
pub(crate) enum FieldKind {
    /// An ordinary field, even if its name is a reserved word.
    #[default]
    Plain,
    Raw,
    Template,
    Handler(Handler),
}
