use crate::Key;

/// One step of a path. The container that it meets decides what it means:
/// `Key("0")` finds an array's first element, and `Index(0)` an object's member `"0"`.
///
/// The two differ when a write must create the container: an index creates an array.
///
/// ```
/// use obj_path::Segment;
///
/// assert_eq!(Segment::Key("1").index_in(3), Some(1));
/// assert_eq!(Segment::FromEnd(1).index_in(3), Some(2));
/// assert_eq!(Segment::Key("name").index_in(3), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Segment<'a> {
    /// A key: `.name` or `/name`.
    Key(&'a str),
    /// A typed index: `[0]`.
    Index(usize),
    /// A typed index counted from the end: `[-1]`, the last element, is `FromEnd(1)`.
    /// `FromEnd(0)` names no element.
    FromEnd(usize),
}

impl Segment<'_> {
    /// `[-]`: the place after an array's last element. A write to it appends, and creates the array
    /// if there is none.
    pub const END: Segment<'static> = Segment::FromEnd(usize::MAX);

    /// The position that this names in an array of `len` elements. It may be past the end:
    /// the key `-` and [`END`](Self::END) give `len`, the place to append.
    #[inline]
    pub fn index_in(self, len: usize) -> Option<usize> {
        match self {
            Segment::Key("-") | Segment::END => Some(len),
            Segment::Key(key) => plain_decimal(key),
            Segment::Index(index) => Some(index),
            Segment::FromEnd(0) => None,
            Segment::FromEnd(back) => len.checked_sub(back),
        }
    }

    /// Lends the key that this names in an object.
    #[inline]
    pub fn with_str<R>(self, read: impl FnOnce(&str) -> R) -> R {
        match self {
            Segment::Key(key) => read(key),
            Segment::Index(index) => read(itoa::Buffer::new().format(index)),
            Segment::END => read("-"),
            Segment::FromEnd(back) => read(itoa::Buffer::new().format(-(back as i128))),
        }
    }

    /// Extends a pointer by this segment, so that a walker can reuse one buffer.
    ///
    /// RFC 6901 cannot count from the end, so `[-1]` is written `/~-1`: objkit reads it back,
    /// and other tools refuse it rather than misread it.
    #[inline]
    pub fn append_to_pointer(self, pointer: &mut String) {
        pointer.push('/');
        match self {
            Segment::Key(key) if needs_pointer_escape(key) => push_pointer_escaped(key, pointer),
            Segment::Key(key) => pointer.push_str(key),
            Segment::Index(digit @ ..10) => pointer.push(char::from(b'0' + digit as u8)),
            Segment::FromEnd(back) if self != Segment::END => {
                pointer.push_str("~-");
                pointer.push_str(itoa::Buffer::new().format(back));
            }
            _ => self.with_str(|text| pointer.push_str(text)),
        }
    }

    /// Extends a dotted path by this segment, quoting a key that would not read back.
    pub fn append_to_dotted(self, dotted: &mut String) {
        let is_first = dotted.is_empty();
        match self {
            Segment::Key(key) if needs_quotes(key, is_first) => push_quoted(key, dotted),
            Segment::Key(key) => {
                if !is_first {
                    dotted.push('.');
                }
                dotted.push_str(key);
            }
            Segment::Index(index) => push_bracketed("[", index, dotted),
            Segment::END => dotted.push_str("[-]"),
            Segment::FromEnd(back) => push_bracketed("[-", back, dotted),
        }
    }
}

/// Digits with no sign and no leading zero. A number too large for any array saturates.
#[inline]
pub(crate) fn plain_decimal(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [] | [b'0', _, ..] => None,
        digits => digits.iter().try_fold(0_usize, |number, byte| {
            let digit = byte.is_ascii_digit().then(|| usize::from(byte - b'0'))?;
            Some(number.saturating_mul(10).saturating_add(digit))
        }),
    }
}

#[inline]
pub(crate) fn needs_pointer_escape(key: &str) -> bool {
    // Eight bytes at a time; the last word overlaps the others, so that no bytes are left over.
    let bytes = key.as_bytes();
    if let Some(last) = bytes.last_chunk() {
        has_pointer_syntax(*last)
            || bytes.as_chunks().0.iter().any(|word| has_pointer_syntax(*word))
    } else if let (Some(&[a, b, c, d]), Some(&[e, f, g, h])) =
        (bytes.first_chunk(), bytes.last_chunk())
    {
        has_pointer_syntax([a, b, c, d, e, f, g, h])
    } else {
        bytes.iter().any(|byte| matches!(byte, b'~' | b'/'))
    }
}

#[inline]
fn has_pointer_syntax(word: [u8; 8]) -> bool {
    let each = |byte| u64::from_ne_bytes([byte; 8]);
    // Only a zero byte turns its high bit on when one is subtracted.
    let zeros = |bits: u64| bits.wrapping_sub(each(1)) & !bits & each(0x80);
    let word = u64::from_ne_bytes(word);
    zeros(word ^ each(b'~')) | zeros(word ^ each(b'/')) != 0
}

#[cold]
pub(crate) fn push_pointer_escaped(key: &str, out: &mut String) {
    for c in key.chars() {
        match c {
            '~' => out.push_str("~0"),
            '/' => out.push_str("~1"),
            _ => out.push(c),
        }
    }
}

fn needs_quotes(key: &str, is_first: bool) -> bool {
    key.is_empty()
        || (is_first && key.starts_with('/'))
        || key.bytes().any(|byte| matches!(byte, b'.' | b'[' | b']' | ..0x20))
}

fn push_bracketed(open: &str, number: usize, out: &mut String) {
    out.push_str(open);
    out.push_str(itoa::Buffer::new().format(number));
    out.push(']');
}

fn push_quoted(key: &str, out: &mut String) {
    out.push('[');
    crate::wording::push_quoted(out, key, |c| c < ' ');
    out.push(']');
}

impl<'a> From<Key<'a>> for Segment<'a> {
    #[inline]
    fn from(key: Key<'a>) -> Self {
        match key {
            Key::Name(name) => Segment::Key(name),
            Key::Index(index) => Segment::Index(index),
        }
    }
}
