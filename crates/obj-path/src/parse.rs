//! The one grammar of path text. Segments are lent to a visitor, so that a lookup allocates nothing.

use smallvec::SmallVec;

use crate::limits::MAX_DEPTH;
use crate::segment::plain_decimal;
use crate::{Error, Segment};

/// Holds a key that had escapes; only one of over 256 bytes goes to the heap.
type Unescaped = SmallVec<[u8; 256]>;

/// A byte offset in the text, and what is wrong there.
type Fault = (usize, &'static str);

#[inline]
pub(crate) fn visit_segments(text: &str, mut visit: impl FnMut(Segment<'_>)) -> Result<(), Error> {
    if text.is_empty() || text == "." {
        return Ok(());
    }
    let is_pointer = text.starts_with('/');
    let mut at = 0;
    for position in 0..MAX_DEPTH {
        let end = if is_pointer {
            pointer_segment(text, at + 1, &mut visit)
        } else {
            dotted_segment(text, at, &mut visit)
        };
        at = end.map_err(|(offset, cause)| Error::in_path(text, offset, position, cause))?;
        if at == text.len() {
            return Ok(());
        }
    }
    Err(Error::too_long())
}

#[inline]
fn find_from(text: &str, start: usize, is_stop: impl Fn(u8) -> bool) -> usize {
    let rest = &text.as_bytes()[start..];
    start + rest.iter().position(|&byte| is_stop(byte)).unwrap_or(rest.len())
}

#[inline]
fn pointer_segment(
    text: &str,
    start: usize,
    visit: &mut impl FnMut(Segment<'_>),
) -> Result<usize, Fault> {
    let end = find_from(text, start, |byte| byte == b'/' || byte == b'~');
    if text.as_bytes().get(end) == Some(&b'~') {
        return escaped_pointer_segment(text, start, visit);
    }
    visit(Segment::Key(&text[start..end]));
    Ok(end)
}

#[cold]
fn escaped_pointer_segment(
    text: &str,
    start: usize,
    visit: &mut dyn FnMut(Segment<'_>),
) -> Result<usize, Fault> {
    let end = find_from(text, start, |byte| byte == b'/');
    let token = &text[start..end];
    if let Some(back) = token.strip_prefix("~-").and_then(from_end) {
        visit(back);
        return Ok(end);
    }
    let mut key = Unescaped::new();
    let mut bytes = token.bytes().enumerate();
    while let Some((offset, byte)) = bytes.next() {
        key.push(match byte {
            b'~' => match bytes.next() {
                Some((_, b'0')) => b'~',
                Some((_, b'1')) => b'/',
                _ => {
                    return Err((
                        start + offset,
                        "in a pointer, write `~` as `~0` and `/` as `~1`",
                    ));
                }
            },
            _ => byte,
        });
    }
    visit(Segment::Key(&String::from_utf8_lossy(&key)));
    Ok(end)
}

#[inline]
fn dotted_segment(
    text: &str,
    at: usize,
    visit: &mut impl FnMut(Segment<'_>),
) -> Result<usize, Fault> {
    let bytes = text.as_bytes();
    let has_dot = bytes[at] == b'.';
    let start = at + usize::from(has_dot);
    if bytes.get(start) == Some(&b'[') {
        return bracketed_segment(text, start + 1, visit);
    }
    if !has_dot && at > 0 {
        return Err((at, "expected `.` or `[` after `]`"));
    }
    let end = find_from(text, start, |byte| matches!(byte, b'.' | b'[' | b']'));
    if bytes.get(end) == Some(&b']') {
        return Err((end, r#"`]` closes nothing; quote a key that holds one, as in ["a]b"]"#));
    }
    visit(Segment::Key(&text[start..end]));
    Ok(end)
}

fn bracketed_segment(
    text: &str,
    start: usize,
    visit: &mut dyn FnMut(Segment<'_>),
) -> Result<usize, Fault> {
    if text[start..].starts_with('"') {
        let (key, end) = quoted_key(text, start)?;
        if !text[end..].starts_with(']') {
            return Err((end, "expected `]` after the quoted key"));
        }
        visit(Segment::Key(&String::from_utf8_lossy(&key)));
        return Ok(end + 1);
    }
    let end = find_from(text, start, |byte| byte == b']');
    if end == text.len() {
        return Err((start - 1, "`[` is never closed"));
    }
    let inner = &text[start..end];
    let segment = match inner.strip_prefix('-') {
        Some("") => Some(Segment::END),
        Some(digits) => from_end(digits),
        None => typed_index(inner).map(Segment::Index),
    };
    visit(segment.ok_or((
        start,
        r#"expected an index such as [0] or [-1], [-] to append, or a quoted key such as ["a.b"]"#,
    ))?);
    Ok(end + 1)
}

fn from_end(digits: &str) -> Option<Segment<'static>> {
    typed_index(digits).map(Segment::FromEnd).filter(|&segment| segment != Segment::END)
}

fn typed_index(digits: &str) -> Option<usize> {
    plain_decimal(digits).and_then(|_| digits.parse().ok())
}

/// Decodes the JSON string that opens at `open`, and gives the offset after it.
fn quoted_key(text: &str, open: usize) -> Result<(Unescaped, usize), Fault> {
    let bytes = text.as_bytes();
    let mut key = Unescaped::new();
    let mut at = open + 1;
    loop {
        let stop = find_from(text, at, |byte| byte == b'"' || byte == b'\\');
        key.extend_from_slice(&bytes[at..stop]);
        match bytes.get(stop) {
            None => return Err((open, "the quoted key is never closed")),
            Some(b'"') => return Ok((key, stop + 1)),
            Some(_) => {
                let (c, len) =
                    json_escape(&text[stop..]).ok_or((stop, "not a valid JSON escape"))?;
                key.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes());
                at = stop + len;
            }
        }
    }
}

/// The character that the escape at the start of `text` stands for, and the escape's length.
fn json_escape(text: &str) -> Option<(char, usize)> {
    let c = match text.as_bytes().get(1)? {
        b'b' => '\x08',
        b'f' => '\x0c',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        &byte @ (b'"' | b'\\' | b'/') => char::from(byte),
        _ => {
            let units = (0..2).map_while(|nth| utf16_escape(text.get(nth * 6..)?));
            let c = char::decode_utf16(units).next()?.ok()?;
            return Some((c, c.len_utf16() * 6));
        }
    };
    Some((c, 2))
}

fn utf16_escape(text: &str) -> Option<u16> {
    let digits = text.strip_prefix("\\u")?.get(..4).filter(|digits| !digits.starts_with('+'))?;
    u16::from_str_radix(digits, 16).ok()
}
