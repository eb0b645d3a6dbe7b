use std::fmt;
use std::iter::FusedIterator;

use hashbrown::HashMap;
use smallvec::SmallVec;

use crate::slot::{NONE, flag};
use crate::{Node, Tree};

/// The fields of a node, from [`Node::fields`] or [`Node::own_fields`].
pub struct Fields<'t, T> {
    tree: &'t Tree<T>,
    order: Order,
}

#[derive(Clone)]
enum Order {
    /// All fields are in one list, at this entry.
    Listed(u32),
    /// Several layers have fields. `NONE` stands where one has gone.
    Merged(std::vec::IntoIter<u32>),
}

impl<'t, T> Fields<'t, T> {
    #[inline]
    pub(crate) fn own(node: Node<'t, T>) -> Self {
        Fields { tree: node.tree, order: Order::Listed(node.slot().first) }
    }

    pub(crate) fn of(node: Node<'t, T>) -> Self {
        let filled = node.layers().filter(|layer| layer.slot().first != NONE);
        match filled.map(|layer| layer.index).collect::<SmallVec<[u32; 8]>>()[..] {
            [] => Fields::own(node),
            [only] => Fields::own(node.at(only)),
            ref layers => {
                let order = Order::Merged(merge(node.tree, layers).into_iter());
                Fields { tree: node.tree, order }
            }
        }
    }
}

/// Applies `layers`, which are given nearest first, from the farthest on.
fn merge<T>(tree: &Tree<T>, layers: &[u32]) -> Vec<u32> {
    let mut fields = Vec::new();
    let mut places = HashMap::new();
    for entry in layers.iter().rev().flat_map(|&layer| tree.own_entries(layer)) {
        let slot = tree.slot(entry);
        let place = places.entry(slot.key).or_insert(fields.len());
        if slot.is(flag::DETACHED) || fields.get(*place).is_some_and(is_tombstone(tree)) {
            if let Some(replaced) = fields.get_mut(*place) {
                *replaced = NONE;
            }
            *place = fields.len();
        }
        match fields.get_mut(*place) {
            Some(inherited) => *inherited = entry,
            None => fields.push(entry),
        }
    }
    fields
}

fn is_tombstone<T>(tree: &Tree<T>) -> impl Fn(&u32) -> bool {
    |&entry| tree.slot(entry).is(flag::TOMBSTONE)
}

impl<'t, T> Iterator for Fields<'t, T> {
    type Item = Node<'t, T>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let entry = match &mut self.order {
                Order::Listed(at) => {
                    let next = self.tree.slots.get(*at as usize)?.next;
                    std::mem::replace(at, next)
                }
                Order::Merged(entries) => entries.find(|&entry| entry != NONE)?,
            };
            if !is_tombstone(self.tree)(&entry) {
                return Some(Node::new(self.tree, entry));
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        match &self.order {
            Order::Listed(_) => (0, None),
            Order::Merged(entries) => (0, Some(entries.len())),
        }
    }
}

impl<T> FusedIterator for Fields<'_, T> {}

impl<T> Clone for Fields<'_, T> {
    fn clone(&self) -> Self {
        Fields { tree: self.tree, order: self.order.clone() }
    }
}

impl<T> fmt::Debug for Fields<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
