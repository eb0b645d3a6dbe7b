//! Which spellings of a string every YAML reader, of 1.1 or 1.2, takes for that string.

use crate::scalar::decimal;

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
    !(starts_badly || ends_early || text.contains(needs_escape) || has_other_type(text))
}

/// Whether `|` or `>` can hold `text` with no indentation indicator and no kept blank lines.
pub(super) fn can_be_block(text: &str) -> bool {
    !text.is_empty()
        && !text.starts_with([' ', '\t', '\n'])
        && !text.contains(|c| needs_escape(c) && c != '\n' && c != '\t')
        && text.lines().next_back().is_some_and(|last| !last.trim().is_empty())
}

fn has_other_type(text: &str) -> bool {
    const WORDS: [&str; 14] =
        ["", "-", "~", "=", "<<", "null", "true", "false", "y", "n", "yes", "no", "on", "off"];
    WORDS.iter().any(|word| word.eq_ignore_ascii_case(text)) || is_number(text) || is_date(text)
}

fn is_number(text: &str) -> bool {
    if !text.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c)) {
        return false;
    }
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let bare = unsigned.replace(['_', ','], "").to_ascii_lowercase();
    let in_radix = |prefix| {
        bare.strip_prefix(prefix).is_some_and(|rest| rest.chars().all(|c| c.is_ascii_hexdigit()))
    };
    // Without its colons, a number in base 60, such as 22:22, is a decimal one.
    let is_base_60 = || bare.split(['.', ':']).skip(1).take(1).all(|part| part.len() <= 2);
    matches!(&*bare, "." | ".inf" | ".nan")
        || ["0x", "0o", "0b"].into_iter().any(in_radix)
        || decimal(&bare).is_some()
        || (is_base_60() && decimal(&bare.replace(':', "")).is_some())
}

pub(super) fn is_date(text: &str) -> bool {
    let day = text.split(['T', 't', ' ']).next().unwrap_or_default();
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit()).then_some(part.len());
    let mut parts = day.split('-').map(digits);
    matches!(
        std::array::from_fn(|_| parts.next()),
        [Some(Some(4)), Some(Some(1..=2)), Some(Some(1..=2)), None]
    )
}
