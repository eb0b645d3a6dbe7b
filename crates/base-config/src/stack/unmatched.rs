//! The overrides for which a Rust type may know a better place than the files do.

use base_core::internal::kind;
use obj_path::view::Kind;
use obj_path::{Path, Segment};
use obj_support::did_you_mean;

use super::{Stack, TypedPlace};
use crate::overrides::{Address, Override};

/// An override that is addressed by a name, and that no type has placed yet.
pub(crate) struct Unmatched<'s> {
    /// Its index among the overrides.
    pub(crate) index: usize,
    pub(crate) given: &'s Override,
    /// Without the prefix.
    pub(crate) name: &'s str,
    /// The name less `_FILE`, if it may name the file of a secret and that matches no key either.
    pub(crate) secret_name: Option<&'s str>,
    /// Whether it matches a key of the files. It then needs another place only if the type ignores
    /// that key.
    pub(crate) matches_key: bool,
    /// Where it is written for now.
    pub(crate) keys: &'s [String],
}

impl Stack {
    pub(crate) fn unmatched(&self) -> impl Iterator<Item = Unmatched<'_>> {
        self.placed_overrides().enumerate().filter_map(|(index, (given, placement))| {
            let Address::Name { name, .. } = &given.address else { return None };
            placement.typed_place.is_none().then(|| Unmatched {
                index,
                given,
                name,
                secret_name: given.name_of_secret().filter(|_| !placement.matches_key),
                matches_key: placement.matches_key && !placement.reads_file,
                keys: &placement.keys,
            })
        })
    }

    /// Whether the override with this `index` is written just as `place` would have it.
    pub(crate) fn is_placed_at(&self, index: usize, place: &TypedPlace) -> bool {
        let (placement, path) = (&self.placements[index], &place.path);
        let is_list_at = |depth| {
            let container = self.node(&path.segments().take(depth).collect());
            container.is_some_and(|container| kind(&container) == Kind::Array)
        };
        // Without a type, `APP_HOSTS__0` makes an object with the key "0".
        let has_its_lists = || {
            let mut segments = path.segments().enumerate();
            segments.all(|(depth, segment)| matches!(segment, Segment::Key(_)) || is_list_at(depth))
        };
        placement.height.is_some()
            && placement.reads_file == place.reads_file
            && path.same_place(&placement.keys.iter().collect())
            && has_its_lists()
    }

    /// The name of a variable that matches no key, and looks like a misspelling of `path`.
    pub(crate) fn variable_near(&self, path: &Path) -> Option<&str> {
        let letters = |name: &str| name.replace(['_', '-'], "");
        let wanted: String = path.segments().map(|key| key.with_str(letters)).collect();
        self.unmatched()
            .filter(|it| !it.matches_key && it.given.variable.is_some())
            .find(|it| !did_you_mean(&letters(it.name), [&wanted]).is_empty())
            .map(|it| &*it.given.layer)
    }
}
