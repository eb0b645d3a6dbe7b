//! What the recorded cases cannot hold: closures.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use base_core::{Error, ErrorKind, Module, Set, Store, Syntax, set};
use serde_json::{Value, json};

use crate::{Outcome, keys, read};

fn number(value: &Value) -> i64 {
    value.as_i64().unwrap()
}

#[test]
fn a_function_runs_on_every_read() -> Outcome {
    let ticks = AtomicU64::new(0);
    let mut store = Store::new();
    let clock =
        store.create(Set::function(move |_| Ok(ticks.fetch_add(1, Ordering::Relaxed).into())))?;
    assert_eq!([read(&store, clock, ""), read(&store, clock, "")], [0, 1]);
    Ok(())
}

#[test]
fn a_function_gets_its_holder_by_the_way_in() -> Outcome {
    let double = Set::function(|node| {
        assert_eq!(node.key().unwrap(), "double");
        Ok(json!(2 * node.look_up("n")?.deserialize::<i64>()?))
    });
    let mut store = Store::new();
    let base = store.create(set!({"n": 1, "double": double, "alias": "$root.double"}))?;
    let instance = store.instance(base, json!({"n": 21}))?;
    assert_eq!(read(&store, base, "alias"), 2);
    assert_eq!(read(&store, instance, "alias"), 42);
    assert_eq!(store.node(instance)?.plain(Syntax::Bare).to_value()?["double"], 42);
    Ok(())
}

#[test]
fn a_closure_fails_with_the_callers_error_and_its_place() -> Outcome {
    let broken = Set::function(|_| "x".parse::<u8>().map(Value::from).map_err(Error::custom));
    let mut store = Store::new();
    let root = store.create(set!({"a": {"b": broken}}))?;
    let error = store.node(root)?.compute().unwrap_err();
    assert_eq!(error.to_string(), "at `a.b`: invalid digit found in string");
    assert!(error.get_ref().unwrap().is::<std::num::ParseIntError>());
    Ok(())
}

#[test]
fn a_handler_runs_in_place_of_the_set() -> Outcome {
    let tenfold = Set::handler(|mut node, value| node.set_raw("special", number(value) * 10));
    let mut store = Store::new();
    let root = store.create(set!({
        "properties": {"normal": true, "special": tenfold, "base": {"nested": true}},
    }))?;
    store.node_mut(root)?.set(json!({"normal": "hi", "special": 10, "base": "text"}))?;
    assert_eq!(read(&store, root, "special"), 100);
    assert_eq!(read(&store, root, "normal"), "hi");
    let plain = store.node(root)?.plain(Syntax::Bare).to_value()?;
    assert_eq!(plain, json!({"base": {"val": "text", "nested": true}}));

    let instance = store.instance(root, json!({"special": 2}))?;
    assert_eq!([read(&store, instance, "special"), read(&store, root, "special")], [20, 100]);
    Ok(())
}

#[test]
fn a_stamp_reaches_handlers_and_modules_at_any_depth() -> Outcome {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = seen.clone();
    let note = Set::handler(move |node, _| {
        log.lock().unwrap().push(node.stamp());
        Ok(())
    });
    let module = Module::from_fn(|mut node| node.set(json!({"note": 1})));
    let mut store = Store::new();
    let root = store.create(set!({"child": {"properties": {"note": note}}, "a": {"note": 1}}))?;
    store.node_mut(root)?.with_stamp(7).set(set!({"b": {"inject": module}}))?;
    store.node_mut(root)?.with_stamp(8).push(json!({"note": 1}))?;
    assert_eq!(*seen.lock().unwrap(), [None, Some(7), Some(8)]);
    Ok(())
}

#[test]
fn a_closure_module_runs_once_for_a_node_and_its_instances() -> Outcome {
    let count = Module::from_fn(|node| {
        let mut runs = node.get_or_insert("runs", 0)?;
        let before: u8 = runs.node()?.deserialize()?;
        runs.set(before + 1)
    });
    let mut store = Store::new();
    let root = store.create(set!({"inject": [&count, &count]}))?;
    let instance = store.instance(root, set!({"inject": &count}))?;
    assert_eq!(read(&store, instance, ""), json!({"runs": 1}));
    Ok(())
}

#[test]
fn members_are_hidden_and_inherited() -> Outcome {
    let size = Set::function(|node| Ok(node.iter().count().into()));
    let mut store = Store::new();
    let base = store.create(set!({"define": {"x": true, "size": size}, "a": 1}))?;
    let instance = store.instance(base, json!({"b": 2}))?;
    let node = store.node(instance)?;
    assert_eq!(node.compute()?, json!({"a": 1, "b": 2}));
    assert_eq!([node.member("x")?, node.member("size")?], [json!(true), json!(2)]);
    let error = node.member("sise").unwrap_err();
    assert_eq!(error.to_string(), "the root has no data member `sise`; did you mean `size`?");
    Ok(())
}

#[test]
fn an_extension_wraps_the_method_in_its_instance_only() -> Outcome {
    let add_one = Set::method(|_, arguments| Ok(json!(number(&arguments[0]) + 1).into()));
    let doubled = Set::extension(|method, node, arguments| {
        let result = method.call(node, arguments)?.into_value().unwrap();
        Ok(json!(number(&result) * 2).into())
    });
    let mut store = Store::new();
    let base = store.create(set!({"define": {"step": add_one}}))?;
    let instance = store.instance(base, set!({"define": {"extend": {"step": &doubled}}}))?;
    let mut step = |id| store.node_mut(id)?.call("step", &[json!(4)]);
    assert_eq!([step(base)?, step(instance)?], [json!(5).into(), json!(10).into()]);

    let error = store.node_mut(base)?.define(set!({"extend": {"other": doubled}})).unwrap_err();
    assert_eq!(error.to_string(), "at the root: there is no method `other` to extend");
    Ok(())
}

#[test]
fn a_method_that_fails_changes_nothing() -> Outcome {
    let half_done = Set::method(|mut node, _| {
        node.set(json!({"a": 2}))?;
        Err(Error::custom("no"))
    });
    let mut store = Store::new();
    let root = store.create(set!({"a": 1, "define": {"run": half_done}}))?;
    assert_eq!(store.node_mut(root)?.call("run", &[]).unwrap_err().kind(), ErrorKind::Custom);
    assert_eq!(read(&store, root, ""), json!({"a": 1}));
    Ok(())
}

#[test]
fn a_handler_that_panics_changes_nothing() -> Outcome {
    let mut store = Store::new();
    let root = store.create(set!({"a": 1, "properties": {"z": Set::handler(|_, _| panic!())}}))?;
    let set = std::panic::AssertUnwindSafe(|| store.node_mut(root)?.set(set!({"a": 2, "z": 0})));
    assert!(std::panic::catch_unwind(set).is_err());
    assert_eq!(read(&store, root, ""), json!({"a": 1}));
    Ok(())
}

#[test]
fn immutable_states_are_instances_of_each_other() -> Outcome {
    let change = Set::method(|mut node, arguments| Ok(node.instance(&arguments[0])?.into()));
    let mut store = Store::new();
    let class = store.create(set!({"define": {"change": change}, "child": "Constructor"}))?;
    let mut states = vec![store.instance(class, 10)?];
    for value in [20, 30] {
        let next = store.node_mut(*states.last().unwrap())?.call("change", &[json!(value)])?;
        states.extend(next.into_node());
    }
    let values: Vec<_> = states.iter().map(|&state| read(&store, state, "")).collect();
    assert_eq!(values, [10, 20, 30]);
    Ok(())
}

#[test]
fn a_key_filter_governs_keys_indices_and_serialization() -> Outcome {
    let only_b = Set::key_filter(|key, _| key.starts_with('b'));
    let mut store = Store::new();
    let root = store.create(set!({"foo": 1, "bar": 2, "baz": 3, "keyFilter": only_b}))?;
    assert_eq!(keys(&store, root, ""), ["bar", "baz"]);
    assert_eq!([read(&store, root, "[0]"), read(&store, root, "foo")], [2, 1]);
    assert_eq!(read(&store, root, ""), json!({"bar": 2, "baz": 3}));

    let crowded = Set::key_filter(|_, node| node.parent().unwrap().keys().count() > 2);
    store.node_mut(root)?.set(set!({"keyFilter": crowded}))?;
    assert_eq!(keys(&store, root, ""), ["foo", "bar", "baz"]);
    Ok(())
}

#[test]
fn a_comparator_orders_the_sort_values() -> Outcome {
    let up = Set::comparator(|left, right| number(left).cmp(&number(right)));
    let down = Set::comparator(|left, right| number(right).cmp(&number(left)));
    let mut store = Store::new();
    let root = store.create(set!({"sort": {"exec": &down, "val": "val"}, "foo": 1, "bar": 2}))?;
    assert_eq!(keys(&store, root, ""), ["bar", "foo"]);
    store.node_mut(root)?.set(set!({"sort": up}))?;
    assert_eq!(keys(&store, root, ""), ["foo", "bar"]);

    let by_field =
        store.create(set!({"sort": "n", "sortMethod": &down, "a": {"n": 1}, "b": {"n": 2}}))?;
    let alone = store.create(set!({"sort": {"exec": &down}, "a": 1, "b": 2}))?;
    assert_eq!([keys(&store, by_field, ""), keys(&store, alone, "")], [["b", "a"], ["b", "a"]]);
    Ok(())
}

#[test]
fn a_view_filters_at_every_depth() -> Outcome {
    let mut store = Store::new();
    let root = store.create(json!({"a": {"b": {"open": true, "secret": 1}}, "list": [1, 2, 3]}))?;
    let view = store.node(root)?.plain(Syntax::Bare).filter(|key, _| key != "secret");
    let view = view.filter(|_, node| node.compute().unwrap() != 2);
    assert_eq!(view.to_value()?, json!({"a": {"b": {"open": true}}, "list": [1, 3]}));
    Ok(())
}

#[test]
fn pushed_keys_rise_whatever_the_clock_does() -> Outcome {
    let times = Mutex::new([5, 5, 4, 9].into_iter().chain(std::iter::repeat(9)));
    let mut store = Store::new();
    store.set_clock(move || times.lock().unwrap().next().unwrap());
    let root = store.create(json!({"9.001": "taken"}))?;
    for nth in 0..1100 {
        assert_eq!(store.node_mut(root)?.push(nth)?.node()?.compute()?, nth);
    }
    let pushed = &keys(&store, root, "")[1..];
    assert_eq!(pushed[..5], ["5", "5.001", "5.002", "9", "9.002"]);
    assert!(pushed.is_sorted_by(|a, b| a.parse::<f64>().unwrap() < b.parse().unwrap()));
    Ok(())
}
