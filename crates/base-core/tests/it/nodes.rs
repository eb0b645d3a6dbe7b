//! What a node tells about itself, and the writes that it refuses.

use base_core::{Set, Store, set};
use serde_json::json;

use crate::{Outcome, keys, read, stack};

#[test]
fn a_node_is_shared_and_keeps_its_source_until_it_is_overridden() -> Outcome {
    let mut store = Store::new();
    let base = store.layer("base", None, json!({"a": 1, "b": "$root.a"}))?;
    let top = store.layer("top", Some(base), json!({"a": 2}))?;
    let (base, top) = (store.node(base)?, store.node(top)?);
    let mut seen = Vec::new();
    for (key, node) in &top {
        let layer = node.source().layer().unwrap().to_owned();
        seen.push((layer, node.is_reference(), node.is_shared_with(&base.get(&*key)?)));
    }
    assert_eq!(seen, [("top".into(), false, false), ("base".into(), true, true)]);
    Ok(())
}

#[test]
fn display_gives_text_bare_and_an_error_in_brackets() -> Outcome {
    let mut store = Store::new();
    let root = stack(&mut store, &[json!({"a": "text", "b": "$root.b"})])?;
    let shown: Vec<_> = store.node(root)?.into_iter().map(|(_, at)| format!("{at:>5}")).collect();
    assert_eq!(shown, [" text", "<1.json: at `b`: a cycle of references: `b` -> `b`>"]);
    Ok(())
}

#[test]
fn an_explanation_keeps_hidden_values_as_written_and_cuts_them_for_display() -> Outcome {
    let (mut store, long) = (Store::new(), "é".repeat(100));
    let layers = [json!({"a": long}), json!({"a": "$.parent.b"}), json!({"a": 1, "b": 2})];
    let top = stack(&mut store, &layers)?;
    let why = store.node(top)?.explain("a")?;
    let hidden: Vec<_> = why.origin().overridden().iter().map(|old| old.value()).collect();
    assert_eq!(hidden, [Some(&json!("$.parent.b")), Some(&json!(long))]);
    assert!(why.to_string().ends_with(&format!("\"{}... from 1.json", "é".repeat(59))));
    assert_eq!(store.node(top)?.explain("")?.origin().sources().len(), 3);
    Ok(())
}

#[test]
fn closures_give_sort_values_and_text() -> Outcome {
    let mut store = Store::new();
    let text = |text: &'static str| Set::function(move |_| Ok(json!(text)));
    let root = store.create(set!({"sort": "val", "a": text("z"), "b": text("y")}))?;
    assert_eq!(keys(&store, root, ""), ["b", "a"]);
    assert_eq!(read(&store, root, ""), json!({"b": "y", "a": "z"}));
    Ok(())
}

#[test]
fn a_set_on_a_raw_slot_replaces_it_whole() -> Outcome {
    let mut store = Store::new();
    let root = store.create(json!({"properties": {"raw": true}, "raw": {"a": 1}}))?;
    store.node_mut(root)?.at("raw")?.set(json!({"type": "$root.b"}))?;
    assert_eq!(read(&store, root, "raw"), json!({"type": "$root.b"}));
    Ok(())
}

#[test]
fn misplaced_arguments_say_what_was_found() -> Outcome {
    let mut store = Store::new();
    let root = store.create(json!({"a": {}}))?;
    for (set, message) in [
        (set!({"sortMethod": 1}), "a comparator or null, found a number"),
        (set!({"keyType": Set::function(|node| node.compute())}), "found a function"),
        (set!({"b": Set::handler(|_, _| Ok(()))}), "expected a value, found a handler"),
        (json!({"properties": {"define": {"b": {"key": 1}}}}).into(), "a string or null, found"),
        (json!({"b": "$rooted"}).into(), "expected `.` or `[` after `$root`"),
    ] {
        let error = store.node_mut(root)?.set(set).unwrap_err();
        assert!(error.to_string().contains(message), "{error}");
    }
    let error = store.node_mut(root)?.push(Set::null()).unwrap_err();
    assert!(error.to_string().ends_with("a removal cannot be pushed"), "{error}");
    assert_eq!(read(&store, root, ""), json!({"a": {}}));
    Ok(())
}

#[test]
fn a_layer_is_prefixed_unless_it_says_otherwise() -> Result<(), base_core::Error> {
    let config = json!({"key": "k", "sort": "name", "x": null});
    let bare = base_core::Set::with_syntax(base_core::Syntax::Bare, &config);
    let mut store = Store::new();
    let (plain, named) = (store.layer("a", None, &config)?, store.layer("b", None, &bare)?);
    assert_eq!(store.node(plain)?.compute()?, config);
    assert_eq!(store.node(named)?.compute()?, json!({}));
    Ok(())
}
