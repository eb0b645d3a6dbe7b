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
fn elements_are_aligned() {
    let list = json!(["a", "b", "c", "d"]);
    assert_eq!(lines(list.clone(), json!([0, "a", "b", "c", "d", 9])), ["+ /0: 0", "+ /5: 9"]);
    assert_eq!(lines(list, json!(["d", "a", "b", "c"])), [r#"+ /0: "d""#, r#"- /4: "d""#]);
    assert_eq!(lines(json!([1, 0, 1, 0]), json!([0, 0, 0, 1])).len(), 3);
    assert_eq!(
        lines(json!([0, 1, 0, 1, 0]), json!([0, 0, 0, 0, 0])),
        ["~ /1: 1 -> 0", "~ /3: 1 -> 0"]
    );
}

#[test]
fn a_record_with_one_new_value_is_one_difference() {
    let record =
        |id: usize, version: u8| json!({"about": {"id": id, "url": id * 2}, "version": version});
    let old = (0..50).map(|id| record(id, 1)).collect();
    let new = [99].into_iter().chain(0..49).map(|id| record(id, 2)).collect();
    let found = lines(old, new);
    assert_eq!(found.iter().filter(|line| line.ends_with("/version: 1 -> 2")).count(), 49);
    assert!(found.len() == 51 && found[0].starts_with("+ /0:") && found[50].starts_with("- /50:"));
}

#[test]
fn an_addition_knows_where_it_moved_from() {
    let old = json!([{"id": 1, "a": 1, "b": 1}, 2, 3]);
    let new = json!([2, 3, {"id": 1, "a": 1, "b": 9}]);
    let origins: Vec<_> = diff(&old, &new).iter().map(|one| one.moved_from()).collect();
    assert_eq!(origins, [None, Some(&old[0])]);
}

#[test]
fn control_characters_are_escaped_and_long_values_cut_on_request() {
    assert_eq!(lines(json!({}), json!({"\u{9b}": "\u{7f}"})), [r#"+ "/\u009b": "\u007f""#]);
    let [old, new] = ["a", "b"].map(|middle| json!(["é".repeat(50) + middle + &"x".repeat(50)]));
    assert_eq!(format!("{:.6}", diff(&old, &new)), "~ /0: …ééaxxx… -> …éébxxx…\n");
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
    fn any_two_lists_are_aligned_in_order(sides in prop::array::uniform2(prop::collection::vec((0..6_u8, 0..3_u8), 0..12))) {
        let element = |(id, n)| if n == 0 { json!(id) } else { json!({"id": id, "n": n}) };
        let [mut old, new] = sides.map(|side| side.into_iter().map(element).collect::<Value>());
        let patch: json_patch::Patch = serde_json::from_value(diff(&old, &new).to_patch())?;
        json_patch::patch(&mut old, &patch)?;
        prop_assert_eq!(old, new);
    }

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
