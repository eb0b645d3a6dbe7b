use std::fmt;

use obj_path::view::{Content, Kind, NodeView};
use obj_path::{Segment, Shape};
use serde_json::Value;

use crate::error::Detail;
use crate::path_tree::{MakeContainer, PathTree, ROOT};
use crate::source::Split;
use crate::{Error, Source};

/// Builds the document whose paths and values `flat` lists: the inverse of
/// [`flatten`](crate::flatten).
///
/// The keys may come in any order. `[0]` makes an array, and `.0` or `/0` an object.
///
/// ```
/// use obj_util::unflatten;
/// use serde_json::json;
///
/// let doc = unflatten(json!({"ports[1]": 443, "ports[0]": 80, "rooms.12": "free"}))?;
/// assert_eq!(doc, json!({"ports": [80, 443], "rooms": {"12": "free"}}));
///
/// assert!(unflatten(json!({"ports[1]": 443})).is_err());
/// # Ok::<(), obj_util::Error>(())
/// ```
///
/// # Errors
/// If `flat` is not an object, a key is not a path or counts from the end, two keys claim the same
/// place (`a` and `a.b`, or `a[0]` and `a.b`), or an array would have a gap.
pub fn unflatten(flat: impl Source) -> Result<Value, Error> {
    let shape = Shape::from(flat.peek());
    let Split::Members(members) = flat.split() else {
        return Err(Error::new(Detail::NotFlat(shape)));
    };
    let (mut tree, mut leaves) = (PathTree::new(), Vec::new());
    for (key, value) in members {
        tree.insert(key.as_ref(), leaves.len(), |leaf| Shape::from(&leaves[leaf]))?;
        leaves.push(value.into_value());
    }
    Ok(tree.finish()?.build(ROOT, &mut |nth| leaves[nth].take(), container_value))
}

fn container_value(kind: Kind, children: Vec<(Segment<'_>, Value)>) -> Value {
    let children = children.into_iter();
    match kind {
        Kind::Array => children.map(|(_, element)| element).collect(),
        _ => children.map(|(key, value)| (key.with_str(str::to_owned), value)).collect(),
    }
}

/// What [`unflatten`] makes of an object in any tree, with the values left where they are.
pub struct Unflattened<N> {
    tree: PathTree,
    leaves: Vec<N>,
}

impl<'a, N: NodeView<'a>> Unflattened<N> {
    /// Follows each key of `flat`.
    ///
    /// # Errors
    /// As [`unflatten`], with the member at fault if there is one. Keys must be text.
    pub fn of(flat: N) -> Result<Self, (Error, N)> {
        let Content::Object(members) = flat.content() else {
            return Err((Error::new(Detail::NotFlat(flat.shape())), flat));
        };
        let (mut tree, mut leaves) = (PathTree::new(), Vec::<N>::new());
        for (key, value) in members {
            let inserted =
                tree.insert(&key.to_string_lossy(), leaves.len(), |leaf| leaves[leaf].shape());
            inserted.map_err(|error| (error, value))?;
            leaves.push(value);
        }
        Ok(Unflattened { tree: tree.finish().map_err(|error| (error, flat))?, leaves })
    }

    /// The document as compact JSON.
    pub fn to_json(&self) -> String {
        let mut json = String::new();
        self.tree.write(ROOT, &self.leaves, &mut json);
        json
    }

    /// The document as a tree of another type.
    pub fn build<T>(&self, leaf: impl Fn(N) -> T, container: MakeContainer<T>) -> T {
        self.tree.build(ROOT, &mut |nth| leaf(self.leaves[nth]), container)
    }
}

impl<N> fmt::Debug for Unflattened<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Unflattened").finish_non_exhaustive()
    }
}
