//! Which document of a file a filter's result is an edited form of, where no editor says so.

use foldhash::{HashMap, HashSet};
use obj_edit::Origin;
use obj_path::view::NodeView;
use obj_text::Item;

use crate::value::{Slot, Val};

/// The document that `value` is, goes on from, or is built around, as `{app: .}` is.
pub(crate) fn whole_document<'a>(value: &Val<'a>) -> Option<Item<'a>> {
    let (mut pending, mut roots) = (vec![value], Vec::new());
    let mut seen = HashSet::default();
    while let Some(part) = pending.pop() {
        match part.origin() {
            Some(origin) => roots.extend(origin.is(origin.root()).then_some(origin)),
            None if part.shared_address().is_some_and(|address| !seen.insert(address)) => {}
            None => pending.extend(slots(part).map(|slot| &slot.value)),
        }
    }
    let [root] = roots[..] else { return None };
    let fits = value.is_from(root) || root.kind() == value.kind();
    fits.then_some(root)
}

/// Like [`whole_document`], or else the document whose entries `value` has picked, as `{a, b}` does.
pub(crate) fn edited_document<'a>(value: &Val<'a>) -> Option<Item<'a>> {
    whole_document(value).or_else(|| {
        let origin = |slot: &Slot<'a>| slot.entry_origin().or(slot.value.origin());
        let first = slots(value).find_map(origin).filter(|_| value.origin().is_none())?;
        let root = first.root();
        let is_entry = match first.as_tree_node() {
            Some(node) => node.parent() == root.as_tree_node(),
            None => root.children().any(|it| it.is(first)),
        };
        (is_entry && root.kind() == value.kind()).then_some(root)
    })
}

/// The [`edited_document`] of each of `values`. A document whose entries are dealt out to several
/// is none of theirs, or each would keep the comments above the entries of the others.
pub(crate) fn edited_documents<'a>(values: &[Slot<'a>]) -> Vec<Option<Item<'a>>> {
    let roots: Vec<_> = values.iter().map(|it| edited_document(&it.value)).collect();
    let mut uses = HashMap::<_, usize>::default();
    roots.iter().flatten().for_each(|root| *uses.entry(root.address()).or_default() += 1);
    let own = |(root, slot): (Option<Item<'a>>, &Slot<'a>)| {
        root.filter(|root| uses[&root.address()] == 1).or_else(|| whole_document(&slot.value))
    };
    roots.into_iter().zip(values).map(own).collect()
}

/// The entries of a container that a filter has built or changed.
fn slots<'v, 'a>(value: &'v Val<'a>) -> Box<dyn Iterator<Item = &'v Slot<'a>> + 'v> {
    match value {
        Val::Array(array) => Box::new(array.entries.iter()),
        Val::Object(object) => Box::new(object.entries.values()),
        _ => Box::new(std::iter::empty()),
    }
}
