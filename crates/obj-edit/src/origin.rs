use std::fmt::Debug;
use std::ops::Range;

use obj_path::internal::Notation;
use obj_path::view::{NodeView, Str};

/// A value in a file, with the entry that it stands in. Its address is its identity.
pub trait Origin<'a>: NodeView<'a> + Debug {
    type Entries: Iterator<Item = Self> + Clone + Debug;

    fn notation(self) -> Notation;

    /// The text that it is written in.
    fn text(self) -> &'a str;

    /// From the key or the dash to the end of the value.
    fn extent(self) -> Range<usize>;

    /// The key, if this is a member.
    fn key(self) -> Option<Str<'a>>;

    fn comments(self) -> Comments<'a>;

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

    /// Whether all that it holds is written in its extent. A later header can add to a TOML table.
    fn is_in_one_piece(self) -> bool;

    /// Whether no value is written, as in YAML's `key:`.
    fn is_vacant(self) -> bool;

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
}

/// The comments that belong to an entry, each with its `#`, `//` or `/*`.
#[derive(Clone, Debug, Default)]
pub struct Comments<'a> {
    /// On the lines directly above it.
    pub above: Vec<&'a str>,
    /// Before it on its line, with the spacing after them.
    pub before: &'a str,
    /// After it on its line.
    pub after: Vec<&'a str>,
}

impl Comments<'_> {
    pub fn is_empty(&self) -> bool {
        self.above.is_empty() && self.before.is_empty() && self.after.is_empty()
    }

    /// Those above and those after as comments that start with `mark` and end their line.
    pub fn marked(&self, mark: &str) -> (Vec<String>, Option<String>) {
        let lines = |comments: &[&str]| -> Vec<String> {
            let bodies = comments.iter().flat_map(|comment| {
                let block = comment.strip_prefix("/*").and_then(|rest| rest.strip_suffix("*/"));
                let line = comment.strip_prefix("//").or(comment.strip_prefix('#'));
                block.map(str::trim_end).or(line).unwrap_or(comment).split('\n')
            });
            bodies
                .map(|body| format!("{mark}{}", body.trim_end_matches('\r').replace('\r', " ")))
                .collect()
        };
        (lines(&self.above), Some(lines(&self.after).join(" ")).filter(|all| !all.is_empty()))
    }
}
