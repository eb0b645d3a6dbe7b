use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::HashMap;
use foldhash::quality::RandomState;
use obj_path::internal::hash_number;
use obj_path::view::{Content, NodeView};

use crate::depth::RECURSION_LEVELS;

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
        let mut too_deep = Vec::new();
        let digest = self.hash(node, RECURSION_LEVELS, &mut too_deep);
        if too_deep.is_empty() {
            return digest;
        }
        self.remember(too_deep);
        self.hash(node, RECURSION_LEVELS, &mut Vec::new())
    }

    /// Remembers the digests of `containers`, so that the recursion can stop at them.
    #[cold]
    fn remember<'a, N: NodeView<'a>>(&mut self, mut containers: Vec<N>) {
        let mut searched = 0;
        while let Some(&container) = containers.get(searched) {
            self.hash(container, RECURSION_LEVELS, &mut containers);
            searched += 1;
        }
        // Each container stands before those that it needs.
        for container in containers.into_iter().rev() {
            let digest = self.hash(container, RECURSION_LEVELS, &mut Vec::new());
            self.by_address.insert(container.address(), digest);
        }
    }

    /// Hashes the top `levels` of `node`, and adds the unknown containers below them to `too_deep`.
    /// The result is the digest only if that list is empty.
    fn hash<'a, N: NodeView<'a>>(&mut self, node: N, levels: usize, too_deep: &mut Vec<N>) -> u64 {
        let (kind, before) = (node.kind(), self.nodes_hashed);
        self.nodes_hashed += 1;
        if kind.is_container() {
            if let Some(&known) = self.by_address.get(&node.address()) {
                return known;
            }
            if levels == 0 {
                too_deep.push(node);
                return 0;
            }
        }
        let mut hasher = self.seed.build_hasher();
        kind.hash(&mut hasher);
        match node.content() {
            Content::Null => {}
            Content::Bool(flag) => flag.hash(&mut hasher),
            Content::Number(number) => hash_number(number, &mut hasher),
            Content::String(text) => text.hash(&mut hasher),
            Content::Array(elements) => {
                for element in elements {
                    hasher.write_u64(self.hash(element, levels - 1, too_deep));
                }
            }
            Content::Object(members) => {
                // A sum, so that the order of keys does not count.
                let mut sum = 0_u64;
                for (key, value) in members {
                    let value = self.hash(value, levels - 1, too_deep);
                    sum = sum.wrapping_add(self.mix(key, value));
                }
                hasher.write_u64(sum);
            }
        }
        let digest = hasher.finish();
        if self.nodes_hashed - before >= SMALLEST_REMEMBERED && too_deep.is_empty() {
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
