//! The vector passes agree with the code that reads a byte at a time, at every vector level.
#![no_main]
// The check exists only when fuzzing.
#![cfg_attr(not(fuzzing), allow(unused_variables))]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [shift, step, text @ ..] = bytes else { return };
    // Spaces after the first byte move the rest across the ends of blocks and groups.
    let (first, rest) = text.split_at(text.len().min(1));
    let text = [first, &[b' '; 512][usize::from(*shift)..], rest].concat();
    #[cfg(fuzzing)]
    objkit::text::assert_scanner_agrees(&text, usize::from(*step) + 1);
});
