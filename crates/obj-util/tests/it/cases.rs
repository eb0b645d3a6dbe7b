//! The behaviour recorded from the JavaScript originals.

use obj_util::*;
use serde_json::{Value, json};

use crate::support::{keeps_order, parse};

/// A sorted map cannot hold the document of these cases: they run under `preserve_order`.
const ABOUT_KEY_ORDER: [&str; 5] = [
    "key_of: first in document order, 1.0 matches 1",
    "key_of: integer-like key",
    "values: mixed",
    "values: integer-like keys",
    "get_values: all",
];

#[test]
fn recorded_cases() {
    let file = parse(include_str!("../cases.json"));
    let cases = file["cases"].as_array().unwrap();
    assert!(cases.len() > 140);
    for case in cases {
        let name = case["name"].as_str().unwrap();
        if keeps_order() || !ABOUT_KEY_ORDER.contains(&name) {
            assert_eq!(run(case).to_string(), case["expect"].to_string(), "{name}");
        }
    }
}

fn path_of(path: &Value) -> Path {
    let step = |step: &Value| match (step.as_u64(), step.as_str()) {
        (Some(index), _) => path![index as usize],
        (_, Some(key)) => path![key],
        _ => path![step.to_string()],
    };
    match path {
        Value::String(text) => text.parse().unwrap(),
        Value::Array(steps) => steps.iter().fold(Path::new(), |path, next| path.join(&step(next))),
        number => step(number),
    }
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn names(value: &Value) -> impl Iterator<Item = &str> {
    list(value).iter().map(|name| name.as_str().unwrap())
}

fn text(key: Option<Key<'_>>) -> Value {
    key.map(|key| key.to_string()).into()
}

fn run(case: &Value) -> Value {
    let (doc, other, value) = (&case["doc"], &case["other"], &case["value"]);
    let (path, keys, expected) = (path_of(&case["path"]), &case["keys"], &case["expected"]);
    let is_bidirectional = case["bidirectional"] == true;
    let comparison = CompareOptions::new().bidirectional(is_bidirectional);
    let edited = |edit: &dyn Fn(&mut Value)| {
        let mut doc = doc.clone();
        edit(&mut doc);
        doc
    };
    let attempted = |edit: &dyn Fn(&mut Value) -> bool| {
        let mut doc = doc.clone();
        json!({"ok": edit(&mut doc), "doc": doc})
    };
    match case["op"].as_str().unwrap() {
        "get" => get(doc, &path)
            .map_or(json!({"found": false}), |value| json!({"found": true, "value": value})),
        "get_or" => get_or(doc, &path, &case["fallback"]).clone(),
        "has" => has(doc, &path).into(),
        "set" => attempted(&|doc| set(doc, &path, value.clone()).is_ok()),
        "del" => attempted(&|doc| del(doc, &path).unwrap().is_some()),
        "generate" => generate(&path, value.clone()).unwrap(),
        "merge" => edited(&|doc| merge(doc, other)),
        "flatten" => flatten(doc),
        "contains" => contains(doc, other).into(),
        "equals" => equals(doc, other).into(),
        "extend" => edited(&|doc| extend(doc, list(&case["others"]))),
        "merge_shallow" => merge_shallow(list(&case["docs"])),
        "has_keys" => has_keys(doc, names(keys)).into(),
        "is_empty" => entries(doc).next().is_none().into(),
        "length" => entries(doc).len().into(),
        "key_of" => text(key_of(doc, value)),
        "subset" | "pick" => pick(doc, names(keys)),
        "without" => without(doc, names(keys)),
        "get_values" if keys.is_array() => json!(pick_values(doc, names(keys))),
        "values" | "get_values" => entries(doc).map(|(_, value)| value.clone()).collect(),
        "update" => edited(&|doc| match case["depth"].as_u64() {
            Some(depth) => MergeOptions::new().depth(depth as usize).merge(doc, other),
            None => merge(doc, other),
        }),
        "compare_keys" if expected.is_object() => comparison.compare_keys(doc, expected).into(),
        "compare_keys" if is_bidirectional => has_exact_keys(doc, names(expected)).into(),
        "compare_keys" => has_keys(doc, names(expected)).into(),
        "compare" => comparison.strict(case["strict"] == true).compare(doc, expected).into(),
        "loose_eq" => {
            let loose = comparison.strict(false);
            list(&case["pairs"]).iter().map(|pair| loose.compare(&pair[0], &pair[1])).collect()
        }
        "pick_rename" => {
            pick_rename(doc, entries(&case["names"]).map(|(old, new)| (old, new.as_str().unwrap())))
        }
        "sorted_keys" => View::new(doc).iter().map(|(key, _)| key.to_string()).collect(),
        "index_of" => text(View::new(doc).index_of(value)),
        "last_index_of" => text(View::new(doc).last_index_of(value)),
        op => panic!("unknown op {op}"),
    }
}
