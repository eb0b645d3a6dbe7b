//! What the targets share.

use objkit::text::Reader;
use serde_json::Value;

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
