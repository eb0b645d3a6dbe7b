//! What traverse-json documents, heading by heading.

use serde_json::json;
use traverse::Walk;

use crate::support::{assert_listed, keeps_order};

const DEPTHS: [&str; 4] = [
    "/nested/depth",
    "/nested/nested/depth",
    "/nested/nested/nested/depth",
    "/nested/nested/nested/nested/depth",
];
const NESTS: [&str; 4] =
    ["/nested", "/nested/nested", "/nested/nested/nested", "/nested/nested/nested/nested"];

#[track_caller]
fn check(walk: Walk<'_>, wanted: &[&[&str]]) {
    let inner = json!({"depth": 2, "nested": {"depth": 3, "nested": {"depth": 4}}});
    let doc = json!({"foo": 0, "nested": {"depth": 1, "nested": inner}, "bar": 1});
    let mut found = Vec::new();
    for (pointer, entry) in walk.over(&doc).with_pointers() {
        assert_eq!(doc.pointer(&pointer), Some(entry.value()));
        found.push(pointer);
    }
    assert_listed(&found, &wanted.concat(), "pointers");
}

#[test]
fn default_options() {
    check(Walk::new(), &[&["/foo"], &DEPTHS, &["/bar"]]);
}

#[test]
fn nested() {
    let inner: Vec<_> = NESTS.into_iter().zip(DEPTHS).flat_map(<[_; 2]>::from).collect();
    check(Walk::new().nested(true), &[&["/foo"], &inner, &["/bar"]]);
}

#[test]
fn not_recursive() {
    check(Walk::new().shallow(true), &[&["/foo", "/nested", "/bar"]]);
}

#[test]
fn step() {
    let wanted = if keeps_order() { ["/foo", "/bar"] } else { ["/bar", "/nested/depth"] };
    check(Walk::new().step(2), &[&wanted]);
}

#[cfg(feature = "regex")]
#[test]
fn regex() {
    check(Walk::new().regex("depth$").unwrap(), &[&DEPTHS]);
    check(Walk::new().regex("nested$").unwrap().nested(true), &[&NESTS]);
}

#[cfg(feature = "glob")]
#[test]
fn glob() {
    check(Walk::new().glob("**/{depth,foo}").unwrap(), &[&["/foo"], &DEPTHS]);
}

#[test]
fn closure() {
    let least = 3;
    check(Walk::new().yield_on(|_, value| value.as_i64() >= Some(least)), &[&DEPTHS[2..]]);
    check(Walk::new().yield_on_pointer(|pointer, _| pointer.len() > 20), &[&DEPTHS[2..]]);
}

#[test]
fn same_key() {
    check(Walk::new().follow("nested"), &[&NESTS]);
}
