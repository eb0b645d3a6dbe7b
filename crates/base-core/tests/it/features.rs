//! Behaviour that the recorded cases leave open.

use base_core::{Applied, ErrorKind, Module, Set, Store, Syntax, set};
use serde_json::json;

use crate::{Outcome, keys, read};

#[test]
fn public_types_cross_threads() {
    fn check<T: Send + Sync + std::fmt::Debug>() {}
    check::<(Store, Set<'_>, Module, base_core::Error, base_core::Explanation)>();
    check::<(base_core::Node<'_>, base_core::NodeMut<'_>, base_core::View<'_>)>();
    check::<(base_core::Iter<'_>, base_core::Method, base_core::Reply)>();
}

#[test]
fn iteration_is_an_iterator_with_an_early_exit() -> Outcome {
    let mut store = Store::new();
    let root = store.create(set!({"a": 1, "b": 2, "c": {"keyType": "odd", "val": 3}, "d": 4}))?;
    let root = store.node(root)?;
    let sum: u8 = root.iter().map(|(_, node)| node.deserialize::<u8>().unwrap()).sum();
    assert_eq!(sum, 7);
    let mut fields = root.iter();
    assert_eq!(fields.find_map(|(key, _)| (key == "b").then_some("found")), Some("found"));
    assert_eq!(fields.next().unwrap().1.parent().unwrap(), root);
    assert_eq!(root.iter_of_type("odd").next().unwrap().1.compute()?, 3);
    Ok(())
}

#[test]
fn the_order_of_keys_decides_nothing_about_a_target() -> Outcome {
    let link = ("r", set!("$root.list.item"));
    let list = ("list", set!({"child": {"done": false}}));
    for entries in [[link.clone(), list.clone()], [list, link]] {
        let mut store = Store::new();
        let root = store.create(Set::object(entries))?;
        assert_eq!(read(&store, root, "r"), json!({"done": false}));
    }
    Ok(())
}

#[test]
fn a_created_target_comes_ahead_of_its_link() -> Outcome {
    let mut store = Store::new();
    let root = store.create(set!({"first": 1, "a": {"r": "$root.far.away"}, "b": "$root.l[0]"}))?;
    assert_eq!(keys(&store, root, ""), ["first", "far", "a", "b"]);
    assert_eq!(read(&store, root, "b"), json!(null));
    Ok(())
}

#[test]
fn origin_writes_to_the_instances_own_target() -> Outcome {
    let mut store = Store::new();
    let base = store.create(json!({"t": 1, "r": "$root.t"}))?;
    let instance =
        store.instance(base, json!({"r": {"origin": 2}, "s": {"val": "$root.u", "origin": 3}}))?;
    assert_eq!(read(&store, instance, ""), json!({"t": 2, "r": 2, "s": 3, "u": 3}));
    assert_eq!(read(&store, base, "r"), 1);
    assert_eq!(store.node(instance)?.get("r")?.origin()?.path().to_string(), "t");
    Ok(())
}

#[test]
fn a_link_to_an_inherited_node_keeps_its_way_in() -> Outcome {
    let mut store = Store::new();
    let base = store.create(json!({"a": {"b": 1}}))?;
    let instance = store.instance(base, json!({}))?;
    let target = Set::from(&store.node(instance)?.get("a.b")?);
    let link = store.create(target)?;
    store.node_mut(instance)?.set(json!({"a": {"b": 2}}))?;
    assert_eq!(read(&store, link, ""), 2);
    store.release(instance)?;
    assert_eq!(read(&store, link, ""), json!(null));
    assert_eq!(store.node(link)?.origin().unwrap_err().kind(), ErrorKind::MissingTarget);
    Ok(())
}

#[test]
fn a_templated_field_merges_with_one_that_the_prototype_gains() -> Outcome {
    let mut store = Store::new();
    let base = store.create(json!({"child": {"c": 1}}))?;
    let instance = store.instance(base, json!({"u": {"own": 2}}))?;
    store.node_mut(base)?.set(json!({"u": {"shared": 3}}))?;
    assert_eq!(read(&store, instance, "u"), json!({"c": 1, "own": 2, "shared": 3}));
    Ok(())
}

#[test]
fn a_type_may_name_one_that_a_later_set_declares() -> Outcome {
    let mut store = Store::new();
    let base = store.create(json!({"types": {"dog": {"type": "pet", "says": "woof"}}}))?;
    store.node_mut(base)?.set(json!({"types": {"pet": {"tame": true}}}))?;
    let instance = store.instance(base, json!({}))?;
    store.release(base)?;
    store.node_mut(instance)?.set(json!({"rex": {"type": "dog"}}))?;
    assert_eq!(read(&store, instance, "rex"), json!({"says": "woof", "tame": true}));
    assert_eq!(store.node(instance)?.get("rex")?.type_name().unwrap(), "dog");
    Ok(())
}

#[test]
fn a_reset_in_an_instance_keeps_what_is_not_listed() -> Outcome {
    let mut store = Store::new();
    let base = store.create(json!({
        "properties": {"memo": true}, "memo": "kept", "a": 1, "meta": {"keyType": "m", "n": 1},
        "list": [1, 2],
    }))?;
    let instance = store.instance(base, json!({"reset": true}))?;
    store.node_mut(base)?.set(json!({"meta": {"n": 2}, "list": 5}))?;
    assert_eq!(read(&store, instance, ""), json!({}));
    assert_eq!(
        [read(&store, instance, "memo"), read(&store, instance, "meta.n")],
        [json!("kept"), json!(2)]
    );
    store.node_mut(base)?.at("list")?.reset()?;
    assert_eq!(read(&store, base, "list"), json!([]));
    Ok(())
}

#[test]
fn an_instance_freezes_an_inherited_order() -> Outcome {
    let mut store = Store::new();
    let base = store.create(set!({"sort": "val", "p": 3, "q": 1}))?;
    let instance = store.instance(base, json!({"r": 2}))?;
    store.node_mut(instance)?.set(json!({"sort": null, "p": 0, "a": -1}))?;
    assert_eq!(keys(&store, instance, ""), ["q", "r", "p", "a"]);
    Ok(())
}

#[test]
fn sorting_tells_large_integers_apart_and_survives_an_index_into_itself() -> Outcome {
    let mut store = Store::new();
    let big = store.create(set!({"sort": "val", "b": (1u64 << 53) + 1, "a": 1u64 << 53}))?;
    assert_eq!(keys(&store, big, ""), ["a", "b"]);
    let own = store.create(set!({"sort": "val", "a": 2, "b": "$root[0]", "c": 1}))?;
    assert_eq!(keys(&store, own, ""), ["c", "a", "b"]);
    assert_eq!(read(&store, own, "")["b"], read(&store, own, "b"));
    Ok(())
}

#[test]
fn a_key_labels_its_own_node_only() -> Outcome {
    let mut store = Store::new();
    let root = store.create(json!({
        "types": {"t": {"key": "template"}}, "typed": {"type": "t"}, "a": {"key": "alias", "b": 1},
    }))?;
    let root = store.node(root)?;
    assert_eq!(root.get("a.b")?.path().to_string(), "alias.b");
    assert_eq!(root.get("typed")?.key().unwrap(), "typed");
    assert_eq!(root.key(), None);
    Ok(())
}

#[test]
fn look_up_passes_over_what_fails_the_test() -> Outcome {
    let mut store = Store::new();
    let root = store.create(json!({"on": true, "a": {"on": false, "b": {}}}))?;
    let found =
        store.node(root)?.get("a.b")?.look_up_where("on", |on| on.compute().unwrap() == true)?;
    assert_eq!(found.path().to_string(), "on");
    Ok(())
}

#[test]
fn a_node_as_definition_is_extended_without_being_changed() -> Outcome {
    let mut store = Store::new();
    let special = store.create(json!({"type": "special"}))?;
    let root = store.create(set!({"properties": {"special": special}, "special": 10}))?;
    store.node_mut(root)?.set(json!({"properties": {"special": {"extra": true}}}))?;
    assert_eq!(read(&store, root, "special.extra"), true);
    assert_eq!(store.node(root)?.get("special")?.type_name().unwrap(), "special");
    assert_eq!(read(&store, special, ""), json!({}));
    Ok(())
}

#[test]
fn three_definitions_change_in_one_set() -> Outcome {
    let mut store = Store::new();
    let root = store.create(json!({
        "properties": {"define": {
            "x": {"key": "y"}, "s": {"key": "else", "val": {"a": 1}}, "hi": {"key": "bye", "val": 100},
        }},
        "x": 10, "s": {"c": 2}, "hi": {"field": true},
    }))?;
    assert_eq!(read(&store, root, ""), json!({"y": 10, "else": {"a": 1, "c": 2}, "bye": 100}));
    store.node_mut(root)?.set(json!({"properties": {"define": {
        "s": {"reset": true, "val": "new"}, "x": {"key": "z", "reset": false}, "hi": {"key": null},
    }}}))?;
    assert_eq!(read(&store, root, ""), json!({"y": 10, "hi": 100}));
    Ok(())
}

#[test]
fn a_container_as_val_is_opaque() -> Outcome {
    let mut store = Store::new();
    let root = store.create(json!({"a": {"val": {"type": "x", "r": "$root.b"}}}))?;
    assert_eq!(read(&store, root, ""), json!({"a": {"type": "x", "r": "$root.b"}}));
    assert!(keys(&store, root, "a").is_empty());
    let plain = store.node(root)?.plain(Syntax::Prefixed).to_value()?;
    assert_eq!(plain, json!({"a": {"$val": {"type": "x", "r": "$root.b"}}}));
    Ok(())
}

#[test]
fn a_removed_root_can_be_set_again() -> Outcome {
    let mut store = Store::new();
    let root = store.create(json!({"a": 1}))?;
    store.node_mut(root)?.at("a")?.parent().unwrap().remove()?;
    assert!(matches!(store.apply_context(&root.into()), Applied::Removed));
    store.node_mut(root)?.set(json!({"b": 2}))?;
    assert_eq!(store.node(root)?.to_string(), "{\n  \"b\": 2\n}");
    Ok(())
}

#[test]
fn releasing_frees_templates_and_settings_too() -> Outcome {
    let mut store = Store::new();
    let base = store.create(json!({
        "types": {"t": {"x": 1}}, "child": {"c": 1}, "sort": "key", "f": {"type": "t"}, "g": {},
    }))?;
    let instance = store.instance(base, json!({"h": {"type": "t"}, "i": {}}))?;
    let of_field = store.instance(store.node(instance)?.get("f")?.store_context(), json!({}))?;
    store.release(base)?;
    store.release(instance)?;
    assert_eq!(store.node(base).unwrap_err().kind(), ErrorKind::Stale);
    assert_eq!(read(&store, of_field, ""), json!({"x": 1}));
    store.release(of_field)?;
    assert!(store.is_empty());
    Ok(())
}
