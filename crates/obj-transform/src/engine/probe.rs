//! Finds the few keys that rules name in a wide container, without going through the others.

use obj_path::view::NodeView;
use obj_path::{Key, Segment};
use serde_json::Value;

use super::patch::Place;
use crate::matcher::Scope;

/// Looking one name up costs about as much as passing over this many keys.
const KEYS_PER_LOOKUP: usize = 24;

/// Each removal by name shifts the members after it, so many are better done in one pass.
const MAX_REMOVALS: usize = 3;

type Found<'t, 'd> = Vec<(Place<'t>, (Key<'d>, &'d Value))>;

/// The entries that have a rule, or `None` to go through them all. Elements come in order.
#[inline]
pub(super) fn named<'t, 'd>(
    scope: &Scope<'t>,
    container: &'d Value,
    needs_order: bool,
) -> Option<Found<'t, 'd>> {
    let lookups = if scope.has_patterns() { 0 } else { container.len() / KEYS_PER_LOOKUP };
    if lookups > 0 && lookups >= scope.rule_count() {
        look_up(scope, container, needs_order)
    } else {
        None
    }
}

fn look_up<'t, 'd>(
    scope: &Scope<'t>,
    container: &'d Value,
    needs_order: bool,
) -> Option<Found<'t, 'd>> {
    let find = |name| match container {
        Value::Array(items) => {
            let index = Segment::Key(name).index_in(items.len())?;
            Some((Place::Position(index), (Key::Index(index), items.get(index)?)))
        }
        _ => {
            let (key, value) = container.as_object()?.get_key_value(name)?;
            Some((Place::Name(name), (Key::Name(key), value)))
        }
    };
    let mut found: Found = scope.names().filter_map(find).collect();
    found.sort_unstable_by_key(|&(_, (key, _))| key);
    found.dedup_by_key(|&mut (_, (key, _))| key);
    let is_removed = |key| scope.action(key).is_some_and(|action| action.removes());
    let removals = found.iter().filter(|(_, (key, _))| is_removed(*key)).count();
    let pays =
        container.is_array() || found.len() <= 1 || (!needs_order && removals <= MAX_REMOVALS);
    pays.then_some(found)
}
