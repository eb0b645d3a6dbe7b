use obj_text::{Document, ErrorKind, Format, Walk};
use proptest::prelude::*;

#[test]
fn messages_name_the_place_and_the_cause() {
    let inputs = [
        "",
        " // only a comment",
        "{\"a\": [1,\n  2",
        "{\"a\": \"cut",
        "[1, tru",
        "[1.",
        "[1 /* open",
        "{'a': 1}",
        "{“a”: 1}",
        "{a: 1}",
        "[NaN]",
        "[-Infinity]",
        "[True]",
        "[undefined]",
        "[hello]",
        "name: app\nport: 80",
        "---\n- a",
        "# note\n{}",
        "<html>",
        "```json\n{}\n```",
        "{\n<<<<<<< HEAD\n}",
        "[007]",
        "[1-2]",
        "[truefalse]",
        "{\"a\": 1\n \"b\": 2}",
        "{\"a\" 1}",
        "[1,,2]",
        "[,]",
        "[1}",
        "{\"é\":\u{a0}1}",
        "[\0]",
        r#"["C:\Users"]"#,
        r#"["C:\users"]"#,
        "[\"a\tb\"]",
        "[\"a\nb\"]",
        "{}\r{}",
    ];
    let report = inputs.map(|text| format!("{text:?}\n  {}\n", Document::parse(text).unwrap_err()));
    insta::assert_snapshot!(report.concat());
}

#[test]
fn strict_reading_refuses_what_loose_reading_takes() {
    for (text, kind, column) in [
        ("[1 /* c */]", ErrorKind::NotStrict, 4),
        ("[1] // c", ErrorKind::NotStrict, 5),
        ("[1, ]", ErrorKind::NotStrict, 3),
        ("\u{feff}1", ErrorKind::Syntax, 1),
        (r#"{"a": [{}], "\u0061": 2}"#, ErrorKind::DuplicateKey, 13),
    ] {
        assert!(Document::parse(text).is_ok());
        let error = Document::parse_strict(text).unwrap_err();
        assert_eq!((error.kind(), error.position().unwrap().column()), (kind, column), "{text}");
    }
}

#[test]
fn a_duplicate_is_found_in_a_wide_object() {
    let members: String = (0..500).map(|n| format!("\"k{n}\":{n},")).collect();
    let text = format!("{{{members}\"k7\":true}}");
    assert_eq!(Document::parse(&text).unwrap().try_get("k7").unwrap().as_json(), "true");
    assert!(
        Document::parse_strict(&text).is_err()
            && Document::parse_strict(&text.replace("\"k7\":t", "\"z\":t")).is_ok()
    );
}

#[test]
fn half_a_surrogate_pair_is_an_error_only_where_it_is_decoded() {
    let text = r#"{"s":"\ud83d\ude00\\\ud83c","\udc00":1,"\udc01":2,"id":4}"#;
    let doc = Document::parse_strict(text).unwrap();
    assert_eq!(doc.try_get("id").unwrap().deserialize::<u8>().unwrap(), 4);
    assert_eq!(doc.root().format(Format::Compact), text);
    let error = doc.root().to_value().unwrap_err();
    assert_eq!(
        error.to_string(),
        r"line 1, column 21: the string holds the unpaired surrogate `\ud83c`, which is not a character"
    );

    let walk = Walk::new();
    let mut walker = walk.over(doc.root());
    let outcomes: Vec<bool> = (0..4).map(|_| walker.next_entry().is_ok()).collect();
    assert_eq!(outcomes, [true, false, false, true]);
}

#[test]
fn numbers_may_have_any_length() {
    let text = format!("[-{},1e999999]", "9".repeat(10_000));
    assert_eq!(Document::parse(&text).unwrap().root().format(Format::Compact), text);
}

#[test]
fn a_value_of_the_wrong_type_is_placed() {
    let doc = Document::parse("{\n \"port\": 70000}").unwrap();
    let port = doc.try_get("port").unwrap();
    for error in [port.deserialize::<u16>().unwrap_err(), port.to_str().unwrap_err()] {
        assert_eq!((error.kind(), error.position()), (ErrorKind::WrongType, Some(port.position())));
    }
    let error = doc.root().deserialize::<std::collections::BTreeMap<String, u16>>().unwrap_err();
    assert!(error.to_string().starts_with("line 2, column 10: cannot read `port`: "), "{error}");
}

#[test]
fn a_malformed_path_is_not_an_absent_value() {
    let doc = Document::parse(r#"{"v": [1]}"#).unwrap();
    for (path, kind) in [
        ("x[", ErrorKind::InvalidPath),
        ("x", ErrorKind::MissingKey),
        ("v[1]", ErrorKind::OutOfRange),
        ("v.x", ErrorKind::NotAnIndex),
        ("v[0].x", ErrorKind::NotAContainer),
    ] {
        let error = doc.try_get(path).unwrap_err();
        assert_eq!((error.kind(), error.is_absent()), (kind, kind != ErrorKind::InvalidPath));
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn strict_reading_takes_what_serde_json_takes(
        parts in prop::collection::vec(prop::sample::select(
            &["[", "]", "{", "}", ",", ":", "\"", "\"k\":", "\\", "u", "0", "12", "-", ".", "e", "+", "true", " ", "\n", "/"][..],
        ), 0..7),
    ) {
        let text = parts.concat();
        prop_assert_eq!(Document::parse_strict(&text).is_ok(), serde_json::from_str::<serde::de::IgnoredAny>(&text).is_ok(), "{}", text);
    }
}

#[test]
fn a_search_for_the_last_key_misses_nothing() {
    let pad = format!(r#""pad":["{}"]"#, "x".repeat(300));
    for key in [r#""id""#, r#""\u0069d""#] {
        let text = format!(
            r#"{{"a":0,"b":{{{pad}}},"c":{{{pad},{key}:1}},"d":{{{pad},"v":"id"}},"a":[{{{pad},"id":2}}]}}"#
        );
        let doc = Document::parse(&text).unwrap();
        for (glob, expected) in [("**/id", &["/a/0/id", "/c/id"][..]), ("/b/**/0", &["/b/pad/0"])] {
            let (walk, mut found) = (Walk::new().glob(glob).unwrap(), Vec::new());
            let mut walker = walk.over(doc.root());
            while let Some(entry) = walker.next_entry().unwrap() {
                found.push(entry.pointer().to_owned());
            }
            assert_eq!(found, expected);
        }
    }
}
