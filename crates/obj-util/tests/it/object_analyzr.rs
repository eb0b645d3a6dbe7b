//! What object-analyzr documents, heading by heading.

use obj_util::*;
use serde_json::json;

#[cfg(feature = "futures")]
mod each_concurrently {
    use std::cell::Cell;
    use std::future::{pending, poll_fn};
    use std::task::Poll;

    use obj_util::each_concurrent;
    use serde_json::json;

    #[test]
    fn all_run_at_once() {
        let (doc, started) = (json!({"one": "foo", "two": "bar"}), &Cell::new(0));
        let all = each_concurrent(&doc, |key, _| async move {
            started.set(started.get() + 1);
            let mut has_waited = false;
            poll_fn(|context| {
                context.waker().wake_by_ref();
                if std::mem::replace(&mut has_waited, true) {
                    Poll::Ready(())
                } else {
                    Poll::Pending
                }
            })
            .await;
            if started.get() == 2 { Ok(()) } else { Err(key) }
        });
        assert_eq!(pollster::block_on(all), Ok(()));
        assert_eq!(started.get(), 2);
    }

    #[test]
    fn the_first_error_does_not_wait_for_the_rest() {
        fn sendable<T: Send>(future: T) -> T {
            future
        }
        let doc = json!(["never ends", "fails"]);
        let all = each_concurrent(&doc, |key, value| async move {
            if value == "fails" { Err(key) } else { pending().await }
        });
        assert_eq!(pollster::block_on(sendable(all)).unwrap_err(), 1);
    }
}

#[test]
fn each_in_order() {
    let (doc, mut log) = (json!({"one": "foo", "two": "bar"}), Vec::new());
    let mut run = |failing| {
        each(&doc, |key, value| {
            log.push(format!("{key}={}", value.as_str().unwrap()));
            if key == failing { Err(()) } else { Ok(()) }
        })
    };
    assert_eq!((run("none"), run("one")), (Ok(()), Err(())));
    assert_eq!(log, ["one=foo", "two=bar", "one=foo"]);
}

#[test]
fn update_without_and_with_a_depth() {
    let mut doc = json!({"one": "foo", "two": "bar"});
    merge(&mut doc, json!({"two": "qux", "three": "corge"}));
    assert_eq!(doc, json!({"one": "foo", "two": "qux", "three": "corge"}));

    let mut doc = json!({"one": "foo", "two": {"twoOne": "bar", "twoTwo": "qux"}});
    let two = json!({"twoThree": "corge", "twoFour": "waldo"});
    MergeOptions::new().depth(1).merge(&mut doc, json!({"two": two, "three": "fred"}));
    assert_eq!(doc, json!({"one": "foo", "two": two, "three": "fred"}));
}

#[test]
fn compare_keys_by_object_and_by_list() {
    let expected = json!({"one": "foo", "two": {"twoOne": "bar"}});
    assert!(compare_keys(&json!({"one": "qux", "two": {"twoOne": "corge"}}), &expected));
    assert!(!has_keys(&json!({"one": "foo", "three": "bar"}), ["one", "two"]));
}

#[test]
fn compare_one_way() {
    let doc = json!({"one": "foo", "two": ["bar", "qux"], "three": "corge"});
    let part = json!({"one": "foo", "two": ["bar", "qux"]});
    assert!(compare(&doc, &part));
    assert!(!compare(&part, &json!({"one": "foo", "three": ["bar", "qux"]})));
}

#[test]
fn get_and_get_values() {
    let doc = json!({"one": "foo", "two": "bar", "three": "qux"});
    assert_eq!(pick(&doc, ["one", "three"]), json!({"one": "foo", "three": "qux"}));
    let renamed = pick_rename(&doc, [("one", "four"), ("three", "five"), ("six", "seven")]);
    assert_eq!(renamed, json!({"four": "foo", "five": "qux"}));
    assert_eq!(pick_values(&doc, ["one", "absent", "three"]), ["foo", "qux"]);

    let two = json!({"one": "foo", "two": "bar"});
    assert_eq!(two.as_object().unwrap().values().collect::<Vec<_>>(), ["foo", "bar"]);
}
