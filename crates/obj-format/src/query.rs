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
        self.edit_matches(documents, |editor| Ok(query.set_data_in(editor, &value)?))
    }

    /// Replaces each match with what `change` makes of it, or leaves it for `None`.
    /// Returns how many it replaced.
    ///
    /// # Errors
    /// The first error of `change`, and as [`set_matches`](Self::set_matches).
    pub fn update_matches<T: Serialize>(
        &mut self,
        query: &Query,
        mut change: impl FnMut(&Path, Item<'_>) -> Result<Option<T>, Error>,
        documents: impl RangeBounds<usize>,
    ) -> Result<usize, Error> {
        self.edit_matches(documents, |editor| query.update_in(editor, &mut change, Error::from))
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
        self.edit_matches(documents, |editor| Ok(query.remove_in(editor)?))
    }

    fn edit_matches(
        &mut self,
        documents: impl RangeBounds<usize>,
        mut step: impl FnMut(&mut Editor<'_>) -> Result<usize, Error>,
    ) -> Result<usize, Error> {
        let mut count = 0;
        *self = self.edited(|index, editor| {
            if documents.contains(&index) {
                count += step(editor).map_err(|error| self.blame(error))?;
            }
            Ok::<_, Error>(())
        })?;
        Ok(count)
    }
}
