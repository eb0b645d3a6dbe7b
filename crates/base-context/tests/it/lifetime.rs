use base_context::{Error, ErrorKind, NodeId};

use crate::{Outcome, Tree, pair, show};

#[test]
fn a_handle_stays_stale_when_its_slot_is_used_again() -> Outcome {
    let mut tree = Tree::new();
    let root = tree.create(None);
    let old = tree.insert(root, "a", Some(1))?;
    tree.remove(root, "a")?;
    tree.insert(root, "a", Some(2))?;
    assert_eq!(tree.node(old).unwrap_err().kind(), ErrorKind::Stale);
    assert_eq!(tree.set_payload(old, None).unwrap_err().kind(), ErrorKind::Stale);
    Ok(())
}

#[test]
fn a_released_tree_stays_for_as_long_as_it_is_inherited_from() -> Outcome {
    let mut tree = Tree::new();
    let (base, instance) = pair(&mut tree)?;
    let a = tree.own(instance, "a")?;
    let of_field = tree.instance(a, None)?;
    tree.release(base)?;
    tree.release(instance)?;
    assert!(tree.node(base).is_err() && tree.cursor(a).is_err());
    assert_eq!(show(&tree, of_field), "{x:1 y:2}");
    tree.release(of_field)?;
    assert!(tree.is_empty());
    Ok(())
}

#[test]
fn an_adopter_is_held_in_place_of_what_it_adopted() -> Outcome {
    let mut tree = Tree::new();
    let (base, instance) = pair(&mut tree)?;
    let adopter = tree.create(None);
    let of_adopter = tree.instance(adopter, None)?;
    tree.adopt(adopter, "base", base)?;
    tree.adopt(adopter, "again", of_adopter)?;
    tree.release(adopter)?;
    assert_eq!(show(&tree, instance), "{a:{x:1 y:2} b:3}");
    tree.release(instance)?;
    assert!(tree.is_empty());
    Ok(())
}

#[test]
fn breaking_a_released_ring_frees_it() -> Outcome {
    let mut tree = Tree::new();
    let (base, instance) = pair(&mut tree)?;
    let (a, b) = (tree.own(base, "a")?, tree.own(base, "b")?);
    tree.set_prototype(a, instance)?;
    tree.release(base)?;
    tree.release(instance)?;
    assert!(!tree.is_empty());
    tree.set_prototype(a, b)?;
    assert!(tree.is_empty());
    Ok(())
}

#[test]
fn memory_goes_back_in_whatever_order_roots_are_released() -> Outcome {
    for is_reversed in [false, true] {
        let mut tree = Tree::new();
        let (base, _) = pair(&mut tree)?;
        let add = |nth: u32| {
            let instance = tree.instance(base, None)?;
            tree.insert(instance, &format!("key {nth}"), Some(nth)).map(|_| instance)
        };
        let mut roots = (0..20_000).map(add).collect::<Result<Vec<NodeId>, Error>>()?;
        if is_reversed {
            roots.reverse();
        }
        roots.into_iter().try_for_each(|root| tree.release(root))?;
        assert_eq!(tree.len(), 6);
        assert!(tree.capacity() <= 64, "{}", tree.capacity());
    }
    Ok(())
}

#[test]
fn a_wide_node_keeps_its_order_through_removals() -> Outcome {
    let mut tree = Tree::new();
    let root = tree.create(None);
    let key = |nth: u32| format!("k{nth}");
    (0..50_000).try_for_each(|nth| tree.insert(root, &key(nth), Some(nth)).map(drop))?;
    (0..50_000).filter(|nth| nth % 3 != 1).try_for_each(|nth| tree.remove(root, &key(nth)))?;
    let node = tree.node(root)?;
    assert!(node.fields().map(|field| field.payload().unwrap()).eq((1..50_000).step_by(3)));
    assert!(node.field("k3").is_none() && node.field("k4").is_some());
    Ok(())
}

#[test]
fn depth_and_long_chains_need_no_stack() -> Outcome {
    let test = || {
        let mut tree = Tree::new();
        let base = tree.create(None);
        let instance = tree.instance(base, None)?;
        let [leaf, copy] =
            [base, instance].map(|root| (0..100_000).try_fold(root, |at, _| tree.own(at, "a")));
        tree.set_payload(leaf?, Some(1))?;
        assert_eq!(show(&tree, copy?), "1");

        // Each is an instance of the field of the one before, so each search needs the next.
        let mut roots = vec![base, instance];
        for _ in 0..100_000 {
            let field = tree.own(*roots.last().unwrap(), "a")?;
            roots.push(tree.instance(field, None)?);
        }
        assert_eq!(show(&tree, *roots.last().unwrap()), "1");
        roots.into_iter().try_for_each(|root| tree.release(root))?;
        assert!(tree.is_empty());
        Ok(())
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap()
}

#[test]
fn room_that_was_needed_twice_is_kept_up_to_a_bound() -> Outcome {
    let mut tree = Tree::new();
    let mut capacity_after = |batch: usize| {
        let roots: Vec<_> = (0..batch).map(|_| tree.create(None)).collect();
        roots.into_iter().try_for_each(|root| tree.release(root)).map(|()| tree.capacity())
    };
    assert!(capacity_after(5000)? <= 64);
    assert!((5000..6000).contains(&capacity_after(5000)?));
    assert!((5000..6000).contains(&capacity_after(600_000)?));
    assert_eq!(capacity_after(600_000)?, 1 << 17);
    Ok(())
}
