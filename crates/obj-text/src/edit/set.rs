//! Edits of one step.

use obj_path::AsPath;
use serde::Serialize;

use crate::{Document, Edited, Error, Node};

impl Document<'_> {
    /// Sets the value at `path`, creating what is missing on the way: an array for `[0]` or `[-]`,
    /// else an object. New text is spaced like its neighbours. For several changes, use [`edit`](Self::edit).
    ///
    /// ```
    /// let doc = obj_text::Document::parse("{\n\t\"name\": \"app\"\n}")?;
    /// let edited = doc.set("tags[0]", "new")?;
    /// assert_eq!(edited.to_string(), "{\n\t\"name\": \"app\",\n\t\"tags\": [\n\t\t\"new\"\n\t]\n}");
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the path is malformed, goes through a scalar or past the end of an array, or `value` is not
    /// JSON, as NaN is not.
    pub fn set(&self, path: impl AsPath, value: impl Serialize) -> Result<Edited<'_>, Error> {
        self.edit().set(path, value)?.finish()
    }

    /// Like [`set`](Self::set), for a value that is text already; its numbers and strings keep their spelling.
    ///
    /// ```
    /// use obj_text::Document;
    ///
    /// let (doc, price) = (Document::parse("{}")?, Document::parse("19.90")?);
    /// assert_eq!(doc.set_node("price", price.root())?.to_string(), r#"{"price":19.90}"#);
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`set`](Self::set).
    pub fn set_node(&self, path: impl AsPath, value: Node<'_>) -> Result<Edited<'_>, Error> {
        self.edit().set_node(path, value)?.finish()
    }

    /// Removes the value at `path`, and every duplicate of its key; `None` if there is none.
    /// Comments on the entry's line go with it, and those on lines of their own stay.
    ///
    /// ```
    /// let doc = obj_text::Document::parse("[1, 2, 3]")?;
    /// assert_eq!(doc.del("[-1]")?.map(|edited| edited.to_string()).as_deref(), Some("[1, 2]"));
    /// assert!(doc.del("[7]")?.is_none());
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the path is malformed, or names the root.
    pub fn del(&self, path: impl AsPath) -> Result<Option<Edited<'_>>, Error> {
        let mut editor = self.edit();
        let path = path.to_path()?;
        // An error would count the lines up to the place.
        if !path.is_empty() && editor.draft.find(&path).is_err() {
            return Ok(None);
        }
        editor.del(&*path)?.finish().map(Some)
    }
}
