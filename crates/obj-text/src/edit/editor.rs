use obj_path::internal::{Size, place};
use obj_path::limits::MAX_DEPTH;
use obj_path::{AsPath, Path};
use obj_util::internal::check_finite;
use serde::Serialize;

use super::draft::{Draft, too_deep};
use super::steps::Placing;
use crate::{Document, Edited, Error, ErrorKind, Format, Node};

/// Any number of changes to one [`Document`], each of which sees the ones before. They take time in
/// proportion to the text plus the steps. A step that fails changes nothing, and the document
/// itself is never changed: [`finish`](Self::finish) gives the new text.
///
/// ```
/// let doc = obj_text::Document::parse(r#"{"port": 80 /* http */, "debug": true, "tags": []}"#)?;
/// let edited = doc.edit().set("port", 8080)?.del("debug")?.set("tags[-]", "web")?.finish()?;
/// assert_eq!(edited.to_string(), r#"{"port": 8080 /* http */, "tags": ["web"]}"#);
/// # Ok::<(), obj_text::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "the document itself is never changed; call `finish`"]
pub struct Editor<'d> {
    pub(super) draft: Draft<'d>,
    /// Measuring each moved value could take the square of the steps, so `finish` measures once.
    has_moved_deeper: bool,
}

impl Document<'_> {
    /// Starts a series of changes.
    pub fn edit(&self) -> Editor<'_> {
        Editor { draft: Draft::new(self), has_moved_deeper: false }
    }
}

impl<'d> Editor<'d> {
    /// Sets the value at `path`, as [`Document::set`] does.
    ///
    /// # Errors
    /// As [`Document::set`].
    pub fn set(&mut self, path: impl AsPath, value: impl Serialize) -> Result<&mut Self, Error> {
        self.put_serialized(&*path.to_path()?, &value, Placing::Replace)
    }

    /// Like [`set`](Self::set), for a value that is text already, and keeps its spelling.
    ///
    /// # Errors
    /// As [`Document::set`].
    pub fn set_node(&mut self, path: impl AsPath, value: Node<'_>) -> Result<&mut Self, Error> {
        self.put(&*path.to_path()?, value, Placing::Replace)
    }

    /// Like [`set`](Self::set), but an array's element at `path` stays, after the new one.
    ///
    /// ```
    /// let doc = obj_text::Document::parse("[1, 3]")?;
    /// assert_eq!(doc.edit().insert("[1]", 2)?.finish()?.to_string(), "[1, 2, 3]");
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Document::set`].
    pub fn insert(&mut self, path: impl AsPath, value: impl Serialize) -> Result<&mut Self, Error> {
        self.put_serialized(&*path.to_path()?, &value, Placing::Insert)
    }

    /// Like [`insert`](Self::insert), for a value that is text already, and keeps its spelling.
    ///
    /// # Errors
    /// As [`Document::set`].
    pub fn insert_node(&mut self, path: impl AsPath, value: Node<'_>) -> Result<&mut Self, Error> {
        self.put(&*path.to_path()?, value, Placing::Insert)
    }

    /// Removes the value at `path`, as [`Document::del`] does.
    ///
    /// # Errors
    /// If the path is malformed or names the root, or nothing is there: see [`Error::is_absent`].
    pub fn del(&mut self, path: impl AsPath) -> Result<&mut Self, Error> {
        let path = path.to_path()?;
        if self.draft.remove(&path)?.is_none() {
            self.draft.find(&path)?;
        }
        Ok(self)
    }

    /// Removes the value at `from`, then [inserts](Self::insert) it at `to`. It takes along the
    /// comments inside it, on its line and directly above it.
    ///
    /// ```
    /// let doc = obj_text::Document::parse(r#"{"host": "a", "db": {}}"#)?;
    /// let edited = doc.edit().move_to("host", "db.host")?.finish()?;
    /// assert_eq!(edited.to_string(), r#"{"db": {"host": "a"}}"#);
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`del`](Self::del) and [`insert`](Self::insert), and if `to` lies inside `from`.
    pub fn move_to(&mut self, from: impl AsPath, to: impl AsPath) -> Result<&mut Self, Error> {
        let (from, to) = (from.to_path()?, to.to_path()?);
        if from.same_place(&to) {
            self.draft.find(&from)?;
        } else if to.starts_with(&from) {
            let cause = format!("cannot move {} into itself, to {}", place(&from), place(&to));
            return Err(Error::new(ErrorKind::InvalidPath, cause));
        } else {
            self.draft.move_entry(&from, &to)?;
            self.has_moved_deeper |= to.len() > from.len();
        }
        Ok(self)
    }

    /// The document with the changes so far.
    ///
    /// # Errors
    /// If moves have nested it past [`MAX_DEPTH`].
    pub fn finish(&self) -> Result<Edited<'d>, Error> {
        let edited = self.draft.render()?;
        if self.has_moved_deeper && Document::parse(&edited.to_string()).is_err() {
            return Err(too_deep());
        }
        Ok(edited)
    }

    fn put_serialized(
        &mut self,
        path: &Path,
        value: &impl Serialize,
        placing: Placing,
    ) -> Result<&mut Self, Error> {
        let json =
            check_finite(value).and_then(|()| serde_json::to_string(value)).map_err(|error| {
                Error::new(ErrorKind::WrongType, error)
                    .during(format!("cannot set {}", place(path)))
            })?;
        self.put(path, Document::parse(&json)?.root(), placing)
    }

    fn put(&mut self, path: &Path, value: Node<'_>, placing: Placing) -> Result<&mut Self, Error> {
        if value.is_container() && path.len() + Size::of(value).depth > MAX_DEPTH {
            let (nearest, _) = obj_path::internal::descend(self.draft.doc.root(), path);
            return Err(too_deep().at(nearest.position()));
        }
        self.draft.put(path, value.format(Format::Compact).into(), placing).map(|()| self)
    }
}
