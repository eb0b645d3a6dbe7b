//! Where tokens end, in text whose syntax is already checked.

use crate::scan::{self, Level};

pub(crate) const BOM: &[u8] = "\u{feff}".as_bytes();

#[inline]
pub(crate) fn closer(opener: u8) -> u8 {
    if opener == b'{' { b'}' } else { b']' }
}

#[inline]
pub(crate) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

#[inline]
pub(crate) fn ends_bare_word(byte: u8) -> bool {
    const ENDS: [bool; 256] = {
        let (mut ends, mut rest) = ([false; 256], b" \t\n\r,:[]{}\"/".as_slice());
        while let [byte, tail @ ..] = rest {
            ends[*byte as usize] = true;
            rest = tail;
        }
        ends
    };
    ENDS[usize::from(byte)]
}

#[inline]
pub(crate) fn past_spaces(bytes: &[u8], mut at: usize) -> usize {
    while bytes.get(at).is_some_and(|&byte| is_space(byte)) {
        at += 1;
    }
    at
}

/// Past spacing and comments.
pub(crate) fn past_layout(bytes: &[u8], mut at: usize) -> usize {
    loop {
        at = past_spaces(bytes, at);
        if bytes.get(at) != Some(&b'/') {
            return at;
        }
        at = comment_end(bytes, at).unwrap_or(bytes.len());
    }
}

/// The offset and first byte of the token at or after `at`.
#[inline]
pub(crate) fn next_token(bytes: &[u8], at: usize) -> (usize, u8) {
    let byte = bytes[at];
    if byte > b' ' && byte != b'/' {
        return (at, byte);
    }
    let at = past_layout(bytes, at);
    (at, bytes[at])
}

/// The end of the comment at `at`, before its line break; `None` for an unclosed block comment.
pub(crate) fn comment_end(bytes: &[u8], at: usize) -> Option<usize> {
    let body = bytes.get(at + 2..)?;
    if bytes[at + 1] == b'*' {
        memchr::memmem::find(body, b"*/").map(|len| at + len + 4)
    } else {
        Some(at + 2 + memchr::memchr2(b'\n', b'\r', body).unwrap_or(body.len()))
    }
}

/// The first quote, backslash or control character from `at` on. Eight bytes at a time: most
/// strings end before a call to memchr would have set itself up.
#[inline]
pub(crate) fn plain_run_end(bytes: &[u8], mut at: usize) -> usize {
    const ONES: u64 = u64::from_ne_bytes([1; 8]);
    while let Some(chunk) = bytes.get(at..at + 8).and_then(<[u8]>::first_chunk) {
        let word = u64::from_le_bytes(*chunk);
        // Flipping one bit turns the quote, 0x22, into 0x20: one test then covers it and the controls.
        let quote_or_control = (word ^ (ONES * 0x02)).wrapping_sub(ONES * 0x21);
        let backslash = (word ^ (ONES * u64::from(b'\\'))).wrapping_sub(ONES);
        let stops = (quote_or_control | backslash) & !word & (ONES * 0x80);
        if stops != 0 {
            return at + stops.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    while bytes.get(at).is_some_and(|byte| !matches!(byte, b'"' | b'\\' | ..0x20)) {
        at += 1;
    }
    at
}

/// The end of the string that opens at `at`, and whether it has escapes.
#[inline]
pub(crate) fn string_end(bytes: &[u8], at: usize) -> (usize, bool) {
    let mut stop = plain_run_end(bytes, at + 1);
    let mut has_escapes = false;
    while bytes.get(stop) == Some(&b'\\') {
        has_escapes = true;
        stop = plain_run_end(bytes, stop + 2);
    }
    (stop + 1, has_escapes)
}

#[inline]
pub(crate) fn bare_word_end(bytes: &[u8], mut at: usize) -> usize {
    while bytes.get(at).is_some_and(|&byte| !ends_bare_word(byte)) {
        at += 1;
    }
    at
}

/// The end of the value at `at`, found by reading through it.
#[inline]
pub(crate) fn value_end(bytes: &[u8], at: usize) -> usize {
    match bytes[at] {
        b'"' => string_end(bytes, at).0,
        b'{' | b'[' => scan::container_end(Level::new(), bytes, at)
            .unwrap_or_else(|| container_end(bytes, at + 1)),
        _ => bare_word_end(bytes, at),
    }
}

/// The end of the container that `at` is directly inside, which may hold comments.
fn container_end(bytes: &[u8], mut at: usize) -> usize {
    let mut depth = 1_usize;
    while depth > 0 {
        match bytes[at] {
            b'"' => at = string_end(bytes, at).0,
            b'/' => at = past_layout(bytes, at),
            byte => {
                depth += usize::from(matches!(byte, b'{' | b'['));
                depth -= usize::from(matches!(byte, b'}' | b']'));
                at += 1;
            }
        }
    }
    at
}

#[derive(Default)]
pub(crate) struct Size {
    /// The deepest nesting: 0 for a scalar.
    pub(crate) depth: usize,
    /// Scalars and containers; keys do not count.
    pub(crate) nodes: usize,
}

pub(crate) fn measure(json: &str) -> Size {
    let (mut size, mut depth) = (Size::default(), 0);
    for token in tokens(json) {
        match token[0] {
            b'{' | b'[' => (depth, size.nodes) = (depth + 1, size.nodes + 1),
            b'}' | b']' => depth -= 1,
            b':' => size.nodes -= 1,
            b',' | b'/' => {}
            _ => size.nodes += 1,
        }
        size.depth = size.depth.max(depth);
    }
    size
}

/// The tokens of `json`, comments among them.
#[inline]
pub(crate) fn tokens(json: &str) -> impl Iterator<Item = &[u8]> {
    let (bytes, mut at) = (json.as_bytes(), 0);
    std::iter::from_fn(move || {
        let start = past_spaces(bytes, at);
        at = match bytes.get(start)? {
            b'"' => string_end(bytes, start).0,
            b'/' => comment_end(bytes, start)?,
            b'{' | b'[' | b'}' | b']' | b',' | b':' => start + 1,
            _ => bare_word_end(bytes, start + 1),
        };
        Some(&bytes[start..at])
    })
}

/// What a quoted string stands for. Half a surrogate pair is kept, as bytes that are not UTF-8,
/// so that such keys can still be told apart.
#[cold]
pub(crate) fn unescape_bytes(quoted: &[u8]) -> Vec<u8> {
    struct Bytes;
    impl serde::de::Visitor<'_> for Bytes {
        type Value = Vec<u8>;

        fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("a string")
        }

        fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Vec<u8>, E> {
            Ok(bytes.to_vec())
        }
    }
    let mut deserializer = serde_json::Deserializer::from_slice(quoted);
    serde::Deserializer::deserialize_bytes(&mut deserializer, Bytes)
        .unwrap_or_else(|_| quoted.to_vec())
}
