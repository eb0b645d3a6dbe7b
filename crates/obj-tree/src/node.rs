//! How and where one node of a tree is written.

use std::fmt;
use std::ops::Range;

use obj_path::view::Kind;

use crate::tree::{Extra, Id, NONE, Slot};
use crate::{Style, Tree, lines};

/// A verbatim value is read by itself, but its aliases may name anchors of the file that it goes into.
/// It is read after a stand-in for each of those, which has this tag.
pub const UNRESOLVED_TAG: &str = "!<objkit:unresolved>";

/// A value of a [`Tree`], with the entry that it stands in.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    pub tree: &'t Tree,
    pub id: Id,
}

impl<'t> Node<'t> {
    #[inline]
    pub fn slot(self) -> &'t Slot {
        &self.tree.slots[self.id as usize]
    }

    #[inline]
    pub fn extra(self) -> Option<&'t Extra> {
        (self.slot().flags & Slot::HAS_EXTRA != 0).then(|| &self.tree.extras[&self.id])
    }

    pub fn tree(self) -> &'t Tree {
        self.tree
    }

    /// The text of its file.
    pub fn text(self) -> &'t str {
        self.tree.text()
    }

    #[inline]
    pub fn style(self) -> Style {
        self.slot().style
    }

    /// Where the value is written, without its tag and anchor.
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.slot().start as usize..self.slot().end as usize
    }

    /// The text of [`range`](Self::range).
    #[inline]
    pub fn written(self) -> &'t str {
        &self.tree.text[self.range()]
    }

    /// Where the key or the dash starts. For a root, where its `---` ends.
    #[inline]
    pub fn entry_start(self) -> usize {
        self.slot().entry as usize
    }

    /// The key as it is written. Of a dotted key, this is the last part.
    #[inline]
    pub fn key_span(self) -> Range<usize> {
        self.entry_start()..self.slot().key_end as usize
    }

    /// The key, if this is a member.
    #[inline]
    pub fn key(self) -> Option<&'t str> {
        self.parent().filter(|parent| parent.slot().kind == Kind::Object).map(|_| self.name())
    }

    /// The key of a node that is known to be a member.
    #[inline]
    pub fn name(self) -> &'t str {
        if let Some(key) = self.extra().and_then(|extra| extra.key.as_deref()) {
            return key;
        }
        let (key, quote) =
            (self.key_span(), usize::from(self.slot().flags & Slot::QUOTED_KEY != 0));
        &self.tree.text[key.start + quote..key.end - quote]
    }

    /// The container that it is written in.
    #[inline]
    pub fn parent(self) -> Option<Node<'t>> {
        (self.slot().parent != self.id).then(|| self.tree.node(self.slot().parent))
    }

    /// The entries as they are written: each `<<` and each use of a repeated key. An alias has none.
    #[inline]
    pub fn entries(self) -> Entries<'t> {
        let has_entries = self.slot().kind.is_container() && self.style() != Style::Alias;
        let next = if has_entries { self.slot().link } else { NONE };
        Entries { tree: self.tree, next, listed: &[] }
    }

    /// The entries that a reader sees.
    #[inline]
    pub fn children(self) -> Entries<'t> {
        match self.target().members() {
            Some(listed) => Entries { tree: self.tree, next: NONE, listed },
            None => self.target().entries(),
        }
    }

    #[inline]
    fn members(self) -> Option<&'t [Id]> {
        self.extra()?.members.as_deref()
    }

    /// Whether a reader sees other entries than those that are written.
    pub fn hides_entries(self) -> bool {
        self.members().is_some()
    }

    /// What an alias stands for, or else the node itself.
    #[inline]
    pub fn target(self) -> Node<'t> {
        if self.style() == Style::Alias { self.tree.node(self.slot().link) } else { self }
    }

    /// Whether this alias names an anchor that its own text lacks: see [`UNRESOLVED_TAG`].
    pub fn is_unresolved_alias(self) -> bool {
        self.style() == Style::Alias && self.target().is_stand_in()
    }

    /// Whether this is what an [unresolved alias](Self::is_unresolved_alias) stands for.
    pub fn is_stand_in(self) -> bool {
        self.tag().is_some_and(|tag| self.text()[tag] == *UNRESOLVED_TAG)
    }

    /// Whether this is the value of a `<<`.
    pub fn is_merged(self) -> bool {
        self.slot().flags & Slot::MERGES != 0
    }

    /// Whether it stands between brackets.
    pub fn is_in_flow(self) -> bool {
        self.parent().is_some_and(|parent| matches!(parent.style(), Style::Flow | Style::Pair))
    }

    pub fn tag(self) -> Option<Range<usize>> {
        self.extra()?.tag.clone()
    }

    /// With its `&`.
    pub fn anchor(self) -> Option<Range<usize>> {
        self.extra()?.anchor.clone()
    }

    /// In YAML, the place after the `:`, the `-` or the `---` that the value follows.
    pub fn after_indicator(self) -> usize {
        match self.parent().map(|parent| (parent.slot().kind, parent.style())) {
            Some((Kind::Object, _)) if self.style() == Style::Absent => self.key_span().end,
            Some((Kind::Object, _)) => lines::skip_blank(self.text(), self.key_span().end) + 1,
            Some((_, Style::Block)) => self.entry_start() + 1,
            _ => self.entry_start(),
        }
    }

    /// In YAML, the place after its tag and anchor, or else after its indicator.
    pub fn after_properties(self) -> usize {
        let ends = [self.tag(), self.anchor()].into_iter().flatten().map(|property| property.end);
        ends.max().unwrap_or_else(|| self.after_indicator())
    }

    /// In TOML, each header and dotted key that names it: from the start of that key to the end of
    /// the node's own part, and where that part starts.
    pub fn mentions(self) -> impl Iterator<Item = (Range<usize>, usize)> {
        let all = &self.tree.mentions;
        let own = all[all.partition_point(|mention| mention.id < self.id)..].iter();
        own.take_while(move |mention| mention.id == self.id)
            .map(|mention| (mention.prefix.clone(), mention.part_start))
    }

    /// The text of the document that it is in.
    pub fn document_span(self) -> Range<usize> {
        let passed = self.tree.documents.partition_point(|&(root, _)| root <= self.id);
        self.tree.document_span(passed - 1)
    }

    /// Whether both are in one document.
    pub fn is_beside(self, other: Node<'_>) -> bool {
        std::ptr::eq(self.tree, other.tree) && self.document_span() == other.document_span()
    }

    /// In YAML, the node itself and all that is written in it, in order.
    pub fn descendants(self) -> impl Iterator<Item = Node<'t>> {
        let ids = self.id..self.tree.slots.len() as Id;
        let is_root = |id| self.tree.documents.binary_search_by_key(&id, |&(root, _)| root).is_ok();
        ids.map(|id| self.tree.node(id)).take_while(move |node| match node.parent() {
            _ if node.id == self.id => true,
            Some(parent) => parent.id >= self.id,
            // An anchored key.
            None => !is_root(node.id) && node.range().start < self.range().end,
        })
    }
}

/// Whether both are the very same node.
impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && std::ptr::eq(self.tree, other.tree)
    }
}

/// It shows no text, which may be a secret.
impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Node").field(&self.range()).finish()
    }
}

#[derive(Clone, Debug)]
pub struct Entries<'t> {
    tree: &'t Tree,
    next: Id,
    listed: &'t [Id],
}

impl<'t> Iterator for Entries<'t> {
    type Item = Node<'t>;

    #[inline]
    fn next(&mut self) -> Option<Node<'t>> {
        if self.next == NONE {
            return self.listed.split_off_first().map(|&id| self.tree.node(id));
        }
        let node = self.tree.node(self.next);
        self.next = node.slot().next;
        Some(node)
    }
}
