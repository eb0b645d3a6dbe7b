//! A glob, then a pointer on the next line. A pruned walk finds the place exactly if the glob matches it.
#![no_main]

use objkit::path::{Glob, KeyGlob, Path};
use objkit::prelude::*;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (pattern, pointer) = text.split_once('\n').unwrap_or((text, "a/b"));
    _ = KeyGlob::new(pattern).map(|glob| glob.matches(pointer));
    let glob = match Glob::new(pattern) {
        Ok(glob) => glob,
        Err(error) => return drop(error.to_string()),
    };
    let path: Path = pointer.split('/').take(50).collect();
    let doc = objkit::util::generate(&path, 1).unwrap();
    assert_eq!(
        Walk::new().glob(pattern).unwrap().over(&doc).count(),
        usize::from(glob.matches(&path))
    );
});
