//! Which fields a node lists, and in what order.

use std::cmp::Ordering;
use std::rc::Rc;

use base_context::Fields;
use obj_path::Segment;
use obj_path::limits::MAX_DEPTH;
use serde_json::{Number, Value};

use super::budget::{TextId, text_len};
use super::{End, Reader, weight};
use crate::content::{Content, Shape, is_raw, link_of, value_of};
use crate::setting_value::Setting;
use crate::settings;
use crate::syntax::Word;
use crate::{Cursor, Stored};
use obj_path::internal::place;
use obj_support::did_you_mean;
use obj_support::stack;

/// Passing over this many fields counts as one node of work.
const PASSED_PER_NODE: usize = 2;

/// The work of making an error, in nodes.
const ERROR_COST: usize = 16;

#[derive(Clone, Debug)]
pub(crate) enum Listing<'s> {
    All(Fields<'s, Content>),
    Chosen(std::vec::IntoIter<Stored<'s>>),
}

impl<'s> Iterator for Listing<'s> {
    type Item = Stored<'s>;

    #[inline]
    fn next(&mut self) -> Option<Stored<'s>> {
        match self {
            Listing::All(fields) => fields.next(),
            Listing::Chosen(fields) => fields.next(),
        }
    }
}

impl<'s> Reader<'s> {
    /// The fields of the given key type that pass the node's filter, in the order of its sort.
    pub(crate) fn list(&mut self, at: &Cursor<'s>, key_type: Option<&str>) -> Listing<'s> {
        let node = at.node();
        let fields = node.fields();
        // Merging layers passes over the keys that were removed, too.
        self.work.spend(fields.size_hint().1.unwrap_or(0) / PASSED_PER_NODE);
        if !self.store.has_listing_rules && key_type.is_none() {
            return Listing::All(fields);
        }
        let mut fields: Vec<_> = fields.collect();
        let all = fields.len();
        fields.retain(|&field| settings::text(field, Word::KeyType) == key_type && !is_raw(field));
        self.work.spend((all - fields.len()) / PASSED_PER_NODE);
        if !self.nesting.in_listing {
            if let Some(Setting::KeyFilter(keep)) = setting(node, Word::KeyFilter) {
                fields.retain(|&field| {
                    keep(&field.key().unwrap_or_default(), &self.node(below(at, field), true))
                });
            }
            self.sort(at, &mut fields);
        }
        Listing::Chosen(fields.into_iter())
    }

    /// The field that one segment names. An index counts along the listing.
    #[inline]
    pub(crate) fn step(&mut self, at: &Cursor<'s>, segment: Segment<'_>) -> Option<Stored<'s>> {
        if let Segment::Key(key) = segment {
            return at.node().field(key);
        }
        let order = self.orders.get(at).cloned().unwrap_or_else(|| {
            let order: Rc<[_]> = self.list(at, None).collect();
            self.work.spend(weight(at) + order.len());
            self.orders.insert(at.clone(), order.clone());
            order
        });
        order.get(segment.index_in(order.len())?).copied()
    }

    pub(crate) fn sort(&mut self, at: &Cursor<'s>, fields: &mut Vec<Stored<'s>>) {
        let Some(sort) = settings::get(at.node(), Word::Sort) else { return };
        if let Some(Setting::Frozen(ranks)) = sort.as_setting() {
            let rank = |field: &Stored<'_>| ranks.get(&*field.key()?).copied();
            return fields.sort_by_cached_key(|field| rank(field).unwrap_or(usize::MAX));
        }
        // A sort value that is an index into the node being sorted sees it unsorted.
        if self.sorting.contains(at) || self.sorting.len() >= MAX_DEPTH || self.work.is_spent() {
            return;
        }
        let by = sort.as_str().unwrap_or_default();
        let was_known = self.orders.contains_key(at);
        self.sorting.push(at.clone());
        let values: Vec<Value> = stack::level(|| {
            let value = |&field: &Stored<'s>| {
                let value = self.sort_value(below(at, field), by).unwrap_or_else(|| 0.into());
                self.work.spend_on_text(TextId::Of(field.id()), text_len(&value));
                value
            };
            fields.iter().map(value).collect()
        });
        self.sorting.pop();
        if !was_known && self.orders.remove(at).is_some() {
            self.ends.clear();
        }

        let mut order: Vec<usize> = (0..fields.len()).collect();
        if let Some(Setting::Comparator(compare)) = setting(at.node(), Word::SortMethod) {
            order.sort_by(|&left, &right| compare(&values[left], &values[right]));
        } else {
            let ranks: Vec<_> = values.iter().map(Rank::of).collect();
            order.sort_by(|&left, &right| ranks[left].compare(&ranks[right]));
        }
        *fields = order.into_iter().map(|nth| fields[nth]).collect();
    }

    /// `None` if it is missing, is no scalar, or cannot be computed.
    fn sort_value(&mut self, mut at: Cursor<'s>, by: &str) -> Option<Value> {
        match by {
            _ if self.work.is_spent() => return None,
            "key" => return at.node().key().map(Value::from),
            "val" => {}
            _ => at = at.field(by).or_else(|| self.end_node(&at)?.field(by))?,
        }
        let origin = self.end_node(&at)?;
        match value_of(origin.node())? {
            Content::Function(function) => self.call(function, &origin).ok(),
            Content::Link(_) => self.text(&origin).ok().map(|text| Value::from(&*text)),
            content => content.to_scalar(),
        }
    }

    fn end_node(&mut self, at: &Cursor<'s>) -> Option<Cursor<'s>> {
        let end = self.end_or_dangling(at).inspect_err(|_| self.work.spend(ERROR_COST));
        if let Ok(End::Node(origin)) = end { Some(origin) } else { None }
    }
}

pub(super) fn below<'s>(parent: &Cursor<'s>, field: Stored<'s>) -> Cursor<'s> {
    let mut cursor = parent.clone();
    cursor.enter(field);
    cursor
}

fn setting(node: Stored<'_>, word: Word) -> Option<&Setting> {
    settings::get(node, word)?.as_setting()
}

/// The place of a value in the default order.
enum Rank<'v> {
    Text(&'v str),
    /// The nearest float, and the exact integer to tell large neighbours apart.
    Number(f64, i128),
}

impl<'v> Rank<'v> {
    fn of(value: &'v Value) -> Self {
        match value {
            Value::String(text) => Rank::Text(text),
            Value::Number(number) => Rank::number(number),
            Value::Bool(true) => Rank::Number(1.0, 1),
            _ => Rank::Number(0.0, 0),
        }
    }

    fn number(number: &Number) -> Self {
        let float = number.as_f64().or_else(|| number.to_string().parse().ok()).unwrap_or(0.0);
        // Adding zero makes -0.0 equal to 0.0.
        Rank::Number(float + 0.0, number.as_i128().unwrap_or(float as i128))
    }

    fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Rank::Text(left), Rank::Text(right)) => left.encode_utf16().cmp(right.encode_utf16()),
            (Rank::Text(_), Rank::Number(..)) => Ordering::Less,
            (Rank::Number(..), Rank::Text(_)) => Ordering::Greater,
            (Rank::Number(left, exact_left), Rank::Number(right, exact_right)) => {
                left.total_cmp(right).then(exact_left.cmp(exact_right))
            }
        }
    }
}

/// Says why `at` has nothing under `segment`.
pub(crate) fn no_such_field(at: &Cursor<'_>, segment: Segment<'_>) -> String {
    let (node, holder) = (at.node(), place(&at.path()));
    if node.fields().next().is_none() {
        if link_of(node).is_some() {
            return format!("{holder} is a reference, which lends its value but no fields");
        } else if Shape::of(node).holder().is_some() {
            return format!("{holder} is a value, and has no fields");
        }
    }
    match segment {
        Segment::Key(key) if key.parse::<usize>().is_ok() => format!("{holder} has no key {key:?}"),
        Segment::Key(key) => {
            let hint = did_you_mean(key, node.fields().filter_map(Stored::key));
            format!("{holder} has no key {key:?}{hint}")
        }
        _ => segment.with_str(|index| format!("{holder} lists no field at index {index}")),
    }
}
