//! Carrying the difference between the old value and the new one over to the written tree.

use obj_edit::{Entry, Incoming, Origin, Placing, Value};
use obj_path::internal::Notation;
use obj_path::view::{Kind, NodeView};
use obj_path::{Path, Segment};
use obj_support::stack;
use obj_text::serialized::entry_of;
use obj_text::{Editor, Item};
use obj_tree::ser::{Conventions, Data, Serialized};

use super::compare::{by_key, same};
use super::lists::Transfers;
use super::probe::Probe;

/// An item of a list that may have been changed or removed, and that has more than the type knows.
pub(super) struct Doubt {
    pub(super) path: Path,
}

pub(super) struct Planner<'p, 'a> {
    conventions: Conventions,
    /// `None` if the type is not to be asked.
    pub(super) probe: Option<Probe<'p, 'a>>,
    /// Whether an earlier round has made the changes, and this one mends what did not read back.
    pub(super) is_mending: bool,
    /// The place that is being planned, in the written tree and below the stored value.
    pub(super) path: Path,
    pub(super) transfers: Transfers<'a>,
}

impl<'p, 'a> Planner<'p, 'a> {
    pub(super) fn new(notation: Notation, probe: Option<Probe<'p, 'a>>, is_mending: bool) -> Self {
        let conventions = Conventions { omits_unset: true, ..Conventions::native(notation) };
        Planner {
            conventions,
            probe,
            is_mending,
            path: Path::new(),
            transfers: Transfers::default(),
        }
    }

    /// Runs `plan` one `step` further down.
    pub(super) fn at<R>(&mut self, step: Segment<'_>, plan: impl FnOnce(&mut Self) -> R) -> R {
        self.path.push(step);
        let planned = stack::level(|| plan(self));
        self.path.pop();
        planned
    }

    /// As [`entry`](Self::entry), for the whole stored value.
    pub(super) fn root(
        &mut self,
        written: Item<'a>,
        old: Option<&Serialized>,
        new: &Serialized,
    ) -> Result<Entry<Item<'a>>, Doubt> {
        let entry = self.entry(written, old, new)?;
        // Only after all lists is it known which items have gone from one to another.
        if self.transfers.conclude() { self.entry(written, old, new) } else { Ok(entry) }
    }

    /// What `written`, which reads as `old`, becomes. There is no `old` if the type skips the value.
    pub(super) fn entry(
        &mut self,
        written: Item<'a>,
        old: Option<&Serialized>,
        new: &Serialized,
    ) -> Result<Entry<Item<'a>>, Doubt> {
        self.adopt_variant_form(written, old);
        if let Some(value) = self.changed_inside(written.target(), old, new)? {
            let mut entry = assigned(written, value);
            // An alias that is assigned stays only if its anchor gets the same value.
            entry.is_assigned = written.is_alias();
            return Ok(entry);
        }
        let mut value = self.new_value(old.filter(|_| written.kind() == Kind::Null), new);
        // A replaced value keeps its tag, unless the new one is spelled as having none.
        if old.is_some_and(|old| has_variant_tag(written, old)) {
            value.mark_as_spelled(self.conventions.notation);
        }
        Ok(assigned(written, entry_of(&value).value))
    }

    /// The container `written` with changes in it, or `None` if it must be replaced as a whole.
    fn changed_inside(
        &mut self,
        written: Item<'a>,
        old: Option<&Serialized>,
        new: &Serialized,
    ) -> Result<Option<Value<Item<'a>>>, Doubt> {
        let no_members = Serialized::from(Data::Object(Vec::new()));
        let old = old.unwrap_or(&no_members);
        Ok(Some(match (written.kind(), &old.data, &new.data) {
            (Kind::Object, Data::Object(_), Data::Object(_)) => self.members(written, old, new)?,
            (Kind::Array, Data::List(_), Data::List(_)) => self.elements(written, old, new)?,
            (_, Data::Variant(before), Data::Variant(after)) if before.key == after.key => {
                if has_variant_tag(written, old) {
                    return self.changed_inside(written, Some(before), after);
                }
                if written.kind() != Kind::Object {
                    return Ok(None);
                }
                self.members(written, old, new)?
            }
            _ => return Ok(None),
        }))
    }

    /// Once a variant is found as `{Name: content}`, new ones are written so too, and with no tag.
    pub(super) fn adopt_variant_form(&mut self, written: Item<'a>, old: Option<&Serialized>) {
        if let Some(old @ Serialized { data: Data::Variant(_), .. }) = old {
            self.conventions.tags_variants = has_variant_tag(written, old);
        }
    }

    /// Whether the type takes `part`, which lacks some fields, at this place. With no probe that is
    /// assumed, and reading the file back shows if it was wrong.
    pub(super) fn takes(&mut self, part: &Serialized) -> bool {
        self.probe.as_mut().is_none_or(|probe| probe.takes(&self.path, part))
    }

    /// What to write for `new` in a place that has no data, and so reads as the default `old`.
    pub(super) fn new_value(&mut self, old: Option<&Serialized>, new: &Serialized) -> Serialized {
        let is_object = |value: &Serialized| matches!(value.data, Data::Object(_));
        let part =
            old.filter(|old| is_object(old) && is_object(new)).map(|old| changed_part(old, new));
        // A struct with a default of its own may still need every field once it is written.
        let part = part.filter(|part| self.takes(part));
        let mut value = part.unwrap_or_else(|| new.clone());
        value.spell(self.conventions);
        value
    }
}

/// The entry `written`, with its key and its comments, and another value.
pub(super) fn assigned<'a>(written: Item<'a>, value: Value<Item<'a>>) -> Entry<Item<'a>> {
    let mut entry = Entry::kept(written);
    entry.value = value;
    entry.is_assigned = true;
    entry
}

/// Writes `value`, which has been spelled, and creates the containers on the way.
pub(super) fn put(
    editor: &mut Editor<'_>,
    path: &Path,
    value: &Serialized,
) -> Result<(), obj_text::Error> {
    let incoming = Incoming { node: value, to_entry: entry_of, is_verbatim: true };
    editor.put(path, incoming, Placing::Replace).map(drop)
}

/// Whether `old` is a variant that `written` names by its tag.
pub(super) fn has_variant_tag(written: Item<'_>, old: &Serialized) -> bool {
    let name = written.tag().and_then(|tag| tag.strip_prefix('!'));
    matches!(&old.data, Data::Variant(content) if name == Some(&content.key))
}

/// `new` without the members, at any depth, that are as in `old`.
fn changed_part(old: &Serialized, new: &Serialized) -> Serialized {
    let (Data::Object(_), Data::Object(members)) = (&old.data, &new.data) else {
        return new.clone();
    };
    let old_members = by_key(old);
    let changed = members.iter().filter_map(|member| match old_members.get(&*member.key) {
        Some(old) if same(old, member) => None,
        Some(old) => Some(stack::level(|| changed_part(old, member))),
        None => Some(member.clone()),
    });
    new.with_data(Data::Object(changed.collect()))
}
