//! References whose target is missing, or is a node of another tree.

use base_core::{Store, Syntax, set};
use serde_json::json;

use crate::{Outcome, keys, read, stack};

#[test]
fn a_target_is_created_from_its_template_but_never_as_a_raw_slot() -> Outcome {
    let mut store = Store::new();
    let properties = json!({"made": {"x": 1}, "raw": true});
    let root =
        store.create(json!({"properties": properties, "a": "$root.made", "b": "$root.raw.c"}))?;
    assert_eq!(read(&store, root, ""), json!({"made": {"x": 1}, "a": {"x": 1}, "b": null}));
    assert!(store.node(root)?.field("raw").is_none());
    Ok(())
}

#[test]
fn a_reference_to_a_released_node_is_null() -> Outcome {
    let mut store = Store::new();
    let target = store.create(1)?;
    let root = store.create(set!({"a": target}))?;
    assert_eq!(store.node(root)?.explain("a")?.references()[0].reference(), Some("$root"));
    store.release(target)?;
    assert_eq!(read(&store, root, ""), json!({"a": null}));
    assert_eq!(store.node(root)?.plain(Syntax::Bare).to_value()?, json!({"a": null}));
    Ok(())
}

#[test]
fn a_missing_target_sorts_as_zero_and_is_still_an_error_to_read() -> Outcome {
    let mut chain = json!({"$sort": "val", "a": 1, "b": -1, "r5": "$root.nowhere"});
    (0..5).for_each(|nth| chain[format!("r{nth}")] = json!(format!("$root.r{}", nth + 1)));
    let mut store = Store::new();
    let root = stack(&mut store, &[chain])?;
    let order = keys(&store, root, "");
    assert_eq!([&order[0], &order[7]], ["b", "a"]);
    let error = store.node(root)?.compute().unwrap_err();
    assert!(error.to_string().contains("at `r5`: `$root.nowhere` leads nowhere"), "{error}");
    Ok(())
}
