//! JSON text and its edits, against serde_json and the `Value` engines.
#![no_main]

use objkit::prelude::*;
use objkit::text::{ErrorKind, Format};
use objkit_fuzz::{documents, value_of};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let is_json = serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok();
    match Document::parse_strict(text) {
        Ok(_) => assert!(is_json),
        Err(error) => assert!(
            !is_json || matches!(error.kind(), ErrorKind::DuplicateKey | ErrorKind::Limit),
            "{error}"
        ),
    }
    let documents = documents(text.as_bytes());
    let (Some((text, value)), Some((_, other))) = (documents.first(), documents.last()) else {
        return;
    };
    // In a JSON sequence, a number at the very end counts as cut off.
    let text = &format!("{text}\n");
    let doc = Document::parse(text).unwrap();
    assert_eq!(&value_of(&doc.root().format(Format::Pretty)), value);
    // A rewrite leaves a number that is equal in another spelling.
    assert!(objkit::util::same_value(&value_of(&doc.rewrite(other).unwrap().to_string()), other));

    let mut flat = Vec::new();
    doc.root().write_flattened(&mut flat, Format::Compact).unwrap();
    assert_eq!(&unflatten(value_of(std::str::from_utf8(&flat).unwrap())).unwrap(), value);

    for path in Walk::new().nested(true).over(value).paths().take(12) {
        let mut expected = value.clone();
        del(&mut expected, &path).unwrap();
        assert_eq!(value_of(&doc.del(&path).unwrap().unwrap().to_string()), expected);
        for path in [path.join(&path!["-"]), path] {
            let mut expected = value.clone();
            let expected = set(&mut expected, &path, other.clone()).is_ok().then_some(expected);
            match doc.set(&path, other) {
                Ok(edited) => assert_eq!(Some(value_of(&edited.to_string())), expected),
                Err(error) => assert!(expected.is_none() || error.kind() == ErrorKind::Limit),
            }
        }
    }
});
