use std::borrow::Cow;
use std::ops::Range;
use std::{fmt, io};

use obj_path::view::NodeView;
use obj_path::{AsPath, Segment, Shape, internal};

use crate::children::{Child, Children, InText};
use crate::{Document, Error, Format, Position, Printing, format, lex};

/// One value of a [`Document`]: a place in its text. `Display` gives the text as it stands.
///
/// ```
/// use obj_text::{Document, Spacing};
///
/// let doc = Document::parse(r#"{"sizes": [1.50, 2e3, /* more to come */]}"#)?;
/// let sizes = doc.try_get("sizes")?;
/// assert_eq!(sizes.as_json(), "[1.50, 2e3, /* more to come */]");
/// assert_eq!(sizes.format(Spacing::Compact), "[1.50,2e3]");
/// # Ok::<(), obj_text::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Node<'d> {
    pub(crate) doc: &'d Document<'d>,
    pub(crate) start: usize,
    /// Zero for a container that nothing has read through yet.
    pub(crate) known_end: usize,
}

impl<'d> Node<'d> {
    /// The value's text, with any spacing and comments inside it.
    #[inline]
    pub fn as_json(self) -> &'d str {
        &self.doc.text[self.span()]
    }

    /// The value's bytes within [`Document::as_str`].
    #[inline]
    pub fn span(self) -> Range<usize> {
        self.start..self.end()
    }

    /// Where the value starts in the input.
    pub fn position(self) -> Position {
        self.doc.locate(self.start)
    }

    /// What kind of value this is. For an array, it counts the elements.
    pub fn shape(self) -> Shape {
        NodeView::shape(self)
    }

    /// The number of members or elements, which this counts: 0 for a scalar. A key that is
    /// repeated counts once.
    pub fn len(self) -> usize {
        if self.is_container() { self.children().count() } else { 0 }
    }

    /// Whether this has no members or elements, as `{}`, `[]` and every scalar.
    #[inline]
    pub fn is_empty(self) -> bool {
        let bytes = self.doc.bytes();
        !self.is_container() || matches!(lex::next_token(bytes, self.start + 1).1, b'}' | b']')
    }

    /// The keys of an object, or the indices of an array, as [`entries`](Self::entries) gives them.
    pub fn keys(self) -> impl Iterator<Item = Cow<'d, str>> {
        self.entries().map(|(key, _)| key)
    }

    /// The members of an object in order, or the elements of an array with their indices as text.
    /// A scalar has none. Half a surrogate pair in a key is given as U+FFFD.
    ///
    /// ```
    /// let doc = obj_text::Document::parse(r#"{"web": 80, "db": 5432}"#)?;
    /// let ports: Vec<_> = doc.root().entries().map(|(key, port)| format!("{key}:{port}")).collect();
    /// assert_eq!((ports, doc.root().len()), (vec!["web:80".into(), "db:5432".into()], 2));
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    pub fn entries(self) -> impl Iterator<Item = (Cow<'d, str>, Node<'d>)> {
        self.is_container().then(|| self.children()).into_iter().flatten().map(|child| {
            let name = child.is_member().then(|| child.key().into_str()).flatten();
            (name.unwrap_or_else(|| child.with_key(|key| key.to_string()).into()), child.value)
        })
    }

    /// Whether this is a string.
    #[inline]
    pub fn is_string(self) -> bool {
        self.first_byte() == b'"'
    }

    /// The value at `path` below this one; `None` if it is absent or the path is malformed.
    pub fn get(self, path: impl AsPath) -> Option<Node<'d>> {
        let mut found = Some(self);
        path.for_each_segment(|segment| {
            found = found.and_then(|node| Some(node.entry(segment)?.value))
        })
        .ok()?;
        found
    }

    /// The value at `path` below this one.
    ///
    /// # Errors
    /// If the path is malformed or leads nowhere; the error names the segment and what it met.
    pub fn try_get(self, path: impl AsPath) -> Result<Node<'d>, Error> {
        internal::try_get(self, &*path.to_path()?)
            .map_err(|(error, reached)| Error::from(error).at(reached.position()))
    }

    /// Writes the value as standard JSON: no comments, trailing commas or duplicate keys.
    /// Numbers and strings keep their spelling.
    ///
    /// # Errors
    /// If `out` fails.
    #[inline]
    pub fn write_formatted(self, out: impl io::Write, format: Format) -> io::Result<()> {
        Printing::from(format).write(self, out)
    }

    /// What [`write_formatted`](Self::write_formatted) writes.
    pub fn format(self, format: Format) -> String {
        format::to_string(|out| self.write_formatted(out, format))
    }

    #[inline]
    pub(crate) fn first_byte(self) -> u8 {
        self.doc.bytes()[self.start]
    }

    #[inline]
    pub(crate) fn is_object(self) -> bool {
        self.first_byte() == b'{'
    }

    #[inline]
    pub(crate) fn is_container(self) -> bool {
        matches!(self.first_byte(), b'{' | b'[')
    }

    #[inline]
    pub(crate) fn end(self) -> usize {
        match self.known_end {
            0 => lex::near_end(self.doc.bytes(), self.start).unwrap_or_else(|| self.far_end()),
            end => end,
        }
    }

    fn far_end(self) -> usize {
        let noted = self.doc.outline.end_of(self.start);
        noted.unwrap_or_else(|| crate::scan::value_end(self.doc.bytes(), self.start))
    }

    /// The entries as a reader sees them: each key once.
    #[inline]
    pub(crate) fn children(self) -> Children<'d> {
        Children::new(self)
    }

    pub(crate) fn entry(self, segment: Segment<'_>) -> Option<Child<'d>> {
        match self.first_byte() {
            b'{' => segment.with_str(|key| self.member(key)),
            b'[' => InText::new(self).nth(self.index_of(segment)?),
            _ => None,
        }
    }

    /// The position that `segment` names in this array, which is counted only if it must be.
    pub(crate) fn index_of(self, segment: Segment<'_>) -> Option<usize> {
        let needs_len = matches!(segment, Segment::FromEnd(_) | Segment::Key("-"));
        segment.index_in(if needs_len { InText::new(self).count() } else { 0 })
    }
}

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_json())
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Node").field(&self.as_json()).finish()
    }
}
