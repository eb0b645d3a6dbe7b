use obj_path::{Key, Path, path};
use serde_json::{from_value, json, to_value};

#[test]
fn paths_read_from_text_lists_and_numbers() {
    for (json, expected) in [
        (json!("a[0]"), path!["a", 0]),
        (json!("/a/0"), path!["a", "0"]),
        (json!(["a.b", 0, -1]), path!["a.b", 0, "-1"]),
        (json!(2), path![2]),
        (json!(-2), path!["-2"]),
    ] {
        assert_eq!(from_value::<Path>(json).unwrap(), expected);
    }
    for bad in [json!("a["), json!([1.5]), json!([["a"]]), json!(null), json!(vec![0; 1001])] {
        assert!(from_value::<Path>(bad).is_err());
    }
}

#[test]
fn paths_and_keys_write() {
    assert_eq!(
        to_value((path!["a.b", 0], Key::Index(1), Key::Name("1"))).unwrap(),
        json!([r#"["a.b"][0]"#, 1, "1"])
    );
}
