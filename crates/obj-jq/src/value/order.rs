//! jq's order of all values.

use std::cmp::Ordering;

use obj_path::view::Number;
use obj_support::stack;

use super::json::SAFE_DIGITS;
use super::{Object, Slot, Text, Val};

/// Sorting needs a total order, so here NaN equals itself. The operators say that it is less.
impl Ord for Val<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        let (kind, other_kind) = (self.kind() as u8, other.kind() as u8);
        if kind != other_kind {
            return kind.cmp(&other_kind);
        }
        match (self.plain(), other.plain()) {
            (Val::Bool(left), Val::Bool(right)) => left.cmp(right),
            (Val::Number(left), Val::Number(right)) => match left.partial_cmp(right) {
                Some(Ordering::Equal) => by_digits(self, other),
                order => order.unwrap_or_else(|| right.is_nan().cmp(&left.is_nan())),
            },
            (Val::String(left), Val::String(right)) => str::cmp(left, right),
            (Val::Array(left), Val::Array(right)) => {
                stack::level(|| left.entries.iter().map(value).cmp(right.entries.iter().map(value)))
            }
            (Val::Object(left), Val::Object(right)) => {
                let (left, right) = (sorted(left), sorted(right));
                let by_keys = left.iter().map(|it| it.0).cmp(right.iter().map(|it| it.0));
                by_keys.then_with(|| stack::level(|| left.cmp(&right)))
            }
            _ => Ordering::Equal,
        }
    }
}

#[expect(clippy::non_canonical_partial_ord_impl)]
impl PartialOrd for Val<'_> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Val::Number(left), _) if left.is_nan() && other.as_number().is_some() => {
                Some(Ordering::Less)
            }
            (Val::Number(left), Val::Number(right)) if !right.is_nan() => left.partial_cmp(right),
            _ => Some(self.cmp(other)),
        }
    }
}

impl<'a> PartialEq for Val<'a> {
    fn eq(&self, other: &Self) -> bool {
        self.kind() == other.kind()
            && match (self.plain(), other.plain()) {
                (Val::Array(left), Val::Array(right)) => stack::level(|| {
                    left.entries.iter().map(value).eq(right.entries.iter().map(value))
                }),
                (Val::Object(left), Val::Object(right)) => {
                    let is_shared = |(key, slot): (&Text<'a>, &Slot<'a>)| {
                        right.entries.get(key).is_some_and(|it| it.value == slot.value)
                    };
                    left.entries.len() == right.entries.len()
                        && stack::level(|| left.entries.iter().all(is_shared))
                }
                _ => self.partial_cmp(other) == Some(Ordering::Equal),
            }
    }
}

impl Eq for Val<'_> {}

fn value<'s, 'a>(slot: &'s Slot<'a>) -> &'s Val<'a> {
    &slot.value
}

fn sorted<'o, 'a>(object: &'o Object<'a>) -> Vec<(&'o str, &'o Val<'a>)> {
    let mut members: Vec<_> = object.entries.iter().map(|(key, it)| (&**key, &it.value)).collect();
    members.sort_unstable_by_key(|member| member.0);
    members
}

/// Tells apart long numbers that round to one float.
fn by_digits(left: &Val<'_>, right: &Val<'_>) -> Ordering {
    if [left.digits(), right.digits()].iter().flatten().all(|it| it.len() <= SAFE_DIGITS) {
        return Ordering::Equal;
    }
    let (left, right) = (left.to_json(), right.to_json());
    Number::from_checked(&left)
        .partial_cmp(&Number::from_checked(&right))
        .unwrap_or(Ordering::Equal)
}
