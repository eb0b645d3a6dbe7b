use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::{Value, json};
use traverse::{Entry, Flow, Iter, Walk};

use crate::support::{paths, pointers};

fn sample() -> Value {
    json!({"a": {"b": {"c": 1}, "d": 2}, "e": 3})
}

#[test]
fn depth_limits() {
    let check = |walk: Walk<'_>, wanted: &[&str]| assert_eq!(paths(&walk, &sample()), wanted);
    check(Walk::new().max_depth(0), &[]);
    check(Walk::new().max_depth(2), &["a.b", "a.d", "e"]);
    check(Walk::new().max_depth(2).shallow(true), &["a", "e"]);
    check(Walk::new().shallow(true).shallow(false).min_depth(2), &["a.b.c", "a.d"]);
    check(Walk::new().nested(true).min_depth(2).max_depth(2), &["a.b", "a.d"]);
    check(Walk::new().read_next("b").max_depth(2), &["a", "e"]);
    check(Walk::new().read_next("b").min_depth(3), &["a.b.c"]);
}

#[test]
fn contents_first() {
    let walk = Walk::new().contents_first(true);
    assert_eq!(paths(&walk, &sample()), ["a.b.c", "a.d", "e"]);
    assert_eq!(paths(&walk.clone().nested(true), &sample()), ["a.b.c", "a.b", "a.d", "a", "e"]);
    assert_eq!(paths(&walk.follow(0), &json!([[1, 2]])), ["[0][0]", "[0]"]);
}

#[test]
fn extreme_steps() {
    let doc = json!([[0, 1], 2]);
    assert_eq!(Walk::new().step(0).over(&doc).count(), 3);
    assert_eq!(pointers(&Walk::new().step(usize::MAX), &doc), ["/0/0"]);
    assert_eq!(pointers(&Walk::new().step(2).follow("0"), &doc), ["/0", "/0/0"]);
}

#[test]
fn a_visitor_skips_and_stops() {
    let doc = json!({"a": {"b": {"c": 1}, "d": 2}, "e": 3, "f": 4});
    for walk in [Walk::new(), Walk::new().max_depth(9)] {
        let mut seen = Vec::new();
        walk.nested(true).visit(&doc, |pointer, _| {
            seen.push(pointer.to_owned());
            match pointer {
                "/a/b" | "/a/d" => Flow::SkipSubtree,
                "/e" => Flow::Stop,
                _ => Flow::Continue,
            }
        });
        assert_eq!(seen, ["/a", "/a/b", "/a/d", "/e"]);
    }
}

#[test]
fn there_is_no_place_before_the_start_or_after_the_end() {
    let doc = json!([[1]]);
    let mut entries = Walk::new().over(&doc);
    entries.skip_subtree();
    assert_eq!(entries.pointer(), "");
    assert_eq!(entries.by_ref().count(), 1);
    assert!(entries.path().is_empty() && entries.pointer().is_empty() && entries.next().is_none());
}

#[test]
fn a_walk_is_lazy() {
    let (doc, asked) = (Value::from_iter(0..100), AtomicUsize::new(0));
    let walk = Walk::new().yield_on(|_, _| asked.fetch_add(1, Ordering::Relaxed) > 0);
    assert_eq!(walk.over(&doc).next().unwrap().key(), 1);
    assert_eq!(asked.load(Ordering::Relaxed), 2);
}

#[cfg(feature = "glob")]
#[test]
fn a_glob_never_enters_what_cannot_match() {
    let doc = json!({"logs": [[1], [2]], "users": [{"id": 1, "tags": []}]});
    let walk = Walk::new().glob("/{u*,x}/*/id").unwrap().traverse_on(|key, _| {
        assert!(key != 1 && key != "tags", "looked at {key}");
        true
    });
    assert_eq!(pointers(&walk, &doc), ["/users/0/id"]);
}

#[test]
fn extensions_nest_and_the_latest_runs_first() {
    let (doc, first, second, third) =
        (json!([[0], 1]), json!({"a": 2}), json!({"b": 3}), json!([4]));
    let mut entries = Walk::new().over(&doc);
    entries.next();
    entries.extend(&first);
    entries.extend(&second);
    assert_eq!(entries.pointer(), "/0/0");
    assert_eq!(entries.next().unwrap().depth(), 3);
    entries.extend(&third);
    let rest: Vec<_> = entries.with_pointers().map(|(pointer, _)| pointer).collect();
    assert_eq!(rest, ["/0/0/b/0", "/0/0/a", "/1"]);
}

#[test]
fn a_step_runs_on_from_an_extension_into_the_document() {
    let (doc, extra) = (json!([0, 1, 2, 3]), json!([7, 8, 9]));
    let mut entries = Walk::new().step(2).over(&doc);
    entries.next();
    entries.extend(&extra);
    assert_eq!(entries.values().collect::<Vec<_>>(), [7, 9, 3]);
}

#[test]
fn public_types_cross_threads() {
    fn check<T: Send + Sync + Clone + std::fmt::Debug>() {}
    check::<(Walk<'_>, Iter<'_, '_>, Entry<'_>)>();
}

/// Keys are compared and escaped a word at a time, so each length and position is a case.
#[test]
fn keys_that_differ_in_one_place_get_their_own_pointers() {
    for (len, special) in (1..26).flat_map(|len| [(len, "/"), (len, "~")]) {
        let key = |at| ["k".repeat(at), "k".repeat(len - 1 - at)].join(special);
        let doc: Value = (0..len).map(|at| (key(at), at)).collect();
        let found = pointers(&Walk::new(), &doc);
        assert_eq!(found.len(), len);
        for (pointer, value) in found.iter().zip(doc.as_object().unwrap().values()) {
            assert_eq!(doc.pointer(pointer), Some(value));
            assert_eq!(obj_path::json::get(&doc, pointer), Some(value));
        }
    }
}
