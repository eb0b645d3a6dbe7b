use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;

use super::decimal::Decimal;

/// Whether a `serde_json::Number` holds its text, as it does under `arbitrary_precision`.
/// Otherwise it is an integer or a float, and has nothing to drop.
const HOLDS_TEXT: bool = std::mem::needs_drop::<serde_json::Number>();

/// A JSON number of any length. It compares exactly, by value; `Display` gives its spelling.
///
/// Without `arbitrary_precision`, serde_json rounds what it reads to a float. Such a float equals
/// every text that serde_json would read as it.
///
/// ```
/// use obj_path::view::Number;
///
/// let (one, float, next) = (1.into(), "1.0".parse()?, 2.into());
/// assert!(Number::from(&one) == Number::from(&float));
/// assert!(Number::from(&float) < Number::from(&next));
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Number<'a>(Repr<'a>);

#[derive(Clone, Copy, Debug)]
enum Repr<'a> {
    Text(&'a str),
    Binary(&'a serde_json::Number),
}

impl<'a> Number<'a> {
    /// From text that is known to be a JSON number.
    #[doc(hidden)]
    #[inline]
    pub fn from_checked(text: &'a str) -> Self {
        Number(Repr::Text(text))
    }

    /// The number for a `Value`; `None` if it is too large for serde_json.
    #[inline]
    pub fn to_number(self) -> Option<serde_json::Number> {
        match self.0 {
            Repr::Text(text) => text.parse().ok(),
            Repr::Binary(number) => Some(number.clone()),
        }
    }

    /// The spelling, if the number is held as text.
    #[inline]
    pub fn as_str(self) -> Option<&'a str> {
        match self.0 {
            Repr::Text(text) => Some(text),
            Repr::Binary(_) => None,
        }
    }

    /// The value in decimal. A float that a 64-bit integer could equal gets every digit.
    pub(crate) fn exact_text(self) -> Cow<'a, str> {
        match self.0 {
            Repr::Text(text) => text.into(),
            Repr::Binary(number) => match number.as_f64().filter(|_| number.is_f64()) {
                Some(float) if float.fract() == 0.0 && float.abs() <= u64::MAX as f64 => {
                    format!("{float:.0}").into()
                }
                _ => number.to_string().into(),
            },
        }
    }

    fn compare(self, other: Number<'_>) -> Ordering {
        match (self.0, other.0) {
            (Repr::Binary(left), Repr::Binary(right)) => {
                // Rounding keeps the order, so floats that differ settle it.
                match left.as_f64().partial_cmp(&right.as_f64()) {
                    Some(order) if order.is_ne() || left == right => return order,
                    _ => {}
                }
            }
            (Repr::Binary(left), Repr::Text(right)) => {
                if let Ok(right) = right.parse::<serde_json::Number>()
                    && (left.is_f64() || !right.is_f64())
                {
                    return self.compare(Number(Repr::Binary(&right)));
                }
            }
            (Repr::Text(_), Repr::Binary(_)) => return other.compare(self).reverse(),
            (Repr::Text(left), Repr::Text(right)) => {
                match left.parse::<f64>().ok().partial_cmp(&right.parse().ok()) {
                    Some(order) if order.is_ne() || left == right => return order,
                    _ => {}
                }
            }
        }
        Decimal::parse(&self.exact_text()).cmp(&Decimal::parse(&other.exact_text()))
    }
}

impl<'a> From<&'a serde_json::Number> for Number<'a> {
    #[inline]
    fn from(number: &'a serde_json::Number) -> Self {
        // `Number::as_str` exists only under `arbitrary_precision`, and then wins over this method.
        #[allow(dead_code)]
        trait WithoutText {
            fn as_str(&self) -> &str {
                ""
            }
        }
        impl WithoutText for serde_json::Number {}
        Number(if HOLDS_TEXT { Repr::Text(number.as_str()) } else { Repr::Binary(number) })
    }
}

impl PartialEq<Number<'_>> for Number<'_> {
    #[inline]
    fn eq(&self, other: &Number<'_>) -> bool {
        match (self.0, other.0) {
            (Repr::Text(left), Repr::Text(right)) if left == right => true,
            (Repr::Binary(left), Repr::Binary(right)) if left == right => true,
            _ => self.compare(*other).is_eq(),
        }
    }
}

impl PartialOrd<Number<'_>> for Number<'_> {
    #[inline]
    fn partial_cmp(&self, other: &Number<'_>) -> Option<Ordering> {
        Some(self.compare(*other))
    }
}

impl fmt::Display for Number<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Repr::Text(text) => f.write_str(text),
            Repr::Binary(number) => number.fmt(f),
        }
    }
}
