//! Printing checked text again with other spacing.

use std::io::{self, Write};

use obj_path::internal::stack;

use crate::children::Child;
use crate::scan::{self, Indent, Level};
use crate::{Node, lex};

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

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Style<'s> {
    Compact,
    /// One line, with a space after each comma and colon.
    Spaced,
    Lines {
        line_end: &'s str,
        margin: &'s str,
        indent: &'s str,
    },
}

impl From<Format> for Style<'_> {
    #[inline]
    fn from(format: Format) -> Self {
        match format {
            Format::Compact => Style::Compact,
            Format::Pretty => Style::Lines { line_end: "\n", margin: "", indent: "  " },
        }
    }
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
    style: Style<'p>,
    depth: usize,
    pending: Pending,
    /// A line end and the longest indentation so far, so that any shorter one is a single write.
    line_start: String,
}

impl<'p, W: Write> Printer<'p, W> {
    #[inline]
    pub(crate) fn new(out: &'p mut W, style: Style<'p>) -> Self {
        Printer { out, style, depth: 0, pending: Pending::Nothing, line_start: String::new() }
    }

    #[inline]
    pub(crate) fn node(&mut self, node: Node<'_>) -> io::Result<()> {
        let (span, outline) = (node.span(), &node.doc.outline);
        if node.doc.has_duplicates(span.clone()) {
            self.entries(node, node.children(), Self::node)
        } else if !node.is_container() || (self.style == Style::Compact && !outline.has_layout) {
            self.verbatim(&node.doc.bytes()[span])
        } else if let Some(indent) = self.vector_indent().filter(|_| !outline.is_loose) {
            self.verbatim(b"")?;
            scan::print(Level::new(), &node.doc.bytes()[span], indent, self.depth, self.out)
        } else {
            self.piece(&node.doc.text[span])
        }
    }

    /// The style as the vector printer takes it, if it can.
    fn vector_indent(&self) -> Option<Option<Indent>> {
        match self.style {
            Style::Compact => Some(None),
            Style::Lines { line_end: "\n", margin: "", indent } => Some(Some(Indent {
                byte: indent.bytes().next().unwrap_or(b' '),
                width: indent.len(),
            })),
            _ => None,
        }
    }

    /// Like `node`, with the members of each object in the order of their keys.
    pub(crate) fn sorted(&mut self, node: Node<'_>) -> io::Result<()> {
        match node.first_byte() {
            b'[' => self.entries(node, node.children(), Self::sorted),
            b'{' => {
                let mut members = Vec::new();
                for member in node.children() {
                    members.try_reserve(1)?;
                    members.push((member.name_bytes(), member));
                }
                members.sort_unstable_by(|(left, _), (right, _)| left.cmp(right));
                self.entries(node, members.into_iter().map(|(_, member)| member), Self::sorted)
            }
            _ => self.verbatim(node.as_json().as_bytes()),
        }
    }

    /// Prints `container` with just these `entries`, and their values by `print`.
    fn entries<'d>(
        &mut self,
        container: Node<'d>,
        entries: impl Iterator<Item = Child<'d>>,
        print: fn(&mut Self, Node<'d>) -> io::Result<()>,
    ) -> io::Result<()> {
        self.piece(if container.is_object() { "{" } else { "[" })?;
        for entry in entries {
            if entry.is_member() {
                self.verbatim(&container.doc.bytes()[entry.key_span()])?;
                self.piece(":")?;
            }
            stack::level(|| print(self, entry.value))?;
            self.piece(",")?;
        }
        self.piece(if container.is_object() { "}" } else { "]" })
    }

    pub(crate) fn piece(&mut self, text: &str) -> io::Result<()> {
        for token in lex::tokens(text) {
            match token[0] {
                b'/' => {}
                b',' => self.pending = Pending::Comma,
                b':' if self.style == Style::Compact => self.out.write_all(b":")?,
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
    #[inline(always)]
    pub(crate) fn verbatim(&mut self, token: &[u8]) -> io::Result<()> {
        match std::mem::replace(&mut self.pending, Pending::Nothing) {
            Pending::Nothing => {}
            Pending::Opener => self.new_line()?,
            Pending::Comma if self.style == Style::Spaced => self.out.write_all(b", ")?,
            Pending::Comma => {
                self.out.write_all(b",")?;
                self.new_line()?;
            }
        }
        self.out.write_all(token)
    }

    #[inline]
    fn new_line(&mut self) -> io::Result<()> {
        let Style::Lines { line_end, margin, indent } = self.style else { return Ok(()) };
        let len = line_end.len() + margin.len() + indent.len() * self.depth;
        if self.line_start.len() < len {
            self.line_start = [line_end, margin, &indent.repeat(self.depth * 2 + 8)].concat();
        }
        self.out.write_all(&self.line_start.as_bytes()[..len])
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

/// `key` as a JSON string.
pub(crate) fn quoted(key: &str) -> String {
    serde_json::Value::from(key).to_string()
}
