//! Random set objects made of every setting, reference and syntax.

use base_core::{ErrorKind, NodeId, Set, Store, Syntax};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::{Value, json};

use crate::seeded;

const KEYS: &[&str] = &[
    "a",
    "b",
    "t",
    "a",
    "b",
    "t",
    "0",
    "type",
    "type",
    "types",
    "child",
    "properties",
    "define",
    "val",
    "reset",
    "key",
    "keyType",
    "sort",
    "inject",
    "origin",
    "noReference",
    "remove",
];
const TEXTS: &[&str] = &[
    "a",
    "b",
    "t",
    "base",
    "val",
    "key",
    "Constructor",
    "$root",
    "$root.a",
    "$root.b.a",
    "$root[0]",
    "$root.a[-1].b",
    "$.parent",
    "$.parent.b",
    "$.parent.parent.a",
    "$.a",
];

fn set_object() -> impl Strategy<Value = Value> {
    let leaf = prop_oneof![
        4 => select(TEXTS).prop_map(Value::from),
        3 => select(vec![json!(null), json!(true), json!(true), json!(false), json!(1), json!({})]),
    ];
    leaf.prop_recursive(4, 24, 3, |inner| {
        prop_oneof![
            1 => prop::collection::vec(inner.clone(), 0..3).prop_map(Value::from),
            8 => prop::collection::vec((select(KEYS), inner), 1..4).prop_map(Value::from_iter),
        ]
    })
}

/// The same object with its settings spelled for `syntax`; `node` stands in for each `false`.
fn spell(value: &Value, syntax: Syntax, node: NodeId) -> Set<'static> {
    let key = |key: &String| match syntax {
        Syntax::Prefixed if key.len() > 1 => format!("${key}"),
        _ => key.clone(),
    };
    match value {
        Value::Object(map) => {
            Set::object(map.iter().map(|(k, v)| (key(k), spell(v, syntax, node))))
        }
        Value::Array(items) => Set::array(items.iter().map(|item| spell(item, syntax, node))),
        Value::Bool(false) => node.into(),
        other => other.clone().into(),
    }
}

/// All that can be read near the roots; a tree may be endless further down.
fn state(store: &Store, roots: &[NodeId]) -> Vec<String> {
    let read = |&root: &NodeId| {
        let node = store.node(root).ok()?;
        let views = [node.computed(), node.plain(Syntax::Prefixed)];
        let values = views.map(|view| view.filter(|_, at| at.path().len() < 4).to_value());
        Some(format!("{:?}", values.map(|value| value.map_err(|error| error.to_string()))))
    };
    roots.iter().filter_map(read).chain([store.len().to_string()]).collect()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn nothing_panics_and_a_refused_set_changes_nothing(
        steps in prop::collection::vec(
            (0..6u8, any::<(Index, Index)>(), select(&[Syntax::Bare, Syntax::Bare, Syntax::Prefixed][..]), set_object()),
            1..12,
        ),
    ) {
        let mut store = Store::new();
        let mut roots = vec![store.create(json!({"types": {"t": {"a": 1}}, "a": {"b": 1}}))?];
        for (kind, (one, other), syntax, value) in steps {
            let root = *one.get(&roots);
            let set = Set::with_syntax(syntax, spell(&value, syntax, *other.get(&roots)));
            let before = state(&store, &roots);
            let outcome = match kind {
                0 => store.create(set).map(|root| roots.push(root)),
                1 | 2 => store.instance(root, set).map(|root| roots.push(root)),
                3 => store.node_mut(root).and_then(|node| node.at("[0]")?.set(set)),
                _ => store.node_mut(root).and_then(|mut node| node.set(set)),
            };
            if let Err(error) = outcome {
                let is_named = error.path().is_some() || error.kind() == ErrorKind::Stale;
                prop_assert!(is_named, "{error}");
                prop_assert_eq!(state(&store, &roots), before);
            }
        }
        for &root in &roots {
            store.node_mut(root).and_then(|node| node.remove()).ok();
        }
        roots.iter().for_each(|&root| drop(store.release(root)));
        prop_assert_eq!(store.len(), 0);
    }
}
