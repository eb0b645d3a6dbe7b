//! Reading: following references, listing fields, serializing and explaining.

mod budget;
mod explain;
mod explanation;
mod extract;
mod iter;
mod listing;
mod placeholders;
mod plain;
mod references;
pub(crate) mod secrets;
mod source;
mod view;
mod walk;

use std::rc::Rc;

use hashbrown::HashMap;
use obj_path::limits::MAX_DEPTH;
use serde_json::Value;

use self::budget::Budget;
pub use self::explanation::{Explanation, Overridden, Step};
pub use self::iter::Iter;
pub(crate) use self::listing::no_such_field;
pub(crate) use self::placeholders::{Dependency, required};
pub(crate) use self::references::{End, NoTarget};
pub(crate) use self::secrets::Mask;
pub(crate) use self::source::written_path;
pub use self::source::{Source, Template};
pub use self::view::View;
pub(crate) use self::walk::Mode;
use crate::callback::Function;
use crate::setting_value::Setting;
use crate::settings;
use crate::syntax::Word;
use crate::{Cursor, Error, Method, Node, Result, Store, Stored};
use obj_path::internal::Size;
use obj_support::stack;

/// What a read is inside of. Nodes handed to closures carry it on, so that a closure that reads
/// itself comes to an end.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Nesting {
    depth: u16,
    /// Inside a closure that a listing called, where listings are neither filtered nor sorted.
    in_listing: bool,
    /// The way here led through a secret reference.
    in_secret: bool,
}

/// One read, with what it has worked out so far. Without that, long chains of references and
/// indices into sorted nodes would be worked out again for each of their users.
pub(crate) struct Reader<'s> {
    store: &'s Store,
    nesting: Nesting,
    ends: HashMap<Cursor<'s>, Result<End<'s>>>,
    orders: HashMap<Cursor<'s>, Rc<[Stored<'s>]>>,
    /// What strings with placeholders have come to.
    texts: HashMap<Cursor<'s>, Rc<str>>,
    /// The references that wait for another to be worked out, each with its place in that queue.
    waiting: HashMap<Cursor<'s>, usize>,
    hidden: HashMap<(Cursor<'s>, Mask), bool>,
    /// The nodes whose fields are being sorted.
    sorting: Vec<Cursor<'s>>,
    /// Work that shows in no output: sorts and references can range over a tree far larger than
    /// what is being read. Once it is spent, nothing is sorted and no reference is followed.
    work: Budget,
}

impl<'s> Reader<'s> {
    pub(crate) fn new(store: &'s Store) -> Self {
        Reader::inside(store, Nesting::default())
    }

    pub(crate) fn inside(store: &'s Store, nesting: Nesting) -> Self {
        Reader {
            store,
            nesting,
            ends: HashMap::new(),
            orders: HashMap::new(),
            texts: HashMap::new(),
            waiting: HashMap::new(),
            hidden: HashMap::new(),
            sorting: Vec::new(),
            work: Budget::new(store),
        }
    }

    /// An error if the read has done too much work, so that its answers no longer hold.
    pub(crate) fn check_work(&self) -> Result<()> {
        self.work.check()
    }

    /// The node to hand to a closure.
    fn node(&self, cursor: Cursor<'s>, in_listing: bool) -> Node<'s> {
        let in_listing = in_listing || self.nesting.in_listing || !self.sorting.is_empty();
        let nesting =
            Nesting { depth: self.nesting.depth.saturating_add(1), in_listing, ..self.nesting };
        Node { store: self.store, cursor, nesting }
    }

    pub(crate) fn call(&self, function: &Function, at: &Cursor<'s>) -> Result<Value> {
        if usize::from(self.nesting.depth) >= MAX_DEPTH {
            return Err(Error::too_deep().at(at));
        }
        stack::level(|| function(&self.node(at.clone(), false))).map_err(|error| error.at(at))
    }
}

/// Runs foreign code that recurses over `value`.
pub(crate) fn with_stack_for<R>(value: &Value, run: impl FnOnce() -> R) -> R {
    stack::levels(Size::of(value).depth, run)
}

/// What it costs to remember a cursor, in nodes.
fn weight(cursor: &Cursor<'_>) -> usize {
    1 + cursor.depth() / 16
}

pub(crate) fn method_of<'s>(node: Stored<'s>, name: &str) -> Option<&'s Method> {
    match settings::member(node, Word::Define, name)?.payload().as_setting()? {
        Setting::Method(method) => Some(method),
        _ => None,
    }
}
