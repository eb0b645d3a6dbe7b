//! Edits of text, through its editor.

use obj_path::Path;
use obj_path::internal::Size;
use obj_text::{Document, Edited, Editor, Node};
use obj_util::internal::check_finite;
use serde::Serialize;

use super::places::Places;
use crate::{Error, ErrorKind, Query};

/// The edits of a `Value`, for text. Each gives the new text, in which all else keeps its bytes,
/// comments included, and the number of places that matched.
impl Query {
    /// As [`set`](Self::set). New text is spaced like its neighbours.
    ///
    /// ```
    /// let doc = obj_text::Document::parse(r#"{"db": {"password": "hunter2" /* rotate */}}"#)?;
    /// let (edited, count) = obj_query::Query::parse("$..password")?.set_in_text(&doc, "***")?;
    /// assert_eq!(edited.to_string(), r#"{"db": {"password": "***" /* rotate */}}"#);
    /// assert_eq!(count, 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`set`](Self::set); if `value` is not JSON; or if a key on the way to a match has half
    /// a surrogate pair.
    pub fn set_in_text<'d>(
        &self,
        doc: &'d Document<'_>,
        value: impl Serialize,
    ) -> Result<(Edited<'d>, usize), Error> {
        let json =
            check_finite(&value).and_then(|()| serde_json::to_string(&value)).map_err(|error| {
                Error::new(ErrorKind::Text, format!("the new value is not JSON: {error}"))
            })?;
        self.set_node_in_text(doc, Document::parse(&json)?.root())
    }

    /// Like [`set_in_text`](Self::set_in_text), for a value that is text already; its numbers and
    /// strings keep their spelling.
    ///
    /// ```
    /// use obj_text::Document;
    ///
    /// let (doc, price) = (Document::parse("[1, 2]")?, Document::parse("9.90")?);
    /// let (edited, _) = obj_query::Query::parse("$[*]")?.set_node_in_text(&doc, price.root())?;
    /// assert_eq!(edited.to_string(), "[9.90, 9.90]");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`set_in_text`](Self::set_in_text).
    pub fn set_node_in_text<'d>(
        &self,
        doc: &'d Document<'_>,
        value: Node<'_>,
    ) -> Result<(Edited<'d>, usize), Error> {
        let places = Places::to_set(self, doc.root(), Size::of(value))?;
        places.edit(doc, |editor, path, _| editor.set_node(path, value).map(drop))
    }

    /// Replaces each match by what `change` makes of it.
    ///
    /// ```
    /// let doc = obj_text::Document::parse(r#"{"web": 80, "db": 5432} // ports"#)?;
    /// let (edited, _) = obj_query::Query::parse("$[?@ < 1024]")?
    ///     .update_in_text(&doc, |_, port| Ok(port.deserialize::<u16>()? + 8000))?;
    /// assert_eq!(edited.to_string(), r#"{"web": 8080, "db": 5432} // ports"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// That of `change`, or as [`set_in_text`](Self::set_in_text).
    pub fn update_in_text<'d, T: Serialize>(
        &self,
        doc: &'d Document<'_>,
        mut change: impl FnMut(&Path, Node<'d>) -> Result<T, obj_text::Error>,
    ) -> Result<(Edited<'d>, usize), Error> {
        let mut nodes = foldhash::HashMap::default();
        let places = Places::matched(self, doc.root(), |id, node| _ = nodes.insert(id, node))?;
        places.edit(doc, |editor, path, id| editor.set(path, change(path, nodes[&id])?).map(drop))
    }

    /// As [`remove`](Self::remove).
    ///
    /// ```
    /// let doc = obj_text::Document::parse(r#"{"a": null, "b": [1.0, null]}"#)?;
    /// let (edited, count) = obj_query::Query::parse("$..[?@ == null]")?.remove_in_text(&doc)?;
    /// assert_eq!((edited.to_string().as_str(), count), (r#"{"b": [1.0]}"#, 2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`remove`](Self::remove), and if a key on the way to a match has half a surrogate pair.
    pub fn remove_in_text<'d>(&self, doc: &'d Document<'_>) -> Result<(Edited<'d>, usize), Error> {
        let mut places = Places::to_remove(self, doc.root())?;
        // Removing an element moves only those after it.
        places.put_last_elements_first();
        places.edit(doc, |editor, path, _| editor.del(path).map(drop))
    }
}

impl Places {
    /// Takes one `step` of the editor for each match, with its path and its id.
    fn edit<'d>(
        &self,
        doc: &'d Document<'_>,
        mut step: impl FnMut(&mut Editor<'d>, &Path, usize) -> Result<(), obj_text::Error>,
    ) -> Result<(Edited<'d>, usize), Error> {
        let (mut editor, mut path) = (doc.edit(), Path::new());
        for (id, place, depth) in self.in_order() {
            while !path.is_empty() && path.len() >= depth {
                path.pop();
            }
            path.extend((depth > 0).then(|| place.segment()));
            if place.is_lossy {
                return Err(Error::not_unicode(&path));
            }
            if place.is_match {
                step(&mut editor, &path, id)?;
            }
        }
        Ok((editor.finish()?, self.count))
    }
}
