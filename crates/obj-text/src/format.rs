//! Printing checked text again with other spacing.

use std::io::{self, Write};

use obj_support::stack;

use crate::children::Child;
use crate::scan::{self, Level};
use crate::{Node, Printing, lex};

/// How to space JSON that is printed afresh.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// One line, with no spaces.
    Compact,
    /// A line for each entry, indented by two spaces.
    #[default]
    Pretty,
}

/// What came last, whose spacing waits for the next token: a bracket may close at once, and a
/// comma may turn out to be a trailing one.
#[derive(Clone, Copy, PartialEq)]
enum Pending {
    Nothing,
    Opener,
    Comma,
}

/// Takes JSON in pieces that split between tokens.
pub(crate) struct Printer<'p, W> {
    out: &'p mut W,
    printing: Printing,
    depth: usize,
    pending: Pending,
    /// A line end and the longest indentation so far, so that any shorter one is a single write.
    line_start: Vec<u8>,
}

impl<'p, W: Write> Printer<'p, W> {
    #[inline]
    pub(crate) fn new(out: &'p mut W, printing: Printing) -> Self {
        Printer { out, printing, depth: 0, pending: Pending::Nothing, line_start: Vec::new() }
    }

    #[inline]
    pub(crate) fn node(&mut self, node: Node<'_>) -> io::Result<()> {
        let (span, outline, indent) = (node.span(), &node.doc.outline, self.printing.indent);
        if !node.is_container() {
            self.verbatim(&node.doc.bytes()[span])
        } else if self.printing.sort_keys && node.is_object() {
            self.sorted(node)
        } else if self.printing.sort_keys || node.doc.has_duplicates(span.clone()) {
            self.entries(node, node.children())
        } else if indent.is_none() && !outline.has_layout {
            self.verbatim(&node.doc.bytes()[span])
        } else if outline.is_loose {
            self.piece(&node.doc.text[span])
        } else {
            self.verbatim(b"")?;
            scan::print(Level::new(), &node.doc.bytes()[span], indent, self.depth, self.out)
        }
    }

    fn sorted(&mut self, object: Node<'_>) -> io::Result<()> {
        let mut members = Vec::new();
        for member in object.children() {
            members.try_reserve(1)?;
            members.push((member.name_bytes(), member));
        }
        members.sort_unstable_by(|(left, _), (right, _)| left.cmp(right));
        self.entries(object, members.into_iter().map(|(_, member)| member))
    }

    /// Prints `container` with just these `entries`.
    fn entries<'d>(
        &mut self,
        container: Node<'d>,
        entries: impl Iterator<Item = Child<'d>>,
    ) -> io::Result<()> {
        self.piece(if container.is_object() { "{" } else { "[" })?;
        for entry in entries {
            if entry.is_member() {
                self.verbatim(&container.doc.bytes()[entry.key_span()])?;
                self.piece(":")?;
            }
            stack::level(|| self.node(entry.value))?;
            self.piece(",")?;
        }
        self.piece(if container.is_object() { "}" } else { "]" })
    }

    pub(crate) fn piece(&mut self, text: &str) -> io::Result<()> {
        for token in lex::tokens(text) {
            match token[0] {
                b'/' => {}
                b',' => self.pending = Pending::Comma,
                b':' if self.printing.indent.is_none() => self.out.write_all(b":")?,
                b':' => self.out.write_all(b": ")?,
                b'{' | b'[' => {
                    self.verbatim(token)?;
                    self.depth += 1;
                    self.pending = Pending::Opener;
                }
                b'}' | b']' => {
                    self.depth -= 1;
                    if std::mem::replace(&mut self.pending, Pending::Nothing) != Pending::Opener {
                        self.new_line()?;
                    }
                    self.out.write_all(token)?;
                }
                _ => self.verbatim(token)?,
            }
        }
        Ok(())
    }

    /// Writes a key, a value or an opening bracket, after the spacing that it is owed.
    #[inline]
    pub(crate) fn verbatim(&mut self, token: &[u8]) -> io::Result<()> {
        match std::mem::replace(&mut self.pending, Pending::Nothing) {
            Pending::Nothing => {}
            Pending::Opener => self.new_line()?,
            Pending::Comma => {
                self.out.write_all(b",")?;
                self.new_line()?;
            }
        }
        self.out.write_all(token)
    }

    #[inline]
    fn new_line(&mut self) -> io::Result<()> {
        let Some(indent) = self.printing.indent else { return Ok(()) };
        let len = 1 + indent.width * self.depth;
        if self.line_start.len() < len {
            self.line_start.resize(2 * len + 16, indent.byte);
            self.line_start[0] = b'\n';
        }
        self.out.write_all(&self.line_start[..len])
    }
}

/// Collects what `write` writes, which must be whole tokens of checked text.
pub(crate) fn to_string(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    // Writing to a Vec cannot fail.
    _ = write(&mut bytes);
    String::from_utf8(bytes)
        .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
}
