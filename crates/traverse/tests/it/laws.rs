use std::collections::VecDeque;

use obj_path::Glob;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use serde_json::Value;
use traverse::{Edit, Path, Walk, path};

use crate::support::{nest, pointers};

fn any_doc() -> impl Strategy<Value = Value> {
    let key = || select(vec!["a", "b", "a", "b", "0", "", "a/b", "~", "x.y", "a long/key name"]);
    let container = move |inner: BoxedStrategy<Value>| {
        prop_oneof![
            proptest::collection::vec(inner.clone(), 0..4).prop_map(Value::from),
            proptest::collection::vec((key(), inner), 0..6).prop_map(Value::from_iter),
        ]
    };
    container((0..9).prop_map(Value::from).prop_recursive(4, 128, 4, container).boxed())
}

fn any_glob() -> impl Strategy<Value = String> {
    let parts = vec!["a", "b", "0", "*", "*", "**", "**", "{a,1}", "?", "a~1b", "[!a]", "{0..70}"];
    ("!?", proptest::collection::vec(select(parts), 1..4))
        .prop_map(|(negation, segments)| format!("{negation}/{}", segments.join("/")))
        .prop_filter("too many choices", |glob| Glob::new(glob).is_ok())
}

/// Each option is mostly off, so that the faster loops get their turn.
fn any_walk() -> impl Strategy<Value = Walk<'static>> {
    (any::<bool>(), proptest::collection::vec(0..8, 0..3)).prop_map(|(nested, options)| {
        options.into_iter().fold(Walk::new().nested(nested), |walk, option| match option {
            0 => walk.contents_first(true),
            1 => walk.step(2),
            2 => walk.min_depth(2),
            3 => walk.max_depth(3),
            4 => walk.follow("a"),
            5 => walk.read_next("0"),
            6 => walk.traverse_on(|key, _| key != "b"),
            _ => walk.yield_on_pointer(|pointer, _| pointer.len() % 3 != 0),
        })
    })
}

fn children<'v>(path: &Path, value: &'v Value) -> Vec<(Path, &'v Value)> {
    match value {
        Value::Object(map) => map.iter().map(|(key, v)| (path.join(&path![key]), v)).collect(),
        Value::Array(items) => (0_usize..).map(|i| path.join(&path![i])).zip(items).collect(),
        _ => Vec::new(),
    }
}

/// `step` as it is defined: on one list of waiting entries.
fn step_by_the_rule(doc: &Value, step: usize) -> Vec<Path> {
    let (mut waiting, mut taken) = (VecDeque::from(children(&Path::new(), doc)), Vec::new());
    while let Some((path, value)) = waiting.pop_front() {
        waiting.drain(..waiting.len().min(step - 1));
        children(&path, value).into_iter().rev().for_each(|child| waiting.push_front(child));
        taken.push(path);
    }
    taken
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn every_path_resolves_to_its_value(doc in any_doc(), walk in any_walk(), every in 1..4_usize) {
        let (mut entries, mut count) = (walk.over(&doc), 0);
        while let Some(entry) = entries.next() {
            let path = entries.path();
            let at = |path: &Path| obj_path::json::get(&doc, path.to_string()).unwrap();
            prop_assert!(std::ptr::eq(at(&path), entry.value()));
            prop_assert!(std::ptr::eq(at(&path.parent().unwrap()), entry.parent()));
            prop_assert_eq!((path.len(), path.last()), (entry.depth(), Some(entry.key().into())));
            // The buffer must catch up however seldom it is asked.
            count += 1;
            if count % every == 0 {
                prop_assert!(std::ptr::eq(doc.pointer(entries.pointer()).unwrap(), entry.value()));
            }
        }
    }

    #[test]
    fn a_pruned_walk_equals_a_filtered_one(doc in any_doc(), walk in any_walk(), glob in any_glob()) {
        let matcher = Glob::new(&glob)?;
        let filtered: Vec<_> = walk.over(&doc).paths().filter(|path| matcher.matches(path)).collect();
        prop_assert_eq!(walk.glob(&glob)?.over(&doc).paths().collect::<Vec<_>>(), filtered);
    }

    #[test]
    fn a_step_follows_its_rule(doc in any_doc(), step in 1..5_usize) {
        let found: Vec<_> = Walk::new().nested(true).step(step).over(&doc).paths().collect();
        prop_assert_eq!(found, step_by_the_rule(&doc, step));
    }

    #[test]
    fn an_edit_is_offered_what_the_walk_yields(
        doc in any_doc(),
        walk in any_walk(),
        glob in proptest::option::of(any_glob()),
        depth in select(vec![0, 0, 0, 126]),
    ) {
        let walk = glob.map_or(Ok(walk.clone()), |glob| walk.glob(&glob))?;
        let doc = nest(depth, doc);
        let (mut edited, mut offered) = (doc.clone(), Vec::new());
        walk.edit(&mut edited, |entry| {
            offered.push(entry.pointer().to_owned());
            assert_eq!(entry.path().len(), entry.depth());
            Edit::Keep
        });
        prop_assert_eq!(offered, pointers(&walk, &doc));
        prop_assert_eq!(edited.to_string(), doc.to_string());
    }

    /// The top levels are edited by recursion, and the rest without it.
    #[test]
    fn an_edit_is_the_same_at_any_depth(
        doc in any_doc(),
        contents_first in any::<bool>(),
        depth in 28..36_usize,
    ) {
        let edit = |depth: usize| {
            let (mut edited, mut offered) = (nest(depth, doc.clone()), 0);
            let walk = Walk::new().nested(true).contents_first(contents_first);
            let count = walk.min_depth(depth + 1).edit(&mut edited, |_| {
                offered += 1;
                match offered {
                    30 => Edit::Stop,
                    _ if offered % 3 == 0 => Edit::Remove,
                    _ if offered % 7 == 0 => Edit::Replace(offered.into()),
                    _ => Edit::Keep,
                }
            });
            (edited, count)
        };
        let ((shallow, count), (deep, deep_count)) = (edit(0), edit(depth));
        prop_assert_eq!((deep.to_string(), deep_count), (nest(depth, shallow).to_string(), count));
    }
}
