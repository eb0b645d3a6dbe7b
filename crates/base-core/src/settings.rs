//! Settings are the fields of a node's annex, and so are inherited, overridden and freed as fields
//! are. Most have the name of their word; this module names the others.

use crate::Stored;
use crate::content::Content;
use crate::lines::Lines;
use crate::setting_value::{Definition, Setting};
use crate::syntax::Word;

/// The name of a layer, on its root. Not inherited.
pub(crate) const LAYER: &str = "layer";
/// On a layer's root: its [`Lines`](crate::lines::Lines). Not inherited.
pub(crate) const LINES: &str = "lines";
/// On the root of a layer that holds the value of an environment variable. Not inherited.
pub(crate) const VARIABLE: &str = "variable";
/// Set on a node that came from an array and has a value as well.
pub(crate) const LIST: &str = "list";
/// Holds a [`ChildMode`](crate::setting_value::ChildMode). The template is under the word `child`, and outlives a change of mode.
pub(crate) const CHILD_MODE: &str = "childMode";
/// A [`Definition`] for each name. Their templates are under the word `properties`.
pub(crate) const DEFINITIONS: &str = "definitions";
/// On a type: its declarations, until its first use. Not inherited.
pub(crate) const PENDING: &str = "pending";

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

/// The node, and then the nodes that store it.
pub(crate) fn owners(node: Stored<'_>) -> impl Iterator<Item = Stored<'_>> {
    std::iter::successors(Some(node), |at| at.owner())
}

/// A setting of the layer that stores `node`.
pub(crate) fn of_layer<'s>(node: Stored<'s>, name: &str) -> Option<&'s Content> {
    Some(own_entry(owners(node).last()?, name)?.payload())
}

pub(crate) fn layer_name(node: Stored<'_>) -> Option<&str> {
    of_layer(node, LAYER)?.as_str()
}

pub(crate) fn lines(node: Stored<'_>) -> Option<&Lines> {
    if let Setting::Lines(lines) = of_layer(node, LINES)?.as_setting()? {
        Some(lines)
    } else {
        None
    }
}

/// The line and column of `offset` in the layer of `node`, or else of `node` itself.
pub(crate) fn position(node: Stored<'_>, offset: Option<u32>) -> Option<(u64, u64)> {
    let lines = lines(node)?;
    let offset = offset.or_else(|| owners(node).find_map(|at| lines.offset_of(at.id())))?;
    Some((lines.locate)(offset as usize))
}
