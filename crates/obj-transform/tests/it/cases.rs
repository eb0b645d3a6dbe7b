//! The conformance cases, and the stored form of a spec.

use obj_transform::Transform;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::{assert_same, keeps_order, run};

#[derive(Deserialize)]
struct File {
    cases: Vec<Case>,
}

#[derive(Deserialize)]
struct Case {
    name: String,
    data: Value,
    spec: Value,
    #[serde(default)]
    expect: Value,
    #[serde(default)]
    expect_error: bool,
}

const CASES: &str = include_str!("../cases.json");

/// The spec's own text, since a `Value` may have sorted its patterns.
fn spec_text(name: &str) -> &'static str {
    let line = CASES.lines().find(|line| line.starts_with(&format!("{{\"name\":\"{name}\"")));
    let (_, rest) = line.unwrap().split_once("\"spec\":").unwrap();
    let mut values = serde_json::Deserializer::from_str(rest).into_iter::<Value>();
    values.next().unwrap().unwrap();
    &rest[..values.byte_offset()]
}

fn check(case: &Case, transform: Result<Transform, obj_transform::Error>) {
    let result = transform.and_then(|transform| run(&transform, &case.data));
    match result {
        Ok(output) if !case.expect_error => assert_same(&output, &case.expect, &case.name),
        Err(_) if case.expect_error => {}
        other => panic!("{}: {other:?}", case.name),
    }
}

#[test]
fn every_case_passes() {
    let cases = serde_json::from_str::<File>(CASES).unwrap().cases;
    assert_eq!(cases.len(), 84);
    for case in &cases {
        check(case, spec_text(&case.name).parse());
        if keeps_order() || !case.name.starts_with("priority-") {
            check(case, Transform::from_json(&case.spec));
        }
    }
}

#[test]
fn the_stored_form_opens_and_prints_back() {
    let stored = include_str!("../formats/spec.json");
    let transform: Transform = stored.parse().unwrap();
    let doc = json!({"$id": 1, "_x": 2, "_keep": 3, "tmp1": 4, "kids": [{"tmp2": 5, "n": 6}]});
    let kid = json!({"count": 6, "role": "guest", "version": 2, "top": 1, "own": null});
    let expected = json!({
        "id": 1, "_keep": 3, "children": [kid], "role": "guest", "version": 2, "top": 1, "own": 1
    });
    assert_same(&run(&transform, &doc).unwrap(), &expected, "stored form");
    let compact: String = stored.split_whitespace().collect();
    assert_eq!(serde_json::to_string(&transform).unwrap(), compact);
}
