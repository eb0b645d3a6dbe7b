//! The place and the cause that each error gives.

use obj_util::{Error, del, get_as, try_get, unflatten};
use serde_json::json;

fn place(error: &Error) -> (Option<String>, Option<usize>, Option<usize>) {
    (error.path().map(|path| path.to_pointer()), error.segment(), error.offset())
}

#[test]
fn a_failed_read_names_its_place() {
    let doc = json!({"a": {"b": [1, "two"]}});
    assert_eq!(place(&try_get(&doc, "a.c").unwrap_err()), (Some("/a/c".into()), Some(1), None));

    let error = get_as::<Vec<u8>>(&doc, "a.b").unwrap_err();
    assert_eq!(place(&error), (Some("/a/b/1".into()), None, None));
    assert!(error.to_string().starts_with("cannot read `a.b[1]`: invalid type"), "{error}");
}

#[test]
fn the_root_cannot_be_removed() {
    let error = del(&mut json!({}), "").unwrap_err();
    assert_eq!(place(&error), (None, None, None));
    assert!(error.to_string().starts_with("cannot remove the root"));
}

#[test]
fn a_key_that_cannot_be_unflattened_is_named() {
    let error = unflatten(json!({"a[-1]": 1})).unwrap_err();
    assert_eq!((error.path().unwrap().to_string(), error.segment()), ("a[-1]".into(), Some(1)));
    let error = unflatten(json!({"a": 1, "a.b": 2})).unwrap_err();
    assert_eq!(place(&error).0.unwrap(), "/a/b");
    assert!(unflatten(json!(1)).unwrap_err().to_string().starts_with("cannot unflatten a number"));
}
