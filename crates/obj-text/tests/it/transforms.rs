//! Transforms and walks of text, where they do more than agree with a `Value`.

use obj_text::{Document, ErrorKind, Walk};

fn pointers(walk: &Walk, text: &str) -> Vec<Result<String, String>> {
    let (doc, mut found) = (Document::parse(text).unwrap(), Vec::new());
    let mut walker = walk.over(doc.root());
    while let Some(entry) = walker.next_entry().transpose() {
        found.push(entry.map(|entry| entry.pointer().into()).map_err(|error| error.to_string()));
    }
    found
}

#[test]
fn a_walk_goes_on_after_a_key_that_is_not_unicode() {
    let found = pointers(&Walk::new(), r#"{"a": {"\ud800": [1, 2], "b": 3}}"#);
    assert_eq!(found.len(), 3);
    assert!(found[..2].iter().all(|entry| entry.as_ref().unwrap_err().contains("column 9")));
    assert_eq!(found[2], Ok("/a/b".into()));
}

#[test]
fn a_search_by_key_finds_what_a_full_walk_finds() {
    let filler = |len| format!(r#"{{"x": ["{}", {{"y": "\"id\""}}]}}"#, "-".repeat(len));
    for len in [0, 100, 300, 5_000] {
        let filler = filler(len);
        let text = format!(
            r#"[{filler}, {{"id": 1, "p": {filler}, "q": ["id", {filler}, {{"id": {{"id": 2}}}}, 3]}},
                {{"id": 0, "r": {filler}, "id": [4]}}, {filler}]"#
        );
        for contents_first in [false, true] {
            let walk = Walk::new().nested(true).contents_first(contents_first);
            let mut expected = pointers(&walk, &text);
            expected.retain(|pointer| pointer.as_ref().unwrap().ends_with("/id"));
            assert_eq!(expected.len(), 4);
            assert_eq!(pointers(&walk.glob("**/id").unwrap(), &text), expected);
        }
    }
}

#[test]
fn a_bad_pattern_is_reported_as_traverse_reports_it() {
    let error = Walk::new().glob("/a/[").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidPattern);
    assert_eq!(error.to_string(), traverse::Walk::new().glob("/a/[").unwrap_err().to_string());
    #[cfg(feature = "regex")]
    assert_eq!(
        Walk::new().regex("é\n(").unwrap_err().to_string(),
        "invalid regex `é\u{fffd}(` at character 3: unclosed group"
    );
}

#[cfg(feature = "transform")]
mod transform {
    use obj_path::limits::BYTES_PER_NODE;
    use obj_path::view::NodeView;
    use obj_text::{Document, Transform};
    use obj_transform::matcher::Budget;
    use serde_json::Value;

    fn compile(spec: &str) -> Result<Transform, obj_transform::Error> {
        Transform::from_node(Document::parse(spec).unwrap().root())
    }

    fn run(transform: &Transform, text: &str) -> Result<String, String> {
        let doc = Document::parse(text).unwrap();
        doc.transform(transform).map(|edited| edited.to_string()).map_err(|error| error.to_string())
    }

    #[test]
    fn the_numbers_of_a_spec_keep_their_spelling() {
        let spec = r#"{"a": {"$value": 1E5, "$remove": false}, "1\"2": {},
            "b": {"$default": [1.50, "7e", true, -0, {"c": 123456789012345678901234567890}]}}"#;
        for transform in [compile(spec).unwrap(), spec.parse().unwrap()] {
            assert_eq!(
                run(&transform, r#"{"a":0}"#).unwrap(),
                r#"{"a":1E5,"b":[1.50,"7e",true,-0,{"c":123456789012345678901234567890}]}"#
            );
        }
    }

    #[test]
    fn private_keys_of_serde_json_are_data() {
        for key in ["$serde_json::private::Number", "$serde_json::private::RawValue"] {
            let transform = compile(&format!(r#"{{"a": {{"$default": {{"{key}": "12"}}}}}}"#));
            assert_eq!(
                run(&transform.unwrap(), "{}").unwrap(),
                format!(r#"{{"a":{{"{key}":"12"}}}}"#)
            );
        }
    }

    #[test]
    fn half_a_surrogate_pair_in_a_spec_is_refused_at_its_rule() {
        let error = compile(r#"{"a": {"b": {"$value": ["\ud800"]}}}"#).unwrap_err();
        assert!(error.to_string().starts_with("in the spec at `a.b`: a string holds an unpaired"));
    }

    #[test]
    fn the_deepest_spec_runs_on_a_tiny_stack() {
        let nested =
            |levels, leaf: &str| [&r#"{"a":"#.repeat(levels), leaf, &"}".repeat(levels)].concat();
        let test = move || {
            let transform = compile(&nested(999, r#"{"$rename":"b"}"#)).unwrap();
            assert_eq!(run(&transform, &nested(999, "[1]")), Ok(nested(998, r#"{"b":[1]}"#)));
        };
        std::thread::Builder::new().stack_size(128 << 10).spawn(test).unwrap().join().unwrap();
    }

    #[test]
    fn a_repeated_key_does_not_collide_with_itself() {
        let transform = compile(r#"{"a": {"$rename": "b"}}"#).unwrap();
        assert_eq!(run(&transform, r#"{"a":1,"a":2}"#).unwrap(), r#"{"b":1,"b":2}"#);
    }

    /// How many copies of `node` fit in the last 10,000 nodes that a small document may grow by.
    fn copies_that_fit<'a>(node: impl NodeView<'a>) -> usize {
        let (mut budget, root) = (Budget::default(), &Value::Null);
        let filler = Value::from("x".repeat(9_999 * BYTES_PER_NODE));
        (0..199).for_each(|_| budget.charge(&filler, 0, root).unwrap());
        (0..).take_while(|_| budget.charge(node, 0, root).is_ok()).count()
    }

    #[test]
    fn text_and_values_count_alike_towards_growth() {
        let (key, string) = ("k".repeat(64), r"\u00e9".repeat(64));
        let text = format!(r#"[ {{ "{key}": "{string}" }}, 1, 2, 3, [ null ] ]"#);
        let doc = Document::parse(&text).unwrap();
        assert_eq!(copies_that_fit(doc.root()), 10_000 / 11);
        assert_eq!(copies_that_fit(&doc.root().to_value().unwrap()), 10_000 / 11);
    }

    #[test]
    fn a_copied_comment_counts_towards_growth() {
        let text = format!("[/*{}*/]", " ".repeat(256_000));
        assert_eq!(copies_that_fit(Document::parse(&text).unwrap().root()), 10);
    }

    #[test]
    fn a_copied_member_that_a_duplicate_hides_counts_towards_nesting() {
        let transform = compile(r#"{"0": {"0": {"$root": "[1]"}}}"#).unwrap();
        let hidden = format!(r#"{{"a": {}{}, "a": 0}}"#, "[".repeat(998), "]".repeat(998));
        let copied = run(&transform, &format!("[[0], {hidden}]")).unwrap();
        assert!(copied.starts_with(r#"[[{"a": 0}], "#), "the hidden member stays behind");
        // With a comment in it, the value is copied as it is written.
        let error =
            run(&transform, &format!("[[0], {}]", hidden.replace('0', "0 /* c */"))).unwrap_err();
        assert!(error.contains("limit of 1000 levels"), "{error}");
    }
}
