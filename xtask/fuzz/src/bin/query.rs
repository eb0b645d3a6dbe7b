//! A query, then a document on the next line. Text and a value give the same matches and edits.
#![no_main]

use objkit::query::{Filter, NodeView, Query};
use objkit::text::Document;
use objkit::util::same_value;
use serde_json::Value;

const SAMPLE: &str = r#"{"a": [1, 2.5, "ab", {"a": null, "b": [true, {}]}], "b": {"a": "a.*"}}"#;

/// `None` at a limit, which the two views may meet at different points.
fn paths<'a>(query: &Query, root: impl NodeView<'a>) -> Option<Vec<String>> {
    query.count(root).ok().filter(|&count| count < 10_000)?;
    let mut paths = Vec::new();
    query.for_each(root, |found| paths.push(found.normalized_path())).ok()?;
    Some(paths)
}

libfuzzer_sys::fuzz_target!(|input: &str| {
    let (text, json) = input.split_once('\n').unwrap_or((input, SAMPLE));
    _ = Filter::parse(text).map_err(|error| error.to_string());
    let query = match Query::parse_lenient(text) {
        Ok(query) => query,
        Err(error) => return assert!(error.offset().is_some_and(|at| text.is_char_boundary(at))),
    };
    assert_eq!(Query::parse(&query.to_string()).unwrap(), query);

    let Ok(doc) = Document::parse(json) else { return };
    let in_text = paths(&query, doc.root());
    let Ok(value) = doc.root().deserialize::<Value>() else { return };
    // serde_json gives an object with its private key for numbers another meaning.
    if !same_value(doc.root(), &value) {
        return;
    }
    let (Some(in_text), Some(in_value)) = (in_text, paths(&query, &value)) else { return };
    assert_eq!(in_text, in_value);

    let (mut set, mut removed) = (value.clone(), value);
    let outcomes = [
        (query.set_in_text(&doc, 0), query.set(&mut set, 0), &set),
        (query.remove_in_text(&doc), query.remove(&mut removed), &removed),
    ];
    for (in_text, in_value, expected) in outcomes {
        if let (Ok((edited, count)), Ok(expected_count)) = (in_text, in_value) {
            assert!(same_value(Document::parse(&edited.to_string()).unwrap().root(), expected));
            assert_eq!(count, expected_count);
        }
    }
});
