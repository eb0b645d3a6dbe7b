//! Repeated keys, merge keys, and the growth that aliases bring.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use obj_path::internal::{Growth, Notation, Size, has_twins, printable, stack};
use obj_path::limits::{BYTES_PER_NODE, MAX_DEPTH};
use obj_path::view::{Kind, NodeView};

use crate::tree::Id;
use crate::{Fault, FaultKind, Node, Style, Tree};

/// Gives each object the members that a reader sees, and holds aliases to the limits.
pub(crate) fn resolve(tree: &mut Tree, is_strict: bool) -> Result<(), Fault> {
    let input_nodes = tree.slots.len() + tree.data.len() / BYTES_PER_NODE;
    let (mut sizes, mut growth, mut hashes) = (Sizes::default(), Growth::default(), Vec::new());
    let (hasher, links) = (RandomState::default(), std::mem::take(&mut tree.links));
    for &id in &links {
        let node = tree.node(id);
        if node.style() == Style::Alias {
            growth.charge(sizes.of(node).nodes, || input_nodes).map_err(|limit| {
                let cause = format!("aliases grow the file past the limit of {limit} nodes");
                Fault::new(FaultKind::Limit, cause).at(node.range().start)
            })?;
            continue;
        }
        hashes.clear();
        hashes.extend(node.entries().map(|member| hasher.hash_one(member.name())));
        if has_twins(&mut hashes) || node.entries().any(Node::is_merged) {
            tree.extra_mut(id).members = Some(members(node, is_strict)?.into());
        }
    }
    let mut roots = tree.roots().filter(|_| tree.has_anchors);
    match roots.find(|&root| sizes.of(root).depth > MAX_DEPTH) {
        Some(root) => Err(Fault::too_deep(sizes.deepest(root).range().start)),
        None => Ok(()),
    }
}

/// What nodes come to with their aliases written out. It remembers those that have an anchor.
#[derive(Default)]
struct Sizes(HashMap<Id, Size>);

impl Sizes {
    fn of(&mut self, node: Node<'_>) -> Size {
        let node = node.target();
        if !node.kind().is_container() {
            return Size { nodes: 1 + node.range().len() / BYTES_PER_NODE, depth: 0 };
        }
        if let Some(&known) = self.0.get(&node.id) {
            return known;
        }
        let size = node.children().fold(Size { nodes: 1, depth: 1 }, |size, child| {
            let inner = stack::level(|| self.of(child));
            let nodes = size.nodes + inner.nodes + child.key().map_or(0, str::len) / BYTES_PER_NODE;
            Size { nodes, depth: size.depth.max(inner.depth + 1) }
        });
        if node.anchor().is_some() {
            self.0.insert(node.id, size);
        }
        size
    }

    /// The first alias on the way to the deepest place below `node`.
    fn deepest<'t>(&mut self, mut node: Node<'t>) -> Node<'t> {
        while let Some(inner) = node.entries().max_by_key(|&entry| self.of(entry).depth) {
            node = inner;
        }
        node
    }
}

/// A key stands where it first comes. Its own last value wins, or else that of the last `<<`.
fn members(object: Node<'_>, is_strict: bool) -> Result<Vec<Id>, Fault> {
    let (mut members, mut places) = (Vec::new(), HashMap::<&str, (usize, Option<Id>)>::default());
    let mut own = HashMap::default();
    for entry in object.entries() {
        if let Some(first) = own.insert((entry.name(), entry.is_merged()), entry.entry_start())
            && is_strict
        {
            let cause = match object.tree.notation {
                Notation::Env => "this name is already set".into(),
                _ => format!("the key `{}` is already", printable(entry.name())),
            };
            return Err(Fault::syntax(entry.entry_start(), cause).see(first));
        }
        let bringer = entry.is_merged().then_some(entry.id);
        for member in if entry.is_merged() { entry.merged_members()? } else { vec![entry] } {
            let (place, earlier) = places.entry(member.name()).or_insert((members.len(), bringer));
            if *place == members.len() {
                members.push(member.id);
            } else if bringer.is_none() || earlier.is_some_and(|earlier| earlier != entry.id) {
                (members[*place], *earlier) = (member.id, bringer);
            }
        }
    }
    Ok(members)
}

impl<'t> Node<'t> {
    /// For the value of a `<<`, the members of each mapping that it names. The first of a key wins.
    pub fn merged_members(self) -> Result<Vec<Node<'t>>, Fault> {
        let sources =
            if self.kind() == Kind::Array { self.children().collect() } else { vec![self] };
        if let Some(source) = sources.iter().find(|source| source.kind() != Kind::Object) {
            let cause = "`<<` takes a mapping or a list of mappings";
            return Err(Fault::syntax(source.range().start, cause));
        }
        Ok(sources.into_iter().flat_map(Node::children).collect())
    }
}
