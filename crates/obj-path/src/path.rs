use std::fmt;
use std::iter::FusedIterator;
use std::str::FromStr;

use crate::{AsSegment, Error, Segment, parse};

/// A parsed path: the way from a root to one place. The empty path is the root.
///
/// Text that is empty or starts with `/` is an RFC 6901 pointer. Other text is dotted: `a.b`,
/// `a[0]`, `a[-1]`, `a["x.y"]` and, to append, `a[-]`, with one optional leading dot. `Display`
/// prints the dotted form.
///
/// `==` tells `a[0]` from `/a/0`, since they create different containers when written to. To
/// compare where two paths lead, use [`same_place`](Self::same_place).
///
/// ```
/// use obj_path::{Path, path};
///
/// let email = Path::parse("users[0]")?.join(&path!["email"]);
/// assert_eq!(email.to_string(), "users[0].email");
/// assert_eq!(email.parent(), Some(path!["users", 0]));
/// assert!(email.starts_with(&Path::parse("/users/0")?));
/// # Ok::<(), obj_path::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Path(Vec<Stored>);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Stored {
    Key(Box<str>),
    Index(usize),
    FromEnd(usize),
}

impl Stored {
    #[inline]
    fn as_segment(&self) -> Segment<'_> {
        match self {
            Stored::Key(key) => Segment::Key(key),
            Stored::Index(index) => Segment::Index(*index),
            Stored::FromEnd(back) => Segment::FromEnd(*back),
        }
    }
}

impl Path {
    /// The empty path, which names the root.
    pub const fn new() -> Self {
        Path(Vec::new())
    }

    /// Reads a pointer or a dotted path.
    ///
    /// # Errors
    /// If the text is malformed, or has over [`MAX_DEPTH`](crate::limits::MAX_DEPTH) segments.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let mut path = Path::new();
        parse::visit_segments(text, |segment| path.push(segment))?;
        Ok(path)
    }

    /// The number of segments.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether this names the root.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The segments, from the root down.
    #[inline]
    pub fn segments(&self) -> Segments<'_> {
        Segments(self.0.iter())
    }

    /// The segment at `position`, counted from 0.
    #[inline]
    pub fn get(&self, position: usize) -> Option<Segment<'_>> {
        self.0.get(position).map(Stored::as_segment)
    }

    /// The last segment.
    pub fn last(&self) -> Option<Segment<'_>> {
        self.0.last().map(Stored::as_segment)
    }

    /// Adds one segment. A string is one key, never split.
    pub fn push(&mut self, segment: impl AsSegment) {
        self.0.push(match segment.as_segment() {
            Segment::Key(key) => Stored::Key(key.into()),
            Segment::Index(index) => Stored::Index(index),
            Segment::FromEnd(back) => Stored::FromEnd(back),
        });
    }

    /// Drops the last segment, and says whether there was one.
    pub fn pop(&mut self) -> bool {
        self.0.pop().is_some()
    }

    /// The path of the container, or `None` for the root.
    pub fn parent(&self) -> Option<Path> {
        self.0.split_last().map(|(_, parent)| Path(parent.to_vec()))
    }

    /// This path followed by `tail`.
    #[must_use]
    pub fn join(&self, tail: &Path) -> Path {
        Path([&self.0[..], &tail.0[..]].concat())
    }

    /// Whether this lies at or below `prefix`. `[0]` and `/0` count as the same step.
    pub fn starts_with(&self, prefix: &Path) -> bool {
        prefix.len() <= self.len()
            && self.segments().zip(prefix).all(|pair| same_step(pair.0, pair.1))
    }

    /// Whether both lead to one place in any document that has it: `[0]` and `/0` do.
    pub fn same_place(&self, other: &Path) -> bool {
        self.len() == other.len() && self.starts_with(other)
    }

    /// What is left below `prefix`, if this [starts with](Self::starts_with) it.
    pub fn strip_prefix(&self, prefix: &Path) -> Option<Path> {
        self.starts_with(prefix).then(|| Path(self.0[prefix.len()..].to_vec()))
    }

    /// Prints an RFC 6901 pointer. See [`Segment::append_to_pointer`] for indices from the end.
    pub fn to_pointer(&self) -> String {
        let mut pointer = String::new();
        self.segments().for_each(|segment| segment.append_to_pointer(&mut pointer));
        pointer
    }
}

fn same_step(left: Segment<'_>, right: Segment<'_>) -> bool {
    match (left, right) {
        (Segment::Key(key), index @ (Segment::Index(_) | Segment::END))
        | (index @ (Segment::Index(_) | Segment::END), Segment::Key(key)) => {
            index.with_str(|digits| digits == key)
        }
        _ => left == right,
    }
}

/// Builds a [`Path`] from keys and indices. A string is one key, never split.
///
/// ```
/// use obj_path::{Segment, path};
///
/// let host = "example.org";
/// let last_port = path!["hosts", host, "ports", Segment::FromEnd(1)];
/// assert_eq!(last_port.to_string(), r#"hosts["example.org"].ports[-1]"#);
/// ```
#[macro_export]
macro_rules! path {
    () => { $crate::Path::new() };
    ($($segment:expr),+ $(,)?) => {{
        let mut path = $crate::Path::new();
        $(path.push(&$segment);)+
        path
    }};
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut dotted = String::new();
        self.segments().for_each(|segment| segment.append_to_dotted(&mut dotted));
        f.pad(&dotted)
    }
}

impl fmt::Debug for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Path({self})")
    }
}

impl FromStr for Path {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Path::parse(text)
    }
}

impl<S: AsSegment> Extend<S> for Path {
    fn extend<I: IntoIterator<Item = S>>(&mut self, segments: I) {
        let segments = segments.into_iter();
        self.0.reserve(segments.size_hint().0);
        segments.for_each(|segment| self.push(segment));
    }
}

impl<S: AsSegment> FromIterator<S> for Path {
    fn from_iter<I: IntoIterator<Item = S>>(segments: I) -> Self {
        let mut path = Path::new();
        path.extend(segments);
        path
    }
}

impl<'a> IntoIterator for &'a Path {
    type Item = Segment<'a>;
    type IntoIter = Segments<'a>;

    #[inline]
    fn into_iter(self) -> Segments<'a> {
        self.segments()
    }
}

/// The segments of a [`Path`].
#[derive(Clone, Debug)]
pub struct Segments<'a>(std::slice::Iter<'a, Stored>);

impl<'a> Iterator for Segments<'a> {
    type Item = Segment<'a>;

    #[inline]
    fn next(&mut self) -> Option<Segment<'a>> {
        self.0.next().map(Stored::as_segment)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }

    fn nth(&mut self, n: usize) -> Option<Segment<'a>> {
        self.0.nth(n).map(Stored::as_segment)
    }
}

impl DoubleEndedIterator for Segments<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.0.next_back().map(Stored::as_segment)
    }
}

impl ExactSizeIterator for Segments<'_> {}

impl FusedIterator for Segments<'_> {}
