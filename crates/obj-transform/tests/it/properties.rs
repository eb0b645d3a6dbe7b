use obj_transform::{ErrorKind, Spec, Transform, handler, noop, remove, rename, value};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use crate::random_spec::{document, spec};
use crate::{assert_same, model, run, with_large_stack};

fn config() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(0x0b1e),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// The text of a result, so that key order counts.
fn outcome(result: Result<Value, obj_transform::Error>) -> Result<String, String> {
    result.map(|value| value.to_string()).map_err(|error| error.to_string())
}

/// Pads the top container, so that its named keys are looked up rather than passed over.
fn widen(mut doc: Value) -> Value {
    match &mut doc {
        Value::Object(map) => map.extend((0..100).map(|n| (format!("pad{n}"), json!(n)))),
        Value::Array(items) => items.extend((0..100).map(Value::from)),
        _ => {}
    }
    doc
}

fn without_patterns(mut spec: Value) -> Value {
    spec.as_object_mut().unwrap().retain(|key, _| key != "$glob" && key != "$match");
    spec
}

/// A spec that only removes and renames, by exact keys and `*`: it is applied with no plan.
fn simple_spec() -> impl Strategy<Value = Value> {
    let names = || prop::sample::select(&["a", "b", "c", "ab", "x", "y", "z"][..]);
    let action = prop_oneof![
        any::<bool>().prop_map(|remove| json!({"$remove": remove})),
        names().prop_map(|name| json!({"$rename": name})),
        Just(json!({})),
    ];
    let rule = action.clone().prop_recursive(3, 24, 4, move |rule| {
        let children = prop_oneof![
            3 => prop::collection::vec((names(), rule.clone()), 1..5).prop_map(Value::from_iter),
            1 => rule.prop_map(|rule| json!({"$glob": {"*": rule}})),
        ];
        (action.clone(), children).prop_map(|(action, mut rule)| {
            rule.as_object_mut().unwrap().extend(action.as_object().unwrap().clone());
            rule
        })
    });
    rule.prop_map(|mut top| {
        top.as_object_mut().unwrap().retain(|key, _| key != "$remove" && key != "$rename");
        top
    })
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn an_empty_spec_changes_nothing(doc in document()) {
        assert_same(&run(&Spec::new().build().unwrap(), &doc).unwrap(), &doc, "");
    }

    #[test]
    fn unnamed_keys_keep_value_and_order(spec in spec(), doc in document()) {
        // Rules never name a key that ends in `!`, and nothing is renamed to one.
        let Value::Object(map) = doc else { return Ok(()) };
        let twins = map.into_iter().flat_map(|(k, v)| [(format!("{k}!"), v.clone()), (k, v)]);
        let doc = Value::Object(twins.collect());
        let unnamed = |doc: &Value| {
            let members = doc.as_object().unwrap().iter().filter(|(key, _)| key.ends_with('!'));
            members.map(|(key, value)| format!("{key}={value}")).collect::<Vec<_>>()
        };
        if let Ok(output) = run(&Transform::from_json(without_patterns(spec)).unwrap(), &doc) {
            prop_assert_eq!(unnamed(&output), unnamed(&doc));
        }
    }

    #[test]
    fn simple_specs_give_the_same(spec in simple_spec(), docs in [document(), document(), document()]) {
        let transform = Transform::from_json(&spec).unwrap();
        for doc in docs {
            prop_assert_eq!(run(&transform, &doc).ok(), model::create(&spec, &doc));
        }
    }

    #[test]
    fn wide_containers_give_the_same(spec in spec(), doc in document()) {
        let (transform, doc) = (Transform::from_json(without_patterns(spec)).unwrap(), widen(doc));
        let (mut in_place, created) = (doc.clone(), transform.create(&doc));
        prop_assert_eq!(transform.apply(&mut in_place).is_ok(), created.is_ok());
        assert_same(&in_place, created.as_ref().unwrap_or(&doc), "");
    }

    #[test]
    fn both_ways_follow_the_model(spec in spec(), doc in document()) {
        match run(&Transform::from_json(&spec).unwrap(), &doc) {
            Ok(output) => assert_same(&output, &model::create(&spec, &doc).unwrap(), ""),
            Err(error) if error.kind() == ErrorKind::Limit => {}
            // With a mirror, the model may run away before it meets the collision.
            Err(_) if spec.to_string().contains("$mirror") => {}
            Err(_) => prop_assert_eq!(with_large_stack(|| model::create(&spec, &doc)), None),
        }
    }

    #[test]
    fn a_printed_spec_reads_back(spec in spec(), doc in document()) {
        let transform = Transform::from_json(spec).unwrap();
        let text = serde_json::to_string(&transform).unwrap();
        let reread: Transform = text.parse().unwrap();
        prop_assert_eq!(serde_json::to_string(&reread).unwrap(), text);
        prop_assert_eq!(outcome(reread.create(&doc)), outcome(transform.create(&doc)));
    }

    #[test]
    fn a_returned_rule_acts_like_a_written_one(picks in [0..7_usize, 0..7, 0..7], doc in document()) {
        let rules = [
            noop(),
            remove(),
            rename("a"),
            rename("b").ensure(),
            value(json!({"a": 1})).ensure(),
            value(json!({"a": 1})).at("a", rename("z")),
            noop().mirror().rename("c"),
        ];
        let (mut written, mut returned) = (Spec::new(), Spec::new());
        for (key, pick) in ["a", "b", "0"].into_iter().zip(picks) {
            let rule = rules[pick].clone();
            written = written.at(key, rule.clone());
            returned = returned.at(key, handler(move |_, _, _| Ok(rule.clone())));
        }
        let [written, returned] = [written, returned].map(|spec| spec.build().unwrap());
        for doc in [doc.clone(), widen(doc)] {
            prop_assert_eq!(outcome(run(&returned, &doc)), outcome(run(&written, &doc)));
        }
    }
}
