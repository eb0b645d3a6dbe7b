//! The behaviour of obj-query's public API.

mod agreement;
mod edits;
mod filters;
mod generate;
mod limits;
mod patterns;
mod selectors;
mod syntax;

use obj_query::{NodeView, Query};
use obj_text::Document;
use serde_json::Value;

fn query(text: &str) -> Query {
    Query::parse(text).unwrap_or_else(|error| panic!("{error}"))
}

fn value(json: &str) -> Value {
    serde_json::from_str(json).unwrap()
}

/// The matches, as one compact array.
fn selected<'a>(text: &str, root: impl NodeView<'a>) -> String {
    let values: Vec<_> = query(text).select(root).unwrap().iter().map(|it| it.to_json()).collect();
    format!("[{}]", values.join(","))
}

fn selected_in_text(text: &str, json: &str) -> String {
    selected(text, Document::parse(json).unwrap().root())
}

/// Each query must give its array, on a value and on text. Keys in `json` are sorted.
#[track_caller]
fn check(json: &str, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(value(&selected(text, &value(json))), value(expected), "{text} on a value");
        assert_eq!(value(&selected_in_text(text, json)), value(expected), "{text} on text");
    }
}

/// The normalized path of each match.
fn paths<'a>(query: &Query, root: impl NodeView<'a>) -> Vec<String> {
    let mut paths = Vec::new();
    query.for_each(root, |found| paths.push(found.normalized_path())).unwrap();
    paths
}
