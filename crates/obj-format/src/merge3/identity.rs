//! What tells one item of a list, or one document, from the others.

use foldhash::{HashMap, HashSet};
use obj_edit::Origin;
use obj_path::view::{Content, Kind, NodeView};
use obj_path::{Path, path};
use obj_support::stack;
use obj_text::Item;
use obj_util::same_value;

use super::pairing::Lists;

/// The fields whose values name an item.
#[derive(Clone, Debug)]
pub(super) struct Identity(pub(super) Vec<Path>);

impl Identity {
    /// The identities to try in turn: the caller's `own`, and then the common ones.
    pub(super) fn candidates(own: &[Path]) -> Vec<Identity> {
        let common = [
            vec![path!["name"]],
            vec![path!["id"]],
            vec![path!["kind"], path!["metadata", "name"]],
            vec![path!["kind"], path!["metadata", "name"], path!["metadata", "namespace"]],
        ];
        let own = (!own.is_empty()).then(|| own.to_vec());
        own.into_iter().chain(common).map(Identity).collect()
    }

    /// The first candidate that all items have, and at best one that no two items of a list share.
    /// Null stands for an empty document, which needs none.
    pub(super) fn of_all<'c>(
        candidates: &'c [Identity],
        lists: Lists<'_, '_>,
    ) -> Option<&'c Identity> {
        let filled = lists.map(|list| list.iter().filter(|item| item.kind() != Kind::Null));
        let mut with_repeats = None;
        for identity in candidates {
            let names = filled.clone().map(|items| {
                items.map(|&item| identity.name(item)).collect::<Option<Vec<String>>>()
            });
            let Some(names) = names.transpose() else { continue };
            if names.iter().all(|all| all.iter().collect::<HashSet<_>>().len() == all.len()) {
                return Some(identity);
            }
            with_repeats = with_repeats.or(Some(identity));
        }
        with_repeats
    }

    /// The values of the fields as one text, if `item` has a scalar at each.
    pub(super) fn name(&self, item: Item<'_>) -> Option<String> {
        let value = |path: &Path| {
            let field = item.get(path)?;
            match field.content() {
                Content::String(text) => Some(format!("{}\0", text.to_string_lossy())),
                Content::Number(_) | Content::Bool(_) => Some(field.to_json() + "\0"),
                _ => None,
            }
        };
        self.0.iter().map(value).collect()
    }
}

/// The number of scalars in `item`.
pub(super) fn leaf_count(item: Item<'_>) -> usize {
    match item.is_empty() {
        true => 1,
        false => stack::level(|| item.children().map(leaf_count).sum()),
    }
}

/// The number of scalars that two items both have, at the same path.
pub(super) fn shared_leaves<'a>(old: Item<'a>, new: Item<'a>) -> usize {
    stack::level(|| match (old.kind(), new.kind()) {
        _ if old.is_empty() || new.is_empty() => usize::from(same_value(old, new)),
        (Kind::Object, Kind::Object) => {
            let members: HashMap<_, _> = new.children().map(|it| (it.key(), it)).collect();
            let shared = |old: Item<'a>| Some(shared_leaves(old, *members.get(&old.key())?));
            old.children().filter_map(shared).sum()
        }
        (Kind::Array, Kind::Array) => {
            old.children().zip(new.children()).map(|(old, new)| shared_leaves(old, new)).sum()
        }
        _ => 0,
    })
}
