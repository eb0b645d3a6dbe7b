//! Which container of a file a filter's container stands for, and which old entry each of its entries.

use foldhash::{HashMap, HashSet};
use obj_edit::Origin;
use obj_path::view::NodeView;
use obj_support::stack;
use obj_text::Item;

use super::Drafter;
use crate::value::{Slot, Text, Val};

/// An entry of a result, and the one in a file that it stands for.
#[derive(Clone, Copy)]
pub(super) struct Child<'v, 'a> {
    pub(super) key: Option<&'v str>,
    pub(super) slot: &'v Slot<'a>,
    pub(super) origin: Option<Item<'a>>,
}

impl<'a> Drafter<'a> {
    pub(super) fn children_of<'v>(&self, container: &'v Val<'a>) -> Vec<Child<'v, 'a>> {
        let child = |key, slot: &'v Slot<'a>| Child {
            key,
            slot,
            origin: slot.entry_origin().filter(|it| self.counts(it)),
        };
        match container.plain() {
            Val::Object(it) => {
                it.entries.iter().map(|(key, slot)| child(Some(&**key), slot)).collect()
            }
            other => {
                other.as_array().unwrap_or_default().iter().map(|slot| child(None, slot)).collect()
            }
        }
    }

    /// The container in a file that `new` is an edited form of. That is `old`, which it replaces,
    /// unless all of `new` comes from another container or `old` is a part of it.
    pub(super) fn base_of(
        &self,
        new: &Val<'a>,
        old: Option<Item<'a>>,
        children: &[Child<'_, 'a>],
    ) -> Option<Item<'a>> {
        let old = old.filter(|it| it.kind() == new.kind());
        match (self.source_of(new, children), old) {
            (None, Some(old)) => (!self.wraps(children, old)).then_some(old),
            (Some(source), Some(old)) if !source.is(old) => {
                let former: HashSet<_> = old.children().map(Item::address).collect();
                let origins = children.iter().flat_map(|it| [it.origin, it.slot.value.origin()]);
                let has_old_entry = origins.flatten().any(|it| former.contains(&it.address()));
                Some(if has_old_entry { old } else { source })
            }
            (source, _) => source,
        }
    }

    /// The container in a file that `new` was made from. `map`, `sort` and `with_entries` build a new
    /// container, but one that has all the entries of another is that one, with its tag and comments.
    fn source_of(&self, new: &Val<'a>, children: &[Child<'_, 'a>]) -> Option<Item<'a>> {
        if let Some(origin) = new.origin() {
            return Some(origin).filter(|it| self.counts(it));
        }
        let parent = |child: &Child<'_, 'a>| child.origin?.as_tree_node()?.parent();
        let source = parent(children.first()?).filter(|it| it.kind() == new.kind())?;
        let has_all = children.iter().all(|child| parent(child) == Some(source))
            && source.entries().take(children.len() + 1).count() == children.len();
        has_all.then(|| source.into())
    }

    /// Whether the filter has built a container around `old`, as `{app: .}` does.
    fn wraps(&self, children: &[Child<'_, 'a>], old: Item<'a>) -> bool {
        children.iter().filter(|it| it.slot.value.kind().is_container()).any(|child| {
            let value = &child.slot.value;
            if value.origin().or(child.origin).is_some() {
                return value.is_from(old);
            }
            let inner = self.children_of(value);
            self.source_of(value, &inner).is_some_and(|source| source.is(old))
                || stack::level(|| self.wraps(&inner, old))
        })
    }

    /// Gives each of `children` the element of `former` that it stands for, if there is one.
    pub(super) fn match_elements(&self, children: &mut [Child<'_, 'a>], former: &[Item<'a>]) {
        let mut unclaimed: HashSet<_> = former.iter().map(|it| it.address()).collect();
        for child in children.iter_mut() {
            let element = child.slot.value.origin().filter(|&it| self.is_free_element(it));
            // What `map` made of an element has its comments only in the same list.
            let claim = |it: &Item<'a>| unclaimed.remove(&it.address());
            child.origin = [child.origin, element].into_iter().flatten().find(claim).or(element);
        }
        if !unclaimed.is_empty() && children.iter().any(|child| child.origin.is_none()) {
            match_equal_elements(children, former, &mut unclaimed);
            match_elements_by_position(children, former, &unclaimed);
        }
    }

    /// Whether `node` is an element whose comments no entry around the one being drafted has.
    fn is_free_element(&self, node: Item<'a>) -> bool {
        let is_root = node.as_tree_node().is_some_and(|it| it.parent().is_none());
        self.counts(&node)
            && node.key().is_none()
            && !is_root
            && !self.enclosing.iter().flatten().any(|outer| outer.is(node))
    }
}

/// A tag or a date must not come back on a new value that only looks the same.
fn is_plain(item: &Item<'_>) -> bool {
    item.spelling().is_none_or(|it| it.nuance == Default::default())
}

fn match_equal_elements<'a>(
    children: &mut [Child<'_, 'a>],
    former: &[Item<'a>],
    unclaimed: &mut HashSet<usize>,
) {
    let mut by_value: HashMap<_, Vec<_>> = HashMap::default();
    for old in former.iter().rev().filter(|it| unclaimed.contains(&it.address()) && is_plain(it)) {
        by_value.entry(Val::from(*old).to_json()).or_default().push(*old);
    }
    for child in children.iter_mut().filter(|child| child.origin.is_none()) {
        child.origin = by_value.get_mut(&child.slot.value.to_json()).and_then(Vec::pop);
        child.origin.inspect(|old| _ = unclaimed.remove(&old.address()));
    }
}

/// In a list that keeps its length, a new element stands for the one whose position it has.
fn match_elements_by_position<'a>(
    children: &mut [Child<'_, 'a>],
    former: &[Item<'a>],
    unclaimed: &HashSet<usize>,
) {
    if children.len() != former.len() {
        return;
    }
    for (child, old) in children.iter_mut().zip(former).filter(|(child, _)| child.origin.is_none())
    {
        let is_meant = is_plain(old) || child.slot.value == Val::from(*old);
        child.origin = (is_meant && unclaimed.contains(&old.address())).then_some(*old);
    }
}

/// Gives each of `children` the member of `former` that it stands for, if there is one.
pub(super) fn match_members<'a>(children: &mut [Child<'_, 'a>], former: &[Item<'a>]) {
    let is_in_place =
        |(child, old): (&Child<'_, 'a>, &Item<'a>)| child.origin.is_some_and(|it| it.is(*old));
    if children.len() == former.len() && children.iter().zip(former).all(is_in_place) {
        return;
    }
    let mut unclaimed: HashMap<_, _> =
        former.iter().filter_map(|&it| Some((Text::from(it.key()?), it))).collect();
    let others: Vec<_> = children
        .iter_mut()
        .filter(|child| child.origin.and_then(|origin| claim(&mut unclaimed, origin)).is_none())
        .collect();
    // A key that was there keeps its comments, wherever its value is from.
    for child in others {
        child.origin = child.key.and_then(|key| unclaimed.remove(key)).or(child.origin);
    }
    // A new key with the value of one that is gone is that one, renamed.
    for child in children.iter_mut().filter(|child| child.origin.is_none()) {
        child.origin = child.slot.value.origin().and_then(|origin| claim(&mut unclaimed, origin));
    }
}

/// Takes `member` out of the `unclaimed` ones, if it is among them.
fn claim<'a>(unclaimed: &mut HashMap<Text<'a>, Item<'a>>, member: Item<'a>) -> Option<Item<'a>> {
    let key = Text::from(member.key()?);
    unclaimed.get(&key).is_some_and(|it| it.is(member)).then(|| unclaimed.remove(&key))?
}
