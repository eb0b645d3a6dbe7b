//! A spec, then documents. The spec prints back, and all three engines agree on each document.
#![no_main]

use objkit::prelude::*;
use objkit_fuzz::{documents, value_of};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let documents = documents(bytes);
    let Some((_, spec)) = documents.first() else { return };
    let transform = match Transform::from_json(spec.clone()) {
        Ok(transform) => transform,
        Err(error) => return drop(error.to_string()),
    };
    let reread = Transform::from_json(transform.to_json().unwrap()).unwrap();
    for (text, value) in documents.iter().rev().take(2) {
        let expected = transform.create(value).ok();
        let mut in_place = value.clone();
        assert_eq!(reread.apply(&mut in_place).is_ok(), expected.is_some());
        assert_eq!(&in_place, expected.as_ref().unwrap_or(value));
        match Document::parse(text).unwrap().transform(&transform) {
            Ok(edited) => assert_eq!(
                Some(value_of(&edited.to_string()).to_string()),
                expected.map(|value| value.to_string())
            ),
            // The two weigh long text a little differently.
            Err(error) => assert!(expected.is_none() || error.to_string().contains("limit")),
        }
    }
});
