use obj_query::{Error, ErrorKind, Key};
use obj_text::Document;
use serde_json::json;

use crate::{check, paths, query, selected_in_text};

#[test]
fn names_select_only_members_and_indices_only_elements() {
    check(
        r#"{"-": 3, "0": 1, "a b": 2, "list": [10, 11, 12], "ü": 4}"#,
        &[
            ("$['a b', \"0\", '-', 'a b']", "[2, 1, 3, 2]"),
            (r"$['\u00fc']", "[4]"),
            ("$.ü", "[4]"),
            ("$[0]", "[]"),
            ("$.list['0', '-']", "[]"),
            ("$.list[-1, 0, 3, -4]", "[12, 10]"),
            ("$ .list [ 1 ]", "[11]"),
            ("$.list[0].*", "[]"),
        ],
    );
}

#[test]
fn slices_go_both_ways() {
    check(
        "[0, 1, 2, 3, 4, 5]",
        &[
            ("$[1:3]", "[1, 2]"),
            ("$[-2:]", "[4, 5]"),
            ("$[:-4]", "[0, 1]"),
            ("$[1::2]", "[1, 3, 5]"),
            ("$[::-2]", "[5, 3, 1]"),
            ("$[4:0:-3]", "[4, 1]"),
            ("$[1:4:-1]", "[]"),
            ("$[::0]", "[]"),
            ("$[-9007199254740991:9007199254740991:9007199254740991]", "[0]"),
            ("$[9007199254740991::-9007199254740991]", "[5]"),
        ],
    );
}

#[test]
fn descendants_give_a_container_s_own_matches_before_those_below() {
    check(
        r#"{"a": [{"k": 1}, ["k", {"k": {"k": 2}}]], "b": "\"k\"", "k": 3, "z": {"k": 4}}"#,
        &[
            ("$..k", r#"[3, 1, {"k": 2}, 2, 4]"#),
            ("$..k..k", "[2]"),
            ("$.a..[1].k", "[{\"k\": 2}]"),
        ],
    );
}

#[test]
fn a_search_of_text_is_not_misled_by_its_spelling() {
    for (json, expected) in [
        (r#"{"a": {"\u006b": 1}, "b": {"k": 2}}"#, "[1,2]"),
        (r#"{"a": {/* "k": 0 */}, "b": ["k", {"k" /**/ : 1,},]}"#, "[1]"),
        (r#"{"a": {"k": 1}, "b": {"k": 2}, "a": {"k": 3, "k": 4}}"#, "[4,2]"),
        (r#"{"a": {"k": 1}, "b": {"k": 2}, "a": {}}"#, "[2]"),
        (r#"{"a": 0, "b": {"k": 1}, "c": [], "a": []}"#, "[1]"),
    ] {
        assert_eq!(selected_in_text("$..k", json), expected, "{json}");
    }
}

#[test]
fn a_search_of_text_reads_objects_of_any_width() {
    for width in [30, 20_000] {
        let members: String = (0..width).map(|n| format!(r#""m{n}": {{"k": {n}}}, "#)).collect();
        for (last, count) in [("z", width + 1), ("m7", width)] {
            let json = format!(r#"{{{members} "{last}": 0, "k": true}}"#);
            let doc = Document::parse(&json).unwrap();
            let found = query("$..k").select(doc.root()).unwrap();
            assert_eq!((found.len(), found[0].as_json(), found[1].as_json()), (count, "true", "0"));
        }
    }
}

#[test]
fn a_match_knows_where_it_is() {
    let doc = json!({"a'\\\n\u{b}": [0, 1]});
    assert_eq!(paths(&query("$.*[-1]"), &doc), [r"$['a\'\\\n\u000b'][1]"]);
    let mut seen = Vec::new();
    for text in ["$", "$.*[-1]"] {
        let note = |found: obj_query::Match<'_, _>| {
            seen.push((found.key().and_then(Key::as_index), found.path().len()));
        };
        query(text).for_each(&doc, note).unwrap();
    }
    assert_eq!(seen, [(None, 0), (Some(1), 2)]);
}

#[test]
fn half_a_surrogate_pair_in_a_key_has_no_exact_path() {
    let doc = Document::parse(r#"{"\ud83c": {"a": 1}}"#).unwrap();
    assert_eq!(query("$..a").count(doc.root()).unwrap(), 1);
    let outcome = query("$..a").try_for_each(doc.root(), |found| found.try_path().map(drop));
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::NotUnicode);
}

#[test]
fn an_error_of_the_callback_ends_the_run() {
    let mut calls = 0;
    let outcome: Result<(), Error> = query("$[*]").try_for_each(&json!([1, 2]), |_| {
        calls += 1;
        obj_query::Query::parse("").map(drop)
    });
    assert_eq!((outcome.unwrap_err().kind(), calls), (ErrorKind::Syntax, 1));
}
