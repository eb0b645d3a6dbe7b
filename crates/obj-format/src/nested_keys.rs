//! Reading a flat file whose keys stand for paths, such as `server.port`, into a nested type.

use obj_path::Path;
use obj_text::Item;
use obj_tree::de::wants_nested_keys;
use serde::de::DeserializeOwned;

use crate::{Error, File};

impl File {
    /// Whether a `T` at `path` stands for keys that nest at their dots: all keys for a struct at the
    /// root, and those that start with `path` if it is no key itself.
    pub(crate) fn nests_keys<T: DeserializeOwned>(&self, path: &Path) -> bool {
        self.format().notation().has_paths_as_keys
            && match path.is_empty() {
                true => wants_nested_keys::<T>(),
                false => self.root().is_ok_and(|root| root.get(path).is_none()),
            }
    }

    /// Reads the keys below `path`. `None` if there are none.
    pub(crate) fn get_nested<T: DeserializeOwned>(&self, path: &Path) -> Result<Option<T>, Error> {
        let Some(root) = self.root()?.as_tree_node() else { return Ok(None) };
        let nested =
            root.nested(path).map_err(|fault| self.blame(Error::in_text(&fault, self.text())))?;
        let value = nested.as_ref().and_then(|tree| tree.root(0)).map(Item::from);
        value.map(Item::deserialize).transpose().map_err(|error| self.blame(error))
    }
}
