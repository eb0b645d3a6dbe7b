//! A path that parses prints back to the same place, and can be set and read.
#![no_main]

use objkit::path::{Path, Segment};
use objkit::prelude::*;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let path = match Path::parse(text) {
        Ok(path) => path,
        Err(error) => return drop(error.to_string()),
    };
    assert_eq!(Path::parse(&path.to_string()).unwrap(), path);
    let pointer = Path::parse(&path.to_pointer()).unwrap();
    assert!(pointer.same_place(&path));

    // What `[-]` has appended is the last element.
    let last = |step| if step == Segment::END { Segment::FromEnd(1) } else { step };
    let written: Path = path.segments().map(last).collect();
    let mut doc = json!({});
    match set(&mut doc, text, 1) {
        Ok(_) => assert_eq!(get(&doc, &written), Some(&json!(1))),
        Err(error) => assert_eq!(doc, json!({}), "{error}"),
    }
    assert_eq!(unflatten(flatten(&doc)).unwrap(), doc);
});
