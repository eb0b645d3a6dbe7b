//! Builtins on arrays. Elements keep their origins.

use std::cmp::Ordering;

use jaq_core::box_iter::box_once;
use obj_path::view::Kind;

use super::{Attempt, Builtin, Cv, filter};
use crate::value::{Array, Outcome, Slot, Val, fault};

/// Each element with what it is compared by.
type Keyed<'a, K> = Vec<(K, Slot<'a>)>;

/// A builtin that compares whole elements, and its twin that compares what a filter makes of them.
macro_rules! comparing {
    ($name:literal, $twin:literal, $run:ident) => {
        [
            plain!($name, |array| Ok($run(
                elements(array)?.map(|it| (it.value.clone(), it)).collect()
            ))),
            Builtin::new($twin, "f", |cv| box_once(keyed(cv).map($run))),
        ]
    };
}

pub(super) fn all() -> Vec<Builtin> {
    let mut all = vec![
        Builtin::new("map", "f", |cv| box_once(map(cv))),
        Builtin::new("group_by", "f", |cv| box_once(keyed(cv).map(group))),
        plain!("add", |all| all.each()?.try_fold(Val::Null, |sum, it| sum + it)),
        plain!("reverse", |value| match value.into_array() {
            Ok(mut array) => {
                array.entries.reverse();
                Ok(array.into())
            }
            Err(other) if other.length()? == 0.0.into() => Ok(Array::default().into()),
            Err(other) => Err(fault::one(&other, "cannot be reversed, as it is not an array")),
        }),
        plain!("flatten", |value, depth| flatten(value, &depth)),
        plain!("join", |all, separator| join(all, &separator)),
        plain!("indices", |whole, part| indices(&whole, part)),
        plain!("bsearch", |array, wanted| {
            let all =
                array.as_array().ok_or_else(|| fault::one(&array, "cannot be searched from"))?;
            let at = all.partition_point(|it| it.value < wanted);
            let is_there = all.get(at).is_some_and(|it| it.value == wanted);
            Ok(Val::Number(if is_there { at as f64 } else { -1.0 - at as f64 }))
        }),
    ];
    all.extend(comparing!("sort", "sort_by", sort));
    all.extend(comparing!("unique", "unique_by", unique));
    all.extend(comparing!("min", "min_by", min));
    all.extend(comparing!("max", "max_by", max));
    all
}

fn map(mut cv: Cv<'_>) -> Attempt<'_> {
    let (change, mut all) = (filter(&mut cv), Vec::new());
    for Slot { value, mut origin, .. } in cv.1.slots()? {
        for value in change(value) {
            all.push(Slot { origin: origin.take(), ..value?.into() });
        }
    }
    Ok(Array::new(None, all).into())
}

fn elements(array: Val<'_>) -> Outcome<'_, impl Iterator<Item = Slot<'_>>> {
    match array.kind() {
        Kind::Array => array.slots(),
        _ => Err(fault::one(&array, "cannot be sorted, as it is not an array")),
    }
}

/// The first result of a filter, and the others. Most have one, which is compared with no detour.
type Key<'a> = (Option<Val<'a>>, Vec<Val<'a>>);

fn keyed(mut cv: Cv<'_>) -> Attempt<'_, Keyed<'_, Key<'_>>> {
    let key = filter(&mut cv);
    elements(cv.1)?
        .map(|slot| {
            let mut parts = key(slot.value.clone()).map(|part| part.map(Val::into_comparable));
            Ok(((parts.next().transpose()?, parts.collect::<Attempt<'_, _>>()?), slot))
        })
        .collect()
}

fn sorted<K: Ord>(mut all: Keyed<'_, K>) -> Keyed<'_, K> {
    all.sort_by(|one, other| one.0.cmp(&other.0));
    all
}

fn sort<K: Ord>(all: Keyed<'_, K>) -> Val<'_> {
    sorted(all).into_iter().map(|it| it.1).collect()
}

fn unique<K: Ord>(all: Keyed<'_, K>) -> Val<'_> {
    let mut all = sorted(all);
    all.dedup_by(|next, kept| next.0 == kept.0);
    all.into_iter().map(|it| it.1).collect()
}

fn group<K: Ord>(all: Keyed<'_, K>) -> Val<'_> {
    let all = sorted(all);
    let groups = all.chunk_by(|one, next| one.0 == next.0);
    groups.map(|group| group.iter().map(|it| it.1.clone()).collect::<Val<'_>>()).collect()
}

fn by_key<K: Ord>(one: &(K, Slot<'_>), other: &(K, Slot<'_>)) -> Ordering {
    one.0.cmp(&other.0)
}

fn min<K: Ord>(all: Keyed<'_, K>) -> Val<'_> {
    all.into_iter().min_by(by_key).map_or(Val::Null, |it| it.1.value)
}

fn max<K: Ord>(all: Keyed<'_, K>) -> Val<'_> {
    all.into_iter().max_by(by_key).map_or(Val::Null, |it| it.1.value)
}

fn flatten<'a>(value: Val<'a>, depth: &Val<'a>) -> Outcome<'a> {
    let depth = depth.as_number().filter(|it| *it >= 0.0);
    let depth = depth.ok_or_else(|| fault::about(&[], "flatten depth must not be negative"))?;
    let (mut open, mut all) = (vec![value.slots()?], Vec::new());
    while let Some(rest) = open.last_mut() {
        match rest.next() {
            Some(it) if it.value.kind() == Kind::Array && (open.len() - 1) as f64 != depth => {
                open.push(it.value.slots()?);
            }
            Some(it) => all.push(it),
            None => drop(open.pop()),
        }
    }
    Ok(Array::new(None, all).into())
}

fn join<'a>(all: Val<'a>, separator: &Val<'a>) -> Outcome<'a> {
    all.each()?.enumerate().try_fold(Val::from(""), |text, (nth, part)| {
        let text = if nth > 0 { (text + separator.clone())? } else { text };
        text + if matches!(part.kind(), Kind::Bool | Kind::Number) {
            part.to_json().into()
        } else {
            part
        }
    })
}

fn indices<'a>(whole: &Val<'a>, part: Val<'a>) -> Outcome<'a> {
    match (whole.as_text(), part.as_text()) {
        (Some(whole), Some(part)) => {
            let is_start = |(_, (at, _)): &(_, (usize, _))| {
                !part.is_empty() && whole[*at..].starts_with(&**part)
            };
            Ok(whole
                .char_indices()
                .enumerate()
                .filter(is_start)
                .map(|it| Val::from(it.0))
                .collect())
        }
        _ if whole.kind() == Kind::Array && part.kind() != Kind::Array => {
            whole.get(&Val::from_iter([part]))
        }
        _ => whole.get(&part),
    }
}
