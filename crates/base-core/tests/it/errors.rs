use std::collections::BTreeMap;

use base_core::{ErrorKind, Set, Store, set};
use serde_json::{Value, json};

use crate::{Outcome, read, resolve, stack};

#[test]
fn messages_name_the_layer_the_place_and_the_cause() {
    let below = json!({"$types": {"service": {"port": 80}}, "db": {"host": "h"}, "n": 1});
    let faults = [
        json!({"api": {"$type": "servise"}}),
        json!({"api": {"$type": 3}}),
        json!({"$types": {"worker": {"queue": {"$type": "queue"}}}}),
        json!({"$types": {"a": {"$type": "b"}, "b": {"$type": "c"}, "c": {"$type": "a"}}}),
        json!({"$types": {"link": {"next": {"$type": "link"}}}, "head": {"$type": "link"}}),
        json!({"$types": "service"}),
        json!({"url": "$root.db.hots"}),
        json!({"url": "$root.n.x"}),
        json!({"main": "$root.db", "url": "$root.main.hots"}),
        json!({"url": "$root.db[4]"}),
        json!({"url": "$.parent.parent.x"}),
        json!({"url": "$root.db[x"}),
        json!({"a": "$root.c", "b": "$root.c", "c": "$root.d", "d": "$root.b"}),
        json!({"db": {"all": "$root"}}),
        json!({"db": {"$remove": "yes"}}),
        json!({"list": [1, {"$remove": true}]}),
        json!({"db": {"$sort": 1}}),
        json!({"db": {"$sort": {"by": "n"}}}),
        json!({"db": {"$inject": "other.json"}}),
        json!({"db": {"$keyFilter": "a*"}}),
        json!({"db": {"$properties": {"$define": {"x": {"kye": "y"}}}}}),
    ];
    let report = faults.map(|fault| {
        let error = resolve(&[below.clone(), fault]).unwrap_err();
        format!("{:?}: {error}", error.kind())
    });
    insta::assert_snapshot!(report.join("\n"));
}

#[test]
fn a_read_blames_the_layer_that_wrote_the_value() {
    let error = resolve(&[json!({"a": {"r": "$root.b"}, "b": 1}), json!({"b": {"$remove": true}})]);
    let error = error.unwrap_err();
    assert_eq!(error.layer(), Some("1.json"));
    assert_eq!(error.path().unwrap().to_string(), "a.r");
}

#[test]
fn a_cycle_lists_its_places() {
    let error = resolve(&[json!({"a": "$root.b", "b": "$root.a"})]).unwrap_err();
    assert_eq!(error.cycle(), [obj_path::path!["a"], obj_path::path!["b"]]);
}

#[test]
fn check_and_a_serializer_meet_the_same_error() -> Outcome {
    let mut store = Store::new();
    let top = stack(&mut store, &[json!({"a": 1, "z": "$root.z"})])?;
    let view = store.node(top)?.computed();
    let error = view.check().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cycle);
    assert_eq!(serde_json::to_string(&view).unwrap_err().to_string(), error.to_string());
    Ok(())
}

#[test]
fn a_missing_path_is_told_from_a_malformed_one() -> Outcome {
    let mut store = Store::new();
    let root = store.create(json!({"db": {"pool": 5}}))?;
    let db = store.node(root)?.get("db")?;
    let missing = db.get("poll.size").unwrap_err();
    let message = "cannot reach `db.poll.size`: `db` has no key \"poll\"; did you mean `pool`?";
    assert_eq!((missing.kind(), &*missing.to_string()), (ErrorKind::NotFound, message));
    assert_eq!(db.get("poll[").unwrap_err().kind(), ErrorKind::InvalidPath);
    Ok(())
}

#[test]
fn a_value_that_does_not_fit_is_traced_through_references() -> Outcome {
    let mut store = Store::new();
    let layers = [json!({"app": {"ports": [1, "$root.port"]}}), json!({"port": "high"})];
    let top = stack(&mut store, &layers)?;
    let error =
        store.node(top)?.get("app")?.deserialize::<BTreeMap<String, Vec<u16>>>().unwrap_err();
    let message = "2.json: at `app.ports.1`: invalid type: string \"high\", expected u16";
    assert_eq!((error.kind(), &*error.to_string()), (ErrorKind::WrongType, message));
    Ok(())
}

#[test]
fn a_set_that_fails_changes_nothing() -> Outcome {
    let mut store = Store::new();
    let loose = store.create(json!({"noReference": true, "key": "loose"}))?;
    let base = store.create(json!({"types": {"t": {"x": 1}}, "a": {"b": 1, "c": 2}, "d": 3}))?;
    let instance = store.instance(base, json!({"own": {"e": 4}, "w": 5}))?;
    let state = |store: &Store| {
        let text = |id| serde_json::to_string(&store.node(id).unwrap()).unwrap();
        (text(base), text(instance), store.node(loose).unwrap().path(), store.len())
    };
    let before = state(&store);
    let faulty = set!({
        "properties": {"define": {"w": {"key": "width"}}},
        "sort": "key",
        "a": {"b": null, "reset": true},
        "own": null,
        "d": {"type": "t"},
        "adopted": loose,
        "last": {"types": 5},
    });
    assert_eq!(
        store.node_mut(instance)?.set(&faulty).unwrap_err().kind(),
        ErrorKind::InvalidSetting
    );
    assert!(store.instance(instance, &faulty).is_err());
    assert!(store.node_mut(instance)?.at("a")?.get_or_insert("x.y", Value::Null).is_err());
    assert_eq!(state(&store), before);

    store.node_mut(instance)?.set(json!({"d": {"type": "t"}}))?;
    assert_eq!(read(&store, instance, "d"), json!({"x": 1}));
    Ok(())
}

#[test]
fn stale_and_foreign_handles_are_errors() -> Outcome {
    let (mut store, mut other) = (Store::new(), Store::new());
    let foreign = other.create(1)?;
    let released = store.create(json!({"a": 1}))?;
    let field = store.node(released)?.get("a")?.store_context();
    store.release(released)?;
    store.create(json!({"a": 2}))?;
    for place in [foreign.into(), released.into(), field] {
        let errors = [
            store.node(&place).err(),
            store.node_mut(&place).err(),
            store.instance(&place, Set::default()).err(),
            store.create(&place).err(),
        ];
        assert_eq!(errors.map(|error| error.map(|e| e.kind())), [Some(ErrorKind::Stale); 4]);
    }
    assert_eq!(store.release(released).unwrap_err().kind(), ErrorKind::Stale);
    Ok(())
}

#[test]
fn a_closure_in_the_wrong_place_is_refused() {
    let error = Store::new().create(set!({"a": Set::key_filter(|_, _| true)})).unwrap_err();
    assert_eq!(error.to_string(), "at `a`: expected a value, found a key filter");
}
