//! Each limit from both sides, on the 2 MB stack that a spawned thread has.

use obj_transform::limits::MAX_DEPTH;
use obj_transform::*;
use serde_json::{Map, Value, json};

use crate::with_stack;

fn on_small_stack(test: impl FnOnce() + Send) {
    with_stack(2 << 20, test);
}

fn in_object(inner: Value) -> Value {
    Value::Object(Map::from_iter([("a".to_owned(), inner)]))
}

fn in_array(inner: Value) -> Value {
    Value::Array(vec![inner])
}

fn nested(levels: usize, wrap: fn(Value) -> Value, leaf: Value) -> Value {
    (0..levels).fold(leaf, |inner, _| wrap(inner))
}

/// Takes a chain of containers apart without recursion, and gives its depth and its leaf.
fn unwind(mut value: Value) -> (usize, Value) {
    for depth in 0.. {
        value = match value {
            Value::Array(items) if items.len() == 1 => items.into_iter().next().unwrap(),
            Value::Object(map) if map.len() == 1 => map.into_values().next().unwrap(),
            leaf => return (depth, leaf),
        };
    }
    unreachable!()
}

#[track_caller]
fn assert_limit<T>(result: Result<T, Error>, limit: &str) {
    let error = result.err().expect("it should be refused");
    assert_eq!(error.kind(), ErrorKind::Limit);
    let message = error.to_string();
    assert!(message.contains(&format!("limit of {limit}")) && message.len() < 300, "{message}");
}

/// Ways to recurse through data. The first sets the number at the bottom to 1.
fn recursive_specs() -> Vec<Spec> {
    let one = |old: &Value| if old.is_number() { value(1) } else { mirror() };
    vec![
        Spec::new().glob("*", handler(move |_, old, _| Ok(one(old.unwrap())))),
        Spec::new().glob("*", mirror().rename("b")),
        Spec::new().glob("*", mirror()),
    ]
}

#[test]
fn data_nests_to_the_limit() {
    on_small_stack(|| {
        for (spec, leaf) in recursive_specs().into_iter().zip([1, 0, 0]) {
            let transform = spec.build().unwrap();
            for wrap in [in_object, in_array] {
                let mut doc = nested(MAX_DEPTH, wrap, json!(0));
                assert_eq!(unwind(transform.create(&doc).unwrap()), (MAX_DEPTH, json!(leaf)));
                let copy = Transform::default().create(&doc).unwrap();
                assert_eq!(unwind(copy), (MAX_DEPTH, json!(0)));
                transform.apply(&mut doc).unwrap();
                assert_eq!(unwind(doc), (MAX_DEPTH, json!(leaf)));
            }
        }
    });
}

#[test]
fn deeper_data_is_refused_where_rules_reach_it() {
    on_small_stack(|| {
        for depth in [MAX_DEPTH + 1, 50_000] {
            let mut doc = nested(depth, in_object, json!(0));
            for spec in recursive_specs().into_iter().chain([Spec::new().keep("b", root("a"))]) {
                let transform = spec.build().unwrap();
                assert_limit(transform.apply(&mut doc), "1000 levels");
                assert_limit(transform.create(&doc), "1000 levels");
            }
            assert_limit(Transform::default().create(&doc), "1000 levels");
            Spec::new().at("a", rename("b")).build().unwrap().apply(&mut doc).unwrap();
            assert_eq!(unwind(doc).0, depth);
        }
    });
}

#[test]
fn mirrors_that_never_end_are_refused() {
    on_small_stack(|| {
        let seed = || json!({"a": 0});
        for rule in [
            ensure().value(json!({})),
            default_value(json!({})),
            value(seed()),
            root(""),
            map(move |_, _| seed()),
            handler(move |_, _, _| Ok(value(seed()))),
            handler(move |_, _, _| Ok(ensure().value(json!({})).at("x", noop()))),
            handler(move |_, _, _| Ok(map(move |_, _| seed()))),
        ] {
            let by_pattern = Spec::new().at("a", noop()).glob("*", rule.clone().mirror());
            for spec in [Spec::new().at("a", rule.mirror()), by_pattern] {
                let mut doc = json!({"a": {}});
                assert_limit(spec.build().unwrap().apply(&mut doc), "1000 levels");
                assert_eq!(doc, json!({"a": {}}));
            }
        }
    });
}

#[test]
fn a_spec_nests_to_the_limit() {
    on_small_stack(|| {
        let built = (1..MAX_DEPTH).fold(value(1), |inner, _| Spec::new().at("a", inner));
        assert!(format!("{built:?}").contains("Number(1)"));
        let json = nested(MAX_DEPTH - 1, in_object, json!({"$value": 1}));
        let transforms = [built.clone().build(), built.build(), Transform::from_json(&json)];
        for transform in transforms.map(Result::unwrap) {
            let mut doc = nested(MAX_DEPTH - 1, in_object, json!(0));
            transform.apply(&mut doc).unwrap();
            assert_eq!(unwind(doc), (MAX_DEPTH - 1, json!(1)));
            assert_eq!(unwind(transform.to_json().unwrap()), (MAX_DEPTH, json!(1)));
            let text = serde_json::to_string(&transform).unwrap();
            assert_eq!(text.matches('{').count(), MAX_DEPTH);
        }
        let levels = MAX_DEPTH - 2;
        let simple = (0..=levels).fold(rename("b"), |inner, _| Spec::new().at("a", inner));
        let mut doc = nested(levels, in_object, json!({"a": 0}));
        simple.build().unwrap().apply(&mut doc).unwrap();
        assert_eq!(unwind(doc), (levels + 1, json!(0)));

        let literal = nested(MAX_DEPTH - 2, in_object, json!(1));
        let transform = Spec::new().at("a", value(literal)).build().unwrap();
        assert_eq!(unwind(transform.to_json().unwrap()), (MAX_DEPTH, json!(1)));
    });
}

#[test]
fn a_deeper_spec_is_refused() {
    on_small_stack(|| {
        for depth in [MAX_DEPTH, 50_000] {
            let built = (0..depth).fold(noop(), |inner, _| Spec::new().at("a", inner));
            assert_limit(built.build(), "1000 levels");

            let json = nested(depth, in_object, json!({}));
            assert_limit(Transform::from_json(&json), "1000 levels");
            let error = <Transform as serde::Deserialize>::deserialize(&json).unwrap_err();
            assert!(error.to_string().contains("limit of 1000 levels"), "{error}");

            let literal = in_object(Value::Object(Map::from_iter([("$value".into(), json)])));
            assert_limit(Transform::from_json(&literal), "1000 levels");
            unwind(literal);
        }
    });
}

#[test]
fn paths_and_globs_have_their_limits() {
    let path = |segments| Spec::new().at("a", root("/a".repeat(segments))).build();
    assert!(path(MAX_DEPTH).is_ok());
    assert_limit(path(100_000), "1000 segments");
    let glob = |groups| Spec::new().glob("{a,b}".repeat(groups), remove()).build();
    assert!(glob(10).is_ok());
    assert_limit(glob(30), "1024");
}

/// Each of `copies` elements becomes a copy of 10,000 nodes, which its child rule then empties.
fn copying(copies: usize, padding: usize) -> Result<Value, Error> {
    let zeros = |len| Value::Array(vec![Value::Null; len]);
    let parts = [zeros(copies), in_array(zeros(9_998)), zeros(padding)];
    let copy = root("[1]").at(0, remove());
    let spec = Spec::new().at(0, Spec::new().glob("*", copy)).at(1, remove()).at(2, remove());
    spec.build()?.create(&Value::Array(parts.into()))
}

#[test]
fn growth_is_two_million_nodes_or_a_hundred_times_the_input() {
    assert_eq!(copying(200, 0).unwrap()[0][199], json!([]));
    assert_limit(copying(201, 0), "2000000 nodes");
    assert_eq!(copying(300, 20_000).unwrap()[0][299], json!([]));
    assert_limit(copying(310, 20_000), "3031300 nodes");
}

#[test]
fn mirrors_that_double_the_data_are_refused() {
    let spec = (0..60).fold(Spec::new().at("60", noop()), |spec, level| {
        let half = value(vec![0; 500]).mirror_at((level + 1).to_string());
        spec.at(level, Spec::new().at(0, half.clone()).at(1, half))
    });
    let mut doc = json!([[0, 0]]);
    assert_limit(spec.build().unwrap().apply(&mut doc), "2000000 nodes");
    assert_eq!(doc, json!([[0, 0]]));
}

#[test]
fn a_built_literal_counts_toward_nesting() {
    on_small_stack(|| {
        let literal = |levels| Spec::new().at("a", value(nested(levels, in_array, json!(1))));
        literal(MAX_DEPTH - 2).build().unwrap();
        assert_limit(literal(MAX_DEPTH - 1).build(), "1000");
    });
}

#[test]
fn removing_a_name_everywhere_in_place_has_no_limit_of_depth() {
    on_small_stack(|| {
        let transform =
            Spec::new().at("x", obj_transform::remove()).glob("*", mirror()).build().unwrap();
        let mut doc = nested(50_000, in_array, json!({"x": 1}));
        transform.apply(&mut doc).unwrap();
        let bottom = std::iter::successors(Some(&doc), |outer| outer.get(0)).last().cloned();
        unwind(doc);
        assert_eq!(bottom, Some(json!({})));
    });
}

#[test]
fn specs_that_resemble_a_removal_everywhere_edit_in_place_as_they_copy() {
    let doc = json!({"x": 1, "0": [{"x": 2, "y": {"x": 3, "z": 4}}, 5], "z": {"y": 6}});
    let gone = json!({"$remove": true});
    for each in [json!({"$mirror": ""}), json!({"$mirror": "x"}), json!({"$mirror": "", "z": gone})]
    {
        for (key, rule) in [
            ("y", &gone),
            ("0", &gone),
            ("y", &json!({"$rename": "w"})),
            ("y", &json!({"$remove": true, "$ensure": true})),
        ] {
            let spec = json!({"x": gone, key: rule, "$glob": {"*": each}});
            let (transform, mut edited) =
                (Transform::from_json(spec.clone()).unwrap(), doc.clone());
            transform.apply(&mut edited).unwrap();
            assert_eq!(edited, transform.create(&doc).unwrap(), "{spec}");
        }
    }
}
