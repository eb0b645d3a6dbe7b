//! Anchors, aliases and merge keys.
//!
//! They merge as they are written, and not as the data that they stand for: an entry that names an
//! anchor has not changed when the anchor has. So a mark is put before each alias and each merge key,
//! which makes it plain text for the merge. The marks are taken out of the result.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};
use obj_edit::Splices;
use obj_text::Item;
use obj_tree::{Node, Style};

use super::versions::Versions;
use crate::File;

/// The character that hides links. None of the inputs has it.
#[derive(Clone, Copy)]
pub(super) struct Mask(char);

/// An anchor or an alias, by its name.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Link<'a> {
    Anchor(&'a str),
    Alias(&'a str),
}

impl<'a> Link<'a> {
    pub(super) fn name(self) -> &'a str {
        let (Link::Anchor(name) | Link::Alias(name)) = self;
        name
    }
}

impl Mask {
    /// A character for private use. `None` if the texts use them all.
    pub(super) fn unused_in(texts: Versions<&str>) -> Option<Self> {
        let is_unused = |&mark: &char| !texts.iter().any(|text| text.contains(mark));
        ('\u{e000}'..='\u{e0ff}').find(is_unused).map(Mask)
    }

    /// The text of `file` with its links hidden, or `None` if it has none.
    pub(super) fn hide(self, file: &File) -> Option<String> {
        if !file.text().contains('*') && !file.text().contains("<<") {
            return None;
        }
        let (mut marks, mark) = (Splices::default(), self.0.to_string());
        for node in file.roots().flat_map(descendants) {
            if node.is_merged() {
                marks.replace(node.key_span().start..node.key_span().start, &mark);
            }
            if node.style() == Style::Alias {
                marks.replace(node.range().start..node.range().start, &mark);
            }
        }
        let has_links = marks.iter().len() > 0;
        has_links.then(|| marks.apply(file.text(), 0..file.text().len()))
    }

    pub(super) fn reveal(self, text: &str) -> Cow<'_, str> {
        if text.contains(self.0) { text.replace(self.0, "").into() } else { text.into() }
    }

    /// The anchors and the hidden aliases in `item`, in order.
    pub(super) fn links(self, item: Item<'_>) -> impl Iterator<Item = (Link<'_>, Node<'_>)> {
        descendants(item).filter_map(move |node| {
            let anchor = node.anchor().map(|span| &node.text()[span.start + 1..span.end]);
            let alias = || node.written().strip_prefix(self.0)?.strip_prefix('*');
            let alias = || alias().filter(|_| node.style() == Style::Plain);
            Some((anchor.map(Link::Anchor).or_else(|| alias().map(Link::Alias))?, node))
        })
    }

    /// The names in the document `merged` whose aliases have no anchor, or another one than on either
    /// side, and those that the merge has given a second anchor.
    pub(super) fn broken_names(
        self,
        merged: Item<'_>,
        sides: [Option<Item<'_>>; 2],
    ) -> HashSet<String> {
        let merged = self.uses(merged);
        if merged.is_empty() {
            return HashSet::default();
        }
        let sides: Vec<_> = sides.into_iter().flatten().map(|root| self.uses(root)).collect();
        let is_broken = |name: &str, uses: &Uses<'_>| {
            let old: Vec<_> = sides.iter().filter_map(|side| side.get(name)).collect();
            let most_anchors = old.iter().map(|it| it.anchors.len()).max().unwrap_or(0);
            let is_old = |binding| old.iter().any(|it| it.bindings.contains(binding));
            uses.is_dangling
                || uses.anchors.len() > most_anchors
                || (most_anchors > 1 && !uses.bindings.iter().all(is_old))
        };
        let broken = merged.iter().filter(|(name, uses)| is_broken(name, uses));
        broken.map(|(&name, _)| name.to_owned()).collect()
    }

    fn uses(self, root: Item<'_>) -> HashMap<&str, Uses<'_>> {
        let mut by_name = HashMap::<_, Uses<'_>>::default();
        for (link, node) in self.links(root) {
            let uses = by_name.entry(link.name()).or_default();
            match (link, uses.anchors.last()) {
                (Link::Anchor(_), _) => uses.anchors.push(node),
                (Link::Alias(_), None) => uses.is_dangling = true,
                (Link::Alias(_), Some(&anchor)) => {
                    uses.bindings.insert([keys_up_from(node), keys_up_from(anchor)]);
                }
            }
        }
        by_name
    }
}

/// How one name is used in a document.
#[derive(Default)]
struct Uses<'a> {
    anchors: Vec<Node<'a>>,
    /// The keys that lead to each alias, and those that lead to its anchor.
    bindings: HashSet<[Vec<&'a str>; 2]>,
    is_dangling: bool,
}

fn keys_up_from(node: Node<'_>) -> Vec<&str> {
    std::iter::successors(Some(node), |it| it.parent()).filter_map(Node::key).collect()
}

/// The nodes in `item`, if its format has links.
fn descendants(item: Item<'_>) -> impl Iterator<Item = Node<'_>> {
    let node = item.as_tree_node().filter(|node| node.tree().notation().has_tags);
    node.into_iter().flat_map(Node::descendants)
}
