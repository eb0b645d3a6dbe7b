//! Going through the entries of one container.

use std::borrow::Cow;
use std::ops::Range;

use indexmap::IndexMap;
use obj_path::view::Str;
use obj_path::{Key, Segment};

use crate::scan::{self, Level};
use crate::{Document, Error, Node, lex};

/// A member of an object, or an element of an array.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Child<'d> {
    /// Where the key starts, or an element's value.
    pub(crate) start: usize,
    /// Equal to `start` for an element.
    key_end: usize,
    has_escapes: bool,
    /// The end of the value or the opening bracket before it; zero if it is in no container.
    pub(crate) gap_start: usize,
    pub(crate) index: usize,
    pub(crate) value: Node<'d>,
}

impl<'d> Child<'d> {
    /// The root has no key and no container, but edits treat it like an element.
    pub(crate) fn alone(value: Node<'d>) -> Self {
        Child {
            start: value.start,
            key_end: value.start,
            has_escapes: false,
            gap_start: 0,
            index: 0,
            value,
        }
    }

    #[inline]
    pub(crate) fn is_member(&self) -> bool {
        self.key_end != self.start
    }

    /// With its quotes.
    #[inline]
    pub(crate) fn key_span(&self) -> Range<usize> {
        self.start..self.key_end
    }

    /// A member's key, unescaped; not UTF-8 if it holds half a surrogate pair.
    #[inline]
    pub(crate) fn name_bytes(&self) -> Cow<'d, [u8]> {
        let quoted = &self.value.doc.bytes()[self.key_span()];
        if self.has_escapes {
            Cow::Owned(lex::unescape_bytes(quoted))
        } else {
            Cow::Borrowed(&quoted[1..quoted.len() - 1])
        }
    }

    /// A member's key, unescaped.
    #[inline]
    pub(crate) fn key(&self) -> Str<'d> {
        lex::unquote(&self.value.doc.text[self.key_span()], self.has_escapes)
    }

    #[inline]
    pub(crate) fn is_named(&self, key: &str) -> bool {
        *self.name_bytes() == *key.as_bytes()
    }

    /// A member's key.
    #[inline]
    pub(crate) fn name(&self) -> Result<Cow<'d, str>, Error> {
        self.value.doc.decode_string(self.key_span(), self.has_escapes)
    }

    /// Lends the key for matching against patterns, where half a surrogate pair is no error.
    #[inline]
    pub(crate) fn with_key<R>(&self, read: impl FnOnce(Key<'_>) -> R) -> R {
        let unescaped;
        read(if !self.is_member() {
            Key::Index(self.index)
        } else if self.has_escapes {
            unescaped = String::from_utf8_lossy(&self.name_bytes()).into_owned();
            Key::Name(&unescaped)
        } else {
            Key::Name(&self.value.doc.text[self.start + 1..self.key_end - 1])
        })
    }
}

/// The entries as they stand in the text, duplicates included.
#[derive(Clone, Debug)]
pub(crate) struct InText<'d> {
    doc: &'d Document<'d>,
    /// After the last entry given; or, while `unread`, at the start of its value.
    at: usize,
    /// The last value is a container, left for the caller to read through if it wants to.
    unread: bool,
    is_object: bool,
    index: usize,
}

impl<'d> InText<'d> {
    #[inline]
    pub(crate) fn new(container: Node<'d>) -> Self {
        InText {
            doc: container.doc,
            at: container.start + 1,
            unread: false,
            is_object: container.is_object(),
            index: 0,
        }
    }

    /// Saves reading through the last value again, for a caller that has found its end.
    #[inline]
    pub(crate) fn passed(&mut self, value: Range<usize>) {
        if self.unread && self.at == value.start {
            (self.at, self.unread) = (value.end, false);
        }
    }

    /// The end of the last value given; once all are given, the container's closing bracket.
    #[inline]
    pub(crate) fn offset(&mut self) -> usize {
        if self.unread {
            self.at = Node { doc: self.doc, start: self.at, known_end: 0 }.end();
            self.unread = false;
        }
        self.at
    }
}

impl<'d> Iterator for InText<'d> {
    type Item = Child<'d>;

    #[inline]
    fn next(&mut self) -> Option<Child<'d>> {
        let bytes = self.doc.bytes();
        let gap_start = self.offset();
        let (mut start, mut first) = lex::next_token(bytes, gap_start);
        if first == b',' {
            (start, first) = lex::next_token(bytes, start + 1);
        }
        if matches!(first, b'}' | b']') {
            self.at = start;
            return None;
        }
        let (mut key_end, mut has_escapes, mut value) = (start, false, start);
        if self.is_object {
            (key_end, has_escapes) = lex::string_end(bytes, start);
            let (colon, _) = lex::next_token(bytes, key_end);
            (value, first) = lex::next_token(bytes, colon + 1);
        }
        let known_end = match first {
            b'{' | b'[' => 0,
            b'"' => lex::string_end(bytes, value).0,
            _ => lex::scalar_end(bytes, value + 1),
        };
        (self.at, self.unread) = if known_end == 0 { (value, true) } else { (known_end, false) };
        let index = self.index;
        self.index += 1;
        Some(Child {
            start,
            key_end,
            has_escapes,
            gap_start,
            index,
            value: Node { doc: self.doc, start: value, known_end },
        })
    }
}

/// The entries with each key once: in the place of its first use, with the value of its last.
#[derive(Clone, Debug)]
pub(crate) struct Children<'d> {
    pub(crate) in_text: InText<'d>,
    /// For an object that repeats keys, its winning entries in reverse; `in_text` is then spent.
    winners: Vec<Child<'d>>,
}

impl<'d> Children<'d> {
    #[inline]
    pub(crate) fn new(container: Node<'d>) -> Self {
        let mut in_text = InText::new(container);
        let winners =
            if container.repeats_keys() { winners_reversed(&mut in_text) } else { Vec::new() };
        Children { in_text, winners }
    }

    /// With every use of a repeated key.
    #[inline]
    pub(crate) fn as_written(container: Node<'d>) -> Self {
        Children { in_text: InText::new(container), winners: Vec::new() }
    }

    /// Just the entry at `segment`, if there is one.
    #[cold]
    pub(crate) fn only(container: Node<'d>, segment: Segment<'_>) -> Self {
        let in_text = InText { at: container.end() - 1, ..InText::new(container) };
        Children { in_text, winners: container.entry(segment).into_iter().collect() }
    }
}

#[cold]
fn winners_reversed<'d>(members: &mut InText<'d>) -> Vec<Child<'d>> {
    by_name(members).into_values().rev().collect()
}

/// Each key with the member that wins it.
pub(crate) fn by_name<'d>(
    members: impl Iterator<Item = Child<'d>>,
) -> IndexMap<Cow<'d, [u8]>, Child<'d>> {
    members.map(|member| (member.name_bytes(), member)).collect()
}

impl<'d> Iterator for Children<'d> {
    type Item = Child<'d>;

    #[inline]
    fn next(&mut self) -> Option<Child<'d>> {
        match self.in_text.next() {
            None => self.winners.pop(),
            child => child,
        }
    }
}

impl<'d> Node<'d> {
    /// The last member of this object that has `key`.
    pub(crate) fn member(self, key: &str) -> Option<Child<'d>> {
        let mut members = InText::new(self);
        let mut found = members.find(|member| member.is_named(key))?;
        if !self.has_unique_keys() && self.may_repeat(key, found.key_end) {
            let passed = members.index;
            while let Some(later) = members.find(|member| member.is_named(key)) {
                found = later;
            }
            self.charge_lookup(members.index - passed);
        }
        Some(found)
    }

    /// Whether this object may have `key` after `at`. A short rest is searched faster than it is read.
    fn may_repeat(self, key: &str, at: usize) -> bool {
        const LONGEST_SEARCHED: usize = 4096;
        let outline = &self.doc.outline;
        let end = match self.known_end {
            0 => outline.latest_end(self.start),
            end => end,
        };
        outline.has_escaped_keys
            || end - at > LONGEST_SEARCHED
            || scan::may_hold_key(Level::new(), self.doc.bytes(), at..end, key.as_bytes())
    }
}
