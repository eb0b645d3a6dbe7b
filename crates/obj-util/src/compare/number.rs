//! Numbers by their exact value, with or without serde_json's `arbitrary_precision`.

use obj_path::internal::Decimal;
use serde_json::{Number, Value};

/// Whether a `Number` holds its text, as it does under `arbitrary_precision`. Otherwise it is an
/// integer or a float, and has nothing to drop.
const HOLDS_TEXT: bool = std::mem::needs_drop::<Number>();

/// The same for two numbers exactly when their values are.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Exact {
    Integer(i128),
    /// The bits of a float that is no `i128`.
    Float(u64),
    Decimal(Option<Decimal>),
}

impl Exact {
    pub(super) fn of(number: &Number) -> Self {
        if HOLDS_TEXT {
            return Exact::Decimal(Decimal::parse(&number.to_string()));
        }
        if let Some(integer) = number.as_i128() {
            return Exact::Integer(integer);
        }
        let float = number.as_f64().unwrap_or(f64::NAN);
        if float.fract() == 0.0 && float.abs() < i128::MAX as f64 {
            Exact::Integer(float as i128)
        } else {
            Exact::Float(float.to_bits())
        }
    }
}

#[inline]
pub(super) fn same_number(left: &Number, right: &Number) -> bool {
    left == right || same_value(left, right)
}

#[cold]
fn same_value(left: &Number, right: &Number) -> bool {
    Exact::of(left) == Exact::of(right)
}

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
