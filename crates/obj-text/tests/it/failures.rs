//! Errors that come from outside the text: sources, sinks, patterns and specs.

use std::io::{self, Read, Write};

use obj_text::{Document, Encoder, Encoding, Error, ErrorKind, Reader, Walk, path};

/// Fails once with each kind, the last first, and then ends.
struct Failing(Vec<io::ErrorKind>);

impl Read for Failing {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.pop().map_or(Ok(0), |kind| Err(kind.into()))
    }
}

#[test]
fn an_interrupted_read_is_tried_again_and_a_failed_one_is_reported() {
    let failing = Failing(vec![io::ErrorKind::TimedOut, io::ErrorKind::Interrupted]);
    let (mut reader, mut out) = (Reader::new(b"false\n[".chain(failing)), Vec::new());
    let outcome = reader.process(&mut out, |doc, out| -> Result<bool, Error> {
        doc.set("", !doc.root().deserialize::<bool>()?)?.write_to(out)?;
        Ok(true)
    });
    assert_eq!(outcome.unwrap_err().io_error().map(io::Error::kind), Some(io::ErrorKind::TimedOut));
    assert_eq!(out, b"true\n");
}

#[test]
fn an_encoder_takes_only_whole_utf_8() {
    let encoder = || Encoder::new(Vec::new(), Encoding::for_label("utf-16").unwrap());
    assert!(encoder().write_all(b"\xFF").is_err());
    let mut cut_off = encoder();
    cut_off.write_all(b"\xC3").unwrap();
    assert!(cut_off.finish().is_err());
}

#[test]
fn bad_bytes_are_blamed_before_the_syntax_that_they_break() {
    let error = Reader::new(&b"{\x93a\x94: 1}"[..]).only_document().unwrap_err();
    assert_eq!((error.kind(), error.position().unwrap().column()), (ErrorKind::Encoding, 2));
}

#[test]
fn a_bad_pattern_names_the_spot() {
    let error = Walk::new().glob("/a[").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidPattern);
    #[cfg(feature = "regex")]
    assert_eq!(
        Walk::new().regex("é(").unwrap_err().to_string(),
        "invalid regex `é(` at character 2: unclosed group"
    );
}

#[test]
fn errors_carry_their_path() {
    let doc = Document::parse(r#"[{"a": 1, "b": 2}]"#).unwrap();
    assert_eq!(doc.try_get("[0].c").unwrap_err().path(), Some(&path![0, "c"]));
    assert_eq!(doc.root().deserialize::<Vec<u8>>().unwrap_err().path(), Some(&path![0]));
    #[cfg(feature = "transform")]
    {
        use obj_transform::{Spec, map, rename};

        let run = |rule| {
            doc.transform(&Spec::new().at("0", Spec::new().at("a", rule)).build().unwrap())
                .unwrap_err()
        };
        assert_eq!(run(rename("b")).path(), Some(&path![0, "a"]));
        assert!(run(map(|_, value| value.clone())).to_string().contains("closures"));
    }
}
