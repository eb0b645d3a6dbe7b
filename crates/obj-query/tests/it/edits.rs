use obj_query::ErrorKind;
use serde_json::json;

use crate::{query, value};

/// Sets 0 or removes, in a value and in text.
#[track_caller]
fn check(is_removal: bool, text: &str, before: &str, after: &str, count: usize) {
    let (query, mut doc) = (query(text), value(before));
    let changed = if is_removal { query.remove(&mut doc) } else { query.set(&mut doc, 0) };
    assert_eq!((doc.to_string(), changed.unwrap()), (value(after).to_string(), count));
    #[cfg(feature = "text")]
    {
        let doc = obj_text::Document::parse(before).unwrap();
        let done = if is_removal { query.remove_in_text(&doc) } else { query.set_in_text(&doc, 0) };
        let (edited, changed) = done.unwrap();
        assert_eq!((edited.to_string().as_str(), changed), (after, count));
    }
}

#[track_caller]
fn sets(text: &str, before: &str, after: &str, count: usize) {
    check(false, text, before, after, count);
}

#[track_caller]
fn removes(text: &str, before: &str, after: &str, count: usize) {
    check(true, text, before, after, count);
}

#[test]
fn the_outer_of_nested_matches_wins() {
    let before = r#"{"k": {"k": 1}, "a": [{"k": 2, "b": 3}]}"#;
    sets("$..k", before, r#"{"k": 0, "a": [{"k": 0, "b": 3}]}"#, 2);
    removes("$..k", before, r#"{"a": [{"b": 3}]}"#, 2);
    sets("$", before, "0", 1);
}

#[test]
fn indices_mean_those_of_the_input() {
    removes("$[0, 2, 0, -2]", "[1, 2, 3, 4]", "[2, 4]", 2);
    removes("$..[0]", "[1, [2, 3], [4]]", "[[3], []]", 3);
    removes("$[::-1]", "[1, 2]", "[]", 2);
}

#[test]
fn removal_keeps_the_order_of_keys() {
    removes("$.d", r#"{"d": 1, "c": 2, "b": 3, "a": 4}"#, r#"{"c": 2, "b": 3, "a": 4}"#, 1);
}

#[test]
fn set_creates_a_last_plain_name_in_objects() {
    let before = r#"[{"a": 1}, {"b": 2}, [3], 4]"#;
    sets("$[*].b", before, r#"[{"a": 1, "b": 0}, {"b": 0}, [3], 4]"#, 2);
    sets("$[0, 0]['0']", before, r#"[{"a": 1, "0": 0}, {"b": 2}, [3], 4]"#, 1);
    sets("$..[?@.a].b", before, r#"[{"a": 1, "b": 0}, {"b": 2}, [3], 4]"#, 1);
    for text in ["$..c", "$[*].c.d", "$[*]['c', 'd']", "$[2][1]", "$[2]['-']"] {
        sets(text, before, before, 0);
    }
}

#[test]
fn update_sees_each_place_once_and_creates_none() {
    let (mut doc, mut seen) = (json!([{"n": 1}, {}, {"n": 2}]), Vec::new());
    let count = query("$[2, 0, 1, 0].n").update(&mut doc, |path, n| {
        seen.push(path.to_string());
        *n = json!([n]);
    });
    assert_eq!((count.unwrap(), seen), (2, vec!["[2].n".into(), "[0].n".into()]));
    assert_eq!(doc, json!([{"n": [1]}, {}, {"n": [2]}]));
}

#[test]
fn the_root_cannot_be_removed() {
    assert_eq!(query("$").remove(&mut json!([])).unwrap_err().kind(), ErrorKind::RootRemoval);
}

#[cfg(feature = "text")]
mod text {
    use obj_text::Document;

    use super::*;

    const USERS: &str =
        "[\r\n\t{\"name\": \"ada\", \"age\": 36}, // first\r\n\t{\"age\": 1.70e1}\r\n]";

    #[test]
    fn all_else_keeps_its_bytes() {
        let doc = Document::parse(USERS).unwrap();
        let older = query("$[?@.name == 'ada'].age").update_in_text(&doc, |path, age| {
            assert_eq!(path.to_string(), "[0].age");
            Ok(age.deserialize::<u8>()? + 1)
        });
        assert_eq!(older.unwrap().0.to_string(), USERS.replace("36", "37"));
    }

    #[test]
    fn an_error_of_the_closure_is_passed_on() {
        let doc = Document::parse(USERS).unwrap();
        let error = query("$..name").update_in_text(&doc, |_, name| name.deserialize::<u8>());
        let error = error.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Text);
        assert!(error.to_string().contains("line 2"), "{error}");
    }

    #[test]
    fn a_number_that_json_lacks_is_refused() {
        let doc = Document::parse("[1]").unwrap();
        assert_eq!(query("$[0]").set_in_text(&doc, f64::NAN).unwrap_err().kind(), ErrorKind::Text);
    }

    #[test]
    fn a_match_that_no_path_leads_to_is_refused_rather_than_missed() {
        let doc = Document::parse(r#"{"a": {"\ud83c": {"k": 1}}}"#).unwrap();
        assert_eq!(query("$..k").set_in_text(&doc, 0).unwrap_err().kind(), ErrorKind::NotUnicode);
        assert_eq!(query("$..*").remove_in_text(&doc).unwrap().0.to_string(), "{}");
    }
}
