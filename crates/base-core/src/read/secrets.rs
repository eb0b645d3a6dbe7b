//! Which values must not be shown.
//!
//! A secret is a place, not a node: its mark counts in whichever layer it was made, even if a later
//! layer has removed or replaced the node that bears it.

use hashbrown::HashSet;
use obj_support::stack;

use super::{Dependency, Reader};
use crate::content::{Shape, link_of};
use crate::placeholder::{Piece, Subject};
use crate::syntax::Word;
use crate::{Cursor, Store, Stored, settings};

/// What stands for a secret.
pub const MASK: &str = "***";

/// What to keep from view, along with all that is made from it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Mask {
    Secrets,
    Variables,
}

impl<'s> Reader<'s> {
    /// Whether `mask` covers the whole value at `at`.
    pub(crate) fn hides(&mut self, at: &Cursor<'s>, mask: Mask) -> bool {
        let is_link = link_of(at.node()).is_some();
        let is_hidden = match mask {
            Mask::Secrets if !self.store.layering.has_secrets() => return false,
            // A reference that has replaced an object with secrets fills those places too.
            Mask::Secrets => {
                self.nesting.in_secret
                    || is_secret_place(self.store, at)
                    || (is_link && writers(at).last().is_some_and(|all| has_secret_below(&all)))
            }
            Mask::Variables => (Shape::of(at.node()).holder())
                .is_some_and(|holder| settings::of_layer(holder, settings::VARIABLE).is_some()),
        };
        is_hidden || (is_link && self.is_made_from_hidden(at, mask))
    }

    fn is_made_from_hidden(&mut self, holder: &Cursor<'s>, mask: Mask) -> bool {
        // A cycle meets this answer. It has no value to show, so either answer would do.
        if let Err(known) = self.hidden.try_insert((holder.clone(), mask), false) {
            return *known.entry.get();
        }
        let is_hidden = self.dependencies(holder).iter().any(|dependency| match dependency {
            Dependency::Node(at) | Dependency::Passed(at) => stack::level(|| self.hides(at, mask)),
            Dependency::Variable(_) => mask == Mask::Variables,
        });
        self.hidden.insert((holder.clone(), mask), is_hidden);
        is_hidden
    }
}

/// Whether some layer marks this place, or one above it.
pub(super) fn is_secret_place(store: &Store, at: &Cursor<'_>) -> bool {
    store.layering.has_secrets() && writers(at).flatten().any(is_marked)
}

/// Whether one of these nodes has a mark at any depth, of its own or from a type.
pub(super) fn has_secret_below(nodes: &[Stored<'_>]) -> bool {
    let (mut pending, mut seen) = (nodes.to_vec(), HashSet::new());
    while let Some(node) = pending.pop() {
        if is_marked(node) {
            return true;
        }
        pending.extend(node.own_fields().chain(node.prototype()).filter(|&next| seen.insert(next)));
    }
    false
}

fn is_marked(node: Stored<'_>) -> bool {
    settings::own_entry(node, Word::Secret.name()).is_some()
}

/// For each place on the way to `at`, every stored node that was written for it: nearest first,
/// hidden or not.
pub(super) fn writers<'s>(at: &Cursor<'s>) -> impl Iterator<Item = Vec<Stored<'s>>> {
    let mut keys = at.trail().filter_map(Stored::key);
    std::iter::successors(Some(at.root().node().chain().collect()), move |above: &Vec<_>| {
        let (key, mut seen, mut writers) = (keys.next()?, HashSet::new(), Vec::new());
        for field in above.iter().filter_map(|writer: &Stored<'s>| writer.own_field(&*key)) {
            writers.extend(field.chain().take_while(|&layer| seen.insert(layer)));
        }
        Some(writers)
    })
}

/// A string with placeholders, with its text and its fallbacks masked.
pub(super) fn without_text(pieces: &[Piece]) -> String {
    let spell = |piece: &Piece| match piece {
        Piece::Text(_) => MASK.into(),
        Piece::Placeholder(Subject::Node(route), _) => route.text.to_string(),
        Piece::Placeholder(Subject::Variable(name), _) => format!("${{env.{name}}}"),
    };
    pieces.iter().map(spell).collect()
}
