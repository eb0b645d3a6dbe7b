//! What a person reads when a spec or a document is at fault.

use obj_transform::ErrorKind::*;
use obj_transform::{ErrorKind, Spec, Transform, map, noop, value};
use serde_json::{Value, json};

use crate::run;

/// Both readers refuse `spec` alike.
#[track_caller]
fn refused(spec: Value, kind: ErrorKind, message: &str) {
    for result in [spec.to_string().parse(), Transform::from_json(&spec)] {
        let error = result.unwrap_err();
        assert_eq!((error.kind(), error.is_in_spec()), (kind, true));
        assert!(error.to_string().starts_with(message), "{error}");
    }
}

#[test]
fn unknown_actions_get_the_nearest_word() {
    refused(
        json!({"a": {"$glob": {"x*": {"$renmae": "b"}}}}),
        UnknownAction,
        "in the spec at `a.$glob.x*.$renmae`: unknown action; did you mean `$rename`? \
         For a data key of this name, write `$$renmae`",
    );
    refused(
        json!({"$schema": {}}),
        UnknownAction,
        "in the spec at `$schema`: unknown action; a rule knows $rename, $remove,",
    );
    refused(json!({"$glob#": {}}), UnknownAction, "in the spec at `$glob#`: unknown action; did");
}

#[test]
fn a_numbered_group_is_named_as_it_was_written() {
    refused(
        json!({"$glob": {"a*": {}}, "$glob#2": {"b*": {"$match#7": {"c": {"$remove": 1}}}}}),
        InvalidRule,
        "in the spec at `$glob#2.b*.$match#7.c.$remove`: expected true or false",
    );
    refused(json!({"$match#2": {"a{2,1}": {}}}), InvalidPattern, "in the spec at `$match#2");
}

#[test]
fn wrong_types_say_what_was_wanted() {
    for (spec, message) in [
        (json!([]), "in the spec: expected a rule, which is an object"),
        (
            json!({"$$a": 1.5}),
            r#"in the spec at `$$a`: expected a rule, which is an object such as {"$value": 1}, but found a number"#,
        ),
        (json!({"a": "b"}), "in the spec at `a`: expected a rule"),
        (
            json!({"a": {"$remove": 1}}),
            "in the spec at `a.$remove`: expected true or false, but found a number",
        ),
        (json!({"a": {"$rename": null}}), "in the spec at `a.$rename`: expected the new name"),
        (json!({"a": {"$data": ["b"]}}), "in the spec at `a.$data`: expected a path as a string"),
        (
            json!({"a": {"$mirror": true}}),
            "in the spec at `a.$mirror`: expected a path as a string",
        ),
        (
            json!({"$glob": "*"}),
            "in the spec at `$glob`: expected an object from patterns to rules",
        ),
        (json!({"$match": {"a": true}}), "in the spec at `$match.a`: expected a rule"),
        (json!({"$remove": true}), "in the spec: $remove needs a key to act on"),
        (json!({"$mirror": "a", "a": {}}), "in the spec: $mirror needs a key to act on"),
        (
            json!({"a": {"$data": "b", "$root": "c"}}),
            "in the spec at `a`: a rule takes one source, but has $data and $root",
        ),
    ] {
        refused(spec, InvalidRule, message);
    }
}

#[test]
fn bad_paths_patterns_and_mirrors() {
    refused(
        json!({"a": {"$root": "b["}}),
        InvalidPath,
        "in the spec at `a.$root`: invalid path `b[`",
    );
    refused(
        json!({"$match": {"(": {}}}),
        InvalidPattern,
        "in the spec at `$match.(`: invalid regex `(` at character 1: unclosed group",
    );
    refused(
        json!({"$glob": {"@(a)": {}}}),
        InvalidPattern,
        "in the spec at `$glob.@(a)`: invalid glob",
    );
    refused(
        json!({"point": {}, "a": {"$mirror": "piont"}}),
        InvalidMirror,
        "in the spec at `a.$mirror`: `piont` names no rule, as none is for \"piont\"; \
         did you mean `point`?",
    );
    refused(
        json!({"a": {"$mirror": "b"}, "b": {"$mirror": "a", "x": {}}}),
        InvalidMirror,
        "in the spec at `a.$mirror`: it leads back to its own rule",
    );
}

#[test]
fn a_rule_written_twice_is_refused() {
    for (spec, place) in [
        (Spec::new().at("a", value(1)).at("a", noop()), "a"),
        (Spec::new().glob("*", value(1)).glob("*", noop()), "$glob.*"),
    ] {
        let error = spec.build().unwrap_err();
        assert_eq!((error.kind(), error.path().to_string()), (InvalidRule, place.into()));
    }
    assert_eq!(r#"{"a": {}, "a": {}}"#.parse::<Transform>().unwrap_err().kind(), InvalidRule);
}

#[test]
fn text_that_is_not_json_names_its_line() {
    for text in ["{\n\"a\": }", "{}\n{}"] {
        let error = text.parse::<Transform>().unwrap_err();
        assert_eq!(error.kind(), Syntax);
        assert!(error.to_string().contains("line 2"), "{error}");
    }
}

#[test]
fn closures_do_not_print() {
    let transform = Spec::new().at("a", map(|_, _| 0)).build().unwrap();
    assert!(transform.has_closures());
    let error = transform.to_json().unwrap_err();
    assert_eq!(error.kind(), HasClosures);
    assert_eq!(error.to_string(), "in the spec at `a`: a closure has no JSON form");
    assert!(serde_json::to_string(&transform).is_err());
}

#[test]
fn collisions_name_both_keys_by_their_input_path() {
    let spec = json!({"l": {"$rename": "m", "0": {"$remove": true}, "1": {"$glob": {"x*": {"$rename": "y"}}}}});
    let transform = Transform::from_json(spec).unwrap();
    let fail = |item| run(&transform, &json!({"l": [0, item]})).unwrap_err().to_string();
    assert_eq!(
        fail(json!({"x1": 1, "y": 2})),
        r#"cannot transform `l[1].x1`: it is renamed to "y", but that key stays; remove or rename it too"#
    );
    assert_eq!(
        fail(json!({"x1": 1, "x2": 2})),
        r#"cannot transform `l[1].x2`: it is renamed to "y", and so is "x1""#
    );
}

#[test]
fn every_scalar_is_refused_as_a_rule() {
    for (rule, found) in [(json!(null), "null"), (json!(1), "a number"), (json!(-1), "a number")] {
        let message = format!(
            r#"in the spec at `a`: expected a rule, which is an object such as {{"$value": 1}}, but found {found}"#
        );
        refused(json!({"a": rule}), InvalidRule, &message);
    }
    refused(json!({"$glob": [1, 2]}), InvalidRule, "in the spec at `$glob`: expected an object");
}

#[test]
fn a_closure_is_a_source_like_any_other() {
    let error = Spec::new().at("a", map(|_, old| old.clone()).value(1)).build().unwrap_err();
    assert!(error.to_string().ends_with("takes one source, but has a closure and $value"));
}

#[test]
fn ensure_false_adds_nothing() {
    let transform = Transform::from_json(json!({"a": {"$ensure": false, "$value": 1}})).unwrap();
    assert_eq!(run(&transform, &json!({})).unwrap(), json!({}));
}
