//! Parts of messages, and quoting.

use std::fmt::Write;

use crate::Path;

/// The place at `path`, as a message names it. Of a very long path, only the start is shown.
pub fn place(path: &Path) -> String {
    const LONGEST: usize = 32;
    const SHOWN: usize = 12;
    let (shown, rest) = if path.len() > LONGEST { (SHOWN, "...") } else { (LONGEST, "") };
    let start = printable(&Path::from_iter(path.segments().take(shown)).to_string());
    if path.is_empty() { "the root".into() } else { format!("`{start}{rest}`") }
}

/// A user's text with no control character, which a terminal would obey.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

/// Writes `text` in double quotes, with the escapes that JSON, YAML and TOML have in common.
/// `needs_escape` may pick only characters below U+10000.
pub fn push_quoted(out: &mut String, text: &str, needs_escape: impl Fn(char) -> bool) {
    out.push('"');
    push_escaped(out, text, needs_escape);
    out.push('"');
}

/// What [`push_quoted`] writes between the quotes.
pub fn push_escaped(out: &mut String, text: &str, needs_escape: impl Fn(char) -> bool) {
    let is_plain = |byte: u8| (b' '..0x7F).contains(&byte) & (byte != b'"') & (byte != b'\\');
    // With no early exit, this runs in vectors.
    if text.bytes().fold(true, |all, byte| all & is_plain(byte)) {
        return out.push_str(text);
    }
    for c in text.chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            _ if needs_escape(c) => _ = write!(out, "\\u{:04x}", u32::from(c)),
            _ => out.push(c),
        }
    }
}
