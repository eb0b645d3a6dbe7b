//! Comparisons.

use std::cmp::Ordering;

use obj_path::internal::Size;
use obj_path::view::{Content, Kind, NodeView, Number, Str};

use super::{Flow, Run};
use crate::syntax::{Comparison, Literal, Numeral};

/// The value of an operand.
#[derive(Clone, Copy)]
pub(super) enum Datum<'r, N> {
    /// What a query with no match gives. It equals only itself.
    Nothing,
    Node(N),
    Null,
    Bool(bool),
    Numeral(&'r Numeral),
    String(&'r Str<'r>),
    Count(usize),
}

impl<'a, N: NodeView<'a>> Run<'a, N> {
    #[inline]
    pub(super) fn compare(
        &self,
        left: Datum<'_, N>,
        comparison: Comparison,
        right: Datum<'_, N>,
    ) -> Flow<bool> {
        let order = match (left, right) {
            (Datum::Node(left), Datum::Node(right)) => {
                self.spend(|| Size::of(left).nodes)?;
                order_of_nodes(left, right)
            }
            (Datum::Node(left), right) => order_of_node(left, right),
            (left, Datum::Node(right)) => order_of_node(right, left).map(Ordering::reverse),
            _ => order_of_scalars(left, right),
        };
        Ok(comparison.holds(order))
    }
}

impl Comparison {
    #[inline]
    pub(super) fn holds(self, order: Option<Ordering>) -> bool {
        match self {
            Comparison::Equal => order.is_some_and(Ordering::is_eq),
            Comparison::NotEqual => !order.is_some_and(Ordering::is_eq),
            Comparison::Less => order.is_some_and(Ordering::is_lt),
            Comparison::LessOrEqual => order.is_some_and(Ordering::is_le),
            Comparison::Greater => order.is_some_and(Ordering::is_gt),
            Comparison::GreaterOrEqual => order.is_some_and(Ordering::is_ge),
        }
    }
}

impl<'r, N> From<&'r Literal> for Datum<'r, N> {
    #[inline]
    fn from(literal: &'r Literal) -> Self {
        match literal {
            Literal::Null => Datum::Null,
            Literal::Bool(flag) => Datum::Bool(*flag),
            Literal::Number(numeral) => Datum::Numeral(numeral),
            Literal::String(text) => Datum::String(text),
        }
    }
}

/// Only numbers and strings have an order. Other values are equal, or have none.
#[inline]
fn equal_if(is_equal: bool) -> Option<Ordering> {
    is_equal.then_some(Ordering::Equal)
}

#[inline(never)]
fn order_of_nodes<'a, N: NodeView<'a>>(left: N, right: N) -> Option<Ordering> {
    if left.kind() != right.kind() {
        return None;
    }
    match (left.content(), right.content()) {
        (Content::Number(left), Content::Number(right)) => left.partial_cmp(&right),
        (Content::String(left), Content::String(right)) => Some(left.cmp(&right)),
        _ => equal_if(obj_util::same_value(left, right)),
    }
}

#[inline]
pub(super) fn order_of_node<'a, N: NodeView<'a>>(
    node: N,
    scalar: Datum<'_, N>,
) -> Option<Ordering> {
    if matches!(node.kind(), Kind::Array | Kind::Object) {
        return None;
    }
    match (node.content(), scalar) {
        (Content::String(left), Datum::String(right)) => {
            Some(left.as_bytes().cmp(right.as_bytes()))
        }
        (Content::Number(left), Datum::Numeral(right)) => order_of_number(left, right),
        (Content::Number(left), Datum::Count(right)) => order_with_count(left, right),
        (Content::Bool(left), Datum::Bool(right)) => equal_if(left == right),
        (Content::Null, Datum::Null) => equal_if(true),
        _ => None,
    }
}

#[inline]
fn order_of_scalars<N>(left: Datum<'_, N>, right: Datum<'_, N>) -> Option<Ordering> {
    match (left, right) {
        (Datum::Count(left), Datum::Count(right)) => Some(left.cmp(&right)),
        (Datum::Count(left), Datum::Numeral(right)) => order_of_count(left, right),
        (Datum::Numeral(left), Datum::Count(right)) => {
            order_of_count(right, left).map(Ordering::reverse)
        }
        (Datum::Numeral(left), Datum::Numeral(right)) => left.exact().partial_cmp(&right.exact()),
        (Datum::String(left), Datum::String(right)) => Some(left.as_bytes().cmp(right.as_bytes())),
        (Datum::Bool(left), Datum::Bool(right)) => equal_if(left == right),
        (Datum::Null, Datum::Null) | (Datum::Nothing, Datum::Nothing) => equal_if(true),
        _ => None,
    }
}

#[inline]
fn order_of_number(number: Number<'_>, numeral: &Numeral) -> Option<Ordering> {
    if numeral.is_small_integer && number.as_str().is_none() {
        return number.to_number()?.as_f64()?.partial_cmp(&numeral.nearest);
    }
    order_by_floats(number, numeral)
}

/// Floats settle it unless they are so close that rounding could have changed their order.
fn order_by_floats(number: Number<'_>, numeral: &Numeral) -> Option<Ordering> {
    let float = match number.as_str() {
        Some(text) => match whole_part(text) {
            Some((whole, false)) if numeral.is_small_integer => {
                return whole.partial_cmp(&numeral.nearest);
            }
            Some((whole, _)) if (whole - numeral.nearest).abs() > 1.5 => Some(whole),
            _ => text.parse().ok(),
        },
        None => number.to_number().and_then(|number| number.as_f64()),
    };
    let doubt = numeral.nearest.abs() * 1e-14 + f64::MIN_POSITIVE;
    match float {
        Some(float) if (float - numeral.nearest).abs() > doubt => {
            float.partial_cmp(&numeral.nearest)
        }
        _ => number.partial_cmp(&numeral.exact()),
    }
}

/// The integer part of a short number with no exponent, and whether a fraction follows.
#[inline]
fn whole_part(text: &str) -> Option<(f64, bool)> {
    let digits = text.strip_prefix('-').unwrap_or(text).as_bytes();
    let (mut whole, mut rest) = (0_u64, digits);
    while let [digit @ b'0'..=b'9', tail @ ..] = rest {
        (whole, rest) = (whole.wrapping_mul(10).wrapping_add(u64::from(digit - b'0')), tail);
    }
    let is_short = digits.len() - rest.len() < f64::DIGITS as usize;
    let sign = if digits.len() < text.len() { -1.0 } else { 1.0 };
    (is_short && rest.iter().all(|&byte| byte <= b'9'))
        .then_some((sign * whole as i64 as f64, !rest.is_empty()))
}

#[inline]
fn order_of_count(count: usize, numeral: &Numeral) -> Option<Ordering> {
    match numeral.is_small_integer {
        true => (count as f64).partial_cmp(&numeral.nearest),
        false => order_with_count(numeral.exact(), count).map(Ordering::reverse),
    }
}

fn order_with_count(number: Number<'_>, count: usize) -> Option<Ordering> {
    number.partial_cmp(&Number::from(&serde_json::Number::from(count)))
}

impl Numeral {
    fn exact(&self) -> Number<'_> {
        Number::from_checked(&self.text)
    }
}
