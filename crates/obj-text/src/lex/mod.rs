//! Where tokens end, in text whose syntax is already checked.

pub(crate) mod glance;

pub(crate) use obj_path::internal::unescape_bytes;
use obj_path::view::Str;
pub(crate) use obj_tree::json_tokens::ends_bare_word;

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
pub(crate) fn past_spaces(bytes: &[u8], mut at: usize) -> usize {
    while bytes.get(at).is_some_and(|&byte| is_space(byte)) {
        at += 1;
    }
    at
}

/// The next bytes, for a [`glance`]. Unoptimized, a loop over single bytes is many times faster.
#[inline]
fn ahead<const N: usize>(bytes: &[u8], at: usize) -> Option<&[u8; N]> {
    if cfg!(debug_assertions) { None } else { bytes.get(at..)?.first_chunk() }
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
    let near = ahead(bytes, at).and_then(glance::visible).map(|offset| at + offset);
    match near.map(|near| (near, bytes[near])) {
        Some(token) if token.1 != b'/' => token,
        _ => far_token(bytes, at),
    }
}

#[inline(never)]
fn far_token(bytes: &[u8], mut at: usize) -> (usize, u8) {
    while ahead(bytes, at).is_some_and(|next| glance::visible(next).is_none()) {
        at += 32;
    }
    let near = ahead(bytes, at).and_then(glance::visible).unwrap_or(0);
    let at = past_layout(bytes, at + near);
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

/// The first quote, backslash or control character from `at` on.
#[inline]
pub(crate) fn plain_run_end(bytes: &[u8], at: usize) -> usize {
    let near = ahead(bytes, at).and_then(glance::string_stop);
    near.map_or_else(|| long_run_end(bytes, at), |offset| at + offset)
}

#[inline(never)]
fn long_run_end(bytes: &[u8], mut at: usize) -> usize {
    while let Some(next) = ahead(bytes, at) {
        match glance::string_stop(next) {
            Some(offset) => return at + offset,
            None => at += next.len(),
        }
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

/// [`bare_word_end`] for a scalar in a container, where fewer bytes can follow.
#[inline]
pub(crate) fn scalar_end(bytes: &[u8], at: usize) -> usize {
    let near = ahead(bytes, at).and_then(glance::scalar_stop);
    near.map_or_else(|| bare_word_end(bytes, at), |offset| at + offset)
}

/// The end of the container that opens at `at`, if one look finds it.
#[inline]
pub(crate) fn near_end(bytes: &[u8], at: usize) -> Option<usize> {
    Some(at + 2 + glance::near_closer(ahead(bytes, at + 1)?)?)
}

/// The end of the container that `at` is directly inside, which may hold comments.
pub(crate) fn rest_end(bytes: &[u8], mut at: usize) -> usize {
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

/// What the string `quoted` stands for.
#[inline]
pub(crate) fn unquote(quoted: &str, has_escapes: bool) -> Str<'_> {
    if has_escapes {
        Str::from_unescaped(unescape_bytes(quoted.as_bytes()))
    } else {
        quoted[1..quoted.len() - 1].into()
    }
}

#[inline]
pub(crate) fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Back over the spaces and tabs before `at`.
#[inline]
pub(crate) fn blanks_start(bytes: &[u8], at: usize) -> usize {
    at - bytes[..at].iter().rev().take_while(|byte| matches!(byte, b' ' | b'\t')).count()
}

/// On over the spaces and tabs from `at`.
#[inline]
pub(crate) fn blanks_end(bytes: &[u8], at: usize) -> usize {
    at + bytes[at..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count()
}

/// [`tokens`], as text.
pub(crate) fn text_tokens(json: &str) -> impl Iterator<Item = &str> {
    tokens(json).map(|token| &json[offset_in(json, token)..][..token.len()])
}

/// Where `part` lies in `whole`.
pub(crate) fn offset_in(whole: &str, part: impl AsRef<[u8]>) -> usize {
    part.as_ref().as_ptr().addr() - whole.as_ptr().addr()
}
