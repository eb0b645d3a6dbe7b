use obj_util::{CompareOptions, compare, compare_keys, contains, entries, equals, get};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::{any_value, in_objects, keeps_digits, parse, seeded};

#[track_caller]
fn check(left: &str, right: &str, is_equal: bool) {
    let (left, right) = (parse(left), parse(right));
    assert_eq!((equals(&left, &right), equals(&right, &left)), (is_equal, is_equal));
}

#[test]
fn numbers_compare_exactly() {
    check("25", "2.50e1", true);
    check("0", "-0.0e5", true);
    check("0.5", "5E-1", true);
    check("-1", "1.0", false);
    check("0.5", "0", false);
    check("9007199254740992", "9007199254740992.0", true);
    check("9007199254740993", "9007199254740992.0", false);
    check("18446744073709551615", "18446744073709551616", false);
    check("10000000000000000000", "1e19", true);
    check("1e300", "1e301", false);
}

#[test]
fn numbers_of_any_size_compare_exactly() {
    // Without `arbitrary_precision`, parsing rounds both of these to one float.
    check("98765432109876543210987", "98765432109876543210988", !keeps_digits());
    if !keeps_digits() {
        return;
    }
    let (nines, zeros) = ("9".repeat(60), "0".repeat(60));
    check(&format!("1{zeros}"), "1e60", true);
    check(&format!("1.{zeros}1"), "1", false);
    check(&format!("10e{nines}"), &format!("1e1{zeros}"), true);
    check(&format!("1e{nines}"), &format!("0.1e+01{zeros}"), true);
    check(&format!("0.1e-{nines}"), &format!("1e-1{zeros}"), true);
    check(&format!("1e-{nines}"), &format!("1e{nines}"), false);
    check(&format!("1e-{nines}"), "0", false);
    check(&format!("0e{nines}"), "0", true);
    check("10e18446744073709551615", "1e18446744073709551616", true);
    check("1e18446744073709551615", "0.1e18446744073709551616", true);
}

#[test]
fn loose_comparison_is_exact_too() {
    let loose =
        |left: Value, text: &str| CompareOptions::new().strict(false).compare(&left, &text.into());
    assert!(loose(json!(0.1), "\u{feff}1e-1\u{a0}") && loose(json!(100), "1e+2"));
    assert!(!loose(json!(9007199254740992_u64), "9007199254740993"));
    for text in ["0x", "0x+1", "+", ".", "e0", "1e", "+-1", "1.0.", "\u{85}", "Infinity"] {
        assert!(!loose(json!(0), text) && !loose(json!(1), text), "{text}");
    }
    assert!(!loose(json!([1]), "1"));
}

#[test]
fn an_expected_array_is_a_prefix() {
    let (long, short) = (json!({"v": [1, 2]}), json!({"v": [1]}));
    let both_ways = CompareOptions::new().bidirectional(true);
    assert!(compare(&long, &short) && !compare(&short, &long) && !both_ways.compare(&long, &short));
    assert!(compare_keys(&long, &short) && !compare_keys(&short, &long));
    assert!(!compare(&json!(["a"]), &json!({"0": "a"})) && !compare(&json!(1), &json!({})));
    assert!(!both_ways.compare_keys(&long, &json!({"v": 0})));
}

#[test]
fn skipping_levels_takes_no_exponential_time() {
    assert!(!contains(&in_objects(200, json!(1)), &in_objects(100, json!(2))));
    assert!(contains(&in_objects(200, json!(1)), &in_objects(100, json!(1))));
}

fn contains_by_the_rule(doc: &Value, needle: &Value) -> bool {
    if [doc, needle].iter().any(|value| !value.is_object() && !value.is_array()) {
        return doc == needle;
    }
    entries(needle)
        .all(|(key, part)| get(doc, key).is_some_and(|own| contains_by_the_rule(own, part)))
        || entries(doc).any(|(_, child)| contains_by_the_rule(child, needle))
}

fn reversed(value: &Value) -> Value {
    match value {
        Value::Object(map) => map.iter().rev().map(|(key, child)| (key, reversed(child))).collect(),
        Value::Array(items) => items.iter().map(reversed).collect(),
        scalar => scalar.clone(),
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn equals_ignores_only_the_order_of_keys(left in any_value(), right in any_value()) {
        prop_assert!(equals(&left, &reversed(&left)));
        prop_assert_eq!(equals(&left, &right), left == right);
        prop_assert_eq!(CompareOptions::new().bidirectional(true).compare(&left, &right), left == right);
    }

    #[test]
    fn contains_follows_its_rule(doc in any_value(), other in any_value()) {
        let parts = entries(&doc).chain(entries(&other)).map(|(_, part)| part);
        for needle in parts.flat_map(|part| entries(part).map(|(_, inner)| inner).chain([part])) {
            prop_assert_eq!(contains(&doc, needle), contains_by_the_rule(&doc, needle));
        }
    }
}
