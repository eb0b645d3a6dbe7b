//! Deep documents, and patterns that are malformed or too large.

use serde_json::{Value, json};
use traverse::{Edit, Walk};

use crate::support::nest;

#[test]
fn no_depth_overflows_a_small_stack() {
    let test = || {
        for depth in [1000, 50_000] {
            let mut doc = nest(depth, json!(1));
            let (path, leaf) = Walk::new().over(&doc).with_paths().next().unwrap();
            assert_eq!((path.len(), leaf.depth()), (depth, depth));
            assert_eq!(obj_path::json::get(&doc, &path).is_some(), depth == 1000);

            let bottom_up = Walk::new().nested(true).contents_first(true);
            assert_eq!(bottom_up.over(&doc).count(), depth);
            assert_eq!(bottom_up.edit(&mut doc, |_| Edit::Remove), depth);
            assert_eq!(doc, Value::Array(Vec::new()));
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[cfg(feature = "glob")]
#[test]
fn globs_at_and_past_their_limits() {
    let widest = Walk::new().glob("/{0..1023}").unwrap();
    assert_eq!(widest.over(&Value::from_iter(0..2000)).count(), 1024);
    let longest = Walk::new().glob(&"/*".repeat(1000)).unwrap();
    assert_eq!(longest.over(&nest(1000, json!(1))).count(), 1);

    for (glob, limit) in
        [("{a,b}".repeat(64), "1024 choices"), ("/*".repeat(9000), "1000 segments")]
    {
        let error = Walk::new().glob(&glob).unwrap_err();
        assert_eq!(error.kind(), traverse::ErrorKind::Limit);
        assert!(error.to_string().contains(limit), "{error}");
    }
}

#[cfg(feature = "regex")]
#[test]
fn a_bad_regex_names_the_spot_or_the_limit() {
    let error = Walk::new().regex("é/(id").unwrap_err();
    assert_eq!((error.kind(), error.offset()), (traverse::ErrorKind::InvalidPattern, Some(3)));
    assert_eq!(error.to_string(), "invalid regex `é/(id` at character 3: unclosed group");
    assert_eq!(Walk::new().regex(r"a\p{Nope}").unwrap_err().offset(), Some(1));

    let error = Walk::new().regex("((a{100}){100}){100}").unwrap_err();
    assert_eq!(error.kind(), traverse::ErrorKind::Limit);
    assert!(error.to_string().contains("past the limit of"));
}
