//! Bringing text in line with another tree, by applying their differences.

use std::collections::HashSet;

use obj_path::Path;
use obj_path::internal::{Size, stack};
use obj_path::limits::MAX_DEPTH;
use obj_path::view::{Kind, NodeView};
use obj_util::internal::relative_differences;
use serde_json::Value;

use super::draft::{Draft, too_deep};
use super::steps::Placing;
use crate::{Document, Edited, Error, Node};

impl Document<'_> {
    /// Changes the text only where it [differs](obj_util::diff) from `target`, so that any edit of a
    /// `Value` can be saved with its comments and layout. Keys keep their place, and new ones go last.
    /// An element that moves takes along the comments on its line and directly above it.
    ///
    /// ```
    /// let doc = obj_text::Document::parse("{\"retries\": 3, /* seconds */ \"wait\": 1.50}")?;
    /// let mut value = doc.root().to_value()?;
    /// value["retries"] = 5.into();
    /// assert_eq!(doc.rewrite(&value)?.to_string(), "{\"retries\": 5, /* seconds */ \"wait\": 1.50}");
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `target` is nested too deep, or a key in the text holds half a surrogate pair.
    pub fn rewrite(&self, target: &Value) -> Result<Edited<'_>, Error> {
        if Size::of(target).depth > MAX_DEPTH {
            return Err(too_deep().at(self.root().position()));
        }
        self.rewrite_to(target)
    }

    /// Like [`rewrite`](Self::rewrite), for a target that is text; what is new keeps its spelling.
    ///
    /// ```
    /// use obj_text::Document;
    ///
    /// let (doc, target) = (Document::parse("[1 /* one */, 2]")?, Document::parse("[1, 2.50]")?);
    /// assert_eq!(doc.rewrite_node(target.root())?.to_string(), "[1 /* one */, 2.50]");
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    ///
    /// # Errors
    /// If something differs under a key that holds half a surrogate pair.
    pub fn rewrite_node(&self, target: Node<'_>) -> Result<Edited<'_>, Error> {
        self.rewrite_to(target)
    }

    fn rewrite_to<'t>(&self, target: impl NodeView<'t>) -> Result<Edited<'_>, Error> {
        let mut draft = Draft::new(self);
        apply_differences(&mut draft, self.root(), target)?;
        draft.render()
    }
}

/// Makes `old`, which now stands at the draft's origin, equal to `target`.
fn apply_differences<'d, 't>(
    draft: &mut Draft<'d>,
    old: Node<'d>,
    target: impl NodeView<'t>,
) -> Result<(), Error> {
    let differences = relative_differences(old, target);
    let moving: HashSet<usize> =
        differences.iter().filter_map(|(_, it)| it.moved_from()).map(|node| node.start).collect();
    // Those on the way to the latest difference.
    let mut containers = vec![draft.origin];
    for (shared, difference) in &differences {
        containers.truncate(shared + 1);
        draft.origin = containers[*shared];
        let mut path = Path::new();
        for segment in difference.path().segments() {
            if !path.is_empty() {
                draft.origin = draft.find(&path)?;
                containers.push(draft.origin);
                path.pop();
            }
            path.push(segment);
        }
        match (difference.before(), difference.after(), difference.moved_from()) {
            (Some(old), None, _) if moving.contains(&old.start) => _ = draft.take(&path)?,
            (_, None, _) => _ = draft.remove(&path)?,
            (_, Some(new), Some(old)) => {
                draft.insert_sibling(&path, old)?;
                draft.origin = draft.find(&path)?;
                stack::level(|| apply_differences(draft, old, new))?;
            }
            (None, Some(new), _) => draft.put(&path, new.to_json().into(), Placing::Insert)?,
            (Some(old), Some(new), _) => {
                // Two objects differ as wholes only under a key that is not text.
                if new.kind() == Kind::Object {
                    old.check_keys()?;
                }
                draft.put(&path, new.to_json().into(), Placing::Replace)?;
            }
        }
    }
    Ok(())
}
