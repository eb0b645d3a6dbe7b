//! Input as people save it.

use crate::scratch::Scratch;

/// `text` in UTF-8, UTF-16 and UTF-32 of both byte orders.
pub(crate) fn unicode_forms(text: &str) -> [Vec<u8>; 5] {
    let scalars = || text.chars().map(u32::from);
    [
        text.into(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        scalars().flat_map(u32::to_le_bytes).collect(),
        scalars().flat_map(u32::to_be_bytes).collect(),
    ]
}

#[test]
fn every_command_reads_every_form_alike() {
    let script = "objkit get . f; objkit set -c a 1 f; objkit del -c é f; objkit merge f f; objkit flatten f; objkit unflatten f; \
                  objkit walk f; objkit diff f clean; objkit transform f clean; objkit resolve f; objkit explain é f | cut -d: -f1";
    let clean = r#"{"é": {"😀": {}}}"#;
    let expected = Scratch::new().with("clean", clean).with("f", clean).ok(script);
    for mark in ["", "\u{feff}"] {
        for bytes in unicode_forms(&format!(
            "{mark}// note\r\n\r\n{{\"é\": {{\"😀\": {{}},}}, /* c */\r}}\n"
        )) {
            assert_eq!(Scratch::new().with("clean", clean).with("f", bytes).ok(script), expected);
        }
    }
}

#[test]
fn a_code_page_must_be_named() {
    let files = Scratch::new().with("f.json", b"{\n\"city\": \"Malm\xF6\"}");
    files.fails("objkit get nope f.json", &["f.json: line 2, column 14", "--encoding"]);
    assert_eq!(files.ok("objkit get -r city --encoding windows-1252 f.json"), "Malmö");
    assert_eq!(files.run("objkit get city --encoding klingon f.json").code, Some(2));
}

#[test]
fn strict_applies_to_specs_layers_and_arguments() {
    let files = Scratch::new().with("loose", "{} // note").with("clean", "{}");
    for script in
        ["get . loose", "transform loose clean", "resolve clean loose", "set a '[1,]' clean"]
    {
        files.ok(&format!("objkit {script}"));
        files.fails(&format!("objkit --strict {script}"), &["RFC 8259"]);
    }
}

#[test]
fn an_edit_of_a_duplicate_key_reads_back() {
    let files = Scratch::new().with("f", r#"{"a": {"x": 1}, "b": 0, "a": {"y": 2}}"#);
    assert_eq!(files.ok("objkit set a.z 3 f | objkit get -c ."), r#"{"a":{"y":2,"z":3},"b":0}"#);
    assert_eq!(files.ok("objkit del a f | objkit get -c ."), r#"{"b":0}"#);
    assert_eq!(files.ok("objkit walk f"), "/a/y\t2\n/b\t0");
}

#[test]
fn documents_that_touch_stay_apart_when_they_become_numbers() {
    let files =
        Scratch::new().with("f", "{}[]\"a\"1\n{}\u{feff}{}").with("long", "{}".repeat(300_000));
    assert_eq!(files.ok("objkit set . 7 f"), "7 7 7 7\n7 \u{feff}7");
    assert_eq!(files.ok("objkit set . [] f"), "[][][][]\n[] \u{feff}[]");
    assert_eq!(files.ok("objkit set . 7 long | objkit get . | grep -cx 7"), "300000");
}

#[test]
fn a_bad_record_far_into_a_stream_names_its_line() {
    let good: String = (0..60_000).map(|id| format!("{{\"id\":{id}}}\n")).collect();
    let files = Scratch::new().with("f", format!("{good}{{\"id\":0,\"skipped\":[1 2]}}\n{good}"));
    for script in ["objkit get id f", "cat f 2>/dev/null | objkit get id"] {
        let run = files.fails(script, &["line 60001, column 22"]);
        assert!(run.out.lines().eq((0..60_000).map(|id| id.to_string())));
    }
}
