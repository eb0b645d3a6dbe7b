//! The output names of one object: which renames collide, and which missing keys are added.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::{Action, Addition, Fault, Scope};
use crate::small_map::SmallMap;

/// Follows the keys of one object in a single pass, for a spec with no closures.
/// It remembers only keys that the spec mentions or renames.
#[derive(Debug)]
pub struct Members<'s, 't> {
    scope: &'s Scope<'t>,
    /// Keys that are rename targets or could be added, and whether each keeps its name.
    present: SmallMap<&'t str, bool, 8>,
    renamed: SmallVec<[(Cow<'t, str>, &'t str); 4]>,
}

impl<'s, 't> Members<'s, 't> {
    /// Starts an object.
    #[inline]
    pub fn new(scope: &'s Scope<'t>) -> Self {
        Members { scope, present: SmallMap::default(), renamed: SmallVec::new() }
    }

    /// What to do with the next member, given its unescaped name. `None` is nothing at all.
    /// A name may come twice, and does not collide with itself.
    #[inline]
    pub fn visit(&mut self, name: &str) -> Option<Action<'t>> {
        let action = self.scope.member(name);
        let (mut stays, mut named) = (true, None);
        if let Some(action) = &action {
            stays = !action.removes() && action.rename.is_none();
            named = action.name.filter(|_| self.scope.may_add());
            if let (Some(new), false) = (action.rename, action.removes()) {
                let old = action.name.map_or_else(|| name.to_owned().into(), Cow::Borrowed);
                self.renamed.push((old, new));
            }
        }
        if let Some(name) = named.or_else(|| self.scope.target(name)) {
            self.present.claim(name, stays);
        }
        action
    }

    /// Ends the object, and gives the keys to append to it, in order.
    ///
    /// # Errors
    /// If two keys get one name. The fault's path so far is the renamed key.
    #[inline]
    pub fn finish(&self) -> Result<Vec<Addition<'t>>, Fault> {
        let mut additions = Vec::new();
        if self.scope.may_add() {
            let missing = self.scope.missing(|name| !self.present.contains(name));
            additions.extend(missing.filter_map(|(name, action)| Addition::new(name, action)));
        }
        if self.scope.may_rename() {
            let renamed = self.renamed.iter().map(|(old, new)| (&**old, *new));
            let stays = |name: &str| self.present.entry(name).is_some_and(|(_, stays)| stays);
            settle_names(renamed, &mut additions, stays)?;
        }
        Ok(additions)
    }
}

/// Checks that no two keys get one name, and drops each addition whose name a rename supplies.
///
/// `renamed` has the old and new names of input keys. `stays` tells whether the input has a key
/// that keeps this name.
#[inline]
pub(crate) fn settle_names<'a, 't: 'a>(
    renamed: impl Iterator<Item = (&'a str, &'a str)>,
    additions: &mut Vec<Addition<'t>>,
    mut stays: impl FnMut(&str) -> bool,
) -> Result<(), Fault> {
    let mut claims: SmallMap<&str, &str, 4> = SmallMap::default();
    let added = additions.iter().filter_map(|added| Some((added.name(), added.action().rename?)));
    for (old, new) in renamed.chain(added.map(|(old, new)| -> (&str, &str) { (old, new) })) {
        let rival = claims.claim(new, old).filter(|&rival| rival != old);
        if let Some(holder) = rival.or_else(|| stays(new).then_some(new)) {
            return Err(Fault::collision(old, new, holder));
        }
    }
    additions.retain(|added| added.action().rename.is_some() || !claims.contains(added.name()));
    Ok(())
}
