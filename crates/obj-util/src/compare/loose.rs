//! JavaScript's conversions to a number.

use obj_path::internal::Decimal;
use serde_json::Value;

/// Whether two scalars of different types convert to the same number, as for JavaScript's `==`.
pub(super) fn same_when_coerced(left: &Value, right: &Value) -> bool {
    std::mem::discriminant(left) != std::mem::discriminant(right)
        && coerce(left).is_some_and(|left| Some(left) == coerce(right))
}

fn coerce(value: &Value) -> Option<Decimal> {
    match value {
        Value::Bool(flag) => Decimal::parse(if *flag { "1" } else { "0" }),
        Value::Number(number) => Decimal::parse(&number.to_string()),
        Value::String(text) => coerce_text(text.trim_matches(is_javascript_space)),
        _ => None,
    }
}

fn coerce_text(text: &str) -> Option<Decimal> {
    let radix = match text.as_bytes() {
        [] => return Some(Decimal::default()),
        [_, _, b'+', ..] => return Decimal::parse(text),
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'b' | b'B', ..] => 2,
        _ => return Decimal::parse(text),
    };
    Decimal::parse(&u128::from_str_radix(&text[2..], radix).ok()?.to_string())
}

fn is_javascript_space(c: char) -> bool {
    c == '\u{feff}' || (c.is_whitespace() && c != '\u{85}')
}
