//! The output names of one object: which renames collide, and which additions they make needless.

use std::borrow::Cow;
use std::cell::LazyCell;

use foldhash::HashSet;
use smallvec::SmallVec;

use super::{Action, Fault};
use crate::small_map::SmallMap;

/// The input keys that give up their name, each with its new one unless it is removed.
pub(super) type RenamedOrRemoved<'t> = SmallVec<[(Cow<'t, str>, Option<&'t str>); 4]>;

/// Checks that no two keys get one name, and drops each addition whose name a rename supplies.
/// `has` tells whether the input has a key. One that it has twice does not collide with itself.
pub(super) fn settle<'t>(
    old_names: &RenamedOrRemoved<'t>,
    additions: &mut Vec<(&'t str, Action<'t>)>,
    has: impl Fn(&str) -> bool,
) -> Result<(), Fault> {
    let left = LazyCell::new(|| old_names.iter().map(|(old, _)| &**old).collect::<HashSet<_>>());
    let renamed = old_names.iter().filter_map(|(old, new)| Some((&**old, (*new)?)));
    let added = additions.iter().filter_map(|(name, action)| Some((*name, action.rename?)));
    let mut claims: SmallMap<&str, &str, 4> = SmallMap::default();
    for (old, new) in renamed.chain(added) {
        let rival = claims.claim(new, old).filter(|&rival| rival != old);
        if let Some(holder) = rival.or_else(|| (has(new) && !left.contains(new)).then_some(new)) {
            return Err(Fault::collision(old, new, holder));
        }
    }
    additions.retain(|(name, action)| action.rename.is_some() || !claims.contains(*name));
    Ok(())
}
