//! Repeated keys, merge keys, and the growth that aliases bring.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use obj_path::internal::{Growth, Size, has_duplicate, printable};
use obj_path::limits::{BYTES_PER_NODE, MAX_DEPTH};
use obj_path::view::{Kind, NodeView};
use obj_support::stack;

use crate::tree::Id;
use crate::{Fault, FaultKind, Node, Style, Tree};

/// Gives each object the members that a reader sees, and holds aliases to the limits.
pub(crate) fn resolve(tree: &mut Tree, is_strict: bool) -> Result<(), Fault> {
    let input_nodes = tree.slots.len() + tree.data.len() / BYTES_PER_NODE;
    let (mut sizes, mut hashes, hasher) = (Sizes::default(), Vec::new(), RandomState::default());
    // A `<<` within a `<<` lists the same members again, even with no alias.
    let (mut by_aliases, mut by_merges) = (Growth::default(), Growth::default());
    let charge = |growth: &mut Growth, nodes: usize, what: &str, node: Node<'_>| {
        growth.charge(nodes, || input_nodes).map_err(|limit| {
            let cause = format!("{what} grow the file past the limit of {limit} nodes");
            Fault::new(FaultKind::Limit, cause).at(node.range().start)
        })
    };
    for id in std::mem::take(&mut tree.links) {
        let node = tree.node(id);
        if node.style() == Style::Alias {
            charge(&mut by_aliases, sizes.of(node).nodes, "aliases", node)?;
            continue;
        }
        hashes.clear();
        hashes.extend(node.entries().map(|member| hasher.hash_one(member.name())));
        if has_duplicate(&mut hashes) || node.entries().any(Node::is_merged) {
            let members = members(node, is_strict)?;
            charge(&mut by_merges, members.len().saturating_sub(hashes.len()), "merge keys", node)?;
            tree.extra_mut(id).members = Some(members.into());
        }
    }
    let has_aliases = !sizes.0.is_empty();
    let roots = tree.roots().filter(|_| has_aliases);
    let too_deep = roots.map(|root| sizes.deepest(root)).find(|&(depth, _)| depth > MAX_DEPTH);
    too_deep.map_or(Ok(()), |(_, at)| Err(Fault::too_deep(at)))
}

/// What nodes come to with their aliases written out. It remembers those that have an anchor.
#[derive(Default)]
struct Sizes(HashMap<Id, Size>);

impl Sizes {
    fn of(&mut self, node: Node<'_>) -> Size {
        let node = node.target();
        if let Some(&known) = self.0.get(&node.id) {
            return known;
        }
        let own = match node.kind() {
            Kind::Array | Kind::Object => Size { nodes: 1, depth: 1 },
            _ => Size { nodes: 1 + node.string().as_bytes().len() / BYTES_PER_NODE, depth: 0 },
        };
        let size = node.children().fold(own, |size, child| {
            let inner = stack::level(|| self.of(child));
            let nodes = size.nodes + inner.nodes + child.key().map_or(0, str::len) / BYTES_PER_NODE;
            Size { nodes, depth: size.depth.max(inner.depth + 1) }
        });
        if node.anchor().is_some() {
            self.0.insert(node.id, size);
        }
        size
    }

    /// The depth of `node`, and where the first alias on the way to its deepest place is written.
    fn deepest(&mut self, node: Node<'_>) -> (usize, usize) {
        let own = (usize::from(node.kind().is_container()), node.range().start);
        if node.style() == Style::Alias {
            return (self.of(node).depth, own.1);
        }
        let merge = node.entries().find(|entry| entry.is_merged());
        node.children().filter(|child| child.kind().is_container()).fold(own, |deepest, child| {
            let (depth, at) = stack::level(|| self.deepest(child));
            let merge = merge.filter(|_| child.parent() != Some(node));
            deepest.max((depth + 1, merge.map_or(at, |merge| merge.range().start)))
        })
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
            let cause = match object.tree.notation().holds_variables {
                true => "this name is already set".into(),
                false => format!("the key `{}` is already", printable(entry.name())),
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
