//! Asking a type what serde does not tell, by having it read a changed copy of the written tree.

use foldhash::HashMap;
use obj_edit::{Entry, Origin, Value};
use obj_path::view::Str;
use obj_path::{Path, Segment};
use obj_text::Item;
use obj_text::serialized::{entry_of, serialize};
use obj_tree::de::from_view;
use obj_tree::ser::Serialized;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::compare::same;
use crate::{Error, File};

/// Reads values of one type and serializes them again, so that all other code needs no generics.
#[derive(Clone, Copy)]
pub(super) struct Reader {
    /// With no path, it reads a value that is left empty.
    file: fn(&File, Option<&Path>) -> Result<Serialized, Error>,
    draft: fn(&Entry<Item<'_>>) -> Option<Serialized>,
}

impl Reader {
    pub(super) fn of<T: Serialize + DeserializeOwned>() -> Self {
        Reader {
            file: |file, path| {
                let value: T = match path {
                    Some(path) => file.get(path)?,
                    None => Item::deserialize_nothing()?,
                };
                serialize(&value, file.format().notation()).map_err(|error| file.blame(error))
            },
            draft: |draft| Serialized::of(&from_view::<T, _>(draft.view()).ok()?).ok(),
        }
    }

    pub(super) fn read_file(self, file: &File, path: &Path) -> Result<Serialized, Error> {
        (self.file)(file, Some(path))
    }

    pub(super) fn read_nothing(self, file: &File) -> Result<Serialized, Error> {
        (self.file)(file, None)
    }
}

/// A field whose name is not among the keys of its object in the file.
#[derive(Clone, Copy)]
pub(super) struct Field<'f> {
    /// The name of its struct's type.
    pub(super) owner: &'static str,
    /// A value that fits it, with its name as the key.
    pub(super) value: &'f Serialized,
    /// Whether that is the value which it has when the file is read.
    pub(super) is_read: bool,
}

/// Each question reads the whole stored value. The answers are kept by type, so that the items of a
/// long list do not each cost one.
pub(super) struct Probe<'p, 'a> {
    reader: Reader,
    /// The stored value in the file, and what it reads as.
    written: Option<Item<'a>>,
    old: Option<&'p Serialized>,
    /// By a type, one of its fields and a key: whether the key is an alias of the field.
    aliases: HashMap<(&'static str, String, Str<'a>), bool>,
    /// By a type and some of its fields: whether it can do with only those.
    takes_parts: HashMap<(&'static str, Vec<String>), bool>,
}

impl<'p, 'a> Probe<'p, 'a> {
    pub(super) fn new(
        reader: Reader,
        written: Option<Item<'a>>,
        old: Option<&'p Serialized>,
    ) -> Self {
        Probe { reader, written, old, aliases: HashMap::default(), takes_parts: HashMap::default() }
    }

    /// Whether the type takes `part`, which lacks some fields, at `path`.
    pub(super) fn takes(&mut self, path: &Path, part: &Serialized) -> bool {
        let question =
            (part.type_name, part.children().iter().map(|it| it.key.to_string()).collect());
        if let Some(&known) = self.takes_parts.get(&question) {
            return known;
        }
        let answer = self.read_with(path, |entry| entry.value = entry_of(part).value).is_some();
        self.takes_parts.insert(question, answer);
        answer
    }

    /// The one of `strangers`, members of the object at `path`, whose key is an alias of `field`.
    pub(super) fn alias_of(
        &mut self,
        path: &Path,
        field: Field<'_>,
        strangers: &[Item<'a>],
    ) -> Option<Item<'a>> {
        let question = |member: Item<'a>| {
            (field.owner, field.value.key.to_string(), member.key().unwrap_or("".into()))
        };
        let known = |member: &Item<'a>| self.aliases.get(&question(*member)).copied();
        if let Some(alias) = strangers.iter().find(|member| known(member) == Some(true)) {
            return Some(*alias);
        }
        let untried: Vec<_> =
            strangers.iter().copied().filter(|member| known(member).is_none()).collect();
        let may_have_alias = !untried.is_empty() && self.is_given_twice(path, field);
        untried.into_iter().find(|&member| {
            let is_alias = may_have_alias && self.is_alias(path, &field.value.key, member);
            self.aliases.insert(question(member), is_alias);
            is_alias
        })
    }

    /// Whether the type refuses the field under its own name, as it does if an alias gives it too.
    fn is_given_twice(&self, path: &Path, field: Field<'_>) -> bool {
        let read = self
            .read_with(path, |object| add(object, &field.value.key, entry_of(field.value).value));
        if field.is_read { !self.is_old(read) } else { read.is_none() }
    }

    /// A key is an alias if the field's name can take its place, and cannot stand beside it.
    fn is_alias(&self, path: &Path, name: &str, member: Item<'a>) -> bool {
        let key = member.key().unwrap_or("".into());
        let renamed = self.read_with(path, |object| {
            object.open().and_then(|object| object.remove(Segment::Key(&key.to_string_lossy())));
            add(object, name, Value::Kept(member));
        });
        self.is_old(renamed)
            && !self.is_old(self.read_with(path, |object| add(object, name, Value::Kept(member))))
    }

    fn is_old(&self, read: Option<Serialized>) -> bool {
        read.zip(self.old).is_some_and(|(read, old)| same(&read, old))
    }

    /// What the stored value reads as after a `change` at `path`; `None` if the type refuses it.
    fn read_with(
        &self,
        path: &Path,
        change: impl FnOnce(&mut Entry<Item<'a>>),
    ) -> Option<Serialized> {
        let mut root = self.written.map_or_else(Entry::null, Entry::kept);
        let mut entry = &mut root;
        for segment in path {
            entry = entry.open()?.child_or_insert(segment);
        }
        change(entry);
        (self.reader.draft)(&root)
    }
}

fn add<'a>(object: &mut Entry<Item<'a>>, key: &str, value: Value<Item<'a>>) {
    if let Some(object) = object.open() {
        object.child_or_insert(Segment::Key(key)).value = value;
    }
}
