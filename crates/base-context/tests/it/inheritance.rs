use base_context::{Applied, ErrorKind, Node};

use crate::{Outcome, Tree, pair, show};

#[test]
fn a_write_copies_only_the_way_down() -> Outcome {
    let mut tree = Tree::new();
    let (base, instance) = pair(&mut tree)?;
    let x = tree.cursor(instance)?.field("a").unwrap().field("x").unwrap().store_context();
    let before = tree.len();
    let own = tree.claim(&x)?;
    tree.set_payload(own, Some(9))?;
    assert_eq!(tree.len(), before + 2);
    assert_eq!(
        [show(&tree, base), show(&tree, instance)],
        ["{a:{x:1 y:2} b:3}", "{a:{x:9 y:2} b:3}"]
    );
    assert!(matches!(tree.apply_context(&x), Applied::Moved(at) if at.node().id() == own));
    Ok(())
}

#[test]
fn a_copy_follows_what_the_prototype_has_under_its_key() -> Outcome {
    let mut tree = Tree::new();
    let (base, instance) = pair(&mut tree)?;
    let a = tree.own(instance, "a")?;
    tree.insert(a, "z", Some(4))?;
    assert_eq!(show(&tree, a), "{x:1 y:2 z:4}");
    tree.remove(base, "a")?;
    assert_eq!(show(&tree, a), "{z:4}");
    tree.rename(base, "b", "a")?;
    assert_eq!(show(&tree, a), "3{z:4}");
    Ok(())
}

#[test]
fn the_far_end_of_a_long_chain_stays_live() -> Outcome {
    let mut tree = Tree::new();
    let (base, near) = pair(&mut tree)?;
    let far = (0..100).try_fold(near, |below, _| tree.instance(below, None))?;
    let read = |tree: &Tree, key| tree.node(far).unwrap().field(key).and_then(|at| *at.payload());
    assert_eq!([read(&tree, "b"), read(&tree, "x")], [Some(3), None]);
    tree.insert(near, "b", Some(4))?;
    tree.insert(base, "x", Some(5))?;
    assert_eq!([read(&tree, "b"), read(&tree, "x")], [Some(4), Some(5)]);

    let unique = tree.own(far, "unique")?;
    assert_eq!(show(&tree, unique), "{}");
    tree.insert(base, "unique", Some(6))?;
    assert_eq!(show(&tree, unique), "6");
    Ok(())
}

#[test]
fn a_removed_key_stays_hidden_and_comes_back_empty() -> Outcome {
    let mut tree = Tree::new();
    let (base, instance) = pair(&mut tree)?;
    tree.remove(instance, "a")?;
    tree.remove(instance, "later")?;
    tree.own(base, "later")?;
    assert_eq!(show(&tree, instance), "{b:3}");
    tree.own(instance, "a")?;
    assert_eq!(show(&tree, instance), "{b:3 a:{}}");
    Ok(())
}

#[test]
fn a_renamed_field_goes_on_inheriting() -> Outcome {
    let mut tree = Tree::new();
    let (base, instance) = pair(&mut tree)?;
    assert!(tree.rename(instance, "a", "c")? && !tree.rename(instance, "a", "b")?);
    let a = tree.own(base, "a")?;
    tree.remove(a, "x")?;
    assert_eq!(show(&tree, instance), "{b:3 c:{y:2}}");
    Ok(())
}

#[test]
fn a_seal_hides_all_but_the_annex() -> Outcome {
    let mut tree = Tree::new();
    let (base, instance) = pair(&mut tree)?;
    let annex = tree.own_annex(base)?;
    tree.insert(annex, "note", Some(7))?;
    tree.seal(instance)?;
    let own_annex = tree.own_annex(instance)?;
    assert_eq!([show(&tree, instance), show(&tree, own_annex)], ["{}", "{note:7}"]);
    assert_eq!(show(&tree, base), "{a:{x:1 y:2} b:3}");
    Ok(())
}

#[test]
fn a_fallback_yields_to_an_inherited_field_and_a_prototype_does_not() -> Outcome {
    let mut tree = Tree::new();
    let (base, instance) = pair(&mut tree)?;
    let template = tree.create(Some(5));
    let (soft, hard) = (tree.own(instance, "soft")?, tree.own(instance, "hard")?);
    tree.set_fallback(soft, template)?;
    tree.set_prototype(hard, template)?;
    assert_eq!([show(&tree, soft), show(&tree, hard)], ["5", "5"]);
    tree.insert(base, "soft", Some(6))?;
    tree.insert(base, "hard", Some(6))?;
    assert_eq!([show(&tree, soft), show(&tree, hard)], ["6", "5"]);
    Ok(())
}

#[test]
fn a_list_is_recognised_through_overrides() -> Outcome {
    let mut tree = Tree::new();
    let base = tree.create(None);
    (0..40).try_for_each(|index: usize| tree.own(base, index).map(drop))?;
    let instance = tree.instance(base, None)?;
    let len = |tree: &Tree| tree.node(instance).unwrap().list_len();
    tree.own(instance, "7")?;
    assert_eq!(len(&tree), Some(40));
    tree.own(instance, 40)?;
    assert_eq!(len(&tree), Some(41));
    tree.remove(base, 3)?;
    assert_eq!(len(&tree), None);
    Ok(())
}

#[test]
fn edits_that_would_not_leave_a_tree_are_refused() -> Outcome {
    let mut tree = Tree::new();
    let (base, instance) = pair(&mut tree)?;
    let a = tree.own(base, "a")?;
    let x = tree.own(a, "x")?;
    assert_eq!(tree.set_prototype(base, instance).unwrap_err().kind(), ErrorKind::Cycle);
    assert_eq!(tree.set_fallback(a, x).unwrap_err().kind(), ErrorKind::Cycle);
    assert_eq!(tree.adopt(a, "self", base).unwrap_err().kind(), ErrorKind::Cycle);
    assert_eq!(tree.reorder(x, Some(a)).unwrap_err().kind(), ErrorKind::NotSiblings);
    assert_eq!(
        tree.release(x).unwrap_err().to_string(),
        "`a.x` is a field, where a root is wanted"
    );
    Ok(())
}

#[test]
fn a_loop_of_prototypes_ends_every_search() -> Outcome {
    let mut tree = Tree::new();
    let (base, instance) = pair(&mut tree)?;
    let copy = tree.own(instance, "a")?;
    let below = tree.own(copy, "x")?;
    let outsider = tree.instance(copy, Some(1))?;
    tree.adopt(base, "a", outsider)?;
    assert!(tree.node(copy)?.field("b").is_none());
    assert!(tree.node(below)?.chain().count() < 10);
    Ok(())
}

#[test]
fn a_way_is_inherited_until_it_is_claimed() -> Outcome {
    let mut tree = Tree::new();
    let (_, instance) = pair(&mut tree)?;
    let a = tree.cursor(instance)?.field("a").unwrap();
    assert!(a.is_inherited() && !a.root().is_inherited());

    let context = a.store_context();
    tree.claim(&context)?;
    let a = tree.locate(&context)?;
    assert!(!a.is_inherited() && a.field("x").unwrap().is_inherited());
    Ok(())
}

#[test]
fn a_lookup_far_down_a_chain_sees_later_changes() -> Outcome {
    let mut tree = Tree::new();
    let mut chain = vec![pair(&mut tree)?.0];
    for nth in 0..100 {
        chain.push(tree.instance(chain[nth], None)?);
    }
    let b = |tree: &Tree, nth: usize| *tree.node(chain[nth]).ok()?.field("b")?.payload();
    assert_eq!([b(&tree, 90), b(&tree, 100), b(&tree, 100)], [Some(3); 3]);
    tree.insert(chain[5], "b", Some(4))?;
    assert_eq!([b(&tree, 90), b(&tree, 100)], [Some(4); 2]);
    tree.remove(chain[6], "b")?;
    assert_eq!(b(&tree, 100), None);
    Ok(())
}

/// What a lookup must give, found by asking each layer in turn.
fn by_walking<'t>(node: Node<'t, Option<u32>>, key: &str) -> Option<Node<'t, Option<u32>>> {
    node.layers().find_map(|layer| layer.own_field(key))
}

#[test]
fn shortcuts_through_long_chains_agree_with_walking() -> Outcome {
    let key = |nth: usize| format!("k{}", nth * 37 % 301);
    let mut tree = Tree::new();
    let mut layers = vec![tree.create(None)];
    for nth in 0..600 {
        // A branch leaves the middle of the chain.
        let layer = tree.instance(layers[if nth == 450 { 200 } else { nth }], None)?;
        let db = tree.own(layer, "db")?;
        tree.own(db, &key(nth))?;
        layers.push(layer);
    }
    for sealed in [0, 100, 500] {
        let db = tree.own(layers[sealed], "db")?;
        tree.seal(db)?;
        for &layer in layers.iter().rev().step_by(7).chain(&layers) {
            let db = tree.node(layer)?.field("db").unwrap();
            for key in (0..301).step_by(67).map(key) {
                assert_eq!(db.field(&key), by_walking(db, &key));
            }
            for field in db.own_fields().filter(|_| db.layers().nth(1).is_some()) {
                let below = by_walking(db.prototype().unwrap(), &field.key().unwrap());
                assert_eq!(field.prototype(), below);
            }
        }
    }
    Ok(())
}

#[test]
fn an_overwritten_field_keeps_its_place_and_loses_its_fields() -> Outcome {
    let mut tree = Tree::new();
    let (base, instance) = pair(&mut tree)?;
    tree.overwrite(instance, "a", Some(7))?;
    assert_eq!(show(&tree, instance), "{a:7 b:3}");

    let savepoint = tree.begin();
    tree.overwrite(base, "a", Some(8))?;
    tree.remove(instance, "b")?;
    tree.overwrite(instance, "b", Some(9))?;
    assert_eq!([show(&tree, base), show(&tree, instance)], ["{a:8 b:3}", "{a:7 b:9}"]);
    tree.rollback(savepoint);
    assert_eq!(show(&tree, base), "{a:{x:1 y:2} b:3}");
    Ok(())
}
