//! The behaviour recorded from the JavaScript originals.

use serde_json::{Value, json};
use traverse::{Error, Key, Walk};

use crate::support::{assert_listed, keeps_order};

/// In a sorted map its step lands on other keys, so it runs under `preserve_order`.
const ABOUT_KEY_ORDER: &str = "walk: step counts entries the filter rejects";

#[test]
fn recorded_cases() {
    let file: Value = serde_json::from_str(include_str!("../cases.json")).unwrap();
    let cases = file["cases"].as_array().unwrap();
    assert!(cases.len() > 70);
    for case in cases.iter().filter(|case| keeps_order() || case["name"] != ABOUT_KEY_ORDER) {
        let name = case["name"].as_str().unwrap();
        let Ok(walk) = describe(&case["options"]) else {
            assert_eq!(case["expect_error"], true, "{name}");
            continue;
        };
        let found = match case["op"].as_str().unwrap() {
            "walk" | "walk_extra" => walk_with_extras(&walk, case),
            "recurse" => extract(&walk.nested(true), case),
            op => panic!("unknown op {op}"),
        };
        assert_listed(&found, case["expect"].as_array().unwrap(), name);
    }
}

fn describe(options: &Value) -> Result<Walk<'static>, Error> {
    options.as_object().unwrap().iter().try_fold(Walk::new(), |walk, (option, value)| {
        let text = || value.as_str().unwrap();
        Ok(match option.as_str() {
            "nested" => walk.nested(value == true),
            "shallow" => walk.shallow(value == true),
            "step" => walk.step(value.as_u64().unwrap() as usize),
            "glob" => walk.glob(text())?,
            "regex" => walk.regex(text())?,
            "follow" => walk.follow(text()),
            "yield_on" => walk.yield_on(predicate(text())),
            "traverse_on" => walk.traverse_on(predicate(text())),
            "read_next" => walk.read_next(text()),
            _ => panic!("unknown option {option}"),
        })
    })
}

fn predicate(name: &str) -> fn(Key<'_>, &Value) -> bool {
    match name {
        "never" => |_, _| false,
        "is_object" => |_, value| value.is_object() || value.is_array(),
        "is_plain_object" => |_, value| value.is_object(),
        "not_array" => |_, value| !value.is_array(),
        "is_number" => |_, value| value.is_number(),
        _ => panic!("unknown predicate {name}"),
    }
}

fn walk_with_extras(walk: &Walk<'_>, case: &Value) -> Vec<Value> {
    let (mut entries, mut found) = (walk.over(&case["doc"]), Vec::new());
    loop {
        let extras = case["extra"].as_array().into_iter().flatten();
        for extra in extras.filter(|extra| extra["after"] == found.len()) {
            match extra["at"].as_str() {
                Some(pointer) => entries.extend_at(pointer.split('/').skip(1), &extra["value"]),
                None => entries.extend(&extra["value"]),
            }
        }
        let Some(entry) = entries.next() else { return found };
        found.push(json!([entries.pointer(), entry.value()]));
    }
}

fn extract(walk: &Walk<'_>, case: &Value) -> Vec<Value> {
    let entries = walk.over(&case["doc"]);
    let key = |key: Key<'_>| key.as_index().map_or_else(|| key.to_string().into(), Value::from);
    match case["extract"].as_str().unwrap() {
        "keys" => entries.keys().map(key).collect(),
        "values" => entries.values().cloned().collect(),
        "paths" => entries.paths().map(|path| path.to_string().into()).collect(),
        "parents" => entries.parents().cloned().collect(),
        part => panic!("unknown part {part}"),
    }
}
