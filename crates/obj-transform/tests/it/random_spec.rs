//! Random specs in their JSON form, and documents for them. Needs only proptest and serde_json.
//!
//! Both draw their keys from one small set, so that rules hit, overlap and collide.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Map, Value, json};

const KEYS: &[&str] = &["a", "b", "c", "ab", "0", "1", "$d", "é\"\n"];
const PATHS: &[&str] = &["", "a", "b", "a.b", "/c/0", "[0]", "[-1]", "ab[1].a", "$d"];
const GLOBS: &[&str] = &["*", "a*", "?", "!a", "{b,c}", "[01]"];
const REGEXES: &[&str] = &["a", "^b", "b$", "^[0-9]$"];

/// A document with a container at the top.
pub(crate) fn document() -> impl Strategy<Value = Value> {
    container(value(3))
}

/// A spec that compiles. It may still fail on a document, by a collision or by nesting.
pub(crate) fn spec() -> impl Strategy<Value = Value> {
    let rule = actions().prop_recursive(3, 16, 3, |rule| {
        (actions(), children(rule)).prop_map(|(mut actions, children)| {
            actions.extend(children);
            actions
        })
    });
    children(rule.boxed()).prop_map(|top| {
        let mut spec = Value::Object(top);
        let original = spec.clone();
        mend_mirrors(&mut spec, &original);
        spec
    })
}

fn value(depth: u32) -> BoxedStrategy<Value> {
    let plain = [json!(null), json!(true), json!(false), json!(0), json!(-7), json!(1.5)];
    let numbers = [json!(u64::MAX), json!(i64::MIN), json!(-0.25), json!(1e100), json!(2.5e-7)];
    let strings =
        ["", "s\\", "\"\n\t\u{1}", "é森😀", "1", "null", "}],:{[", "a, \"b\": 1"].map(Value::from);
    select([&plain[..], &numbers, &strings].concat())
        .prop_recursive(depth, 40, 4, container)
        .boxed()
}

fn container(inner: BoxedStrategy<Value>) -> impl Strategy<Value = Value> {
    prop_oneof![
        1 => vec(inner.clone(), 0..4).prop_map(Value::Array),
        3 => object(KEYS, inner, 0..7).prop_map(Value::Object),
    ]
}

fn object(
    keys: &'static [&'static str],
    values: impl Strategy<Value = Value>,
    len: std::ops::Range<usize>,
) -> impl Strategy<Value = Map<String, Value>> {
    vec((select(keys).prop_map(str::to_owned), values), len).prop_map(Map::from_iter)
}

fn actions() -> impl Strategy<Value = Map<String, Value>> {
    let source = prop_oneof![
        value(2).prop_map(|value| ("$value", value)),
        select(PATHS).prop_map(|path| ("$root", json!(path))),
        select(PATHS).prop_map(|path| ("$data", json!(path))),
    ];
    let other = prop_oneof![
        2 => select(KEYS).prop_map(|name| ("$rename", json!(name))),
        2 => select(&["x", "y", "z"][..]).prop_map(|name| ("$rename", json!(name))),
        3 => prop::bool::weighted(0.7).prop_map(|remove| ("$remove", json!(remove))),
        2 => Just(("$ensure", json!(true))),
        2 => value(1).prop_map(|value| ("$default", value)),
        3 => select(&["", "a", "b", "a.b"][..]).prop_map(|path| ("$mirror", json!(path))),
    ];
    (prop::option::weighted(0.2, source), vec(other, 0..3)).prop_map(|(source, others)| {
        source.into_iter().chain(others).map(|(word, value)| (word.to_owned(), value)).collect()
    })
}

fn children(rule: BoxedStrategy<Map<String, Value>>) -> impl Strategy<Value = Map<String, Value>> {
    let rule = rule.prop_map(Value::Object);
    let escape = |key: &str| if key.starts_with('$') { format!("${key}") } else { key.to_owned() };
    let member = prop_oneof![
        6 => (select(KEYS).prop_map(escape), rule.clone()),
        2 => object(GLOBS, rule.clone(), 1..3).prop_map(|group| ("$glob".into(), group.into())),
        1 => object(REGEXES, rule, 1..3).prop_map(|group| ("$match".into(), group.into())),
    ];
    vec(member, 1..5).prop_map(Map::from_iter)
}

/// Points a mirror at the whole spec if it names no rule, or if its chain of mirrors never ends.
fn mend_mirrors(rule: &mut Value, spec: &Value) {
    let Value::Object(members) = rule else { return };
    for (key, member) in members {
        match key.as_str() {
            "$value" | "$default" => {}
            "$mirror" if !chain_ends(member, spec) => *member = json!(""),
            _ => mend_mirrors(member, spec),
        }
    }
}

fn chain_ends<'a>(mut path: &'a Value, spec: &'a Value) -> bool {
    for _ in 0..4 {
        let mut names = path.as_str().unwrap_or_default().split_terminator('.');
        let Some(target) = names.try_fold(spec, |rule, name| rule.get(name)) else { return false };
        let Some(next) = target.get("$mirror") else { return true };
        path = next;
    }
    false
}
