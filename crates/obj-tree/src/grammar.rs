//! The functions by which a format builds a tree, and answers questions about its nodes.

use std::ops::Range;
use std::sync::Arc;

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
        (self.read)(&mut tree, is_strict)
            .and_then(|()| {
                tree.slots.shrink_to_fit();
                links::resolve(&mut tree, is_strict)
            })
            .map_err(|fault| (self.clarify)(fault, &tree.text))?;
        Ok(tree)
    }
}
