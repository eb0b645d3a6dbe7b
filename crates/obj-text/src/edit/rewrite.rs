//! Bringing text in line with another tree.

use obj_edit::Ambiguous;
use obj_path::Path;
use obj_path::view::NodeView;
use serde_json::Value;

use crate::{Document, Edited, Editor, Error, ErrorKind, Node, Walk};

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
        // A `Value` cannot hold such a key, so its absence says nothing.
        if self.outline.has_escaped_keys {
            Walk::new().try_for_each(self.root().into(), |_, _| Ok::<_, Error>(true))?;
        }
        self.edit().rewrite(target)?.finish()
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
    /// If the edit would cost an entry its comment.
    pub fn rewrite_node(&self, target: Node<'_>) -> Result<Edited<'_>, Error> {
        self.edit().rewrite(crate::Item::from(target))?.finish()
    }
}

impl Editor<'_> {
    /// Makes the document equal to `target`, in the place of all steps so far.
    ///
    /// # Errors
    /// If `target` is nested too deep, or does not tell which of two items stays.
    #[doc(hidden)]
    pub fn rewrite<'t>(&mut self, target: impl NodeView<'t>) -> Result<&mut Self, Error> {
        self.check_depth(&Path::new(), target)?;
        self.draft.root.value = obj_edit::reconcile(self.draft.old, target).map_err(|Ambiguous(list)| {
            let cause = "items of this list differ only in a tag or a spelling, so the new value \
                         does not tell which of them stay; edit it step by step";
            Error::new(ErrorKind::Refused, cause).at(list.position())
        })?;
        Ok(self)
    }
}
