use std::io::{self, Read, Write};

use obj_text::{Document, Encoder, Encoding, Error, ErrorKind, Format, Output, Reader};
use proptest::prelude::*;

use crate::messy;

/// Gives at most `step` bytes at a time.
pub(crate) struct Trickle<'b> {
    pub(crate) bytes: &'b [u8],
    pub(crate) step: usize,
}

impl Read for Trickle<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let len = into.len().min(self.step);
        self.bytes.read(&mut into[..len])
    }
}

/// Each document in compact form, and all the text that came with them.
fn read_all(mut reader: Reader<impl Read>) -> Result<(Vec<String>, String), Error> {
    let (mut documents, mut text) = (Vec::new(), String::new());
    while let Some(doc) = reader.next_document()? {
        documents.push(doc.root().format(Format::Compact));
        text.push_str(doc.as_str());
    }
    Ok((documents, text + reader.remainder()))
}

fn encode(text: &str, label: &str) -> Vec<u8> {
    let mut encoder = Encoder::new(Vec::new(), Encoding::for_label(label).unwrap());
    text.bytes().for_each(|byte| encoder.write_all(&[byte]).unwrap());
    encoder.finish().unwrap()
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn any_encoding_in_any_parts_gives_the_same_documents(
        documents in prop::collection::vec(messy::document(), 1..4),
        label in prop::sample::select(&["utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"][..]),
        has_bom: bool,
        step in 1..9_usize,
    ) {
        let texts: Vec<String> = documents.into_iter().map(|(_, text)| text).chain(["-12.5e3 \"😀\"".into()]).collect();
        let bytes = encode(&("\u{feff}".repeat(has_bom.into()) + &texts.concat()), label);
        let (found, text) = read_all(Reader::new(Trickle { bytes: &bytes, step })).unwrap();
        let parsed = texts[..texts.len() - 1].iter().map(|text| Document::parse(text).unwrap().root().format(Format::Compact));
        prop_assert_eq!(found, parsed.chain(["-12.5e3".into(), "\"😀\"".into()]).collect::<Vec<_>>());
        prop_assert_eq!(text, texts.concat());
    }
}

#[test]
fn utf_16_is_written_as_the_standard_says() {
    assert_eq!(encode("a😀", "UTF_16BE"), b"\0a\xD8\x3D\xDE\0");
    assert_eq!(encode("é", "utf32"), b"\xE9\0\0\0");
}

#[test]
fn errors_are_placed_in_the_whole_input() {
    for (bytes, kind, message) in [
        (
            &b"1\r\n2\r3\n\"\xC3\xA9\" [x]"[..],
            ErrorKind::Syntax,
            "line 4, column 6: expected a value",
        ),
        (
            b"1\n\"caf\xE9\"",
            ErrorKind::Encoding,
            "line 2, column 5: the text is not valid UTF-8 (byte 0xE9)",
        ),
        (b"1 // caf\xE9", ErrorKind::Encoding, "line 1, column 9"),
        (
            b"\xFF\xFE1\0\n\0\x00\xDC1\0",
            ErrorKind::Encoding,
            "line 2, column 1: the text is not valid UTF-16LE",
        ),
        (b"\xFF\xFE1\0 \0[", ErrorKind::Encoding, "cut off"),
        (b"\xEF\xBB\xBF\n", ErrorKind::Empty, "empty"),
        (b"{}\n{\"a\":\n{}\n{}", ErrorKind::Syntax, "inside the record that starts at line 2"),
    ] {
        for step in [1, 100] {
            let error = read_all(Reader::new(Trickle { bytes, step })).unwrap_err();
            assert_eq!(error.kind(), kind, "{error}");
            assert!(error.to_string().contains(message), "{error}");
        }
    }
}

#[test]
fn files_joined_by_cat_may_each_have_a_mark() {
    let bytes = "\u{feff}{}\n\u{feff}[]\n".as_bytes();
    assert_eq!(read_all(Reader::new(Trickle { bytes, step: 1 })).unwrap().0, ["{}", "[]"]);
}

#[test]
fn a_strict_stream_is_json_lines_in_plain_utf_8() {
    let strict = |bytes: &[u8]| {
        read_all(Reader::new(bytes).strict(true))
            .map(|(documents, _)| documents.len())
            .map_err(|error| error.kind())
    };
    assert_eq!(strict(b"{} \r\n\n[]"), Ok(2));
    for bytes in [&b"{} []"[..], b"\xEF\xBB\xBF{}", b"{\0}\0"] {
        assert_eq!(strict(bytes), Err(ErrorKind::NotStrict));
    }
}

#[test]
fn only_document_takes_all_the_text_and_refuses_an_endless_stream() {
    assert_eq!(
        Reader::new(&b"[1]\n// end\n"[..]).only_document().unwrap().as_str(),
        "[1]\n// end\n"
    );
    let error = Reader::new(b"[1]\n".chain(io::repeat(b'['))).only_document().unwrap_err();
    assert!(error.to_string().starts_with("line 2, column 1: expected the end"), "{error}");
}

#[test]
fn a_very_long_token_may_come_in_many_parts() {
    let text = format!("[\"{}\"]\n7", "x\\n".repeat(1 << 20));
    let (documents, _) =
        read_all(Reader::new(Trickle { bytes: text.as_bytes(), step: 100_000 })).unwrap();
    assert_eq!(documents, text.lines().collect::<Vec<_>>());
}

#[cfg(feature = "code-pages")]
#[test]
fn a_code_page_is_read_when_named_and_escapes_what_it_lacks() {
    let bytes = encode("\"é€😀\"", "windows-1252");
    assert_eq!(bytes, b"\"\xE9\x80\\ud83d\\ude00\"");
    assert_eq!(encode("\"¥日\"", "shift_jis"), b"\"\\u00a5\x93\xFA\"");
    let read = |bytes, label| {
        read_all(
            Reader::new(Trickle { bytes, step: 1 }).encoding(Encoding::for_label(label).unwrap()),
        )
    };
    assert_eq!(read(&bytes, "latin1").unwrap().0, [r#""é€\ud83d\ude00""#]);
    assert_eq!(read(b"\"\x93\xFA\"", "sjis").unwrap().0, ["\"日\""]);
    assert_eq!(read(b"\"\x93", "sjis").unwrap_err().kind(), ErrorKind::Encoding);
}

/// `process` must do what this loop does.
fn assert_like_a_loop(text: &str, copies: usize) {
    let answer = |doc: &Document<'_>, mut out: &mut dyn Write| -> Result<bool, Error> {
        let id = doc.try_get("id")?;
        (0..copies).try_for_each(|_| writeln!(&mut out, "{id}"))?;
        Ok(id.as_json().ends_with('7'))
    };
    let (mut reader, mut expected, mut count) = (Reader::new(text.as_bytes()), Vec::new(), 0);
    let outcome = loop {
        match reader
            .next_document()
            .and_then(|doc| doc.map(|doc| answer(&doc, &mut expected)).transpose())
        {
            Ok(Some(said)) => count += u64::from(said),
            end => break end.map(|_| count).map_err(|error| error.to_string()),
        }
    };
    let mut written = Vec::new();
    let processed = Reader::new(text.as_bytes())
        .process(&mut written, |doc, out: &mut Output<'_>| answer(doc, out));
    assert_eq!(processed.map_err(|error| error.to_string()), outcome);
    assert!(written == expected);
}

#[test]
fn processing_keeps_order_and_stops_at_the_first_error() {
    let stream = |record: fn(usize) -> String| (0..6_000).map(record).collect::<String>();
    let lines = stream(|id| format!("{{\"id\":{id},\"pad\":\"{}\"}}\r\n", "é".repeat(id % 150)));
    assert_like_a_loop(&lines, 1);
    assert_like_a_loop(&lines, 400);
    assert_like_a_loop(&lines.replace("{\"id\":5000,", "{\"id\":5000"), 1);
    assert_like_a_loop(&lines.replace("{\"id\":5000,", "{"), 1);
    // Here most line ends only look like the end of a document.
    assert_like_a_loop(
        &stream(|id| {
            format!("{{\"id\":{id},\"x\":[{{}}\n{}]}}\n\n", ",\n{\"id\":0}\n".repeat(id % 20))
        }),
        1,
    );
}

#[test]
fn a_size_hint_may_be_wrong() {
    let text = format!("[{}7]", format!("\"{}\",", "x".repeat(997)).repeat(10_000));
    for hint in [1, 5_000_000, text.len() as u64, u64::MAX] {
        assert!(
            Reader::new(text.as_bytes()).size_hint(hint).only_document().unwrap().as_str() == text
        );
    }
}

#[test]
fn a_long_document_is_checked_while_it_is_read() {
    let long = format!("[{}7]\n", format!("\"{}\",", "x".repeat(997)).repeat(7_000));
    let read = |text: &str| read_all(Reader::new(text.as_bytes()).size_hint(8 << 20));
    let (head, tail) = long.split_at(3_000_001);
    assert!(read(&format!("{head}0]{long}")).unwrap().0 == [&format!("{head}0]"), long.trim_end()]);
    assert!(read(&format!("{head}/**/{tail}")).unwrap().0 == [long.trim_end()]);
    let error = read(&format!("{head}?{tail}")).unwrap_err();
    assert_eq!(error.position().unwrap().column(), 3_000_002);
}

#[test]
fn a_reader_is_as_safe_to_share_as_its_source() {
    fn check<T: Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    check::<(Reader<&[u8]>, Document<'_>)>();
}
