use obj_util::*;
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::{any_value, assert_same, in_arrays, in_objects, seeded};

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn everything_works_1000_deep() {
    on_a_small_stack(|| {
        for (nest, step) in [(in_objects as fn(_, _) -> _, ".k"), (in_arrays, "[0]")] {
            let (one, two, path) = (nest(1000, json!(1)), nest(1000, json!(2)), step.repeat(1000));
            assert_eq!(get_as::<u8>(&one, &path), Ok(1));
            assert!(equals(&unflatten(flatten(&one)).unwrap(), &one) && !equals(&one, &two));
            assert!(compare_keys(&one, &two) && !compare(&one, &two));
            assert!(contains(&one, &nest(3, json!(1))));
            assert_eq!(diff(&one, &two).iter().next().unwrap().path().len(), 1000);

            let whole = diff(&Value::Null, &one);
            assert!(whole.to_string().len() > 2000 && equals(&whole.to_patch()[0]["value"], &one));
            assert!(equals(&View::new(&one).into_value(), &one));

            for options in [MergeOptions::new(), MergeOptions::new().arrays(ArrayMerge::Index)] {
                for mut doc in [json!({}), nest(1000, json!(1))] {
                    options.merge(&mut doc, &two);
                    assert!(equals(&doc, &two));
                }
            }

            let mut doc = nest(1, json!(0));
            del(&mut doc, step).unwrap();
            set(&mut doc, &path, 1).unwrap();
            update(&mut doc, &path, |_| 2).unwrap();
            assert!(equals(&doc, &two));
            assert_eq!(del(&mut doc, &path), Ok(Some(json!(2))));
        }
    });
}

#[test]
fn a_longer_path_is_refused() {
    for segments in [1001, 1_000_000] {
        let (mut doc, path) = (json!({}), "/k".repeat(segments));
        let errors = [
            try_get(&doc, &path).unwrap_err(),
            set(&mut doc, vec!["k"; segments], 1).unwrap_err(),
            del(&mut doc, &path).unwrap_err(),
            unflatten(Value::from_iter([(path, 1)])).unwrap_err(),
        ];
        for error in errors {
            assert_eq!(error.kind(), ErrorKind::Limit);
            assert!(error.to_string().contains("limit of 1000 segments"));
        }
        assert_eq!(doc, json!({}));
    }
}

#[test]
fn far_deeper_values_do_not_overflow_the_stack() {
    on_a_small_stack(|| {
        let (mut one, two) = (in_objects(50_000, json!(1)), in_objects(50_000, json!(2)));
        assert!(!equals(&one, &two) && !compare(&one, &two) && compare_keys(&one, &two));
        assert!(contains(&one, &json!({"k": 1})));
        assert_eq!(diff(&one, &two).len(), 1);
        assert_eq!(pair_documents(&[&one, &two], &[&two, &one], &[]).len(), 2);
        assert_eq!(entries(&flatten(&one)).len(), 1);
        merge(&mut one, &two);
        assert!(equals(&one, &two));
        // serde_json would drop them by recursion.
        for mut chain in [one, two] {
            while let Some(inner) = chain.get_mut("k") {
                chain = inner.take();
            }
        }
    });
}

/// Merges, and lists the collisions in their order.
fn merge_and_log(options: &MergeOptions, doc: &mut Value, other: Value) -> Vec<String> {
    let mut log = Vec::new();
    options.merge_with(doc, other, |key, ours, theirs| {
        log.push(format!("{key}: {ours} {theirs}"));
        json!([ours, theirs])
    });
    log
}

// The top levels of a value are handled by recursion, and the rest from a list. These tests sink
// random values to the border between the two and below it, and expect the same results there.
proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_merge_is_the_same_at_any_depth(
        ours in any_value(),
        theirs in any_value(),
        arrays in prop::sample::select(vec!["replace", "concat", "index", "key=a"]),
        null_deletes in any::<bool>(),
        depth in 12..20_usize,
    ) {
        let options = MergeOptions::new().arrays(arrays.parse()?).null_deletes(null_deletes);
        let (ours, theirs) = (in_objects(1, ours), in_objects(1, theirs));
        let deep_theirs = in_objects(depth, theirs.clone());

        let (mut shallow, mut deep) = (ours.clone(), in_objects(depth, ours.clone()));
        options.merge(&mut shallow, &theirs);
        options.merge(&mut deep, &deep_theirs);
        assert_same(&deep, &in_objects(depth, shallow));

        let (mut shallow, mut deep) = (ours.clone(), in_objects(depth, ours));
        let collisions = merge_and_log(&options, &mut shallow, theirs);
        prop_assert_eq!(merge_and_log(&options, &mut deep, deep_theirs), collisions);
        assert_same(&deep, &in_objects(depth, shallow));
    }

    #[test]
    fn a_comparison_is_the_same_at_any_depth(
        old in any_value(),
        new in any_value(),
        depth in 12..36_usize,
    ) {
        let (deep_old, deep_new) = (in_objects(depth, old.clone()), in_objects(depth, new.clone()));
        prop_assert_eq!(same_value(&deep_old, &deep_new), old == new);

        let patch = diff(&deep_old, &deep_new).to_patch();
        let mut patched = deep_old.clone();
        json_patch::patch(&mut patched, &serde_json::from_value::<json_patch::Patch>(patch)?)?;
        prop_assert_eq!(&patched, &deep_new);

        let (old_list, new_list) = ([&deep_old, &Value::Null], [&json!(0), &json!(1), &deep_old.clone()]);
        prop_assert!(pair_documents(&old_list, &new_list, &[]).contains(&(Some(0), Some(2))));
    }
}
