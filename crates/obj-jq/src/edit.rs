//! Between a filter's values and an editor's draft.
//!
//! Most entries of a result know their origin. One that the filter built, as in `{a: .a}` or
//! `["x"]`, takes that of the entry which it stands for in the container that it replaces.

use foldhash::{HashMap, HashSet};
use obj_edit::{Container, Entry, Origin, Value, View};
use obj_path::internal::{Notation, Size};
use obj_path::limits::MAX_DEPTH;
use obj_path::view::{Kind, NodeView};
use obj_support::stack;
use obj_text::Item;
use obj_util::internal::same_meaning;

use crate::value::{Array, Object, Slot, Text, Val};
use crate::{Error, ErrorKind};

/// The document as the steps so far have left it.
pub(crate) fn value_of<'a>(view: View<'_, 'a, Item<'a>>) -> Val<'a> {
    let slots = view.children().map(|child| {
        let slot = Slot::drafted(stack::level(|| value_of(child)), child);
        (Text::from(child.key().to_string_lossy().into_owned()), slot)
    });
    match (view.kept(), view.kind()) {
        (Some(item), _) => item.into(),
        (_, Kind::Object) => Object::new(view.origin(), slots.collect()).into(),
        (_, Kind::Array) => Array::new(view.origin(), slots.map(|it| it.1).collect()).into(),
        _ => Val::copy_of(view),
    }
}

/// `value` for a draft, in the place of the document `root`.
pub(crate) fn entry_of<'a>(
    value: &Val<'a>,
    root: Option<Item<'a>>,
) -> Result<Value<Item<'a>>, Error> {
    Drafter { notation: root.map(Item::notation) }.value(value, root, 0)
}

fn too_deep() -> Error {
    let cause = format_args!("the result is nested past the limit of {MAX_DEPTH} levels");
    Error::new(ErrorKind::Limit, cause)
}

struct Drafter {
    /// Of the file that is edited.
    notation: Option<Notation>,
}

/// An entry of a result, and the one in a file that it stands for.
struct Child<'v, 'a> {
    key: Option<&'v str>,
    slot: &'v Slot<'a>,
    origin: Option<Item<'a>>,
}

impl Drafter {
    /// In a file of another format, JSON is only data, which takes the spelling of what it replaces.
    fn counts(&self, origin: &Item<'_>) -> bool {
        origin.notation().spelling_matters || self.notation.is_none_or(|it| !it.spelling_matters)
    }

    fn value<'a>(
        &self,
        new: &Val<'a>,
        old: Option<Item<'a>>,
        depth: usize,
    ) -> Result<Value<Item<'a>>, Error> {
        match (new.item().filter(|it| self.counts(it)), old) {
            (Some(item), Some(old)) if item.is(old) || same_meaning(item, old) => {
                Ok(Value::Kept(old))
            }
            (Some(item), _) if depth + Size::of(item).depth > MAX_DEPTH => Err(too_deep()),
            (Some(item), _) => Ok(Value::Kept(item)),
            _ if !new.kind().is_container() => Ok(scalar(new, old)),
            _ if depth >= MAX_DEPTH => Err(too_deep()),
            // An alias has no entries of its own to go on from.
            (_, Some(old)) if old.is_alias() && !new.is_from(old) => {
                let entry = Entry::new(self.value(new, None, depth)?);
                Ok(if same_meaning(entry.view(), old) { Value::Kept(old) } else { entry.value })
            }
            _ => stack::level(|| self.container(new, old, depth + 1)),
        }
    }

    fn container<'a>(
        &self,
        new: &Val<'a>,
        old: Option<Item<'a>>,
        depth: usize,
    ) -> Result<Value<Item<'a>>, Error> {
        let child = |key, slot| Child {
            key,
            slot,
            origin: Slot::entry_origin(slot).filter(|it| self.counts(it)),
        };
        let mut children: Vec<_> = match new.plain() {
            Val::Object(it) => {
                it.entries.iter().map(|(key, slot)| child(Some(&**key), slot)).collect()
            }
            other => {
                other.as_array().unwrap_or_default().iter().map(|slot| child(None, slot)).collect()
            }
        };
        let old = old.filter(|it| it.kind() == new.kind());
        let base = base(new.origin().filter(|it| self.counts(it)), old, &children);
        let former: Vec<_> = base.iter().flat_map(|it| it.children()).collect();
        if former.iter().any(|it| it.key().is_some_and(|key| key.as_str().is_none())) {
            let cause = "a key holds half a surrogate pair, which a filter cannot carry";
            return Err(Error::new(ErrorKind::Refused, cause));
        }
        match new.kind() {
            Kind::Object => match_members(&mut children, &former),
            _ => self.match_elements(&mut children, &former),
        }

        let mut entries = Vec::with_capacity(children.len());
        for Child { key, slot, origin } in children {
            let value = self.value(&slot.value, origin, depth)?;
            let mut entry = Entry::new(value);
            let continues = origin.is_some_and(|origin| entry.view().continues(origin));
            (entry.origin, entry.is_assigned) = (origin, slot.is_asked || !continues);
            (entry.is_pinned, entry.comment) = slot.wishes();
            key.inspect(|&key| entry.rename(&key.into()));
            entries.push(entry);
        }
        let Some(base) = base else {
            return Ok(Container::listing(new.kind(), None, entries).into());
        };
        let is_in_place = |(entry, old): (&Entry<Item<'a>>, &Item<'a>)| {
            entry.origin.is_some_and(|it| it.is(*old)) && entry.new_key().is_none()
        };
        if entries.len() < former.len() || !entries.iter().zip(&former).all(is_in_place) {
            return Ok(Container::listing(new.kind(), Some(base), entries).into());
        }
        let appended = entries.split_off(former.len());
        let is_changed = |(entry, old): &(Entry<Item<'a>>, Item<'a>)| {
            let is_kept = entry.view().kept().is_some_and(|it| it.is(*old));
            !is_kept || entry.is_assigned || entry.is_pinned || entry.comment.is_some()
        };
        let changed = entries.into_iter().zip(former).filter(is_changed);
        let changed = changed.map(|(entry, old)| (old.address(), entry)).collect();
        Ok(Value::changing(base, changed, appended))
    }

    fn match_elements<'a>(&self, children: &mut [Child<'_, 'a>], former: &[Item<'a>]) {
        let mut free: HashSet<_> = former.iter().map(|it| it.address()).collect();
        let is_element = |it: &Item<'a>| {
            it.key().is_none() && it.as_tree_node().is_none_or(|it| it.parent().is_some())
        };
        for child in children.iter_mut() {
            let own = child.slot.value.origin().filter(|it| self.counts(it) && is_element(it));
            // What `map` made of an element has its comments only in the same list.
            let claim = |it: &Item<'a>| free.remove(&it.address());
            child.origin = [child.origin, own].into_iter().flatten().find(claim).or(own);
        }
        if children.iter().all(|child| child.origin.is_some()) {
            return;
        }
        // A tag or a date is not to come back on a new value that only looks the same.
        let is_plain =
            |it: &Item<'a>| it.spelling().is_none_or(|it| it.nuance == Default::default());
        let mut equal: HashMap<_, Vec<_>> = HashMap::default();
        for old in former.iter().rev().filter(|it| free.contains(&it.address()) && is_plain(it)) {
            equal.entry(Val::from(*old).to_json()).or_default().push(*old);
        }
        for child in children.iter_mut().filter(|child| child.origin.is_none()) {
            child.origin = equal.get_mut(&child.slot.value.to_json()).and_then(Vec::pop);
            child.origin.inspect(|old| _ = free.remove(&old.address()));
        }
        if children.len() == former.len() {
            for (child, old) in children.iter_mut().zip(former) {
                let is_meant = is_plain(old) || child.slot.value == Val::from(*old);
                child.origin =
                    child.origin.or((is_meant && free.contains(&old.address())).then_some(*old));
            }
        }
    }
}

/// The container in a file to go on from: the one that is replaced, unless all is from another.
fn base<'a>(
    own: Option<Item<'a>>,
    old: Option<Item<'a>>,
    children: &[Child<'_, 'a>],
) -> Option<Item<'a>> {
    let (Some(own), Some(old)) = (own, old) else { return own.or(old) };
    if own.is(old) {
        return Some(old);
    }
    let former: HashSet<_> = old.children().map(Item::address).collect();
    let origins = children.iter().flat_map(|child| [child.origin, child.slot.value.origin()]);
    Some(if origins.flatten().any(|it| former.contains(&it.address())) { old } else { own })
}

fn match_members<'a>(children: &mut [Child<'_, 'a>], former: &[Item<'a>]) {
    let mut free: HashMap<_, _> =
        former.iter().filter_map(|&it| Some((Text::from(it.key()?), it))).collect();
    let mut claim = |origin: Item<'a>| {
        let key = Text::from(origin.key()?);
        free.get(&key).is_some_and(|it| it.is(origin)).then(|| free.remove(&key))?
    };
    let mut is_settled: Vec<_> =
        children.iter().map(|it| it.origin.and_then(&mut claim).is_some()).collect();
    // A key that was there keeps its comments, wherever its value is from.
    for (child, is_settled) in children.iter_mut().zip(&mut is_settled).filter(|it| !*it.1) {
        if let Some(old) = child.key.and_then(|key| free.remove(key)) {
            (child.origin, *is_settled) = (Some(old), true);
        }
    }
    // A new key with the value of one that is gone is that one, renamed.
    for child in children.iter_mut().filter(|child| child.origin.is_none()) {
        let own = child.slot.value.origin();
        child.origin = own.filter(|&own| {
            own.key().and_then(|key| free.remove(&Text::from(key))).is_some_and(|it| it.is(own))
        });
    }
}

fn scalar<'a>(new: &Val<'a>, old: Option<Item<'a>>) -> Value<Item<'a>> {
    let mut json = new.to_json();
    let Some(old) = old.filter(|old| old.kind() == new.kind()) else {
        return Value::New(json.into());
    };
    let was = Val::from(old);
    let is_float = |json: &str| json.contains(['.', 'e', 'E']);
    if was == *new && new.digits().is_none_or(|digits| Some(digits) == was.digits()) {
        return Value::Kept(old);
    }
    // A format may tell floats from integers, and jq does not.
    if old.notation().tells_floats_from_integers
        && was.digits().is_some_and(is_float)
        && !is_float(&json)
        && json != "null"
    {
        json.push_str(".0");
    }
    Value::New(json.into())
}
