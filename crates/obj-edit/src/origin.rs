//! What the planner needs to know about a node of a file.

use std::fmt::Debug;
use std::ops::Range;

use obj_path::internal::Notation;
use obj_path::view::{NodeView, Str};

/// A value in a file, together with the entry that it stands in. Its address is its identity.
pub trait Origin<'a>: NodeView<'a> + Debug {
    type Entries: Iterator<Item = Self> + Clone + Debug;

    fn notation(self) -> Notation;

    /// The text that the node is written in. All offsets count from its start.
    fn text(self) -> &'a str;

    /// The part of [`text`](Self::text) that holds the node's document.
    fn document(self) -> &'a str;

    /// The offsets from the key or the dash to the end of the value.
    fn extent(self) -> Range<usize>;

    /// The key, if this is a member.
    fn key(self) -> Option<Str<'a>>;

    /// The comments that belong to this entry.
    fn comments(self) -> Comments<'a>;

    /// Every comment of the node's document, whatever it belongs to, as parts of the text.
    fn comments_in_document(self) -> Vec<&'a str>;

    /// The entries that a reader sees.
    fn children(self) -> Self::Entries;

    /// The entries as they are written: each `<<` and each use of a repeated key. An alias has none.
    fn written(self) -> Self::Entries;

    /// Whether a reader sees other entries than those that are written.
    fn hides_entries(self) -> bool;

    /// Whether this child of `container` is written there, and not brought by an alias or a `<<`.
    fn is_written_in(self, container: Self) -> bool;

    /// Whether this is the value of a `<<`.
    fn is_merged(self) -> bool;

    /// What an alias stands for, or else the node itself.
    fn target(self) -> Self;

    /// Whether this is an alias in a verbatim value, and names an anchor of the file that it goes into.
    fn is_unresolved_alias(self) -> bool;

    /// Whether all that the node holds is written in its extent. A later header can add to a table.
    fn is_in_one_piece(self) -> bool;

    /// Whether no value is written, as in `key:`.
    fn is_vacant(self) -> bool;

    /// Whether both are the very same node.
    #[inline]
    fn is(self, other: Self) -> bool {
        self.address() == other.address()
    }

    fn is_alias(self) -> bool {
        !self.is(self.target())
    }

    fn shares_text_with(self, other: Self) -> bool {
        std::ptr::eq(self.text(), other.text())
    }

    fn shares_document_with(self, other: Self) -> bool {
        std::ptr::eq(self.document(), other.document())
    }
}

/// The comments that belong to an entry. Each is a part of the text, and starts with its mark.
#[derive(Clone, Debug, Default)]
pub struct Comments<'a> {
    /// Those on the lines directly above the entry.
    pub above: Vec<&'a str>,
    /// Those before the entry on its line, with the spacing after them.
    pub before: &'a str,
    /// Those after the entry on its line.
    pub after: Vec<&'a str>,
}

impl<'a> Comments<'a> {
    pub fn is_empty(&self) -> bool {
        self.above.is_empty() && self.before.is_empty() && self.after.is_empty()
    }

    /// Adds the comments of an entry whose value replaces this one's. The comment at the end of
    /// the line describes the value, so the one that arrives with the value wins.
    pub fn absorb(&mut self, arriving: Comments<'a>) {
        self.above.extend(arriving.above);
        if !arriving.before.is_empty() {
            self.before = arriving.before;
        }
        if !arriving.after.is_empty() {
            self.after = arriving.after;
        }
    }
}
