//! What a reader takes as a document: elements of an array, lines of a log, records of RFC 7464.

use std::io::{self, Read, Write};

use obj_text::{Document, Error, ErrorKind, Format, Path, Reader};
use proptest::prelude::*;

use crate::messy;
use crate::streams::Trickle;

fn each<R: Read>(source: R, path: &str) -> Reader<R> {
    Reader::new(source).each(Path::parse(path).unwrap())
}

/// Each document with its place, then how reading ended. One by one and on all cores must agree.
fn read<'b>(
    bytes: &'b [u8],
    step: usize,
    open: impl Fn(Trickle<'b>) -> Reader<Trickle<'b>>,
) -> String {
    let describe = |doc: &Document<'_>, out: &mut dyn Write| {
        // Finding a place is slow, so only some documents tell theirs.
        if doc.get("placed").is_some() {
            write!(out, "{}: ", doc.root().position())?;
        }
        writeln!(out, "{}", doc.root().format(Format::Compact))
    };
    let finish = |reader: Reader<_>, out: Vec<u8>, error: Option<Error>| {
        let skipped = reader.skipped_lines().map(|(count, first)| format!("{count} from {first}"));
        let error = error.map(|error| format!("{:?} at {error}", error.kind()));
        String::from_utf8(out).unwrap() + &skipped.or(error).unwrap_or_default()
    };
    let (mut reader, mut out) = (open(Trickle { bytes, step }), Vec::new());
    let error = loop {
        match reader.next_document() {
            Ok(Some(doc)) => describe(&doc, &mut out).unwrap(),
            end => break end.err(),
        }
    };
    let one_by_one = finish(reader, out, error);
    for hint in [0, bytes.len() as u64] {
        let (mut reader, mut out) = (open(Trickle { bytes, step }).size_hint(hint), Vec::new());
        let outcome = reader.process(&mut out, |doc, out| Ok(describe(doc, out).map(|()| true)?));
        assert!(finish(reader, out, outcome.err()) == one_by_one);
    }
    one_by_one
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn the_elements_of_an_array_are_those_of_the_whole_document(
        texts in prop::collection::vec(messy::document().prop_map(|(_, text)| text.replace('\u{feff}', "")), 1..4),
        step in 1..200_usize,
    ) {
        let text = format!("{{\"a\": {0}, \"d\\u0061ta\": [0, [{1},]], \"z\": {0}}}", texts[0], texts.join(","));
        let doc = Document::parse(&text).unwrap();
        let elements = doc.try_get("data[1]").unwrap().entries();
        let expected: String = elements.map(|(_, node)| node.format(Format::Compact) + "\n").collect();
        prop_assert_eq!(read(text.as_bytes(), step, |source| each(source, "data[1]")), expected);
    }
}

#[test]
fn the_text_around_the_array_is_checked() {
    for (text, path, expected) in [
        ("[] [1]\n[2]", "", "1\n2\n"),
        ("[1, 2", "", "1\n2\nCutOff at line 1, column 6"),
        ("[1 2]", "", "1\nSyntax at line 1, column 4"),
        ("[\u{feff}1]", "", "Syntax at line 1, column 2"),
        ("[1,\n {\"a\": tru}]", "", "1\nSyntax at line 2, column 8"),
        (r#"{"a": [1], "b": [,]}"#, "a", "1\nSyntax at line 1, column 18"),
        (r#"{"a": [1], "a": [2]}"#, "a", "1\nDuplicateKey at line 1, column 12"),
        (r#"{"b": [1]}"#, "a", "MissingKey at line 1, column 10"),
        (r#"{"a": 1}"#, "a.b", "NotAContainer"),
        (r#"{"a": {}}"#, "a", "WrongType at line 1, column 7: expected an array at `a`, found an"),
        ("[[1]]", "[1]", "OutOfRange"),
        ("[[1]]", "[-1]", "InvalidPath"),
        (" ", "", "Empty"),
    ] {
        for step in [1, 100] {
            let found = read(text.as_bytes(), step, |source| each(source, path));
            assert!(found.starts_with(expected), "{text}: {found}");
        }
    }
    for (text, kind) in
        [(r#"{"b":1,"a":[],"b":2}"#, "DuplicateKey"), (r#"{"a":[]}{}"#, "NotStrict")]
    {
        let found = read(text.as_bytes(), 3, |source| each(source, "a").strict(true));
        assert!(found.starts_with(kind), "{found}");
    }
}

#[test]
fn a_long_array_may_be_one_line_with_a_long_one_beside_it() {
    let element = |id: usize| match id % 1000 {
        0 => format!(r#"{{"placed":{id}}}"#),
        _ => format!(r#"{{"id":{id},"é":["],\"{}",{{"id":[1,2]}}]}}"#, "x".repeat(id % 300)),
    };
    let array = (0..2_500).map(element).collect::<Vec<_>>().join(",");
    let text = format!(r#"{{"before":[[{array}]],"data":[{array}],"after":[{array}]}}"#);
    let read = |text: &str| read(text.as_bytes(), usize::MAX, |source| each(source, "data"));
    let found = read(&text);
    assert_eq!((found.lines().count(), found.lines().last()), (2_500, Some(&*element(2_499))));
    let commented = read(&text.replace(r#",{"id":1700"#, r#",/* "[ */{"id":1700"#));
    assert_eq!(commented.lines().count(), 2_500);
    assert!(read(&text.replace("]}]}]}", "]}]}}}")).contains("Syntax at"));
}

#[test]
fn an_endless_array_gives_its_elements() {
    let mut reader =
        each(b"[1,".chain(io::repeat(b' ').take(9)).chain(&b"2,"[..]).chain(io::repeat(b'[')), "");
    assert_eq!(reader.next_document().unwrap().unwrap().as_str(), "1");
    assert_eq!(reader.next_document().unwrap().unwrap().as_str(), "2");
    assert_eq!(reader.next_document().unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_bad_line_costs_only_itself() {
    let skipping = |source| Reader::new(source).skip_bad_lines(true);
    for (log, expected) in [
        (
            &b"1\r\n\r\n{\"a\":\r\n2\r404 gone\n\"\xE9\"\n// fine\n3"[..],
            "1\n2\n3\n3 from line 3, column 6",
        ),
        (b"started\n", "1 from line 1, column 1"),
        (b"\n", "Empty"),
    ] {
        for step in [1, 100] {
            let found = read(log, step, skipping);
            assert!(found.starts_with(expected), "{found}");
        }
    }
    let line = |n| if n > 7_000 && n % 10 == 0 { "[\n".into() } else { format!("[{n:80}]\n") };
    let log: String = (1..=10_000).map(line).collect();
    let found = read(log.as_bytes(), usize::MAX, |source| Reader::new(source).skip_bad_lines(true));
    assert!(found.contains("[9999]\n300 from line 7010,"));
}

#[test]
fn records_may_have_the_separators_of_rfc_7464() {
    let records = b"\x1e{\"n\":1}\n\x1e\x1e2\n";
    assert_eq!(read(records, 1, Reader::new), "{\"n\":1}\n2\n");
    assert!(read(records, 1, |source| Reader::new(source).strict(true)).starts_with("Syntax"));
}

#[test]
fn an_input_of_comments_is_the_remainder() {
    let mut reader = Reader::new(&b"// none yet\n"[..]);
    assert_eq!(reader.only_document().unwrap_err().kind(), ErrorKind::Empty);
    assert_eq!(reader.remainder(), "// none yet\n");
}

#[test]
fn a_source_that_fails_does_so_after_the_answers_before_it() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::BrokenPipe.into())
        }
    }
    let (lines, mut out) = (format!("[{:97}]\n", 1).repeat(8_000), Vec::new());
    let mut reader = Reader::new(lines.as_bytes().chain(Broken)).size_hint(1 << 21);
    let outcome = reader.process(&mut out, |_, out| Ok::<_, Error>(out.write(b".")? == 1));
    assert_eq!((outcome.unwrap_err().kind(), out.len()), (ErrorKind::Io, 8_000));
}
