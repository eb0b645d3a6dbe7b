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
fn whole_documents_are_merged_compared_and_read_at_the_deepest_nesting() {
    on_small_stack(|| {
        let [seven, eight] = ["7", "8"].map(|leaf| nested(MAX_DEPTH, r#"{"a":"#, leaf));
        let (old, new) = (Document::parse(&seven).unwrap(), Document::parse(&eight).unwrap());
        assert_eq!(obj_util::Diff::between(old.root(), new.root()).len(), 1);
        assert_eq!(old.rewrite_node(new.root()).unwrap().to_string(), eight);
        let mut merger = obj_text::Merger::default();
        [&old, &new].iter().for_each(|layer| merger.push(layer.root()));
        assert_eq!(merger.finish().unwrap(), eight);
        assert!(old.root().deserialize::<serde_json::Value>().unwrap().is_object());
        let flat = format!(r#"{{"{}":7}}"#, "/a".repeat(MAX_DEPTH));
        assert_eq!(Document::parse(&flat).unwrap().root().unflatten().unwrap(), seven);
    });
}

#[test]
fn moves_cannot_nest_past_the_limit() {
    on_small_stack(|| {
        let doc = Document::parse(r#"{"a":1}"#).unwrap();
        let mut editor = doc.edit();
        for depth in 2..=3 * MAX_DEPTH {
            editor.move_to("a", "b.a").unwrap().move_to("b", "a").unwrap();
            if depth == MAX_DEPTH {
                assert_eq!(editor.finish().unwrap().to_string(), nested(depth, r#"{"a":"#, "1"));
            } else if depth == MAX_DEPTH + 1 {
                assert_eq!(editor.finish().unwrap_err().kind(), ErrorKind::Limit);
            }
        }
        assert_eq!(editor.finish().unwrap_err().kind(), ErrorKind::Limit);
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

        let long = format!(r#"{{"c":1,"s":"{}"}}"#, "x".repeat(1 << 20));
        for (text, spec, limit) in [
            ("{}", json!({"c": {"$ensure": true, "$value": {}, "$mirror": ""}}), "1000 levels"),
            (r#"{"c":1}"#, json!({"c": {"$root": "", "$mirror": ""}}), "1000 levels"),
            (&long, json!({"c": {"$root": "", "$mirror": ""}}), "2000000 nodes"),
        ] {
            let value = Document::parse(text).unwrap().root().to_value().unwrap();
            let on_value = Transform::from_json(spec.clone()).unwrap().create(&value).unwrap_err();
            for message in [run(text, spec).unwrap_err().to_string(), on_value.to_string()] {
                assert!(message.contains(limit), "{message}");
            }
        }
    });
}
