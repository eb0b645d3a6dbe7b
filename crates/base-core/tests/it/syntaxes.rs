use base_core::{Set, Store, Syntax};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::ordered::Ordered;
use crate::{Outcome, keys, read, resolve, seeded, stack};

const PLAIN: &[&str] = &["a", "b", "c", "0", "1", "", "x.y", "type", "val", "$schema", "$", "$5"];
const TRICKY: &[&str] = &[
    "a",
    "0",
    "07",
    "4294967296",
    "",
    "type",
    "val",
    "child",
    "Constructor",
    "$type",
    "$val",
    "$remove",
    "$$x",
    "$$$type",
    "$root",
    "$root.a",
    "$$root.a",
    "$rootless",
    "$.parent",
    "$.x",
    "$$.parent.x",
    "fourteen bytes",
    "fifteen bytes..",
    "żółw żółw żółw",
];

fn json(words: &'static [&'static str]) -> impl Strategy<Value = Value> {
    let word = move || prop::sample::select(words).prop_map(String::from);
    let leaf = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        any::<i64>().prop_map(Value::from),
        any::<u64>().prop_map(Value::from),
        any::<f64>().prop_map(Value::from),
        word().prop_map(Value::from),
    ];
    leaf.prop_recursive(4, 48, 6, move |inner| {
        prop_oneof![
            1 => prop::collection::vec(inner.clone(), 0..4).prop_map(Value::from),
            3 => prop::collection::vec((word(), inner), 0..6).prop_map(Value::from_iter),
        ]
    })
}

/// Objects merge; anything else replaces.
fn merge(target: &mut Value, patch: &Value) {
    match (target, patch) {
        (Value::Object(target), Value::Object(patch)) => {
            for (key, value) in patch {
                merge(target.entry(key).or_insert(Value::Null), value);
            }
        }
        (target, patch) => *target = patch.clone(),
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_json_survives_the_data_syntax(value in json(TRICKY)) {
        let mut store = Store::new();
        let root = store.create(Set::data(&value))?;
        prop_assert_eq!(serde_json::to_string(&store.node(root)?)?, value.to_string());
    }

    #[test]
    fn any_json_survives_being_written_out_in_the_prefixed_syntax(value in json(TRICKY)) {
        let mut store = Store::new();
        let root = store.create(Set::data(&value))?;
        let plain = store.node(root)?.plain(Syntax::Prefixed).to_value()?;
        prop_assert_eq!(resolve(&[plain])?, value);
    }

    #[test]
    fn plain_layers_equal_a_merge(layers in prop::collection::vec(json(PLAIN), 1..5)) {
        let mut merged = Value::Null;
        let mut store = Store::new();
        let in_place = store.create(json!({}))?;
        for layer in &layers {
            merge(&mut merged, layer);
            store.node_mut(in_place)?.set(Set::data(layer))?;
        }
        // As text, so that the order of keys counts where serde_json keeps it.
        prop_assert_eq!(resolve(&layers)?.to_string(), merged.to_string());
        prop_assert_eq!(read(&store, in_place, "").to_string(), merged.to_string());
    }
}

#[test]
fn numbers_keep_what_serde_json_keeps_of_them() -> Outcome {
    let text = "[1.10,1e2,1E-7,-0,-0.0,1.0,0.1,18446744073709551615,-9223372036854775808,\
                123456789012345678901234567890,0.30000000000000000000001,1e21]";
    let value: Value = text.parse().unwrap();
    let mut store = Store::new();
    let root = store.create(Set::prefixed(&value))?;
    assert_eq!(serde_json::to_string(&store.node(root)?).unwrap(), value.to_string());
    assert_eq!(read(&store, root, "").to_string(), value.to_string());
    Ok(())
}

#[test]
fn only_known_dollar_words_are_settings() -> Outcome {
    let layer = json!({"$schema": "s", "$ref": "#", "$$type": 1, "type": "png", "val": null});
    let wanted = json!({"$schema": "s", "$ref": "#", "$type": 1, "type": "png", "val": null});
    assert_eq!(resolve(&[layer])?, wanted);
    Ok(())
}

#[test]
fn only_whole_prefixes_are_references() -> Outcome {
    let layer = json!({"l": [7], "a": ["$root.l[0]", "$.parent[0]", "$$root.l", "$rooted", "$.l"]});
    assert_eq!(resolve(&[layer])?["a"], json!([7, 7, "$root.l", "$rooted", "$.l"]));
    Ok(())
}

#[test]
fn a_reference_may_wait_for_a_later_layer() -> Outcome {
    let layers = [json!({"url": "$root.host"}), json!({"host": "example.org"})];
    assert_eq!(resolve(&layers)?, json!({"url": "example.org", "host": "example.org"}));
    Ok(())
}

#[test]
fn remove_removes_and_val_holds_both() -> Outcome {
    let mut store = Store::new();
    let top = stack(
        &mut store,
        &[
            json!({"a": 1, "b": {"x": 1}, "c": 1, "d": [1]}),
            json!({"a": {"$remove": true}, "b": {"$val": null}, "c": {"$remove": false}}),
            json!({"b": {"y": 2}, "d": {"$sort": "val"}}),
        ],
    )?;
    let plain = store.node(top)?.plain(Syntax::Prefixed).to_value()?;
    assert_eq!(plain, json!({"b": {"x": 1, "y": 2, "$val": null}, "c": 1, "d": [1]}));
    Ok(())
}

#[test]
fn a_replaced_node_keeps_its_place_and_its_child() -> Outcome {
    let mut store = Store::new();
    let top = stack(
        &mut store,
        &[
            json!({"hosts": {"$child": {"port": 22}}, "z": 1}),
            json!({"hosts": [{"name": "a"}, {"name": "b"}]}),
            json!({"hosts": [{"name": "c"}]}),
        ],
    )?;
    assert_eq!(read(&store, top, "hosts"), json!([{"name": "c", "port": 22}]));
    assert_eq!(keys(&store, top, ""), ["hosts", "z"]);
    Ok(())
}

#[test]
fn the_checked_in_layer_files_still_mean_the_same() -> Outcome {
    let resolved: Value = include_str!("../formats/resolved.json").parse().unwrap();
    for (syntax, text) in [
        (Syntax::Prefixed, include_str!("../formats/prefixed.json")),
        (Syntax::Bare, include_str!("../formats/bare.json")),
    ] {
        let layer: Ordered = serde_json::from_str(text).unwrap();
        let mut store = Store::new();
        let root = store.create(Set::with_syntax(syntax, layer.to_set(&|_| None)))?;
        assert_eq!(read(&store, root, ""), resolved);

        let plain = store.node(root)?.plain(syntax).to_value()?;
        let again = store.create(Set::with_syntax(syntax, &plain))?;
        assert_eq!(store.node(again)?.plain(syntax).to_value()?, plain);
        assert_eq!(read(&store, again, ""), resolved);
    }
    Ok(())
}
