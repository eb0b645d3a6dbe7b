//! Printing with other spacing, and with sorted keys.

use obj_text::{Document, Format, Printing};

fn print(text: &str, printing: Printing) -> String {
    let mut out = Vec::new();
    printing.write(Document::parse(text).unwrap().root(), &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

#[test]
fn the_indent_may_be_any_width_or_a_tab() {
    let compact = Printing::from(Format::Compact);
    assert_eq!(print("[[1],{}]", compact.tabs()), "[\n\t[\n\t\t1\n\t],\n\t{}\n]");
    assert_eq!(print("[[1]]", compact.indent(0)), "[\n[\n1\n]\n]");
    assert_eq!(print("[1]", compact.indent(255)), format!("[\n{:255}1\n]", ""));
}

#[test]
fn keys_are_sorted_by_what_they_stand_for() {
    let sorted = Printing::from(Format::Compact).sort_keys(true);
    let text = r#"{"é": 0, "b": [{"z": 1, "y": 2}], "\u0063": 1.0, "a": 1, "B": [], "a": 2}"#;
    assert_eq!(print(text, sorted), r#"{"B":[],"a":2,"b":[{"y":2,"z":1}],"\u0063":1.0,"é":0}"#);
}

#[test]
fn edits_and_leaves_are_printed_the_same_way() {
    let (doc, mut out) = (Document::parse(r#"{"b":[1]}"#).unwrap(), Vec::new());
    let printing = Printing::default().indent(0).sort_keys(true);
    printing.write_edited(&doc.set("a", 2).unwrap(), &mut out).unwrap();
    printing.write_flattened(doc.root(), &mut out).unwrap();
    assert_eq!(out, b"{\n\"a\": 2,\n\"b\": [\n1\n]\n}{\n\"b[0]\": 1\n}");
}

#[test]
fn the_deepest_text_is_sorted_on_a_small_stack() {
    let text = format!("{}1{}", r#"{"a":0,"a":"#.repeat(1000), "}".repeat(1000));
    let print = move || {
        [false, true].map(|sort| print(&text, Printing::from(Format::Compact).sort_keys(sort)))
    };
    let printed = std::thread::Builder::new().stack_size(256 << 10).spawn(print).unwrap().join();
    let expected = format!("{}1{}", r#"{"a":"#.repeat(1000), "}".repeat(1000));
    assert_eq!(printed.unwrap(), [expected.clone(), expected]);
}

#[test]
fn an_edited_record_is_printed_with_each_key_once() {
    for (text, expected) in [
        (r#"{"gone":{"a":1,"a":2},"b":3}"#, r#"{"b":3}"#),
        (r#"{"gone":0,"b":{"a":1,"a":2}}"#, r#"{"b":{"a":2}}"#),
        (r#"{"gone":0,"\u0061":1,"a":2}"#, r#"{"a":2}"#),
    ] {
        let doc = Document::parse(text).unwrap();
        assert_eq!(doc.del("gone").unwrap().unwrap().format(Format::Compact), expected);
    }
}
