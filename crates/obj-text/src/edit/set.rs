//! Edits at one path.

use obj_path::{AsPath, Path, Segment, Shape};
use serde::Serialize;

use super::editor::{Editor, check_depth};
use super::entries::{EntryEdits, NewEntry};
use crate::children::{Child, InText};
use crate::{Document, Edited, Error, ErrorKind, Format, Node, format};

impl Document<'_> {
    /// Sets the value at `path`, creating what is missing on the way: an array for a typed index,
    /// else an object. New text is spaced like its neighbours.
    ///
    /// ```
    /// let doc = obj_text::Document::parse("{\n\t\"name\": \"app\"\n}")?;
    /// let edited = doc.set("tags[0]", "new")?;
    /// assert_eq!(edited.to_string(), "{\n\t\"name\": \"app\",\n\t\"tags\": [\n\t\t\"new\"\n\t]\n}");
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the path is malformed, goes through a scalar or past the end of an array, or `value` is not JSON.
    pub fn set(&self, path: impl AsPath, value: impl Serialize) -> Result<Edited<'_>, Error> {
        let json = serde_json::to_string(&value)
            .map_err(|error| Error::new(ErrorKind::WrongType, error))?;
        self.set_node(path, Document::parse(&json)?.root())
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
        let (path, json) = (path.to_path()?, value.format(Format::Compact));
        let (entry, reached) = self.descend(&path, path.len());
        check_depth(&json, path.len(), entry.value)?;
        let mut editor = Editor::new(self);
        let Some(segment) = path.get(reached) else {
            editor.replace(entry, &json);
            return Ok(editor.finish());
        };
        let key = match entry.value.shape() {
            Shape::Object => Some(segment.with_str(str::to_owned)),
            Shape::Array(len) if segment.index_in(len) == Some(len) => None,
            _ => return Err(entry.value.blocks(&path, reached)),
        };
        let json = wrap(&path, reached + 1, &json)
            .map_err(|error| Error::from(error).at(entry.value.position()))?;
        change_entries(&mut editor, entry, |_| false, &[(key.as_deref(), json)]);
        Ok(editor.finish())
    }

    /// Removes the value at `path`, and every duplicate of its key; `None` if there is none.
    /// Comments around the entry stay.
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
        let path = path.to_path()?;
        let last = path.last().ok_or_else(|| {
            Error::new(ErrorKind::RootRemoval, "the root cannot be deleted; name a key or an index")
        })?;
        let (container, reached) = self.descend(&path, path.len() - 1);
        let Some(target) = container.value.entry(last).filter(|_| reached == path.len() - 1) else {
            return Ok(None);
        };
        let mut editor = Editor::new(self);
        let name = target.is_member().then(|| target.name_bytes());
        let is_target = |entry: &Child<'_>| {
            name.as_ref().map_or(entry.index == target.index, |name| entry.name_bytes() == *name)
        };
        change_entries(&mut editor, container, is_target, &[]);
        Ok(Some(editor.finish()))
    }

    /// The deepest entry within `most` segments of `path`, and how many segments led to it.
    pub(super) fn descend(&self, path: &Path, most: usize) -> (Child<'_>, usize) {
        let mut entry = Child::alone(self.root());
        for (position, segment) in path.segments().take(most).enumerate() {
            match entry.value.entry(segment) {
                Some(child) => entry = child,
                None => return (entry, position),
            }
        }
        (entry, most)
    }
}

fn change_entries<'d>(
    editor: &mut Editor<'d>,
    container: Child<'d>,
    goes: impl Fn(&Child<'d>) -> bool,
    appended: &[NewEntry<'_>],
) {
    let (mut edits, mut entries) = (EntryEdits::new(container), InText::new(container.value));
    while let Some(entry) = entries.next() {
        if goes(&entry) {
            edits.remove(editor, entry, entries.offset());
        } else {
            edits.keep(editor, entry, entries.offset());
        }
    }
    edits.finish(editor, entries.offset(), appended);
}

/// `json` inside a new container for each segment of `path` from `first` on.
fn wrap(path: &Path, first: usize, json: &str) -> Result<String, obj_path::Error> {
    let (mut text, mut closers) = (String::new(), Vec::new());
    for (position, segment) in path.segments().enumerate().skip(first) {
        match segment {
            Segment::Key(key) => text.extend(["{", &format::quoted(key), ":"]),
            _ if segment.index_in(0) == Some(0) => text.push('['),
            _ => return Err(obj_path::Error::blocked(path.clone(), position, Shape::Array(0))),
        }
        closers.push(if matches!(segment, Segment::Key(_)) { '}' } else { ']' });
    }
    text.push_str(json);
    text.extend(closers.into_iter().rev());
    Ok(text)
}
