//! All integration tests, in one binary.

mod builder;
mod cases;
mod errors;
mod handlers;
mod limits;
mod model;
mod properties;
mod random_spec;
mod reading;

use obj_transform::{Error, Spec, Transform};
use serde_json::{Value, json};

/// Whether serde_json has `preserve_order` in this build.
fn keeps_order() -> bool {
    json!({"b": 0, "a": 0}).as_object().unwrap().keys().next().unwrap() == "b"
}

fn with_stack<T: Send>(bytes: usize, work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(bytes).spawn_scoped(scope, work);
        thread.unwrap().join().unwrap()
    })
}

/// For test code that is not frugal with its frames.
fn with_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    with_stack(64 << 20, work)
}

#[track_caller]
fn check(spec: Spec, doc: Value, expected: Value) {
    assert_same(&run(&spec.build().unwrap(), &doc).unwrap(), &expected, "");
}

/// Equal values, with their keys in the same order.
#[track_caller]
fn assert_same(found: &Value, expected: &Value, label: &str) {
    assert_eq!(found.to_string(), expected.to_string(), "{label}");
}

/// Transforms both ways, checking that they agree and that a failure changes nothing.
#[track_caller]
fn run(transform: &Transform, doc: &Value) -> Result<Value, Error> {
    let mut in_place = doc.clone();
    let (applied, created) = (transform.apply(&mut in_place), transform.create(doc));
    assert_eq!(applied.err().map(|e| e.kind()), created.as_ref().err().map(Error::kind));
    assert_same(&in_place, created.as_ref().unwrap_or(doc), "in place");
    created
}
