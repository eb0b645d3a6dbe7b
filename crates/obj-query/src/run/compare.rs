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
    Number(&'r Numeral),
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
            Literal::Number(numeral) => Datum::Number(numeral),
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
        (Content::Number(left), Datum::Number(right)) => left.partial_cmp(&right.like(left)),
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
        (Datum::Number(left), Datum::Count(right)) => order_with_count(left.exact(), right),
        (Datum::Count(left), Datum::Number(right)) => {
            order_with_count(right.exact(), left).map(Ordering::reverse)
        }
        (Datum::Number(left), Datum::Number(right)) => left.exact().partial_cmp(&right.exact()),
        (Datum::String(left), Datum::String(right)) => Some(left.as_bytes().cmp(right.as_bytes())),
        (Datum::Bool(left), Datum::Bool(right)) => equal_if(left == right),
        (Datum::Null, Datum::Null) | (Datum::Nothing, Datum::Nothing) => equal_if(true),
        _ => None,
    }
}

fn order_with_count(number: Number<'_>, count: usize) -> Option<Ordering> {
    number.partial_cmp(&Number::from(&serde_json::Number::from(count)))
}
