use obj_util::{Change, diff, equals};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::{any_value, seeded};

fn lines(left: Value, right: Value) -> Vec<String> {
    diff(&left, &right).iter().map(ToString::to_string).collect()
}

#[test]
fn one_line_for_each_difference() {
    let left = json!({"a": {"n": 1, "same": 2}, "b": [], "gone": null});
    let right = json!({"a": {"n": "1", "same": 2.0}, "b": {}, "new": [1]});
    let wanted = [r#"~ /a/n: 1 -> "1""#, "~ /b: [] -> {}", "- /gone: null", "+ /new: [1]"];
    assert_eq!(lines(left, right), wanted);
}

#[test]
fn awkward_pointers_stay_on_their_line() {
    let right = json!({"a\nb": 1, "text/html": 1, "~tmp": 1});
    assert_eq!(lines(json!({}), right), [r#"+ "/a\nb": 1"#, "+ /text~1html: 1", "+ /~0tmp: 1"]);
    assert_eq!(lines(json!(1), json!(2)), [r#"~ "": 1 -> 2"#]);
    assert!(lines(json!(1), json!(1.0)).is_empty());
}

#[test]
fn an_insertion_does_not_shift_the_rest() {
    assert_eq!(lines(json!([1, 3, 4]), json!([1, 2, 3, 4])), ["+ /1: 2"]);
    assert_eq!(lines(json!([1, 2, 3, 4]), json!([1, 4])), ["- /2: 3", "- /1: 2"]);
}

#[test]
fn a_difference_lends_the_values_of_both_sides() {
    let (left, right) = (json!({"a": 1, "b": 2}), json!({"a": 3, "c": 4}));
    let differences = diff(&left, &right);
    assert!((&differences).into_iter().map(|one| one.path().to_string()).eq(["a", "b", "c"]));
    let replaced = Change::Replaced { old: &left["a"], new: &right["a"] };
    let changes: Vec<_> = differences.into_iter().map(|one| one.change()).collect();
    assert_eq!(changes, [replaced, Change::Removed(&left["b"]), Change::Added(&right["c"])]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn an_applied_diff_reaches_its_target(left in any_value(), layer in any_value()) {
        let mut near = left.clone();
        obj_util::MergeOptions::new().arrays("index".parse()?).null_deletes(true).merge(&mut near, &layer);
        for (from, to) in [(&left, &layer), (&left, &near), (&near, &left), (&left, &left)] {
            let differences = diff(from, to);
            prop_assert_eq!(differences.is_empty(), equals(from, to));
            let patch: json_patch::Patch = serde_json::from_value(differences.to_patch())?;
            prop_assert_eq!(patch.len(), differences.len());
            let mut patched = from.clone();
            json_patch::patch(&mut patched, &patch)?;
            prop_assert_eq!(&patched, to);
        }
    }
}
