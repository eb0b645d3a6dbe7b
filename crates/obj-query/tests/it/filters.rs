use obj_query::Filter;
use serde_json::json;

use crate::{check, selected_in_text};

#[test]
fn only_numbers_and_strings_have_an_order() {
    check(
        r#"[1, 2.5, "a", "b", true, null, [1], {"a": 1}]"#,
        &[
            ("$[?@ > 1]", "[2.5]"),
            ("$[?2.5 > @]", "[1]"),
            ("$[?@ >= 1]", "[1, 2.5]"),
            ("$[?2.5 >= @ && 1 <= @ && 0 < @]", "[1, 2.5]"),
            ("$[?@ == 10e-1]", "[1]"),
            ("$[?@ < 'b']", r#"["a"]"#),
            ("$[?@ <= true]", "[true]"),
            ("$[?@ > false]", "[]"),
            ("$[?@ >= null]", "[null]"),
            ("$[?@ <= $[6]]", "[[1]]"),
            ("$[?@ == $[2]]", r#"["a"]"#),
        ],
    );
}

#[test]
fn absence_is_not_null() {
    check(
        r#"[{"a": null}, {"a": false}, {}]"#,
        &[
            ("$[?@.a]", r#"[{"a": null}, {"a": false}]"#),
            ("$[?!@.a]", "[{}]"),
            ("$[?@.a == null]", r#"[{"a": null}]"#),
            ("$[?@.a != null]", r#"[{"a": false}, {}]"#),
            ("$[?@.a == @.b]", "[{}]"),
            ("$[?@.a <= $.b]", "[{}]"),
        ],
    );
}

#[test]
fn and_binds_tighter_than_or() {
    check(
        "[1, 2, 3]",
        &[
            ("$[?@ == 1 || @ > 1 && @ > 2]", "[1, 3]"),
            ("$[?(@ == 1 || @ > 1) && @ > 2]", "[3]"),
            ("$[?!(!(@ == 2))]", "[2]"),
        ],
    );
}

#[test]
fn containers_are_equal_by_value() {
    let json = r#"[{"a": [1.0], "b": "\u0061"}, {"b": "a", "a": [1]}, {"a": [1]}]"#;
    assert_eq!(selected_in_text("$[?@ == $[0]].a", json), "[[1.0],[1]]");
}

#[test]
fn long_numbers_compare_exactly() {
    check(
        "[9007199254740992, 9007199254740993]",
        &[
            ("$[?@ == 9007199254740993]", "[9007199254740993]"),
            ("$[?@ < 9007199254740993.0]", "[9007199254740992]"),
            ("$[?@ > $[0]]", "[9007199254740993]"),
        ],
    );
    let json = "[0.1, 0.10000000000000000000001, 1e400, 2e400, -0, 1e-400]";
    for (text, expected) in [
        ("$[?@ > 0.1 && @ < 1]", "[0.10000000000000000000001]"),
        ("$[?@ > 1e400]", "[2e400]"),
        ("$[?@ == 0]", "[-0]"),
    ] {
        assert_eq!(selected_in_text(text, json), expected);
    }
}

#[test]
fn functions_measure_and_count() {
    check(
        r#"["é😀", [1, 2], {"a": 2}, 2]"#,
        &[
            ("$[?length(@) == 2]", r#"["é😀", [1, 2]]"#),
            ("$[?length(@) < 1.5]", r#"[{"a": 2}]"#),
            ("$[?length(@) == $.none]", "[2]"),
            ("$[?length($[0]) == @]", "[2]"),
            ("$[?count(@.*) == length('a')]", r#"[{"a": 2}]"#),
            ("$[?count(@[0, 0]) == 2]", "[[1, 2]]"),
            ("$[?value(@.*) == 2]", r#"[{"a": 2}]"#),
        ],
    );
    let half = r#"["a\ud83c"]"#;
    assert_eq!(selected_in_text("$[?length(@) == 2 && match(@, 'a.')]", half), half);
}

#[test]
fn a_filter_by_itself_tests_the_value_it_is_given() {
    let filter = Filter::parse(" @.n > 1 && $.on ").unwrap();
    assert!(filter.matches(&json!({"n": 2, "on": 0})).unwrap());
    assert!(!filter.matches(&json!({"n": 2})).unwrap());

    let doc = json!({"on": true, "rows": [{"n": 1}, {"n": 2}]});
    let passes = filter.within(&doc);
    assert_eq!([0, 1].map(|at| passes(&doc["rows"][at]).unwrap()), [false, true]);
}
