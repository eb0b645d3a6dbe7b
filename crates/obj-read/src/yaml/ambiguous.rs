//! The plain YAML scalars that readers of 1.1 and of 1.2 take differently.

use obj_tree::has_leading_zero;

use crate::number::decimal;

/// Whether a common reader takes `text`, without quotes, for something other than a string.
pub(super) fn is_read_as_other_type(text: &str) -> bool {
    const WORDS: [&str; 14] =
        ["", "-", "~", "=", "<<", "null", "true", "false", "y", "n", "yes", "no", "on", "off"];
    (text.len() <= 5 && WORDS.iter().any(|word| word.eq_ignore_ascii_case(text)))
        || (text.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
            && (is_number(text) || is_date(text)))
}

/// Whether a common reader takes this number of YAML 1.2 for another, or for a string.
pub(super) fn is_read_as_other_number(text: &str) -> bool {
    let lacks_point_or_sign =
        |(mantissa, power): (&str, &str)| !mantissa.contains('.') || !power.starts_with(['-', '+']);
    has_leading_zero(text)
        || text.starts_with("0o")
        || (!text.starts_with("0x") && text.split_once(['e', 'E']).is_some_and(lacks_point_or_sign))
}

fn is_number(text: &str) -> bool {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let bare = unsigned.replace(['_', ','], "").to_ascii_lowercase();
    // Go's reader hands all after the prefix to a parser that takes a sign.
    let in_radix = |prefix| {
        let digits = bare.strip_prefix(prefix).map(|rest| rest.trim_start_matches(['-', '+']));
        digits.is_some_and(|digits| digits.chars().all(|c| c.is_ascii_hexdigit()))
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

pub(super) fn is_not_finite(text: &str) -> bool {
    matches!(text.strip_prefix(['-', '+']).unwrap_or(text), ".inf" | ".Inf" | ".INF")
        || matches!(text, ".nan" | ".NaN" | ".NAN")
}
