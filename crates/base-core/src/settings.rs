//! Settings are the fields of a node's annex, and so are inherited, overridden and freed as fields
//! are. Most have the name of their word; this module names the others.

use std::sync::Arc;

use hashbrown::HashMap;

use crate::callback::{Comparator, Handler, KeyFilter};
use crate::content::Content;
use crate::syntax::Word;
use crate::{Method, Module, Set, Stored};

/// The name of a layer, on its root. Not inherited.
pub(crate) const LAYER: &str = "layer";
/// Set on a node that came from an array and has a value as well.
pub(crate) const LIST: &str = "list";
/// Holds a [`ChildMode`]. The template is under the word `child`, and outlives a change of mode.
pub(crate) const CHILD_MODE: &str = "childMode";
/// A [`Definition`] for each name. Their templates are under the word `properties`.
pub(crate) const DEFINITIONS: &str = "definitions";
/// On a type: its declarations, until its first use. Not inherited.
pub(crate) const PENDING: &str = "pending";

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
    pub(crate) kind: Kind,
    /// Where the field is stored, if not under the definition's name.
    pub(crate) key: Option<Box<str>>,
}

#[derive(Clone, Default)]
pub(crate) enum Kind {
    /// An ordinary field, even if its name is a reserved word.
    #[default]
    Plain,
    Raw,
    Template,
    Handler(Handler),
}

/// The annex entry `name` of a node, own or inherited.
pub(crate) fn entry<'s>(node: Stored<'s>, name: &str) -> Option<Stored<'s>> {
    node.annex()?.field(name)
}

pub(crate) fn own_entry<'s>(node: Stored<'s>, name: &str) -> Option<Stored<'s>> {
    node.own_annex()?.own_field(name)
}

pub(crate) fn get(node: Stored<'_>, word: Word) -> Option<&Content> {
    entry(node, word.name()).map(Stored::payload)
}

pub(crate) fn text(node: Stored<'_>, word: Word) -> Option<&str> {
    get(node, word)?.as_str()
}

/// The entry `name` of a group of entries, such as the types.
pub(crate) fn member<'s>(node: Stored<'s>, group: Word, name: &str) -> Option<Stored<'s>> {
    entry(node, group.name())?.field(name)
}

pub(crate) fn definition<'s>(node: Stored<'s>, name: &str) -> Option<&'s Definition> {
    match entry(node, DEFINITIONS)?.field(name)?.payload().as_setting()? {
        Setting::Definition(definition) => Some(definition),
        _ => None,
    }
}

/// The node whose annex has `entry` as a field.
pub(crate) fn declarer(entry: Stored<'_>) -> Option<Stored<'_>> {
    entry.owner()?.owner()
}

/// The `key` setting, which a field does not take from a template or from a node of another key.
pub(crate) fn label(node: Stored<'_>) -> Option<&str> {
    let label = entry(node, Word::Key.name())?;
    let applies = node.owner().is_none() || declarer(label)?.key() == node.key();
    label.payload().as_str().filter(|_| applies)
}

/// The name of the layer that stores `node`.
pub(crate) fn layer_name(node: Stored<'_>) -> Option<&str> {
    let root = std::iter::successors(Some(node), |at| at.owner()).last()?;
    own_entry(root, LAYER)?.payload().as_str()
}
