//! The operators `+`, `-`, `*`, `/` and `%`.

use std::mem;
use std::ops::{Add, Div, Mul, Neg, Rem, Sub};
use std::rc::Rc;

use indexmap::map::Entry;
use obj_path::view::Kind;
use obj_support::stack;

use super::{Object, Outcome, Val, fault};

/// The most bytes that a string may be repeated to, as in jq.
const LONGEST_REPEAT: f64 = i32::MAX as f64;

impl<'a> Add for Val<'a> {
    type Output = Outcome<'a>;

    fn add(self, other: Self) -> Outcome<'a> {
        match (self.kind(), other.kind()) {
            (Kind::Null, _) => return Ok(other),
            (_, Kind::Null) => return Ok(self),
            (left, right) if left == right && left != Kind::Bool => {}
            _ => return Err(fault::two(&self, &other, "cannot be added")),
        }
        let mut sum = self.into_plain();
        match (&mut sum, other.into_plain()) {
            (Val::Number(left), Val::Number(right)) => *left += right,
            (Val::String(left), Val::String(right)) => left.push(&right),
            (Val::Array(left), Val::Array(right)) => {
                let left = Rc::make_mut(left);
                left.base = left.base.or(right.base);
                left.notes = left.notes.take().or_else(|| right.notes.clone());
                left.entries.append(&mut Rc::unwrap_or_clone(right).entries);
            }
            (Val::Object(left), Val::Object(right)) => merge(Rc::make_mut(left), right, false),
            _ => {}
        }
        Ok(sum)
    }
}

/// A member that both have keeps the place and the comments that it has in `ours`.
fn merge<'a>(ours: &mut Object<'a>, theirs: Rc<Object<'a>>, is_deep: bool) {
    ours.base = ours.base.or(theirs.base);
    ours.notes = ours.notes.take().or_else(|| theirs.notes.clone());
    for (key, theirs) in Rc::unwrap_or_clone(theirs).into_entries() {
        let slot = match ours.entries.entry(key) {
            Entry::Occupied(place) => place.into_mut(),
            Entry::Vacant(place) => {
                place.insert(theirs);
                continue;
            }
        };
        slot.origin = slot.origin.take().or(theirs.origin);
        match is_deep && slot.value.kind() == Kind::Object && theirs.value.kind() == Kind::Object {
            true => slot.value = stack::level(|| merged(mem::take(&mut slot.value), theirs.value)),
            false => slot.assign(theirs.value),
        }
    }
}

fn merged<'a>(ours: Val<'a>, theirs: Val<'a>) -> Val<'a> {
    let mut ours = ours.into_plain();
    if let (Val::Object(ours), Val::Object(theirs)) = (&mut ours, theirs.into_plain()) {
        merge(Rc::make_mut(ours), theirs, true);
    }
    ours
}

impl<'a> Sub for Val<'a> {
    type Output = Outcome<'a>;

    fn sub(self, other: Self) -> Outcome<'a> {
        match (self.plain(), other.plain()) {
            (Val::Number(left), Val::Number(right)) => Ok(Val::Number(left - right)),
            (Val::Array(left), Val::Array(right)) => {
                let mut rest = (**left).clone();
                rest.entries.retain(|slot| right.entries.iter().all(|it| it.value != slot.value));
                Ok(rest.into())
            }
            _ => Err(fault::two(&self, &other, "cannot be subtracted")),
        }
    }
}

impl<'a> Mul for Val<'a> {
    type Output = Outcome<'a>;

    fn mul(self, other: Self) -> Outcome<'a> {
        if self.kind() == Kind::Object && other.kind() == Kind::Object {
            return Ok(merged(self, other));
        }
        match (self.plain(), other.plain()) {
            (Val::Number(left), Val::Number(right)) => Ok(Val::Number(left * right)),
            (Val::String(text), Val::Number(times)) | (Val::Number(times), Val::String(text)) => {
                if times.trunc() * text.len() as f64 >= LONGEST_REPEAT {
                    return Err(fault::about(&[&self, &other], "Repeat string result too long"));
                }
                Ok(if *times >= 0.0 { text.repeat(*times as usize).into() } else { Val::Null })
            }
            _ => Err(fault::two(&self, &other, "cannot be multiplied")),
        }
    }
}

impl<'a> Div for Val<'a> {
    type Output = Outcome<'a>;

    fn div(self, other: Self) -> Outcome<'a> {
        match (self.plain(), other.plain()) {
            (Val::Number(_), Val::Number(0.0)) => {
                Err(fault::two(&self, &other, "cannot be divided because the divisor is zero"))
            }
            (Val::Number(left), Val::Number(right)) => Ok(Val::Number(left / right)),
            (Val::String(text), Val::String(separator)) => {
                Ok(match text.is_empty() || separator.is_empty() {
                    true => text.chars().map(|it| Val::from(it.to_string())).collect(),
                    false => text.split(&**separator).map(|it| Val::from(it.to_owned())).collect(),
                })
            }
            _ => Err(fault::two(&self, &other, "cannot be divided")),
        }
    }
}

impl<'a> Rem for Val<'a> {
    type Output = Outcome<'a>;

    fn rem(self, other: Self) -> Outcome<'a> {
        match (self.as_number(), other.as_number()) {
            (Some(left), Some(right)) if left.is_nan() || right.is_nan() => Ok(f64::NAN.into()),
            (Some(_), Some(right)) if right as i64 == 0 => {
                let complaint = "cannot be divided (remainder) because the divisor is zero";
                Err(fault::two(&self, &other, complaint))
            }
            (Some(left), Some(right)) => {
                Ok(Val::Number((left as i64).wrapping_rem(right as i64) as f64))
            }
            _ => Err(fault::two(&self, &other, "cannot be divided (remainder)")),
        }
    }
}

impl<'a> Neg for Val<'a> {
    type Output = Outcome<'a>;

    fn neg(self) -> Outcome<'a> {
        match (self.as_number(), self.digits()) {
            (None, _) => Err(fault::one(&self, "cannot be negated")),
            (Some(number), None) => Ok(Val::Number(0.0 - number)),
            (_, Some(json)) if let Some(positive) = json.strip_prefix('-') => {
                Ok(Val::literal(positive))
            }
            (Some(0.0), _) => Ok(self),
            (_, Some(json)) => Ok(Val::literal(&format!("-{json}"))),
        }
    }
}
