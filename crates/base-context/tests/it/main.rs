//! Tests of base-context through its public API.

mod errors;
mod inheritance;
mod lifetime;
mod transactions;

use base_context::{Error, Node, NodeId};

type Tree = base_context::Tree<Option<u32>>;
type Outcome = Result<(), Error>;

/// A node with all that it inherits, such as `1{a:2 b:{}}`.
fn show(tree: &Tree, id: NodeId) -> String {
    fn text(node: Node<'_, Option<u32>>, depth: usize) -> String {
        let value = node.find_map(|value| *value).map(|value| value.to_string());
        let field =
            |field: Node<'_, _>| format!("{}:{}", field.key().unwrap(), text(field, depth + 1));
        let fields: Vec<_> = node.fields().filter(|_| depth < 4).map(field).collect();
        match value {
            Some(value) if fields.is_empty() => value,
            value => format!("{}{{{}}}", value.unwrap_or_default(), fields.join(" ")),
        }
    }
    text(tree.node(id).unwrap(), 0)
}

/// A root `{a:{x:1 y:2} b:3}`, and an instance of it.
fn pair(tree: &mut Tree) -> Result<(NodeId, NodeId), Error> {
    let base = tree.create(None);
    let a = tree.own(base, "a")?;
    tree.insert(a, "x", Some(1))?;
    tree.insert(a, "y", Some(2))?;
    tree.insert(base, "b", Some(3))?;
    Ok((base, tree.instance(base, None)?))
}
