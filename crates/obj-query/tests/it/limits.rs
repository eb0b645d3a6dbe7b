use obj_query::{Error, ErrorKind, Query};
use obj_text::Document;
use serde_json::{Value, json};

use crate::query;

#[track_caller]
fn assert_limit<T>(outcome: Result<T, Error>, words: &str) {
    let error = outcome.err().expect("a limit");
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.to_string().contains(words), "{error}");
}

/// `{"a": {"a": ... 1}}`, as a value and as text.
fn nested(depth: usize) -> (Value, String) {
    let wrap = |inner, _| Value::Object([("a".to_owned(), inner)].into_iter().collect());
    ((0..depth).fold(json!(1), wrap), format!("{}1{}", r#"{"a":"#.repeat(depth), "}".repeat(depth)))
}

#[test]
fn a_query_nests_128_levels() {
    let forms = |n: usize| {
        [
            format!("${}{}", "[?@".repeat(n), "]".repeat(n)),
            format!("$[?{}@{}]", "!(@.b || ".repeat(n - 1), ")".repeat(n - 1)),
            format!("$[?{}@{} != 1]", "length(".repeat(n - 1), ")".repeat(n - 1)),
        ]
    };
    let counts = forms(128).map(|text| query(&text).count(&nested(200).0).unwrap());
    assert_eq!(counts, [1, 0, 1]);
    for text in forms(129).into_iter().chain(forms(100_000)) {
        assert_limit(Query::parse(&text), "128 levels");
    }
}

#[test]
fn the_deepest_document_needs_little_stack() {
    let (mut doc, text) = nested(1_000);
    let text = Document::parse(&text).unwrap();
    let run = || {
        let chain = format!("${}", ".a".repeat(1_000));
        for (source, count) in [("$..a", 1_000), ("$..[?@ == 1]", 1), (&chain, 1)] {
            assert_eq!(query(source).count(&doc).unwrap(), count);
            assert_eq!(query(source).count(text.root()).unwrap(), count);
        }
        assert_eq!(query(&chain).set(&mut doc, 2).unwrap(), 1);
        assert_limit(query(&chain).set(&mut doc, json!([])), "1000 levels");
        assert_eq!(query("$..[?@ == 2]").remove(&mut doc).unwrap(), 1);
    };
    let small = std::thread::Builder::new().stack_size(256 << 10);
    std::thread::scope(|scope| small.spawn_scoped(scope, run).unwrap().join().unwrap());
}

#[test]
fn work_that_multiplies_meets_a_limit() {
    let (doc, _) = nested(60);
    for text in [
        format!("${}.none", "..a".repeat(20)),
        format!("${}", "['a','a']".repeat(60)),
        format!("${}.none{}", "..[?@".repeat(20), "]".repeat(20)),
    ] {
        assert_limit(query(&text).count(&doc), "2000000 steps");
    }
    assert_eq!(query("$..a..a..a").count(&doc).unwrap(), 60 * 59 * 58 / 6);
}

#[test]
fn reading_a_long_string_again_and_again_is_work() {
    let text = format!("{}\"{}\"{}", "[".repeat(18), "x".repeat(1 << 20), "]".repeat(18));
    let query = query(&format!("${}[?length(@) == 0]", "[0,0]".repeat(17)));
    assert_limit(query.count(&crate::value(&text)), "steps");
    assert_limit(query.count(Document::parse(&text).unwrap().root()), "steps");
}

#[test]
fn what_starts_at_the_root_is_evaluated_once() {
    // Once for each element would be 25 million steps, which is past the limit.
    let doc = Value::from_iter(0..5_000);
    for filter in ["@ < count($..*)", "!$..none", "value($..[4999]) >= @"] {
        assert_eq!(query(&format!("$..[?{filter}]")).count(&doc).unwrap(), 5_000);
    }
}

#[test]
fn more_matches_can_be_streamed_than_held() {
    let query = query(&format!("$[{0}][{0}]", ["0"; 1_001].join(",")));
    assert_limit(query.select(&json!([[1]])), "1000000 matches");
    assert_eq!(query.count(&json!([[1]])).unwrap(), 1_001 * 1_001);
}

#[test]
fn patterns_have_limits() {
    let deep = format!("{}a{}", "(".repeat(300), ")".repeat(300));
    assert_limit(Query::parse(&format!("$[?match(@, '{deep}')]")), "250 levels");
    assert_limit(Query::parse("$[?match(@, 'a{99999999999}')]"), "10 MB");
    assert_limit(query("$[?match('a', @)]").count(&json!([deep])), "250 levels");
    let many = ["match(@, '')"; 257].join("||");
    assert_limit(Query::parse(&format!("$[?{many}]")), "256 patterns");
}

#[test]
fn a_value_set_in_many_places_meets_the_growth_limit() {
    let row = Value::from_iter(0..2_000);
    let mut doc = row.clone();
    assert_limit(query("$[*]").set(&mut doc, row.clone()), "2000000 nodes");
    assert_eq!(doc, row);
}
