use base_context::NodeId;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};

use crate::{Outcome, Tree, pair, show};

type Edit = (u8, Index, Index, usize);

/// One of every kind of write, on any nodes met so far. Many are refused, which is part of the test.
fn edit(tree: &mut Tree, nodes: &mut Vec<NodeId>, &(kind, one, other, key): &Edit) -> Outcome {
    let (one, other) = (*one.get(nodes), *other.get(nodes));
    let (key, next_key) = (["a", "b", "0", "1"][key], ["b", "0", "1", "a"][key]);
    match kind {
        0..=3 => nodes.push(tree.own(one, key)?),
        4 => nodes.push(tree.insert(one, key, Some(nodes.len() as u32))?),
        5 => nodes.push(tree.instance(one, None)?),
        6 => nodes.push(tree.own_annex(one)?),
        7 => tree.set_payload(one, Some(nodes.len() as u32))?,
        8 => tree.remove(one, key)?,
        9 => drop(tree.rename(one, key, next_key)?),
        10 => tree.reorder(one, (one != other).then_some(other))?,
        11 => tree.adopt(one, key, other)?,
        12 => tree.seal(one)?,
        13 => tree.clear(one)?,
        14 => tree.set_prototype(one, other)?,
        15 => tree.set_fallback(one, other)?,
        16 => (2..20).try_for_each(|index: usize| tree.own(one, index).map(drop))?,
        _ => tree.release(one)?,
    }
    Ok(())
}

/// What each node stores, and where.
fn state(tree: &Tree, nodes: &[NodeId]) -> impl PartialEq + std::fmt::Debug + use<> {
    let describe = |&id| {
        let node = tree.node(id).ok()?;
        let fields: Vec<_> = node.own_fields().map(|field| field.id()).collect();
        let annex = node.own_annex().map(|annex| annex.id());
        let layers: Vec<_> = node.layers().map(|layer| layer.id()).collect();
        Some((*node.payload(), node.path(), fields, annex, layers))
    };
    (tree.len(), nodes.iter().map(describe).collect::<Vec<_>>())
}

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    prop::collection::vec((0..18u8, any::<Index>(), any::<Index>(), 0..4usize), 0..25)
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default()
    })]

    #[test]
    fn a_rollback_undoes_any_edits(before in edits(), outer in edits(), inner in edits()) {
        let mut tree = Tree::new();
        let mut nodes = <[_; 2]>::from(pair(&mut tree)?).to_vec();
        let mut run = |tree: &mut Tree, edits: &[Edit]| {
            edits.iter().for_each(|one| drop(edit(tree, &mut nodes, one)));
            nodes.clone()
        };
        let first_nodes = run(&mut tree, &before);
        let (first, outer_savepoint) = (state(&tree, &first_nodes), tree.begin());
        let second_nodes = run(&mut tree, &outer);
        let (second, inner_savepoint) = (state(&tree, &second_nodes), tree.begin());
        run(&mut tree, &inner);

        tree.rollback(inner_savepoint);
        prop_assert_eq!(state(&tree, &second_nodes), second);
        tree.rollback(outer_savepoint);
        prop_assert_eq!(state(&tree, &first_nodes), first);
    }

    /// Reading fills in remembered prototypes; no later write may leave one of them out of date.
    #[test]
    fn reading_between_writes_changes_nothing(all in edits(), more in edits()) {
        let mut quiet = Tree::new();
        let mut quiet_nodes = <[_; 2]>::from(pair(&mut quiet)?).to_vec();
        let (mut busy, mut busy_nodes) = (quiet.clone(), quiet_nodes.clone());
        // Without the edits that can close a loop, whose answers depend on where a search starts.
        for one in all.iter().chain(&more).filter(|edit| !matches!(edit.0, 11 | 14 | 15)) {
            let outcome = edit(&mut quiet, &mut quiet_nodes, one);
            prop_assert_eq!(edit(&mut busy, &mut busy_nodes, one), outcome);
            state(&busy, &busy_nodes);
        }
        prop_assert_eq!(state(&busy, &busy_nodes), state(&quiet, &quiet_nodes));
    }

    #[test]
    fn clearing_and_releasing_leaves_nothing(outside in edits(), inside in edits()) {
        let mut tree = Tree::new();
        let mut nodes = <[_; 2]>::from(pair(&mut tree)?).to_vec();
        let is_kept = |edit: &&Edit| edit.0 != 17;
        outside.iter().filter(is_kept).for_each(|one| drop(edit(&mut tree, &mut nodes, one)));
        let savepoint = tree.begin();
        inside.iter().filter(is_kept).for_each(|one| drop(edit(&mut tree, &mut nodes, one)));
        tree.commit(savepoint);
        nodes.iter().for_each(|&node| drop(tree.clear(node)));
        nodes.iter().for_each(|&node| drop(tree.release(node)));
        prop_assert_eq!(tree.len(), 0);
    }
}

#[test]
fn an_outer_rollback_undoes_an_inner_commit() -> Outcome {
    let mut tree = Tree::new();
    let (base, instance) = pair(&mut tree)?;
    let outer = tree.begin();
    let inner = tree.begin();
    tree.remove(base, "a")?;
    tree.release(instance)?;
    tree.commit(inner);
    assert_eq!(show(&tree, base), "{b:3}");
    tree.rollback(outer);
    assert_eq!(show(&tree, instance), "{a:{x:1 y:2} b:3}");
    Ok(())
}
