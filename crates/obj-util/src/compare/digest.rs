use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::HashMap;
use foldhash::quality::RandomState;
use obj_path::internal::hash_number;
use obj_path::view::{Content, NodeView};
use obj_support::stack;

/// A container is remembered once hashing it again would take this many nodes, so that a diff
/// which hashes at every level of nesting stays linear.
const SMALLEST_REMEMBERED: usize = 64;

/// Hashes values so that [equal](crate::equals) ones get one digest.
#[derive(Debug, Default)]
pub struct Digests {
    seed: RandomState,
    by_address: HashMap<usize, u64>,
    nodes_hashed: usize,
}

impl Digests {
    /// The digest of `node`.
    pub fn of<'a>(&mut self, node: impl NodeView<'a>) -> u64 {
        let (kind, before) = (node.kind(), self.nodes_hashed);
        self.nodes_hashed += 1;
        if kind.is_container()
            && let Some(&known) = self.by_address.get(&node.address())
        {
            return known;
        }
        let mut hasher = self.seed.build_hasher();
        kind.hash(&mut hasher);
        match node.content() {
            Content::Null => {}
            Content::Bool(flag) => flag.hash(&mut hasher),
            Content::Number(number) => hash_number(number, &mut hasher),
            Content::String(text) => text.hash(&mut hasher),
            Content::Array(elements) => {
                stack::level(|| elements.for_each(|element| hasher.write_u64(self.of(element))));
            }
            // A sum, so that the order of keys does not count.
            Content::Object(members) => hasher.write_u64(stack::level(|| {
                members.fold(0_u64, |sum, (key, value)| {
                    let value = self.of(value);
                    sum.wrapping_add(self.mix(key, value))
                })
            })),
        }
        let digest = hasher.finish();
        if self.nodes_hashed - before >= SMALLEST_REMEMBERED {
            self.by_address.insert(node.address(), digest);
            self.nodes_hashed = before + 1;
        }
        digest
    }

    /// One digest for the two.
    pub(crate) fn mix(&self, first: impl Hash, second: u64) -> u64 {
        self.seed.hash_one((first, second))
    }
}
