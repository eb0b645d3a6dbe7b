//! What a refused edit says.

use crate::{Outcome, Tree, pair, show};

#[test]
fn a_refused_edit_names_its_node_and_changes_nothing() -> Outcome {
    let mut tree = Tree::new();
    let (base, instance) = pair(&mut tree)?;
    let (a, b) = (tree.own(base, "a")?, tree.own(base, "b")?);
    let x = tree.own(a, "x")?;

    let error = tree.reorder(x, Some(b)).unwrap_err();
    assert_eq!(error.path().unwrap().to_pointer(), "/a/x");
    assert_eq!(error.to_string(), "`a.x` can only be placed among the fields of its own parent");
    assert_eq!(
        tree.set_prototype(base, instance).unwrap_err().to_string(),
        "the root would contain itself or inherit from itself"
    );
    assert_eq!(show(&tree, instance), "{a:{x:1 y:2} b:3}");
    Ok(())
}
