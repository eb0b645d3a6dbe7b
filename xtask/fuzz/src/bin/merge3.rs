//! Two careless edits of any text merge into a file that has both, or into conflicts of which either
//! side can be read.
#![no_main]

#[path = "../../../../crates/obj-format/tests/it/merge3/any_merge.rs"]
mod any_merge;

use std::hash::{DefaultHasher, Hash, Hasher};

use obj_format::Format;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let base = text.trim_start_matches('\u{feff}');
    // The text picks its own edits, so that any sample file can be a seed.
    let [ours, theirs] = ["ours", "theirs"].map(|side| {
        let mut hasher = DefaultHasher::new();
        (side, base).hash(&mut hasher);
        any_merge::mutated(base, &hasher.finish().to_be_bytes())
    });
    for &format in Format::ALL {
        _ = any_merge::check(format, [&ours, base, &theirs]);
    }
});
