//! An item of a list as the hashes of its scalars, by which it is told from its neighbours.

use std::hash::{BuildHasher, Hash};

use foldhash::HashMap;
use foldhash::quality::FixedState;
use obj_path::view::{Content, Kind, NodeView};
use obj_support::stack;
use obj_text::Item;
use obj_tree::ser::Serialized;

/// The keys that name an item, in any case.
const NAMING_KEYS: [&str; 3] = ["id", "key", "name"];

/// How well a scalar tells which item it belongs to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Weight {
    /// A boolean, which tells nothing.
    None,
    Number,
    Text,
    /// One of the item's own [`NAMING_KEYS`].
    Name,
}

/// A scalar in an item, other than null.
pub(super) struct Leaf {
    /// The hash of its path in the item.
    pub(super) place: u64,
    /// The hash of its path and its value. A number hashes as its text does, since a file may hold
    /// it as text.
    pub(super) content: u64,
    /// The hash of the item's member that it is in.
    field: u64,
    /// The position of that member in the item.
    pub(super) position: usize,
    pub(super) weight: Weight,
}

pub(super) struct Summary {
    /// Equal items have one digest.
    pub(super) digest: u64,
    /// In the order of their `content`.
    pub(super) leaves: Vec<Leaf>,
}

/// Equal values have one digest.
pub(super) fn digest(value: &Serialized) -> u64 {
    Summary::of(value).digest
}

fn hash(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}

impl Summary {
    pub(super) fn of(value: &Serialized) -> Self {
        match &value.data {
            obj_tree::ser::Data::Variant(content) => {
                Summary::below(hash(&*content.key), &**content)
            }
            _ => Summary::below(0, value),
        }
    }

    /// A tag counts as the name of a variant.
    pub(super) fn of_item(item: Item<'_>) -> Self {
        let variant = item.tag().filter(|tag| obj_tree::is_custom_tag(tag));
        Summary::below(variant.map_or(0, |tag| hash(&tag[1..])), item)
    }

    fn below<'a>(start: u64, node: impl NodeView<'a>) -> Self {
        let mut leaves = Vec::new();
        if let Content::Object(members) = node.content() {
            for (position, (key, member)) in members.enumerate() {
                let (field, known) = (hash((start, &key)), leaves.len());
                collect_leaves(member, field, field, &mut leaves);
                leaves[known..].iter_mut().for_each(|leaf| leaf.position = position);
                let is_name = |name: &&str| name.as_bytes().eq_ignore_ascii_case(key.as_bytes());
                if NAMING_KEYS.iter().any(is_name)
                    && matches!(member.kind(), Kind::String | Kind::Number)
                    && let Some(leaf) = leaves.last_mut()
                {
                    leaf.weight = Weight::Name;
                }
            }
        } else {
            collect_leaves(node, start, start, &mut leaves);
        }
        leaves.sort_unstable_by_key(|leaf| leaf.content);
        let digest = leaves.iter().fold(start, |sum, leaf| sum.wrapping_add(leaf.content));
        Summary { digest, leaves }
    }

    /// Whether the two have the same scalar wherever both have one.
    pub(super) fn agrees_with(&self, other: &Summary) -> bool {
        let mut differing = HashMap::default();
        self.differences(other).all(|leaf| differing.insert(leaf.place, ()).is_none())
    }

    /// How many members of the two items differ.
    pub(super) fn differing_fields(&self, other: &Summary) -> usize {
        self.differences(other).map(|leaf| leaf.field).collect::<foldhash::HashSet<_>>().len()
    }

    /// The leaves that only one of the two has.
    pub(super) fn differences<'s>(&'s self, other: &'s Summary) -> impl Iterator<Item = &'s Leaf> {
        let only_in = |one: &'s Summary, other: &'s Summary| {
            let lacks = |leaf: &&Leaf| {
                other.leaves.binary_search_by_key(&leaf.content, |it| it.content).is_err()
            };
            one.leaves.iter().filter(lacks)
        };
        only_in(self, other).chain(only_in(other, self))
    }
}

fn collect_leaves<'a>(node: impl NodeView<'a>, place: u64, field: u64, leaves: &mut Vec<Leaf>) {
    let mut add = |text: &[u8], weight| {
        leaves.push(Leaf { place, content: hash((place, text)), field, position: 0, weight })
    };
    match node.content() {
        Content::Null => {}
        Content::Bool(flag) => add(flag.to_string().as_bytes(), Weight::None),
        Content::Number(number) => add(number.to_string().as_bytes(), Weight::Number),
        Content::String(text) => add(text.as_bytes(), Weight::Text),
        Content::Array(elements) => stack::level(|| {
            for (index, element) in elements.enumerate() {
                collect_leaves(element, hash((place, index)), field, leaves);
            }
        }),
        Content::Object(members) => stack::level(|| {
            for (key, member) in members {
                collect_leaves(member, hash((place, key)), field, leaves);
            }
        }),
    }
}
