//! Each limit from both sides, on a stack of 2 MB.

use base_core::{Error, ErrorKind, Set, Store, Syntax, set};
use obj_path::limits::MAX_DEPTH;
use serde_json::{Map, Value, json};

use crate::{Outcome, read};

const LONG: usize = 100_000;

fn on_a_small_stack(test: fn() -> Outcome) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap().unwrap();
}

fn wrap(key: &str, inner: Value) -> Value {
    Value::Object(Map::from_iter([(key.to_owned(), inner)]))
}

fn nest(key: &str, depth: usize) -> Value {
    (0..depth).fold(json!(7), |inner, _| wrap(key, inner))
}

#[track_caller]
pub(crate) fn assert_limit<T>(result: Result<T, Error>, limit: &str) {
    let Err(error) = result else { panic!("no limit was met") };
    assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    let message = error.to_string();
    assert!(message.contains(limit) && message.len() < 300, "{message}");
}

#[test]
fn nesting_works_up_to_the_limit() {
    on_a_small_stack(|| {
        let (value, path) = (nest("a", MAX_DEPTH), vec!["a"; MAX_DEPTH]);
        let text = format!("{}7{}", r#"{"a":"#.repeat(MAX_DEPTH), "}".repeat(MAX_DEPTH));
        for syntax in [Syntax::Bare, Syntax::Prefixed, Syntax::Data] {
            let mut store = Store::new();
            let base = store.create(Set::with_syntax(syntax, &value))?;
            let instance = store.instance(base, Set::with_syntax(syntax, &value))?;
            let node = store.node(instance)?;
            assert_eq!(serde_json::to_string(&node.plain(syntax)).unwrap(), text);
            assert!(node.deserialize::<Value>()?.is_object());
            assert!(node.explain("")?.to_string().contains(&text));
            assert_eq!(node.explain(&path)?.origin().overridden().len(), 1);
            store.node_mut(instance)?.at(&path)?.set(8)?;
        }
        let mut store = Store::new();
        let opaque = store.create(wrap("val", nest("a", MAX_DEPTH - 1)))?;
        assert!(store.node(opaque)?.compute()?.is_object());
        let templates = store.create(nest("child", MAX_DEPTH))?;
        store.release(templates)
    });
}

#[test]
fn deeper_nesting_is_refused() {
    on_a_small_stack(|| {
        let mut store = Store::new();
        assert_limit(store.create(nest("a", MAX_DEPTH + 1)), "1000");
        for key in ["a", "val", "child", "types", "inject", "origin", "properties", "define"] {
            assert_limit(store.create(nest(key, LONG)), "1000");
        }
        assert!(store.is_empty());

        let root = store.create(nest("a", MAX_DEPTH))?;
        assert_limit(store.node(root)?.get(vec!["a"; MAX_DEPTH + 1]), "1000");
        let mut leaf = store.node_mut(root)?.at(vec!["a"; MAX_DEPTH])?;
        leaf.set(Set::data(nest("b", MAX_DEPTH)))?;
        assert_limit(store.node(root)?.compute(), "1000");
        Ok(())
    });
}

/// `levels` arrays, each with ten references to the one before.
fn fan_out(levels: usize) -> Value {
    let level = |nth: usize| match nth {
        0 => json!(0),
        _ => json!(vec![format!("$root.l{}", nth - 1); 10]),
    };
    (0..=levels).map(|nth| (format!("l{nth}"), level(nth))).collect()
}

#[test]
fn growth_works_up_to_the_limit_and_no_further() -> Outcome {
    let mut store = Store::new();
    let mut doc: Value = (0..1400).map(|nth| (format!("r{nth}"), json!("$root.row"))).collect();
    doc["row"] = json!(vec![0; 1400]);
    let square = store.create(doc)?;
    store.node(square)?.computed().check()?;

    let bomb = store.create(fan_out(30))?;
    assert_eq!(read(&store, bomb, "l2"), json!(vec![[0; 10]; 10]));
    assert_limit(store.node(bomb)?.get("l30")?.computed().check(), "2000000");
    Ok(())
}

#[test]
fn types_that_explode_are_refused() -> Outcome {
    let level = |nth: usize| {
        let below = json!({"type": format!("t{}", nth + 1)});
        let mut fields: Value = (0..100).map(|key| (format!("k{key}"), json!(0))).collect();
        (fields["left"], fields["right"]) = (below.clone(), below);
        (format!("t{nth}"), fields)
    };
    let mut store = Store::new();
    let root = store
        .create(json!({"types": Value::from_iter((0..60).map(level)), "top": {"type": "t0"}}))?;
    assert_limit(store.node(root)?.computed().check(), "2000000");
    Ok(())
}

#[test]
fn a_long_chain_of_instances_overflows_nothing() {
    on_a_small_stack(|| {
        let mut store = Store::new();
        let mut top = store.create(json!({"db": {"host": "h"}}))?;
        for nth in 0..LONG {
            let below = top;
            top = store.instance(below, Set::prefixed(json!({"db": {"pool": nth}})))?;
            store.release(below)?;
        }
        assert_eq!(read(&store, top, ""), json!({"db": {"host": "h", "pool": LONG - 1}}));
        assert_eq!(store.node(top)?.explain("db.pool")?.origin().overridden().len(), LONG - 1);
        drop(store.clone());
        store.release(top)?;
        assert!(store.is_empty());
        Ok(())
    });
}

#[test]
fn a_long_chain_of_references_overflows_nothing() {
    on_a_small_stack(|| {
        let link = |nth: usize| (format!("r{nth}"), json!(format!("$root.r{}", (nth + 1) % LONG)));
        let mut store = Store::new();
        let ring = store.create(Set::prefixed(Value::from_iter((0..LONG).map(link))))?;
        let error = store.node(ring)?.compute().unwrap_err();
        assert_eq!(error.cycle().len(), LONG);
        assert!(error.to_string().len() < 300);

        let chain = store.instance(ring, json!({"r0": "end"}))?;
        let all = store.node(chain)?.compute()?;
        assert_eq!(all.as_object().unwrap().values().filter(|value| *value == "end").count(), LONG);

        let first = store.create(1)?;
        let last = (0..LONG).try_fold(first, |target, _| store.create(target))?;
        assert_eq!(read(&store, last, ""), 1);
        Ok(())
    });
}

#[test]
fn types_build_on_each_other_up_to_the_limit() {
    on_a_small_stack(|| {
        let chain = |len: usize| {
            let link = |nth| (format!("t{nth}"), json!({"type": format!("t{}", nth + 1)}));
            let mut types = Value::from_iter((0..len).map(link));
            types[format!("t{len}")] = json!({"x": 1});
            json!({"types": types, "f": {"type": "t0"}})
        };
        let mut store = Store::new();
        let root = store.create(chain(MAX_DEPTH - 2))?;
        assert_eq!(read(&store, root, "f"), json!({"x": 1}));
        assert_limit(store.create(chain(5 * MAX_DEPTH)), "1000");
        Ok(())
    });
}

#[test]
fn closures_that_call_themselves_come_to_an_end() {
    on_a_small_stack(|| {
        let mut store = Store::new();
        let root = store.create(set!({
            "value": Set::function(|node| node.compute()),
            "properties": {"key": Set::handler(|mut node, value| node.set(set!({"key": value})))},
            "define": {"run": Set::method(|mut node, arguments| node.call("run", arguments))},
        }))?;
        assert_limit(store.node(root)?.compute(), "1000");
        assert_limit(store.node_mut(root)?.set(json!({"key": 1})), "1000");
        assert_limit(store.node_mut(root)?.call("run", &[]), "1000");
        Ok(())
    });
}

#[test]
fn a_million_instances_come_and_go_without_a_trace() -> Outcome {
    let mut store = Store::new();
    let base = store.create(json!({"a": {"b": 1}}))?;
    let (len, capacity) = (store.len(), store.capacity());
    let change = json!({"a": 2});
    for _ in 0..1_000_000 {
        let instance = store.instance(base, &change)?;
        store.release(instance)?;
    }
    assert_eq!((store.len(), store.capacity()), (len, capacity));
    Ok(())
}
