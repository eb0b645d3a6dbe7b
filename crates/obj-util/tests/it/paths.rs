use obj_util::*;
use proptest::prelude::*;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::support::{any_key, any_value, assert_same, seeded};

#[test]
fn a_failed_set_says_why_and_changes_nothing() {
    let original = json!({"n": null, "v": [1]});
    let check = |path, kind, message: &str| {
        let mut doc = original.clone();
        let error = set(&mut doc, path, 0).unwrap_err();
        assert_eq!((error.kind(), &doc), (kind, &original), "{path}");
        assert!(error.to_string().contains(message), "{error}");
    };
    check("n.x", ErrorKind::NotAContainer, "`n` is null, not an object or an array");
    check("/v/1700000000", ErrorKind::OutOfRange, "`v` is an array of length 1");
    check("v[-2]", ErrorKind::OutOfRange, "index -2 is out of range");
    check("v.x", ErrorKind::NotAnIndex, r#""x" is not an index"#);
    check("new.a[1].b[2]", ErrorKind::OutOfRange, "`new.a` is an array of length 0");
    check("v[1][-1]", ErrorKind::OutOfRange, "`v[1]` is an array of length 0");
    check("new.a[x]", ErrorKind::InvalidPath, "at character 7");
}

#[test]
fn a_dash_appends_only_to_an_array_that_exists() {
    let mut doc = json!({"v": []});
    assert_eq!(set(&mut doc, "/v/-/id", 1), Ok(None));
    assert_eq!(set(&mut doc, "/w/-", 2), Ok(None));
    assert_eq!(doc, json!({"v": [{"id": 1}], "w": {"-": 2}}));
    assert_eq!(del(&mut doc, "/v/-"), Ok(None));
}

#[test]
fn the_root_can_be_replaced_but_not_removed() {
    let mut doc = json!({"a": 1});
    assert_eq!(del(&mut doc, "").unwrap_err().kind(), ErrorKind::RootRemoval);
    assert_eq!(set(&mut doc, "", 7), Ok(Some(json!({"a": 1}))));
    assert_eq!(doc, 7);
    assert!(has(&doc, ""));
    assert_eq!(generate("", 7), Ok(doc));
}

#[test]
fn malformed_is_not_absent() {
    let mut doc = json!({"a": {}});
    let (malformed, absent) = (try_get(&doc, "a[").unwrap_err(), try_get(&doc, "a.b").unwrap_err());
    assert_eq!((malformed.is_absent(), malformed.offset()), (false, Some(1)));
    assert_eq!((absent.kind(), absent.segment()), (ErrorKind::MissingKey, Some(1)));
    assert!(absent.is_absent());
    assert_eq!(del(&mut doc, "x.y["), Err(try_get(&doc, "x.y[").unwrap_err()));
    assert_eq!(try_get_mut(&mut doc, "a.b"), Err(absent));
}

#[test]
fn del_keeps_the_order_of_keys() {
    let mut doc = json!({"north": 1, "east": 2, "south": 3, "west": 4});
    del(&mut doc, "/north").unwrap();
    assert_same(&doc, &json!({"east": 2, "south": 3, "west": 4}));
}

#[test]
fn get_as_names_the_field_at_fault() {
    #[derive(Debug, Deserialize, PartialEq)]
    struct Db<'a> {
        host: &'a str,
        timeout: f64,
    }
    let doc = json!({"dbs": [{"host": "a", "timeout": 2.75}, {"host": 5, "timeout": 1}]});
    assert_eq!(get_as(&doc, "dbs[0]"), Ok(Db { host: "a", timeout: 2.75 }));
    let error = get_as::<Vec<Db<'_>>>(&doc, "dbs").unwrap_err();
    assert_eq!(
        (error.kind(), error.path()),
        (ErrorKind::WrongType, Some(&path!["dbs", 1, "host"]))
    );
    assert!(get_as::<u8>(&doc, "port").unwrap_err().is_absent());
}

#[test]
fn public_types_cross_threads() {
    fn check<T: Send + Sync + Clone + std::fmt::Debug>() {}
    check::<(Error, MergeOptions, CompareOptions, View<'_>, Diff<'_>, Entries<'_>)>();
    assert_eq!(size_of::<Error>(), size_of::<usize>());
}

fn any_path() -> impl Strategy<Value = Path> {
    // After `-` has appended, it names the place past the new element.
    let key = any_key().prop_filter("appends", |key| key != "-").prop_map(|key| path![key]);
    let step = prop_oneof![3 => key, 1 => (0..2_usize).prop_map(|index| path![index])];
    proptest::collection::vec(step, 0..4).prop_map(|steps| steps.iter().flatten().collect())
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn set_then_get(before in any_value(), path in any_path(), value in any_value()) {
        let mut doc = before.clone();
        match set(&mut doc, &path, value.clone()) {
            Ok(old) => {
                prop_assert_eq!(old.as_ref(), get(&before, &path));
                prop_assert_eq!(get(&doc, path.to_string()), Some(&value));
                prop_assert_eq!(doc.pointer(&path.to_pointer()), Some(&value));
                if !path.is_empty() {
                    prop_assert_eq!(del(&mut doc, &path), Ok(Some::<Value>(value)));
                }
            }
            Err(_) => assert_same(&doc, &before),
        }
    }
}

#[test]
fn a_dash_in_brackets_appends_and_creates_the_list() {
    let mut doc = json!({});
    for name in ["lint", "fmt"] {
        set(&mut doc, "plugins[-].name", name).unwrap();
    }
    assert_eq!(doc, json!({"plugins": [{"name": "lint"}, {"name": "fmt"}]}));
    assert_eq!(get(&doc, "plugins[-]"), None);
    assert_eq!(set(&mut doc, "[-]", 1).unwrap_err().kind(), ErrorKind::MissingKey);
    assert_eq!(Path::parse("a[-]").unwrap().to_string(), "a[-]");
}

#[test]
fn a_miss_suggests_the_spelling_that_was_meant() {
    let doc =
        json!({"editor.fontSize": 1, "a": {"x": 0}, "a.b": {"c": 1}, "deps": {"a-b": 1, "c.d": 1}});
    for (path, meant) in [
        ("editor.fontSize", Some(r#"["editor.fontSize"]"#)),
        ("editor.tabSize", Some(r#"["editor.tabSize"]"#)),
        ("a.b.c", Some(r#"["a.b"].c"#)),
        (r#".deps."a-b""#, Some("deps.a-b")),
        (r#"deps."c.d""#, Some(r#"deps["c.d"]"#)),
        ("a.y", None),
        ("other.key", None),
    ] {
        let message = try_get(&doc, path).unwrap_err().to_string();
        let hint = message.split_once("; did you mean `").map(|(_, rest)| &rest[..rest.len() - 2]);
        assert_eq!(hint, meant);
    }
}

#[test]
fn a_serde_value_is_set_unless_it_is_not_json() {
    let mut doc = json!({});
    assert_eq!(set_from(&mut doc, "a", (1, "x", None::<f32>)), Ok(None));
    let error = set_from(&mut doc, "a", [f32::NAN]).unwrap_err();
    assert_eq!(error.to_string(), "cannot set `a`: NaN is not a JSON number");
    assert_eq!(doc, json!({"a": [1, "x", null]}));
}
