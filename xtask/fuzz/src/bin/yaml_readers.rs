//! The line reader and the full parser make the same nodes of any text, or give the same error.
#![no_main]

#[path = "../../../../crates/obj-read/tests/it/both_readers.rs"]
mod both_readers;

libfuzzer_sys::fuzz_target!(|text: &str| {
    both_readers::check_same(text);
});
