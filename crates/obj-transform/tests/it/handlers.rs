//! Closures: what they see, and all that they can ask for.

use std::error::Error as _;
use std::num::ParseIntError;
use std::sync::{Arc, Mutex};

use obj_transform::*;
use serde_json::{Value, json};

use crate::{check, run};

fn returning(rule: Spec) -> Spec {
    handler(move |_, _, _| Ok(rule.clone()))
}

#[test]
fn a_handler_reads_its_container_and_the_root() {
    let sum = handler(|_, _, context| {
        let term = |key| context.parent()[key].as_i64().ok_or("not a number");
        Ok(value(term("a")? + term("b")?))
    });
    let doc = json!({"a": 1, "b": 2, "sum": -1});
    check(Spec::new().at("sum", sum), doc, json!({"a": 1, "b": 2, "sum": 3}));

    let probe = handler(|key, old, context| {
        assert_eq!(context.root()["detail"], *context.parent());
        Ok(ensure().value(json!([key.to_string(), old.is_none(), context.root()["name"]])))
    });
    let spec = Spec::new().at("name", remove()).at("detail", Spec::new().at("foo", probe));
    let expected = json!({"detail": {"bar": "woo", "foo": ["foo", true, "bee"]}});
    check(spec, json!({"name": "bee", "detail": {"bar": "woo"}}), expected);
}

#[test]
fn it_keeps_the_value_or_sets_null() {
    let spec = Spec::new().at("foo", returning(noop())).at("bar", returning(value(Value::Null)));
    check(spec, json!({"foo": 1, "bar": 2}), json!({"foo": 1, "bar": null}));
}

#[test]
fn it_removes_renames_and_ensures() {
    let spec = |rule| Spec::new().at("foo", returning(rule));
    check(spec(remove()), json!({"foo": 1}), json!({}));
    check(spec(remove().value(2)), json!({"foo": 1}), json!({}));
    check(spec(rename("bar")), json!({"foo": 1}), json!({"bar": 1}));
    check(spec(rename("foo")), json!({"foo": 1}), json!({"foo": 1}));
    check(spec(ensure()), json!({}), json!({"foo": null}));
    check(spec(value(1)), json!({}), json!({}));
    check(spec(default_value(1)), json!({}), json!({"foo": 1}));
    check(spec(rename("bar").remove().ensure().mirror()), json!({}), json!({"bar": null}));
    check(
        Spec::new().glob("*", remove()).at("a", returning(spare())),
        json!({"a": 1, "b": 2}),
        json!({"a": 1}),
    );
    check(Spec::new().glob("*", returning(rename("x"))), json!([1, 2]), json!([1, 2]));
}

#[test]
fn it_supplies_child_rules() {
    let spec = Spec::new().at("info", returning(Spec::new().at("name", rename("foo"))));
    check(spec, json!({"info": {"name": 1}}), json!({"info": {"foo": 1}}));

    let spec = Spec::new().at("detail", returning(rename("info").at("foo", ensure())));
    check(spec, json!({"detail": {}}), json!({"info": {"foo": null}}));

    let spec = Spec::new().at("detail", returning(rename("info")).at("foo", ensure()));
    check(spec, json!({"detail": {}}), json!({"info": {"foo": null}}));
}

#[test]
fn its_rules_rank_above_the_written_ones() {
    let returned = Spec::new().at("a", value(1)).glob("b*", value(2));
    let rule = returning(returned).at("a", remove()).glob("*", value(0));
    let doc = json!({"o": {"a": null, "b": null, "c": null}});
    check(Spec::new().at("o", rule), doc, json!({"o": {"a": 1, "b": 2, "c": 0}}));
}

#[test]
fn it_mirrors() {
    let unless_sealed = handler(|_, old, _| {
        Ok(if old.is_some_and(|old| old["sealed"] == true) { noop() } else { mirror() })
    });
    let spec = Spec::new().at("pin", remove()).at("next", unless_sealed);
    let sealed = json!({"pin": 3, "sealed": true});
    check(
        spec,
        json!({"pin": 1, "next": {"pin": 2, "next": sealed}}),
        json!({"next": {"next": sealed}}),
    );

    let spec = Spec::new().at("zero", returning(value(0))).at("a", returning(mirror_at("zero")));
    check(spec, json!({"a": 1}), json!({"a": 0}));
}

#[test]
fn child_rules_apply_to_what_a_closure_made() {
    let made = json!({"x": 1, "y": 2});
    for source in [returning(value(made.clone())), map(move |_, _| made.clone())] {
        let spec = Spec::new().keep("o", source.at("x", data("y")).at("y", remove()));
        check(spec.clone(), json!({"o": 0}), json!({"o": {"x": 2}}));
        check(spec, json!({}), json!({"o": {"x": 2}}));
    }
}

#[test]
fn each_runs_once_in_input_order_and_then_spec_order() {
    let calls = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&calls);
    let logger = handler(move |key, _, _| {
        log.lock().unwrap().push(key.to_string());
        Ok(noop())
    });
    let spec = ["z", "k100", "y", "k099"].iter().fold(Spec::new(), |s, k| s.at(*k, logger.clone()));
    let mut wide: Value = (0..200).map(|n| (format!("k{n:03}"), n)).collect();
    spec.build().unwrap().apply(&mut wide).unwrap();
    assert_eq!(*calls.lock().unwrap(), ["k099", "k100", "z", "y"]);
}

#[test]
fn map_skips_missing_removed_and_overridden_keys() {
    let never = || map(|key, _| -> Value { panic!("called for {key}") });
    let spec = Spec::new().at("missing", never()).at("a", never().remove());
    check(spec.glob("b", never()).at("b", value(0)), json!({"a": 1, "b": 2}), json!({"b": 0}));
}

#[test]
fn a_failure_keeps_its_type_and_the_document() {
    let parse =
        handler(|_, old, _| Ok(value(old.and_then(Value::as_str).unwrap().parse::<i32>()?)));
    let spec = Spec::new().at("a", remove()).at("list", rename("l").glob("*", parse));
    let error = run(&spec.build().unwrap(), &json!({"a": 0, "list": ["1", "x"]})).unwrap_err();
    assert_eq!((error.kind(), error.is_in_spec()), (ErrorKind::Handler, false));
    assert_eq!(
        error.to_string(),
        "cannot transform `list[1]`: its handler failed: invalid digit found in string"
    );
    assert!(error.source().unwrap().is::<ParseIntError>());
    assert!(error.into_handler_error().unwrap().downcast::<ParseIntError>().is_ok());
}

#[test]
fn a_faulty_returned_rule_is_an_error_in_the_data() {
    let fail = |rule| {
        let transform = Spec::new().at("a", returning(rule)).build().unwrap();
        run(&transform, &json!({"a": 1, "b": 2})).unwrap_err()
    };
    for (rule, kind) in [
        (rename("b"), ErrorKind::RenameCollision),
        (root("x["), ErrorKind::InvalidPath),
        (mirror_at("nope"), ErrorKind::InvalidMirror),
        (mirror_at("a"), ErrorKind::Limit),
    ] {
        let error = fail(rule);
        assert_eq!((error.kind(), error.path().to_string()), (kind, "a".into()));
        assert!(error.into_handler_error().is_err());
    }
}
