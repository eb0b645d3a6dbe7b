//! Finds the few keys that rules name in a wide container, without going through the others.

use obj_path::Segment;
use serde_json::{Map, Value};

use crate::matcher::Scope;

/// Looking one name up costs about as much as passing over this many keys.
const KEYS_PER_LOOKUP: usize = 24;

/// Each removal by name shifts the members after it, so many are better done in one pass.
const MAX_REMOVALS: usize = 3;

#[inline]
fn pays(scope: &Scope<'_>, len: usize) -> bool {
    len > KEYS_PER_LOOKUP && !scope.has_patterns() && len / KEYS_PER_LOOKUP >= scope.rule_count()
}

/// The indices below `len` that have a rule, ascending, or `None` to go through them all.
pub(super) fn indices(scope: &Scope<'_>, len: usize) -> Option<Vec<usize>> {
    pays(scope, len).then(|| {
        let named = scope.names().filter_map(|name| Segment::Key(name).index_in(len));
        let mut indices: Vec<_> = named.filter(|&index| index < len).collect();
        indices.sort_unstable();
        indices.dedup();
        indices
    })
}

/// The members that have a rule, or `None` to go through them all.
#[inline]
pub(super) fn members<'t, 'v>(
    scope: &Scope<'t>,
    map: &'v Map<String, Value>,
    needs_order: bool,
) -> Option<Vec<(&'t str, &'v Value)>> {
    if !pays(scope, map.len()) {
        return None;
    }
    let mut found: Vec<_> = scope.names().filter_map(|name| Some((name, map.get(name)?))).collect();
    found.sort_unstable_by_key(|(name, _)| *name);
    found.dedup_by_key(|(name, _)| *name);
    let is_removed = |name| scope.member(name).is_some_and(|action| action.removes());
    let removals = found.iter().filter(|(name, _)| is_removed(name)).count();
    (found.len() <= 1 || (!needs_order && removals <= MAX_REMOVALS)).then_some(found)
}
