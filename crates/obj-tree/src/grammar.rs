//! The functions by which a format builds a tree, and answers questions about its nodes.

use std::ops::Range;
use std::sync::Arc;

use crate::json_tokens::MERGE_CONFLICT;
use crate::{Fault, Node, Notation, Tree, links};

#[derive(Debug)]
pub struct Grammar {
    pub notation: Notation,
    /// Adds the documents of the text to an empty tree. The flag asks for strict reading.
    pub read: fn(&mut Tree, bool) -> Result<(), Fault>,
    /// Replaces a syntax error in the text by its true cause, where the parser names only a symptom.
    pub clarify: fn(Fault, &str) -> Fault,
    /// Gives the text of a string that the reader has marked as `Slot::ENCODED`.
    pub decode: fn(Node<'_>) -> String,
    /// Says whether common readers take a scalar for different values, as with `0644` in YAML.
    pub is_ambiguous: fn(Node<'_>) -> bool,
    /// Gives the start of an entry, with all that stands before its key, such as `export`.
    pub statement_start: fn(Node<'_>) -> usize,
    /// Gives the lines of a document that mean something to its program, and that its data lacks.
    pub unread_lines: fn(Node<'_>) -> Vec<UnreadLine<'_>>,
}

/// A line that is no comment, and yet no part of the data.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UnreadLine<'t> {
    /// The key of the table that it stands in, unless that is the root.
    pub table: Option<&'t str>,
    pub text: &'t str,
    pub start: usize,
    pub kind: Unread<'t>,
}

/// Why the data lacks a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unread<'t> {
    /// The line is a key with no value.
    NoValue,
    /// A later line has this key too.
    RepeatedKey(&'t str),
    /// An earlier header has opened the same table.
    RepeatedHeader,
}

impl<'t> Node<'t> {
    /// The [`UnreadLine`]s of this document. A node that is no root has none.
    pub fn unread_lines(self) -> Vec<UnreadLine<'t>> {
        if self.parent().is_none() { (self.tree.grammar.unread_lines)(self) } else { Vec::new() }
    }
}

impl Grammar {
    /// The grammar of a format that needs nothing but a reader.
    pub const fn new(notation: Notation, read: fn(&mut Tree, bool) -> Result<(), Fault>) -> Self {
        Grammar {
            notation,
            read,
            clarify: |fault, _| fault,
            decode: |node| node.written().into(),
            is_ambiguous: |_| false,
            statement_start: |node| node.entry_start(),
            unread_lines: |_| Vec::new(),
        }
    }

    /// Reads the part `data` of `text`. The tree has LF where all lines end in a lone CR.
    pub fn parse(
        &'static self,
        text: Arc<String>,
        data: Range<usize>,
        is_strict: bool,
    ) -> Result<Tree, Fault> {
        let mut tree = Tree::empty(text, data, self, is_strict)?;
        let outcome = (self.read)(&mut tree, is_strict);
        // Some formats would take the markers for keys, and read both sides of the conflict.
        let is_data = |at: &usize| outcome.is_ok() && is_in_string(&tree, *at);
        if let Some(at) = conflict_starts(tree.text(), tree.data.start).find(|at| !is_data(at)) {
            return Err(Fault::syntax(at, format!("invalid {}: {MERGE_CONFLICT}", self.notation)));
        }
        outcome
            .and_then(|()| {
                tree.slots.shrink_to_fit();
                links::resolve(&mut tree, is_strict)
            })
            .map_err(|fault| (self.clarify)(fault, &tree.text))?;
        Ok(tree)
    }
}

/// Where git has opened a conflict in `text`, from the offset `from` on: a line of `<` signs that one of
/// `>` signs follows.
fn conflict_starts(text: &str, from: usize) -> impl Iterator<Item = usize> {
    let starts_line = move |&at: &usize| at == 0 || text[..at].ends_with('\n');
    let openers = memchr::memmem::find_iter(&text.as_bytes()[from..], "<<<<<<<");
    let mut openers = openers.map(move |at| from + at).filter(starts_line).peekable();
    let last_closer = openers.peek().and_then(|_| text.rfind("\n>>>>>>>"));
    openers.take_while(move |&at| Some(at) < last_closer).take(MOST_MARKERS)
}

/// Each marker takes a search through the tree, so only the first ones are looked at.
const MOST_MARKERS: usize = 16;

/// Whether the offset `at` lies between the quotes of a string, or in a block of text.
fn is_in_string(tree: &Tree, at: usize) -> bool {
    tree.slots.iter().any(|slot| {
        (slot.style.is_quoted() || slot.style.is_block_scalar())
            && (slot.start as usize..slot.end as usize).contains(&at)
    })
}
