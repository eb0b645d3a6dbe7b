use std::borrow::Cow;
use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use obj_path::Key;

use crate::free_list::{FreeList, is_sparse};

/// An interned key. The upper half of the range is list indices, which need no table entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct KeyId(u32);

impl KeyId {
    const FIRST_INDEX: u32 = 1 << 31;
    pub(crate) const ANNEX: KeyId = KeyId(u32::MAX - 1);
    pub(crate) const ROOT: KeyId = KeyId(u32::MAX);

    #[inline]
    fn of_index(index: usize) -> Option<KeyId> {
        let id = u32::try_from(index).ok()?.checked_add(Self::FIRST_INDEX)?;
        (id < Self::ANNEX.0).then_some(KeyId(id))
    }

    /// The id of a name that spells an index, since "7" and 7 are one key.
    #[inline]
    fn of_digits(name: &str) -> Option<KeyId> {
        match name.as_bytes() {
            [b'0'] | [b'1'..=b'9', ..] => KeyId::of_index(name.parse().ok()?),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn index(self) -> Option<u32> {
        (Self::FIRST_INDEX..Self::ANNEX.0).contains(&self.0).then(|| self.0 - Self::FIRST_INDEX)
    }
}

/// A name of fewer bytes is its own digest, so finding it compares no text.
const LONG: usize = 8;

#[derive(Clone, Debug, Default)]
struct Name {
    text: Box<str>,
    digest: u64,
    users: u32,
}

/// The text of every key in use, once. A name goes when its last user does.
#[derive(Clone, Debug, Default)]
pub(crate) struct Keys {
    names: Vec<Name>,
    free: FreeList,
    table: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

impl Keys {
    /// `None` means that no node has this key.
    #[inline]
    pub(crate) fn find(&self, key: Key<'_>) -> Option<KeyId> {
        match key {
            Key::Name(name) if !name.as_bytes().first().is_some_and(u8::is_ascii_digit) => {
                self.find_name(name)
            }
            Key::Index(index) if index < 1 << 30 => KeyId::of_index(index),
            _ => self.find_number(key),
        }
    }

    fn find_number(&self, key: Key<'_>) -> Option<KeyId> {
        let index = match key {
            Key::Name(name) => KeyId::of_digits(name),
            Key::Index(index) => KeyId::of_index(index),
        };
        index.or_else(|| key.with_str(|name| self.find_name(name)))
    }

    #[inline]
    fn find_name(&self, text: &str) -> Option<KeyId> {
        let digest = self.digest(text);
        let is_it = |&id: &u32| {
            let name = &self.names[id as usize];
            name.digest == digest && (text.len() < LONG || *name.text == *text)
        };
        self.table.iter_hash(self.hasher.hash_one(digest)).find(|id| is_it(id)).map(|&id| KeyId(id))
    }

    /// The bytes of a short name behind a leading 1, or the hash of a long one with its top bit set.
    #[inline]
    fn digest(&self, text: &str) -> u64 {
        if text.len() < LONG {
            text.bytes().fold(1, |digest, byte| digest << 8 | u64::from(byte))
        } else {
            self.hasher.hash_one(text) | 1 << 63
        }
    }

    /// A new id has no users, and must be given one.
    #[inline]
    pub(crate) fn find_or_add(&mut self, key: Key<'_>) -> KeyId {
        self.find(key).unwrap_or_else(|| self.add(key))
    }

    #[inline(never)]
    fn add(&mut self, key: Key<'_>) -> KeyId {
        let name =
            key.with_str(|text| Name { text: text.into(), digest: self.digest(text), users: 0 });
        let Keys { names, free, table, hasher } = self;
        let id = free.take(names.len()).unwrap_or_else(|| {
            names.push(Name::default());
            names.len() as u32 - 1
        });
        names[id as usize] = name;
        let hash = |&id: &u32| hasher.hash_one(names[id as usize].digest);
        table.insert_unique(hash(&id), id, hash);
        KeyId(id)
    }

    #[inline]
    pub(crate) fn retain(&mut self, id: KeyId) {
        if let Some(name) = self.names.get_mut(id.0 as usize) {
            name.users += 1;
        }
    }

    #[inline]
    pub(crate) fn release(&mut self, id: KeyId) {
        if let Some(name) = self.names.get_mut(id.0 as usize) {
            name.users -= 1;
            if name.users == 0 {
                self.forget(id.0);
            }
        }
    }

    fn forget(&mut self, id: u32) {
        let Keys { names, free, table, hasher } = self;
        let name = std::mem::take(&mut names[id as usize]);
        if let Ok(entry) = table.find_entry(hasher.hash_one(name.digest), |&other| other == id) {
            entry.remove();
        }
        free.add(id);
        while names.pop_if(|name| name.users == 0).is_some() {}
        if is_sparse(names.len(), names.capacity()) {
            names.shrink_to_fit();
            free.shrink(names.len());
            table.shrink_to_fit(|&id| hasher.hash_one(names[id as usize].digest));
        }
    }

    /// `None` for a root or an annex.
    #[inline]
    pub(crate) fn get(&self, id: KeyId) -> Option<Cow<'_, str>> {
        match id.index() {
            Some(index) => Some(Cow::Owned(index.to_string())),
            None => self.names.get(id.0 as usize).map(|name| Cow::Borrowed(&*name.text)),
        }
    }
}
