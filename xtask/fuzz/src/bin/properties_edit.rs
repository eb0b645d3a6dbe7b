//! Steps on any text of Java properties are refused, or give what they give on its JSON.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| objkit_fuzz::check_edits(
    obj_format::Format::Properties,
    text
));
