//! Which spellings of a string every YAML reader, of 1.1 or 1.2, takes for that string.

use crate::yaml::ambiguous::is_read_as_other_type;

/// Whether `c` may stand only as an escape. YAML 1.1 breaks lines at U+2028 and U+2029.
pub(super) fn needs_escape(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

pub(super) fn can_be_plain(text: &str, in_flow: bool) -> bool {
    let starts_badly = text.starts_with(|c| " ?:,[]{}#&*!|>'\"%@`".contains(c))
        || ["- ", "---", "..."].iter().any(|start| text.starts_with(start));
    let ends_early = text.ends_with([' ', ':'])
        || text.contains(": ")
        || text.contains(" #")
        || (in_flow
            && (text.contains([',', '[', ']', '{', '}', '?', ':']) || text.ends_with(" -")));
    !(starts_badly || ends_early || text.contains(needs_escape) || is_read_as_other_type(text))
}

/// Whether `|` or `>` can hold `text` with no indentation indicator and no kept blank lines.
pub(super) fn can_be_block(text: &str) -> bool {
    !text.is_empty()
        && !text.starts_with([' ', '\t', '\n'])
        && !text.contains(|c| needs_escape(c) && c != '\n' && c != '\t')
        && text.lines().next_back().is_some_and(|last| !last.trim().is_empty())
}

/// Whether a scalar that is written as `text` means the same on one line of another container.
pub(super) fn is_portable(text: &str, in_flow: bool) -> bool {
    let is_cut_short = || text.contains([',', '[', ']', '{', '}']) || text.ends_with(" -");
    let needs_lines = text.contains(['\n', '\r'])
        || ["|", ">", "---", "..."].iter().any(|start| text.starts_with(start));
    !(needs_lines || (in_flow && !text.starts_with(['"', '\'']) && is_cut_short()))
}
