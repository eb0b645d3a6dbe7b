//! New text is spaced like its neighbours, and removed text leaves no scars.

use obj_text::Document;
use serde_json::json;

#[test]
fn set() {
    for (old, path, value, new) in [
        (r#"{"a":1}"#, "b.c", "[1, 2]", r#"{"a":1,"b":{"c":[1,2]}}"#),
        (r#"{ "a" : 1 }"#, "b", "[1,2]", r#"{ "a" : 1, "b" : [1, 2] }"#),
        ("[1, 2]", "/-", "3.0", "[1, 2, 3.0]"),
        ("[1,2,]", "[2]", "3", "[1,2,3,]"),
        ("{}\n", "a", "1E5", "{\"a\":1E5}\n"),
        ("{\n    \"a\": 1 // one\n}", "b", "2", "{\n    \"a\": 1, // one\n    \"b\": 2\n}"),
        (
            "{\r\n\t\"a\": 1,\r\n}",
            "b.c",
            "2",
            "{\r\n\t\"a\": 1,\r\n\t\"b\": {\r\n\t\t\"c\": 2\r\n\t},\r\n}",
        ),
        ("{\n  \"a\": {}\n}", "a.b", "1", "{\n  \"a\": {\n    \"b\": 1\n  }\n}"),
        ("{\n  \"a\": {\n  }\n}", "a.b", "1", "{\n  \"a\": {\n    \"b\": 1\n  }\n}"),
        (
            "{\n  \"a\": {\n    // none\n  }\n}",
            "a.b",
            "1",
            "{\n  \"a\": {\n    // none\n    \"b\": 1\n  }\n}",
        ),
        ("{\n  \"lib\": [\"a\"]\n}", "lib", r#"["b","c"]"#, "{\n  \"lib\": [\"b\", \"c\"]\n}"),
        ("[\n  {\"a\": 1}\n]", "/-", r#"{"a":2}"#, "[\n  {\"a\": 1},\n  {\"a\": 2}\n]"),
        ("{\n  \"a\": 1\n\n}", "b", "2", "{\n  \"a\": 1,\n  \"b\": 2\n\n}"),
        (r#"{"a":1,"a":2}"#, "a", "3", r#"{"a":1,"a":3}"#),
        ("// top\n1 // end", "", "2", "// top\n2 // end"),
    ] {
        let (doc, value) = (Document::parse(old).unwrap(), Document::parse(value).unwrap());
        assert_eq!(doc.set_node(path, value.root()).unwrap().to_string(), new);
    }
}

#[test]
fn setting_what_is_there_changes_nothing() {
    let doc = Document::parse("{\"a\": [1,\n /* c */ 2], \"b\": true}").unwrap();
    assert!(
        !doc.set("a", [1, 2]).unwrap().is_changed() && !doc.set("b", true).unwrap().is_changed()
    );
}

#[test]
fn del() {
    for (old, path, new) in [
        (r#"{ "a": 1, "b": 2, "c": 3 }"#, "a", r#"{ "b": 2, "c": 3 }"#),
        (r#"{ "a": 1, "b": 2, "c": 3 }"#, "b", r#"{ "a": 1, "c": 3 }"#),
        (r#"{ "a": 1, "b": 2, "c": 3 }"#, "c", r#"{ "a": 1, "b": 2 }"#),
        ("{\r\n  \"a\": 1,\r\n  \"b\": 2\r\n}", "a", "{\r\n  \"b\": 2\r\n}"),
        ("{\n  \"a\": 1, // one\n  \"b\": [\n    2\n  ]\n}", "b", "{\n  \"a\": 1 // one\n}"),
        ("{\n  \"a\": 1,\n  \"b\": 2,\n}", "b", "{\n  \"a\": 1,\n}"),
        ("{\n  \"a\": 1, // one\n  \"b\": 2\n}", "a", "{\n  \"b\": 2\n}"),
        ("{\n  \"a\": 1\n}", "a", "{}"),
        ("{\n  // why\n  \"a\": 1\n}", "a", "{\n  // why\n}"),
        (r#"{"a":1,"b":2,"\u0061":3}"#, "a", r#"{"b":2}"#),
    ] {
        assert_eq!(Document::parse(old).unwrap().del(path).unwrap().unwrap().to_string(), new);
    }
}

#[test]
fn rewrite_removes_and_appends_at_once() {
    let doc =
        Document::parse("{\n  \"a\": [1, 2, 3], // list\n  \"b\": 2,\n  \"c\": 3\n}").unwrap();
    let edited = doc.rewrite(&json!({"a": [1], "d": 4})).unwrap();
    assert_eq!(edited.to_string(), "{\n  \"a\": [1], // list\n  \"d\": 4\n}");
}

#[cfg(feature = "transform")]
#[test]
fn a_copied_value_keeps_its_digits_and_comments() {
    let spec = json!({"a": {"$data": "a.v"}, "n": {"$ensure": true, "$root": "a.v[0]"}});
    let doc = Document::parse(r#"{"a": {"v": [1.000000000000000000001 /* exact */]}}"#).unwrap();
    let edited = doc.transform(&obj_text::Transform::from_json(spec).unwrap()).unwrap();
    assert_eq!(
        edited.to_string(),
        r#"{"a": [1.000000000000000000001 /* exact */], "n": 1.000000000000000000001}"#
    );
}

#[cfg(feature = "transform")]
#[test]
fn sources_read_wide_containers_many_times() {
    let members: String = (0..500).map(|n| format!(r#""k{n}":{n},"#)).collect();
    let text = format!(r#"{{"wide":{{{members}"k0":"last"}},"long":[{}7]}}"#, "0,".repeat(2_000));
    let spec = json!({"wide": {"$glob": {"*": {"$data": "k0"}}}, "long": {"$glob": {"*": {"$root": "long[-1]"}}}});
    let (doc, transform) =
        (Document::parse(&text).unwrap(), obj_text::Transform::from_json(spec).unwrap());
    let result = doc.transform(&transform).unwrap().format(obj_text::Format::Compact);
    let expected = transform.create(&doc.root().to_value().unwrap()).unwrap();
    assert_eq!(result.parse::<serde_json::Value>().unwrap(), expected);
}

#[test]
fn rewrite_keeps_comments_beside_their_elements() {
    let doc = Document::parse("[\n  1,\n  2, // two\n  3 // three\n]").unwrap();
    assert_eq!(doc.rewrite(&json!([2, 3])).unwrap().to_string(), "[\n  2, // two\n  3 // three\n]");
    assert_eq!(
        doc.rewrite(&json!([1, 8, 9, 2, 3])).unwrap().to_string(),
        "[\n  1,\n  8,\n  9,\n  2, // two\n  3 // three\n]"
    );
}

#[test]
fn comments_on_the_line_of_a_removed_entry_go_and_others_stay() {
    for (old, path, new) in [
        ("[\n  // old\n  1, // one\n  // next\n  2\n]", "[0]", "[\n  // old\n  // next\n  2\n]"),
        ("[\r\n  1, // one\r\n  2 // two\r\n]", "[1]", "[\r\n  1 // one\r\n]"),
        ("[\n  /* a */ 1 /* b */, /* c */ // d\n  2\n]", "[0]", "[\n  2\n]"),
        ("[ // all\n  1 // one\n]", "[0]", "[ // all\n]"),
        ("[\n  1 // one\n]", "[0]", "[]"),
        ("[\n  [\n  ], // end\n  2\n]", "[0]", "[\n  2\n]"),
        ("[/* a */ 1, /* b */ 2] // c", "[0]", "[/* b */ 2] // c"),
        ("[1 /* a */, 2 /* b */]", "[1]", "[1 /* a */]"),
        ("[\n  1, 2, // two\n  3\n]", "[0]", "[\n  2, // two\n  3\n]"),
        ("[\n  1\n  // alone\n  ,2\n]", "[0]", "[\n  // alone\n  2\n]"),
        ("{\n  \"a\": 1, // x\n  \"b\": 2, // y\n  \"a\": 3 // z\n}", "a", "{\n  \"b\": 2 // y\n}"),
    ] {
        assert_eq!(Document::parse(old).unwrap().del(path).unwrap().unwrap().to_string(), new);
    }
}

#[test]
fn new_containers_follow_the_brackets_of_their_neighbours() {
    let long = format!("[\"{}\"]", "x".repeat(70));
    for (old, path, value, new) in [
        ("{\n  \"d\": { \"x\": 1 }\n}", "d", r#"{"y":2}"#, "{\n  \"d\": { \"y\": 2 }\n}"),
        (
            "{\n  \"d\": { \"x\": 1 }\n}",
            "e.y",
            "2",
            "{\n  \"d\": { \"x\": 1 },\n  \"e\": { \"y\": 2 }\n}",
        ),
        (
            "{ \"a\": [ 1 ] }",
            "b",
            r#"{"c":[2],"d":[]}"#,
            "{ \"a\": [ 1 ], \"b\": { \"c\": [ 2 ], \"d\": [] } }",
        ),
        ("[{\n  \"x\": 1\n}]", "[-]", r#"{"x":2}"#, "[{\n  \"x\": 1\n}, {\n  \"x\": 2\n}]"),
        ("[{\n  \"x\": 1\n}]", "[0]", r#"{"x":2}"#, "[{\n  \"x\": 2\n}]"),
        (
            "{\n  \"a\": [{\n    \"x\": 1\n  }]\n}",
            "a",
            r#"[{"y":1},{"z":2}]"#,
            "{\n  \"a\": [{\n    \"y\": 1\n  }, {\n    \"z\": 2\n  }]\n}",
        ),
        (
            "{\n  \"a\": [1]\n}",
            "b.c[-]",
            "2",
            "{\n  \"a\": [1],\n  \"b\": {\n    \"c\": [2]\n  }\n}",
        ),
        ("{\n  \"a\": [1],\n  \"b\": []\n}", "b[-]", "2", "{\n  \"a\": [1],\n  \"b\": [2]\n}"),
        (
            "{\n  \"a\": [\n    1\n  ]\n}",
            "b",
            "[2]",
            "{\n  \"a\": [\n    1\n  ],\n  \"b\": [\n    2\n  ]\n}",
        ),
        (
            "{\n  \"a\": [1]\n}",
            "b",
            &long,
            &format!("{{\n  \"a\": [1],\n  \"b\": [\n    {}\n  ]\n}}", &long[1..73]),
        ),
        ("{\"a\": 1 // one\n}", "b", "2", "{\"a\": 1, // one\n  \"b\": 2\n}"),
    ] {
        let (doc, value) = (Document::parse(old).unwrap(), Document::parse(value).unwrap());
        assert_eq!(doc.set_node(path, value.root()).unwrap().to_string(), new);
    }
}

#[test]
fn rewrite_moves_comments_with_their_elements() {
    let list = "[\n  \"a\", // A\n\n  // about b\n  \"b\", // B\n  // about c\n  \"c\" // C\n]";
    let records = "[\n  // web\n  {\"id\": 1, \"v\": 1 /* v */, \"w\": 1},\n  {\"id\": 2}, // db\n  {\"id\": 3}\n]";
    for (old, target, new) in [
        (
            list,
            json!(["c", "a", "b"]),
            "[\n  // about c\n  \"c\", // C\n  \"a\", // A\n\n  // about b\n  \"b\" // B\n]",
        ),
        (
            list,
            json!(["x", "a", "y", "b", "c", "z"]),
            "[\n  \"x\",\n  \"a\", // A\n\n  \"y\",\n  // about b\n  \"b\", // B\n  // about c\n  \"c\", // C\n  \"z\"\n]",
        ),
        (
            records,
            json!([{"id": 2}, {"id": 3}, {"id": 1, "v": 9, "w": 1}]),
            "[\n  {\"id\": 2}, // db\n  {\"id\": 3},\n  // web\n  {\"id\": 1, \"v\": 9 /* v */, \"w\": 1}\n]",
        ),
        ("[1 /* one */, 2, 3]", json!([2, 3, 1]), "[2, 3, 1 /* one */]"),
        ("[1.0, 1e1]", json!([1, 10]), "[1.0, 1e1]"),
    ] {
        assert_eq!(Document::parse(old).unwrap().rewrite(&target).unwrap().to_string(), new);
    }
}

#[test]
fn a_number_as_the_new_root_stays_apart_from_a_byte_order_mark() {
    let doc = Document::parse("{}\u{feff}").unwrap();
    assert_eq!(doc.set("", 0).unwrap().to_string(), "0 \u{feff}");
}
