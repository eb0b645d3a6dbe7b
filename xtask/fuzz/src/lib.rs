//! What the targets share.

#[path = "../../../crates/obj-format/tests/it/any_edit.rs"]
mod any_edit;

use std::hash::{DefaultHasher, Hash, Hasher};

use objkit::text::Reader;
use serde_json::Value;

/// The text picks its own steps, so that any sample file can be a seed.
pub fn check_edits(format: obj_format::Format, text: &str) {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    let choices = hasher.finish().to_be_bytes();
    for choices in [&choices[..4], &choices[4..], &choices] {
        _ = any_edit::check(format, text, choices);
    }
}

/// The documents at the start of `bytes`, up to the first bad one: each one's text and value.
pub fn documents(bytes: &[u8]) -> Vec<(String, Value)> {
    let (mut reader, mut found) = (Reader::new(bytes), Vec::new());
    while let Ok(Some(doc)) = reader.next_document()
        && let Ok(value) = doc.root().to_value()
    {
        found.push((doc.to_string(), value));
    }
    found
}

/// The value of text that must be a document.
pub fn value_of(text: &str) -> Value {
    objkit::text::Document::parse(text).unwrap().root().to_value().unwrap()
}
