//! Documents and queries over so few keys and values that they often meet.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

pub(crate) fn document() -> impl Strategy<Value = Value> {
    let scalars = json!([null, true, false, 0, 1, 2, -1, 1.5, "", "a", "ab", "b", "x".repeat(300)]);
    let scalar = select(scalars.as_array().unwrap().clone());
    let container = |inner: BoxedStrategy<Value>| {
        let members = vec((select(vec!["a", "b", "c", "0"]), inner.clone()), 0..4);
        prop_oneof![vec(inner, 0..5).prop_map(Value::from), members.prop_map(Value::from_iter)]
    };
    container(scalar.prop_recursive(4, 48, 4, container).boxed())
}

fn one_of(words: &'static str) -> impl Strategy<Value = String> + Clone {
    select(words.split(' ').collect::<Vec<_>>()).prop_map(String::from)
}

fn segments(test: BoxedStrategy<String>) -> BoxedStrategy<String> {
    let selector = prop_oneof![
        2 => one_of("* * 'a' 'b' '0' 0 1 -1 1: :2 -2: ::2 ::-1 2:0:-1 -1::-2"),
        1 => test.prop_map(|test| format!("?{test}")),
    ];
    let brackets = (one_of(" .."), vec(selector, 1..3))
        .prop_map(|(dots, selectors)| format!("{dots}[{}]", selectors.join(", ")));
    vec(prop_oneof![one_of(".a .b .* ..a ..b ..*"), brackets], 1..3)
        .prop_map(|it| it.concat())
        .boxed()
}

fn test(signs: &'static str) -> BoxedStrategy<String> {
    let operand = prop_oneof![
        one_of("@ @ @.a @.b @[0] @[1].a $.a $[0]"),
        one_of("0 1 1.0 1.5 'a' 'ab' null true length(@) length($) count(@.*) value(@..a)"),
    ];
    let comparison = (operand.clone(), one_of(signs), operand)
        .prop_map(|(left, sign, right)| format!("{left} {sign} {right}"));
    let simple = one_of("@.a !@[0] @.* $..c match(@,'a.?') search(@,'[b-c]') search(@.a,'a')");
    prop_oneof![3 => comparison, 1 => simple]
        .prop_recursive(2, 6, 2, |inner| {
            prop_oneof![
                (inner.clone(), one_of("&& ||"), inner.clone())
                    .prop_map(|(left, sign, right)| format!("{left} {sign} {right}")),
                inner.clone().prop_map(|test| format!("!({test})")),
                (one_of("@ $"), segments(inner)).prop_map(|(start, rest)| start + &rest),
            ]
        })
        .boxed()
}

pub(crate) fn query() -> impl Strategy<Value = String> {
    query_with("== != < <= > >=")
}

pub(crate) fn query_with(signs: &'static str) -> impl Strategy<Value = String> {
    segments(test(signs)).prop_map(|segments| format!("${segments}"))
}
