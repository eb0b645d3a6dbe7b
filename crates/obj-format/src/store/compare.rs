//! Comparing two serialized values.

use foldhash::HashMap;
use obj_path::Path;
use obj_path::view::Number;
use obj_support::stack;
use obj_tree::ser::{Data, Serialized};

/// Whether two values are equal. NaN equals NaN, and the order of keys does not count.
pub(super) fn same(left: &Serialized, right: &Serialized) -> bool {
    difference(left, right).is_none()
}

/// The path to the first place where two values differ.
pub(super) fn first_difference(left: &Serialized, right: &Serialized) -> Path {
    let steps = difference(left, right).unwrap_or_default();
    steps.into_iter().rev().collect()
}

/// The members of an object by their keys.
pub(super) fn by_key(object: &Serialized) -> HashMap<&str, &Serialized> {
    object.children().iter().map(|member| (&*member.key, member)).collect()
}

/// The steps to the first difference, from the innermost.
type Steps<'s> = Vec<obj_path::Key<'s>>;

fn difference<'s>(left: &'s Serialized, right: &'s Serialized) -> Option<Steps<'s>> {
    let is_same = match (&left.data, &right.data) {
        (Data::Null | Data::Unset, Data::Null | Data::Unset) => true,
        (Data::Bool(left), Data::Bool(right)) => left == right,
        (Data::Number(left), Data::Number(right)) => same_number(left, right),
        (Data::NotFinite(left), Data::NotFinite(right)) => left == right,
        (Data::Date(left), Data::Date(right)) | (Data::Text(left), Data::Text(right)) => {
            left == right
        }
        (Data::List(left), Data::List(right)) if left.len() == right.len() => {
            let mut pairs = left.iter().zip(right).enumerate();
            return pairs.find_map(|(index, (left, right))| below(index.into(), left, right));
        }
        (Data::Object(_), Data::Object(_)) | (Data::Variant(_), Data::Variant(_)) => {
            return difference_in_members(left, right);
        }
        _ => false,
    };
    (!is_same).then(Vec::new)
}

fn below<'s>(
    step: obj_path::Key<'s>,
    left: &'s Serialized,
    right: &'s Serialized,
) -> Option<Steps<'s>> {
    let mut steps = stack::level(|| difference(left, right))?;
    steps.push(step);
    Some(steps)
}

fn difference_in_members<'s>(left: &'s Serialized, right: &'s Serialized) -> Option<Steps<'s>> {
    let key = |member: &'s Serialized| obj_path::Key::Name(&member.key);
    let (ours, theirs) = (left.children(), right.children());
    // The fields of a struct come in one order, which saves the table.
    if ours.iter().map(key).eq(theirs.iter().map(key)) {
        return ours.iter().zip(theirs).find_map(|(ours, theirs)| below(key(ours), ours, theirs));
    }
    let mut unpaired = by_key(right);
    let in_ours = ours.iter().find_map(|member| match unpaired.remove(&*member.key) {
        Some(other) => below(key(member), member, other),
        None => Some(vec![key(member)]),
    });
    let only_theirs = || theirs.iter().find(|member| unpaired.contains_key(&*member.key));
    in_ours.or_else(|| only_theirs().map(|member| vec![key(member)]))
}

/// A `serde_json::Value` may keep the spelling of a float, which a format may have to change.
fn same_number(left: &str, right: &str) -> bool {
    let is_float = |digits: &str| digits.contains(['.', 'e', 'E']);
    left == right
        || (is_float(left)
            && is_float(right)
            && left.starts_with('-') == right.starts_with('-')
            && Number::from_checked(left) == Number::from_checked(right))
}
