use std::borrow::Cow;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use crate::wording::push_escaped;

/// A JSON string or key, unescaped. It compares by its bytes, which is the order of code points.
///
/// JSON text may hold half a surrogate pair, as in `"\ud83c"`, and a `str` may not. Such a string
/// still differs from every other, but has no [`as_str`](Self::as_str).
///
/// ```
/// let key = obj_path::view::Str::from("port");
/// assert_eq!(key.as_str(), Some("port"));
/// ```
#[derive(Clone, Debug)]
pub struct Str<'a>(Repr<'a>);

#[derive(Clone, Debug)]
enum Repr<'a> {
    Borrowed(&'a str),
    Unescaped(Box<[u8]>),
}

impl<'a> Str<'a> {
    /// From bytes in which a surrogate is encoded as if it were a character.
    #[doc(hidden)]
    pub fn from_unescaped(bytes: Vec<u8>) -> Self {
        Str(Repr::Unescaped(bytes.into()))
    }

    /// From a string that is known to be JSON, with its quotes.
    #[doc(hidden)]
    #[inline]
    pub fn from_json(quoted: &'a str) -> Self {
        let inside = &quoted[1..quoted.len() - 1];
        match inside.contains('\\') {
            true => Str::from_unescaped(unescape_bytes(quoted.as_bytes())),
            false => inside.into(),
        }
    }

    /// Appends the string as JSON.
    #[doc(hidden)]
    pub fn push_json(&self, out: &mut String) {
        let mut rest = self.as_bytes();
        out.push('"');
        while !rest.is_empty() {
            let text = rest.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            push_escaped(out, text, |c| c < ' ');
            rest = &rest[text.len()..];
            if let [_, high, low, after @ ..] = rest {
                let unit = 0xD000 | u16::from(high & 0x3F) << 6 | u16::from(low & 0x3F);
                out.push_str(&format!("\\u{unit:04x}"));
                rest = after;
            }
        }
        out.push('"');
    }

    /// The same string, borrowed from this one where it can be.
    #[doc(hidden)]
    pub fn borrowed(&self) -> Str<'_> {
        self.as_str().map_or_else(|| self.clone(), Str::from)
    }

    /// The bytes, which are UTF-8 unless there is half a surrogate pair.
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        match &self.0 {
            Repr::Borrowed(text) => text.as_bytes(),
            Repr::Unescaped(bytes) => bytes,
        }
    }

    /// The text; `None` if there is half a surrogate pair.
    #[inline]
    pub fn as_str(&self) -> Option<&str> {
        match &self.0 {
            Repr::Borrowed(text) => Some(text),
            Repr::Unescaped(bytes) => str::from_utf8(bytes).ok(),
        }
    }

    /// [`as_str`](Self::as_str), for as long as the tree lives.
    #[inline]
    pub fn into_str(self) -> Option<Cow<'a, str>> {
        match self.0 {
            Repr::Borrowed(text) => Some(Cow::Borrowed(text)),
            Repr::Unescaped(bytes) => String::from_utf8(bytes.into()).ok().map(Cow::Owned),
        }
    }

    /// The text, with U+FFFD for the bytes of half a surrogate pair.
    #[inline]
    pub fn to_string_lossy(&self) -> Cow<'_, str> {
        self.as_str().map_or_else(|| String::from_utf8_lossy(self.as_bytes()), Cow::Borrowed)
    }
}

/// What a quoted string stands for. Half a surrogate pair is kept, as bytes that are not UTF-8,
/// so that such keys can still be told apart.
#[cold]
pub fn unescape_bytes(quoted: &[u8]) -> Vec<u8> {
    struct Bytes;
    impl serde_core::de::Visitor<'_> for Bytes {
        type Value = Vec<u8>;

        fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("a string")
        }

        fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Vec<u8>, E> {
            Ok(bytes.to_vec())
        }
    }
    let mut deserializer = serde_json::Deserializer::from_slice(quoted);
    serde_core::Deserializer::deserialize_bytes(&mut deserializer, Bytes)
        .unwrap_or_else(|_| quoted.to_vec())
}

impl<'a> From<&'a str> for Str<'a> {
    #[inline]
    fn from(text: &'a str) -> Self {
        Str(Repr::Borrowed(text))
    }
}

impl PartialEq<Str<'_>> for Str<'_> {
    #[inline]
    fn eq(&self, other: &Str<'_>) -> bool {
        self.as_bytes() == other.as_bytes()
    }
}

impl Eq for Str<'_> {}

impl PartialOrd for Str<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Str<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_bytes().cmp(other.as_bytes())
    }
}

impl Hash for Str<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_bytes().hash(state);
    }
}
