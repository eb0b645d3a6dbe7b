//! Following the items of lists in a flat file. A key has its item's index in it, so the keys of an item
//! that moves are renamed, and their comments and the keys that the type does not know go along.

use foldhash::{HashMap, HashSet};
use obj_edit::{Container, Entry, Origin};
use obj_path::view::{Kind, NodeView};
use obj_support::stack;
use obj_tree::ser::{Data, Serialized};

use super::flat_keys::child_key;
use super::identity::{Extras, pair};
use super::summary::Summary;
use crate::{Error, File};

pub(super) struct FlatMoves {
    /// Each start of a key that has a comment, or that the type does not know.
    with_extras: HashSet<String>,
    /// The new start of the keys that have this one, or `None` if they go.
    starts: HashMap<String, Option<String>>,
}

/// The key of an item with extras that may have been changed or removed.
pub(super) struct InDoubt(pub(super) String);

impl FlatMoves {
    /// The moves that turn `old` into `new` under `key`. `extras` are the keys that have more than the
    /// type knows.
    pub(super) fn between(
        old: &Serialized,
        new: &Serialized,
        key: &str,
        extras: &[String],
    ) -> Result<Self, InDoubt> {
        let with_extras = extras.iter().flat_map(|key| starts_of(key)).map(String::from).collect();
        let mut moves = FlatMoves { with_extras, starts: HashMap::default() };
        moves.follow((old, key), Some((new, key))).map(|()| moves)
    }

    fn follow(
        &mut self,
        (old, old_key): (&Serialized, &str),
        new: Option<(&Serialized, &str)>,
    ) -> Result<(), InDoubt> {
        let Some((new, new_key)) = new.filter(|(new, _)| new.kind() != Kind::Null) else {
            self.starts.extend((old.kind() != Kind::Null).then(|| (old_key.into(), None)));
            return Ok(());
        };
        if old_key != new_key {
            self.starts.insert(old_key.into(), Some(new_key.into()));
        }
        for (index, partner) in self.partners(old, new, old_key)?.into_iter().enumerate() {
            let (child, key) = (&old.children()[index], child_key(old_key, old, index));
            let partner = partner.map(|at| (&new.children()[at], child_key(new_key, new, at)));
            stack::level(|| self.follow((child, &key), partner.as_ref().map(|it| (it.0, &*it.1))))?;
        }
        Ok(())
    }

    /// For each child of `old`, the position of what it has become in `new`.
    fn partners(
        &self,
        old: &Serialized,
        new: &Serialized,
        key: &str,
    ) -> Result<Vec<Option<usize>>, InDoubt> {
        let (olds, news) = (old.children(), new.children());
        if !matches!(old.data, Data::List(_)) {
            let positions: HashMap<_, _> = news.iter().map(|it| &*it.key).zip(0..).collect();
            return Ok(olds.iter().map(|it| positions.get(&*it.key).copied()).collect());
        }
        let extras = |at: usize| match self.with_extras.contains(&child_key(key, old, at)) {
            true if olds[at].kind().is_container() => {
                Extras::OfContainer { fingerprint: at as u64 }
            }
            true => Extras::OfScalar,
            false => Extras::None,
        };
        // With nothing to take along, new values in the old lines keep the indexes in order.
        if (0..olds.len()).all(|at| extras(at) == Extras::None) {
            return Ok((0..olds.len()).map(|at| (at < news.len()).then_some(at)).collect());
        }
        let [before, after] =
            [olds, news].map(|all| all.iter().map(Summary::of).collect::<Vec<_>>());
        let mut partners = vec![None; olds.len()];
        let origins =
            pair(&before, &after, &extras).map_err(|at| InDoubt(child_key(key, old, at)))?;
        for (at, origin) in origins.into_iter().enumerate() {
            origin.into_iter().for_each(|origin| partners[origin] = Some(at));
        }
        Ok(partners)
    }

    /// What `key` becomes, unless it goes.
    pub(super) fn new_key(&self, key: &str) -> Option<String> {
        let found = starts_of(key).rev().find_map(|start| Some((start, self.starts.get(start)?)));
        found.map_or(Some(key.into()), |(old, new)| Some(new.clone()? + &key[old.len()..]))
    }

    /// `file` with its keys renamed and removed.
    pub(super) fn apply(&self, file: &File) -> Result<File, Error> {
        if self.starts.is_empty() {
            return Ok(file.clone());
        }
        file.edited(|_, editor| {
            let root = editor.original();
            let entries = root.children().filter_map(|member| {
                let key = self.new_key(&member.key()?.to_string_lossy())?;
                Some(Entry::kept(member).named(&key.as_str().into()))
            });
            let object = Container::listing(Kind::Object, Some(root), entries.collect());
            editor.remove_comments(true).draft_mut().root.value = object.into();
            Ok(())
        })
    }
}

/// `a`, `a[0]` and `a[0].b` for the key `a[0].b`.
fn starts_of(key: &str) -> impl DoubleEndedIterator<Item = &str> {
    key.match_indices(['.', '[']).map(|(at, _)| &key[..at]).chain([key])
}
