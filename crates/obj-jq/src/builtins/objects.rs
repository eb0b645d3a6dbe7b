//! Builtins on objects, or on both kinds of container. Entries keep their origins.

use jaq_core::box_iter::{BoxIter, box_once};
use obj_path::view::Kind;
use obj_support::stack;

use super::paths::constant_keys;
use super::{Attempt, Builtin, Results, filter};
use crate::value::{Array, Members, Object, Outcome, Slot, Text, Val, fault};

/// The most members that `!object` takes.
pub(crate) const MOST_MEMBERS: usize = 16;

pub(super) fn all() -> Vec<Builtin> {
    let object = |count: usize| {
        Builtin::new("!object", &super::VALUES[..=count], |mut cv| {
            let keys = constant_keys(&mut cv);
            let mut values: Vec<_> = keys.iter().map(|_| cv.0.pop_var()).collect();
            box_once(Ok(Val::object(keys.iter().map(String::as_str).zip(values.drain(..).rev()))))
        })
        .single()
    };
    let mut all = vec![
        plain!("keys_unsorted", |value| Ok(keys(value)?.into_iter().collect())),
        plain!("keys", |value| {
            let mut keys = keys(value)?;
            keys.sort();
            Ok(keys.into_iter().collect())
        }),
        plain!("has", |value, key| has(&value, &key).map(Val::Bool)),
        plain!("contains", |whole, part| match whole.kind() == part.kind()
            && (whole.kind() != Kind::Bool || whole == part)
        {
            true => Ok(contains(&whole, &part).into()),
            false => Err(fault::two(&whole, &part, "cannot have their containment checked")),
        }),
        plain!("to_entries", |value| to_entries(value)),
        plain!("from_entries", |pairs| {
            let members = pairs.each()?.map(member).collect::<Outcome<'_, _>>()?;
            Ok(Object::new(None, members).into())
        }),
        Builtin::new("walk", "f", |mut cv| {
            let change = filter(&mut cv);
            walk_below(cv.1, &change).map_or_else(|error| box_once(Err(error)), change)
        }),
    ];
    all.extend((1..=MOST_MEMBERS).map(object));
    all
}

fn keyed(value: Val<'_>) -> Outcome<'_, BoxIter<'_, (Val<'_>, Slot<'_>)>> {
    if value.kind().is_container() {
        value.entries()
    } else {
        Err(fault::one(&value, "has no keys"))
    }
}

fn keys(value: Val<'_>) -> Outcome<'_, Vec<Val<'_>>> {
    Ok(keyed(value)?.map(|entry| entry.0).collect())
}

fn has<'a>(value: &Val<'a>, key: &Val<'a>) -> Outcome<'a, bool> {
    match (value.kind(), key.plain()) {
        (Kind::Null, _) => Ok(false),
        (Kind::Object, Val::String(key)) => Ok(value.member(key).is_some()),
        (Kind::Array, Val::Number(index)) => {
            Ok((0.0..value.count() as f64).contains(&index.trunc()))
        }
        _ => {
            let (container, key) = (value.type_name(), key.type_name());
            Err(fault::about(&[value], format!("Cannot check whether {container} has a {key} key")))
        }
    }
}

fn contains<'a>(whole: &Val<'a>, part: &Val<'a>) -> bool {
    stack::level(|| match (whole.plain(), part.plain()) {
        (Val::String(whole), Val::String(part)) => whole.contains(&**part),
        (Val::Array(whole), Val::Array(part)) => part
            .entries
            .iter()
            .all(|part| whole.entries.iter().any(|it| contains(&it.value, &part.value))),
        (Val::Object(whole), Val::Object(part)) => part.entries.iter().all(|(key, part)| {
            whole.entries.get(key).is_some_and(|it| contains(&it.value, &part.value))
        }),
        _ => whole == part,
    })
}

fn to_entries<'a>(value: Val<'a>) -> Outcome<'a> {
    // A member's comments travel with its value, for `from_entries`. An element's stay in its list.
    let is_object = value.kind() == Kind::Object;
    let pair = |(key, slot): (Val<'a>, Slot<'a>)| {
        let slot = if is_object { slot } else { slot.value.into() };
        let members = [("key".into(), key.into()), ("value".into(), slot)];
        Val::from(Object::new(None, members.into_iter().collect()))
    };
    Ok(keyed(value)?.map(pair).collect())
}

/// The member that a pair of `to_entries` stands for.
fn member(pair: Val<'_>) -> Outcome<'_, (Text<'_>, Slot<'_>)> {
    let mut key = Val::Null;
    for name in ["key", "Key", "name", "Name"] {
        if !key.is_true() {
            key = pair.get(&name.into())?;
        }
    }
    let key = key.as_text().ok_or_else(|| fault::key(&key))?.clone();
    let slot = match &pair {
        Val::Object(pair) => pair.entries.get("value").filter(|_| pair.base.is_none()).cloned(),
        _ => None,
    };
    let value = || pair.member("value").or_else(|| pair.member("Value")).unwrap_or_default().into();
    Ok((key, slot.unwrap_or_else(value)))
}

/// A container that `walk` is in.
struct Level<'a> {
    /// The entry that holds it.
    key: Option<Text<'a>>,
    slot: Slot<'a>,
    rest: BoxIter<'a, (Option<Text<'a>>, Slot<'a>)>,
    members: Members<'a>,
    elements: Vec<Slot<'a>>,
}

impl<'a> Level<'a> {
    fn new(key: Option<Text<'a>>, slot: Slot<'a>) -> Self {
        let children = slot
            .value
            .kind()
            .is_container()
            .then(|| slot.value.clone().children(|_, key, slot| (key, slot), true));
        let rest = children.and_then(Result::ok).unwrap_or_else(|| Box::new(std::iter::empty()));
        Level { key, slot, rest, members: Members::default(), elements: Vec::new() }
    }
}

/// `root` with `change` applied to all below it, children first. It does not recurse, since `change`
/// needs the stack.
fn walk_below<'a>(root: Val<'a>, change: &impl Fn(Val<'a>) -> Results<'a>) -> Attempt<'a> {
    let (mut level, mut above) = (Level::new(None, root.into()), Vec::new());
    loop {
        if let Some((key, slot)) = level.rest.next() {
            above.push(std::mem::replace(&mut level, Level::new(key, slot)));
            continue;
        }
        let Level { key, slot: Slot { value, mut origin, is_asked }, members, elements, .. } =
            level;
        let notes = value.notes().cloned();
        let value = match value.kind() {
            Kind::Object => Val::from(Object::new(value.origin(), members)).with_notes(notes),
            Kind::Array => Val::from(Array::new(value.origin(), elements)).with_notes(notes),
            _ => value,
        };
        let Some(parent) = above.pop() else { return Ok(value) };
        level = parent;
        for value in change(value).take(if key.is_some() { 1 } else { usize::MAX }) {
            let slot = Slot { value: value?, origin: origin.take(), is_asked };
            match &key {
                Some(key) => _ = level.members.insert(key.clone(), slot),
                None => level.elements.push(slot),
            }
        }
    }
}
