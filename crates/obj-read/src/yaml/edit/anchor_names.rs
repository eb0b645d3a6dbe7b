//! Which anchor a name means at each place. A name may be used twice, and an alias then means the
//! nearest anchor above it.

use foldhash::HashMap;
use obj_path::view::NodeView;
use obj_tree::{Node, Style};

/// The name of the anchor that `node` has, without its `&`.
pub(super) fn anchor_name(node: Node<'_>) -> Option<&str> {
    node.anchor().map(|anchor| &node.text()[anchor.start + 1..anchor.end])
}

pub(super) fn anchor_start(node: Node<'_>) -> usize {
    node.anchor().unwrap_or(node.range()).start
}

#[derive(Default)]
pub(super) struct AnchorNames<'a> {
    /// The anchors and aliases whose text stays where it is.
    staying: HashMap<&'a str, Uses<'a>>,
    /// For each anchor, by its node's address: where the last of its staying aliases starts.
    last_alias: HashMap<usize, usize>,
    /// The last anchor of each name in new text: the address of its origin, and where it is put.
    placed: HashMap<String, (usize, usize)>,
    /// The names in use, each with the last number that was put behind it.
    taken: HashMap<String, usize>,
}

/// The uses of one name, in the order of the text.
#[derive(Default)]
struct Uses<'a> {
    anchors: Vec<Node<'a>>,
    aliases: Vec<Node<'a>>,
}

impl<'a> AnchorNames<'a> {
    pub(super) fn new(root: Node<'a>, stays: impl Fn(Node<'a>) -> bool) -> Self {
        let mut names = AnchorNames::default();
        for node in root.descendants() {
            let Some(name) = anchor_name(node.target()) else { continue };
            names.taken.insert(name.into(), 1);
            if !stays(node) {
                continue;
            }
            let uses = names.staying.entry(name).or_default();
            if node.style() == Style::Alias {
                uses.aliases.push(node);
                names.last_alias.insert(node.target().address(), node.range().start);
            } else {
                uses.anchors.push(node);
            }
        }
        names
    }

    /// The address of the old node that `*name` means at the offset `at`.
    pub(super) fn lookup(&self, name: &str, at: usize) -> Option<usize> {
        let anchors = self.staying.get(name).map_or(&[][..], |uses| &uses.anchors);
        let above = anchors[..anchors.partition_point(|&it| anchor_start(it) < at)].last();
        let staying = above.map(|&anchor| (anchor.address(), anchor_start(anchor)));
        let nearest =
            self.placed.get(name).copied().into_iter().chain(staying).max_by_key(|it| it.1);
        nearest.map(|(address, _)| address)
    }

    /// Whether the anchor of `node` can move to `at` under its own `name`: no staying alias would then
    /// mean another node than it does now.
    pub(super) fn can_keep(&self, node: Node<'a>, name: &str, at: usize) -> bool {
        let Some(Uses { anchors, aliases }) = self.staying.get(name) else { return true };
        let next_anchor = anchors.get(anchors.partition_point(|&it| anchor_start(it) < at));
        let end = next_anchor.map_or(usize::MAX, |&anchor| anchor_start(anchor));
        let below = &aliases[aliases.partition_point(|it| it.range().start < at)..];
        below.iter().take_while(|it| it.range().start < end).all(|it| it.target() == node)
            && self.last_alias.get(&node.address()).is_none_or(|&last| last < end)
    }

    /// `wanted`, or else that with a number, such as `base_2`.
    pub(super) fn take_free(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.taken.contains_key(&name) {
            let number = self.taken.entry(wanted.into()).and_modify(|it| *it += 1).or_default();
            name = format!("{wanted}_{number}");
        }
        self.taken.insert(name.clone(), 1);
        name
    }

    pub(super) fn place(&mut self, name: &str, node: Node<'a>, at: usize) {
        self.placed.insert(name.into(), (node.address(), at));
    }
}
