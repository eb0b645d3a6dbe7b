//! Reading and editing all that a JSONPath query matches.

use std::ops::RangeBounds;

use obj_path::Path;
use obj_query::Query;
use obj_text::{Editor, Item};
use serde::Serialize;

use crate::{Error, File};

impl File {
    /// The values that `query` matches, in all documents.
    ///
    /// ```
    /// # #[cfg(feature = "yaml")] {
    /// use obj_format::{File, Format};
    ///
    /// let file = File::parse("image: web\n---\nimage: db\n", Format::Yaml)?;
    /// let images = file.select(&"$..image".parse()?)?;
    /// assert_eq!(images[1].deserialize::<String>()?, "db");
    /// # }
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the query passes one of its limits.
    pub fn select(&self, query: &Query) -> Result<Vec<Item<'_>>, Error> {
        let mut found = Vec::new();
        for root in self.roots() {
            found.append(&mut query.select(root).map_err(|error| self.blame(error))?);
        }
        Ok(found)
    }

    /// Sets each match in `documents`, which is `..` for all. Returns how many there are.
    ///
    /// ```
    /// # #[cfg(feature = "yaml")] {
    /// use obj_format::{File, Format};
    ///
    /// let mut file = File::parse("tag: v1\n---\ntag: v1  # old\n", Format::Yaml)?;
    /// assert_eq!(file.set_matches(&"$..tag".parse()?, "v2", 1..)?, 1);
    /// assert_eq!(file.text(), "tag: v1\n---\ntag: v2  # old\n");
    /// # }
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the query passes one of its limits, and as [`edited`](Self::edited).
    pub fn set_matches(
        &mut self,
        query: &Query,
        value: impl Serialize,
        documents: impl RangeBounds<usize>,
    ) -> Result<usize, Error> {
        self.edit_matches(documents, |editor, blame| {
            query.set_data_in(editor, &value).map_err(blame)
        })
    }

    /// Replaces each match with what `change` makes of it, or leaves it for `None`.
    /// Returns how many it replaced.
    ///
    /// ```
    /// # #[cfg(feature = "yaml")] {
    /// use obj_format::{Error, File, Format};
    ///
    /// let mut file = File::parse("web: 80\ndb: 5432\n", Format::Yaml)?;
    /// let raise = |_: &_, port: obj_text::Item<'_>| {
    ///     let port: u16 = port.deserialize()?;
    ///     Ok::<_, Error>((port < 1024).then_some(port + 8000))
    /// };
    /// assert_eq!(file.update_matches(&"$.*".parse()?, raise, ..)?, 1);
    /// assert_eq!(file.text(), "web: 8080\ndb: 5432\n");
    /// # }
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    ///
    /// # Errors
    /// The first error of `change`, and as [`set_matches`](Self::set_matches).
    pub fn update_matches<T: Serialize, E: From<Error>>(
        &mut self,
        query: &Query,
        mut change: impl FnMut(&Path, Item<'_>) -> Result<Option<T>, E>,
        documents: impl RangeBounds<usize>,
    ) -> Result<usize, E> {
        self.edit_matches(documents, |editor, blame| {
            query.update_in(editor, &mut change, |error| blame(error).into())
        })
    }

    /// Removes each match. Returns how many there were.
    ///
    /// # Errors
    /// If the query matches a root, and as [`set_matches`](Self::set_matches).
    pub fn remove_matches(
        &mut self,
        query: &Query,
        documents: impl RangeBounds<usize>,
    ) -> Result<usize, Error> {
        self.edit_matches(documents, |editor, blame| query.remove_in(editor).map_err(blame))
    }

    fn edit_matches<E: From<Error>>(
        &mut self,
        documents: impl RangeBounds<usize>,
        mut step: impl FnMut(&mut Editor<'_>, &dyn Fn(obj_query::Error) -> Error) -> Result<usize, E>,
    ) -> Result<usize, E> {
        let mut count = 0;
        *self = self.edited(|index, editor| {
            if documents.contains(&index) {
                count += step(editor, &|error| self.blame(error))?;
            }
            Ok::<_, E>(())
        })?;
        Ok(count)
    }
}
