//! Which document of a file a filter's result is an edited form of, where no editor says so.

use foldhash::HashSet;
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
        (root.kind() == value.kind() && root.children().any(|it| it.is(first))).then_some(root)
    })
}

/// The entries of a container that a filter has built or changed.
fn slots<'v, 'a>(value: &'v Val<'a>) -> Box<dyn Iterator<Item = &'v Slot<'a>> + 'v> {
    match value {
        Val::Array(array) => Box::new(array.entries.iter()),
        Val::Object(object) => Box::new(object.entries.values()),
        _ => Box::new(std::iter::empty()),
    }
}
