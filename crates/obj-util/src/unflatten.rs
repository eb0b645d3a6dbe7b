use obj_path::Shape;
use obj_path::view::{Content, NodeView};
use serde_json::Value;

use crate::error::Detail;
use crate::path_tree::{PathTree, ROOT};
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
    Ok(tree.finish()?.to_value(ROOT, &mut leaves))
}

/// [`unflatten`] from any tree to compact JSON.
///
/// # Errors
/// As [`unflatten`], with the member at fault if there is one. Keys must be text.
pub fn unflatten_to_json<'a, N: NodeView<'a>>(flat: N) -> Result<String, (Error, N)> {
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
    let mut json = String::new();
    tree.finish().map_err(|error| (error, flat))?.write(ROOT, &leaves, &mut json);
    Ok(json)
}
