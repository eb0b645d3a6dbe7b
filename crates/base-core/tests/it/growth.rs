//! Small inputs that would take gigabytes or hours while giving few nodes.

use base_core::{Error, Set, Store, Syntax};
use serde_json::{Value, json};

use crate::limits::assert_limit;
use crate::{Outcome, read};

/// `item`, and a list that shows it `side` squared times.
fn square(item: Value, side: usize) -> Value {
    json!({"item": item, "row": vec!["$root.item"; side], "square": vec!["$root.row"; side]})
}

/// A field `top` of 2^`levels` leaves, where every other node has the fields of `extra` too.
fn doubling(levels: usize, extra: Value, leaf: Value) -> Value {
    let level = |nth: usize| {
        let (mut fields, below) = (extra.clone(), json!({"type": format!("t{}", nth + 1)}));
        (fields["a"], fields["b"]) = (below.clone(), below);
        (format!("t{nth}"), fields)
    };
    let types = (0..levels).map(level).chain([(format!("t{levels}"), leaf)]);
    json!({"types": Value::from_iter(types), "top": {"type": "t0"}})
}

/// Builds the `Value`, which copies long text faster than a debug build escapes it.
fn compute(set: Value, syntax: Option<Syntax>) -> Result<Value, Error> {
    let mut store = Store::new();
    let root = store.create(set)?;
    let node = store.node(root)?;
    syntax.map_or(node.computed(), |syntax| node.plain(syntax)).to_value()
}

#[test]
fn repeated_text_counts_toward_growth() -> Outcome {
    let long = "x".repeat(6400);
    for item in [json!(long), json!({&long: 0}), json!({"val": [long]}), json!({"val": {&long: 0}})]
    {
        assert_limit(compute(square(item, 150), None), "2000000");
    }
    assert_eq!(compute(square(json!(long), 135), None)?["square"][134][134], long);

    let references = doubling(16, json!({}), json!(format!("$root.{long}")));
    assert_limit(compute(references, Some(Syntax::Bare)), "2000000");
    Ok(())
}

#[test]
fn long_text_is_input_too() -> Outcome {
    let long = "x".repeat(2 << 20);
    assert_eq!(compute(square(json!(long), 9), None)?["square"][8][8], long);
    assert_limit(compute(square(json!(long), 11), None), "limit of 32");
    Ok(())
}

#[test]
fn a_sort_that_needs_ever_deeper_sorts_comes_to_an_end() -> Outcome {
    let mut store = Store::new();
    let root = store.create(json!({"child": "Constructor"}))?;
    store.node_mut(root)?.set(json!({"sort": "r", "a": {}, "b": {}}))?;
    let first = json!({"$child": null, "r": "$.parent[0]"});
    store.node_mut(root)?.set(Set::prefixed(first))?;

    assert_limit(store.node_mut(root)?.set(json!({"c": "$root[0]"})), "2000000");
    Ok(())
}

#[test]
fn sorts_inside_types_work_until_they_explode() -> Outcome {
    let sorted =
        |levels| doubling(levels, json!({"sort": "r", "r": "$.parent[-1].v", "v": 1}), json!(1));
    let mut store = Store::new();
    let root = store.create(sorted(10))?;
    assert_eq!(read(&store, root, "top.v"), 1);
    store.node(root)?.computed().check()?;
    assert_limit(compute(sorted(40), None), "2000000");
    Ok(())
}

#[test]
fn unlisted_fields_count_toward_growth() {
    let mut item: Value = (0..1000).map(|nth| (format!("k{nth}"), json!(0))).collect();
    item["child"] = json!(true);
    assert_limit(compute(square(item, 200), None), "2000000");
}

#[test]
fn removed_fields_count_toward_growth() -> Outcome {
    let item = |value: Value| (0..1000).map(|nth| (format!("k{nth}"), value.clone())).collect();
    let mut store = Store::new();
    let full = store.create(square(item(json!(0)), 200))?;
    let emptied = store.instance(full, json!({"item": item(Value::Null)}))?;
    assert_eq!(read(&store, emptied, "row"), json!(vec![json!({}); 200]));
    assert_limit(store.node(emptied)?.compute(), "2000000");
    Ok(())
}
