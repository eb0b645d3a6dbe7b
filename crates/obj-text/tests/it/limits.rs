//! Each limit from both sides, on a thread with the default 2 MB of stack.

use obj_path::limits::MAX_DEPTH;
use obj_text::{Document, ErrorKind, Format};

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

fn nested(depth: usize, open: &str, leaf: &str) -> String {
    [&open.repeat(depth), leaf, &"}".repeat(depth)].concat()
}

#[test]
fn everything_works_at_the_deepest_nesting() {
    on_small_stack(|| {
        let (text, path) = (nested(MAX_DEPTH, r#"{"a":0,"a":"#, "7"), "/a".repeat(MAX_DEPTH));
        let doc = Document::parse(&text).unwrap();
        assert_eq!(doc.try_get(&path).unwrap().as_json(), "7");
        assert_eq!(
            doc.set(&path, 8).unwrap().format(Format::Compact),
            nested(MAX_DEPTH, r#"{"a":"#, "8")
        );
        assert_eq!(
            doc.del(&path).unwrap().unwrap().format(Format::Compact),
            nested(MAX_DEPTH - 1, r#"{"a":"#, "{}")
        );
        assert!(!doc.rewrite(&doc.root().to_value().unwrap()).unwrap().is_changed());
        let mut flat = Vec::new();
        doc.root().write_flattened(&mut flat, Format::Compact).unwrap();
        assert_eq!(flat, format!("{{\"{}a\":7}}", "a.".repeat(MAX_DEPTH - 1)).as_bytes());
        assert_eq!(doc.set(&path, [8]).unwrap_err().kind(), ErrorKind::Limit);
        let deeper = serde_json::Value::Array(vec![doc.root().to_value().unwrap()]);
        assert_eq!(doc.rewrite(&deeper).unwrap_err().kind(), ErrorKind::Limit);
    });
}

#[test]
fn deeper_nesting_is_refused_where_it_starts() {
    let error = Document::parse(&"[".repeat(10_000_000)).unwrap_err();
    assert_eq!(
        error.to_string(),
        "line 1, column 1001: the nesting is past the limit of 1000 levels"
    );
}

#[test]
fn a_full_outline_is_thinned_and_still_right() {
    let tower = ["[".repeat(900), "]".repeat(900)].concat();
    let text = format!("[{}\"end\"]", format!("{tower},").repeat(400));
    let doc = Document::parse(&text).unwrap();
    assert_eq!(doc.try_get("[400]").unwrap().as_json(), "\"end\"");
    assert_eq!(doc.try_get("[399][0]").unwrap().as_json(), &tower[1..tower.len() - 1]);
}

#[cfg(feature = "transform")]
#[test]
fn transforms_go_as_deep_and_no_deeper() {
    use obj_text::Transform;
    use serde_json::json;

    on_small_stack(|| {
        let run = |text: &str, spec| {
            Document::parse(text)
                .unwrap()
                .transform(&Transform::from_json(spec).unwrap())
                .map(|edited| edited.to_string())
        };
        let renamed =
            run(&nested(MAX_DEPTH, r#"{"a":"#, "7"), json!({"a": {"$rename": "b", "$mirror": ""}}));
        assert_eq!(renamed.unwrap(), nested(MAX_DEPTH, r#"{"b":"#, "7"));

        for (text, spec) in [
            ("{}".to_owned(), json!({"c": {"$ensure": true, "$value": {}, "$mirror": ""}})),
            (r#"{"c":1}"#.to_owned(), json!({"c": {"$root": "", "$mirror": ""}})),
            (
                format!(r#"{{"c":1,"s":"{}"}}"#, "x".repeat(1 << 20)),
                json!({"c": {"$root": "", "$mirror": ""}}),
            ),
        ] {
            let value = Document::parse(&text).unwrap().root().to_value().unwrap();
            let on_value = Transform::from_json(spec.clone()).unwrap().create(&value).unwrap_err();
            let error = run(&text, spec).unwrap_err();
            assert_eq!(
                error.to_string().contains("2000000"),
                on_value.to_string().contains("2000000")
            );
            assert!(error.to_string().contains("limit"), "{error}");
        }
    });
}
