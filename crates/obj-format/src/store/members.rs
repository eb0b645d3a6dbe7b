//! The changes to the members of an object.

use std::borrow::Cow;

use foldhash::HashMap;
use obj_edit::{Entry, Origin, Value};
use obj_path::Segment;
use obj_path::view::{Content, NodeView, Str};
use obj_support::stack;
use obj_text::Item;
use obj_text::serialized::entry_of;
use obj_tree::ser::{Data, Serialized};

use super::compare::{by_key, same};
use super::plan::{Doubt, Planner, assigned};
use super::probe::Field;
use super::summary::digest;

/// An object of the file, and the changes to it so far.
struct Object<'a> {
    item: Item<'a>,
    members: HashMap<Str<'a>, Item<'a>>,
    /// The members that the type has not serialized: unknown keys, and aliases of its fields.
    strangers: Vec<Item<'a>>,
    type_name: &'static str,
    /// Each with the address of the member that it replaces.
    changed: Vec<(usize, Entry<Item<'a>>)>,
    added: Vec<Entry<Item<'a>>>,
}

impl<'a> Planner<'_, 'a> {
    pub(super) fn members(
        &mut self,
        written: Item<'a>,
        old: &Serialized,
        new: &Serialized,
    ) -> Result<Value<Item<'a>>, Doubt> {
        let (old_members, new_members) = (by_key(old), by_key(new));
        let mut object = Object::new(written, new.type_name, |key| {
            old_members.contains_key(key) || new_members.contains_key(key)
        });
        let mut gone: Vec<_> = old
            .children()
            .iter()
            .filter(|member| !new_members.contains_key(&*member.key))
            .collect();
        let fresh: Vec<_> = new
            .children()
            .iter()
            .filter(|member| !old_members.contains_key(&*member.key))
            .collect();
        let has_other_fields = !(gone.is_empty() && fresh.is_empty());
        let writes_defaults = has_other_fields && self.needs_defaults(&object, &old_members, new);
        let renamed = object.rename(&mut gone, &fresh);
        for member in new.children().iter().filter(|member| !renamed.contains(&member.address())) {
            match (old_members.get(&*member.key).copied(), &member.data) {
                (Some(old), Data::Unset) if same(old, member) => {}
                (old, Data::Unset) => self.unset(&mut object, member, old),
                (Some(old), _) if same(old, member) => {
                    if writes_defaults && self.find(&object, member, Some(old)).is_none() {
                        self.set(&mut object, member, None)?;
                    }
                }
                (old, _) => self.set(&mut object, member, old)?,
            }
        }
        for member in gone {
            let no_fields = member.with_data(Data::Object(Vec::new()));
            if self.outlives_its_fields(&object, member, &no_fields) {
                self.set(&mut object, &no_fields, Some(member))?;
            } else {
                self.unset(&mut object, member, Some(member));
            }
        }
        Ok(Value::changing(written, object.changed, object.added))
    }

    /// Whether `new` needs fields that have not changed and that the file lacks. A field that has a
    /// default in one variant of an enum may be required in another.
    fn needs_defaults(
        &mut self,
        object: &Object<'a>,
        old: &HashMap<&str, &Serialized>,
        new: &Serialized,
    ) -> bool {
        if self.probe.is_none() {
            return false;
        }
        let will_be_written = |member: &&Serialized| match old.get(&*member.key) {
            Some(old) if same(old, member) => self.find(object, member, Some(old)).is_some(),
            _ => true,
        };
        let written: Vec<_> = new.children().iter().filter(will_be_written).cloned().collect();
        written.len() < new.len() && !self.takes(&new.with_data(Data::Object(written)))
    }

    /// Whether a struct that is now skipped, as one with only defaults may be, keeps its key for the
    /// sake of the unknown keys in it.
    fn outlives_its_fields(
        &mut self,
        object: &Object<'a>,
        old: &Serialized,
        no_fields: &Serialized,
    ) -> bool {
        // A field's name is static, and a map's key is not.
        let is_skipped_field = matches!(old.key, Cow::Borrowed(_)) && !old.is_optional;
        is_skipped_field
            && !self.is_mending
            && object.member(&old.key).is_some_and(|written| has_unknown_keys(written, old))
            && self.at(Segment::Key(&old.key), |planner| planner.takes(no_fields))
    }

    /// The member of the file that gives the field `member`, under its name or an alias.
    fn find(
        &mut self,
        object: &Object<'a>,
        member: &Serialized,
        old: Option<&Serialized>,
    ) -> Option<Item<'a>> {
        let field =
            Field { owner: object.type_name, value: old.unwrap_or(member), is_read: old.is_some() };
        let by_alias = || self.probe.as_mut()?.alias_of(&self.path, field, &object.strangers);
        object.member(&member.key).or_else(by_alias)
    }

    fn set(
        &mut self,
        object: &mut Object<'a>,
        new: &Serialized,
        old: Option<&Serialized>,
    ) -> Result<(), Doubt> {
        let Some(written) = self.find(object, new, old) else {
            let value = self.at(Segment::Key(&new.key), |planner| planner.new_value(old, new));
            object.added.push(entry_of(&value).named(&(*new.key).into()));
            return Ok(());
        };
        let key = written.key().unwrap_or("".into());
        let step = Segment::Key(&key.to_string_lossy());
        let mut entry = self.at(step, |planner| planner.entry(written, old, new))?;
        // A key that comes by `<<` gets a local one.
        entry.is_assigned |= !written.is_written_in(object.item);
        object.changed.push((written.address(), entry));
        Ok(())
    }

    /// Removes the key of a field that is now `None` or skipped. If the field still has a value
    /// after that, from a default or by `<<`, the next round overrides it with a blank one.
    fn unset(&mut self, object: &mut Object<'a>, field: &Serialized, old: Option<&Serialized>) {
        let blank = || entry_of(&blank_like(old)).value;
        match self.find(object, field, old) {
            Some(written) if written.is_written_in(object.item) && !self.is_mending => {
                object.changed.push((written.address(), Entry::new(Value::Removed)));
            }
            _ if !self.is_mending => {}
            Some(written) => {
                object.changed.push((written.address(), assigned(written, blank())));
            }
            None => object.added.push(Entry::new(blank()).named(&(*field.key).into())),
        }
    }
}

impl<'a> Object<'a> {
    fn new(item: Item<'a>, type_name: &'static str, is_field: impl Fn(&str) -> bool) -> Self {
        let (mut members, mut strangers) = (HashMap::default(), Vec::new());
        if let Content::Object(all) = item.content() {
            for (key, member) in all {
                if !key.as_str().is_some_and(&is_field) {
                    strangers.push(member);
                }
                members.insert(key, member);
            }
        }
        Object { item, members, strangers, type_name, changed: Vec::new(), added: Vec::new() }
    }

    fn member(&self, key: &str) -> Option<Item<'a>> {
        let members: &HashMap<Str<'_>, Item<'a>> = &self.members;
        members.get(&Str::from(key)).copied()
    }

    /// Gives a container that has only moved to a fresh key that key, so that it keeps what the type
    /// does not know of it. Takes those out of `gone`, and returns the addresses of their new selves.
    fn rename(
        &mut self,
        gone: &mut Vec<&Serialized>,
        fresh: &[&Serialized],
    ) -> foldhash::HashSet<usize> {
        let mut renamed = foldhash::HashSet::default();
        if gone.is_empty() || fresh.is_empty() {
            return renamed;
        }
        let (sources, targets) = (unique_containers(gone), unique_containers(fresh));
        gone.retain(|&old| {
            let content = digest(old);
            let (Some(Some(_)), Some(&Some(new))) = (sources.get(&content), targets.get(&content))
            else {
                return true;
            };
            let written = self.member(&old.key).filter(|written| written.is_written_in(self.item));
            let is_rename = same(old, new) && self.member(&new.key).is_none();
            let Some(written) = written.filter(|_| is_rename) else { return true };
            self.changed.push((written.address(), Entry::kept(written).named(&(*new.key).into())));
            renamed.insert(new.address());
            false
        });
        renamed
    }
}

/// Whether the object `written`, or one in its members, has a key that `old` lacks.
fn has_unknown_keys(written: Item<'_>, old: &Serialized) -> bool {
    let (Content::Object(mut members), Data::Object(_)) = (written.content(), &old.data) else {
        return false;
    };
    let known = by_key(old);
    members.any(|(key, member)| {
        known
            .get(&*key.to_string_lossy())
            .is_none_or(|old| stack::level(|| has_unknown_keys(member, old)))
    })
}

/// The containers among `members` by their digests, with `None` for a digest that several have.
fn unique_containers<'s>(members: &[&'s Serialized]) -> HashMap<u64, Option<&'s Serialized>> {
    let mut unique = HashMap::default();
    for &member in members.iter().filter(|member| member.kind().is_container()) {
        unique.entry(digest(member)).and_modify(|found| *found = None).or_insert(Some(member));
    }
    unique
}

/// The value for which a field is most likely skipped: null for an `Option`, or else an empty one.
fn blank_like(old: Option<&Serialized>) -> Serialized {
    let data = match old.filter(|old| !old.is_optional).map(|old| &old.data) {
        Some(Data::Bool(_)) => Data::Bool(false),
        Some(Data::Number(_)) => Data::Number("0".into()),
        Some(Data::Text(_)) => Data::Text(String::new()),
        Some(Data::List(_)) => Data::List(Vec::new()),
        Some(Data::Object(_)) => Data::Object(Vec::new()),
        _ => Data::Null,
    };
    data.into()
}
