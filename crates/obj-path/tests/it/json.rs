use obj_path::json::{get, get_mut, remove_member, try_get};
use obj_path::{ErrorKind, Shape};
use serde_json::{Map, Value, json};

#[test]
fn the_container_decides_what_a_segment_means() {
    let mut doc = json!({"v": [1, 2], "m": {"0": "zero", "-1": "minus"}, "a/b": {"~": 7}});
    for (path, expected) in [
        ("v.1", json!(2)),
        ("v[-2]", json!(1)),
        ("m[0]", json!("zero")),
        ("m[-1]", json!("minus")),
        ("/a~1b/~0", json!(7)),
    ] {
        assert_eq!(get(&doc, path), Some(&expected), "{path}");
        assert_eq!(get_mut(&mut doc, path).as_deref(), Some(&expected), "{path}");
    }
    assert_eq!(get(&doc, "v[0"), None);
}

#[test]
fn errors_say_what_was_found() {
    let doc = json!({"v": [1], "n": null});
    for (path, kind, found, message) in [
        (
            "x.y",
            ErrorKind::MissingKey,
            Shape::Object,
            r#"cannot reach `x.y`: the root has no key "x""#,
        ),
        (
            "/v/-",
            ErrorKind::OutOfRange,
            Shape::Array(1),
            "cannot reach `v.-`: `v` is an array of length 1, so index - is out of range",
        ),
        (
            "v[-2]",
            ErrorKind::OutOfRange,
            Shape::Array(1),
            "cannot reach `v[-2]`: `v` is an array of length 1, so index -2 is out of range",
        ),
        (
            "v.x",
            ErrorKind::NotAnIndex,
            Shape::Array(1),
            r#"cannot reach `v.x`: `v` is an array of length 1, and "x" is not an index"#,
        ),
        (
            "v.-1",
            ErrorKind::NotAnIndex,
            Shape::Array(1),
            "cannot reach `v.-1`: `v` is an array of length 1; to count from its end, write [-1]",
        ),
        (
            "n.x",
            ErrorKind::NotAContainer,
            Shape::Null,
            "cannot reach `n.x`: `n` is null, not an object or an array",
        ),
    ] {
        let error = try_get(&doc, path).unwrap_err();
        assert_eq!(
            (error.kind(), error.found(), error.to_string().as_str()),
            (kind, Some(found), message)
        );
    }
    assert_eq!(try_get(&doc, "x.y[").unwrap_err().kind(), ErrorKind::InvalidPath);
}

#[test]
fn wide_objects_are_searched_and_keep_their_order() {
    let mut map: Map<String, Value> = (0..100).map(|n| (format!("k{n}"), n.into())).collect();
    let expected: Vec<String> = map.keys().filter(|key| *key != "k3").cloned().collect();
    assert_eq!(remove_member(&mut map, "k3"), Some(json!(3)));
    assert!(map.keys().eq(&expected));
    assert_eq!(get(&Value::Object(map), "k77"), Some(&json!(77)));
}

#[test]
fn keys_that_differ_in_any_one_byte_are_told_apart() {
    for len in 1..40 {
        let key = "a".repeat(len);
        for at in 0..len {
            let twin = format!("{}b{}", &key[..at], &key[at + 1..]);
            let doc = json!({&key: 1, &twin: 2});
            assert_eq!((get(&doc, &key), get(&doc, &twin)), (Some(&json!(1)), Some(&json!(2))));
        }
    }
}

#[test]
fn one_step_is_a_path() {
    let mut wide = Value::Object((0..100).map(|n| (n.to_string(), n.into())).collect());
    assert_eq!(get_mut(&mut wide, 77), Some(&mut json!(77)));
    assert_eq!(get(&json!({"a.b": 1}), obj_path::Key::Name("a.b")), Some(&json!(1)));
    assert_eq!(try_get(&wide, ["7", "x"]).unwrap_err().segment(), Some(1));
}
