//! Saving a Rust value into the file that it was read from.
//!
//! There are three trees. The *written* one is the file's. The *old* one is what the file reads as
//! under the value's type, serialized again. The *new* one is the value, serialized. Whatever the
//! type ignores, defaults or respells is the same in the old tree and the new, so their difference
//! is just what the program has changed. `plan` carries that over to the written tree.

mod compare;
mod flat_keys;
mod flat_moves;
mod identity;
mod lists;
mod members;
mod plan;
mod probe;
mod summary;

use obj_edit::Origin;
use obj_path::view::{Kind, NodeView};
use obj_path::{AsPath, Path};
use obj_text::serialized::serialize;
use obj_text::{Editor, Item};
use obj_tree::ser::{Data, Serialized};
use obj_tree::{Fault, FaultKind};
use serde::Serialize;
use serde::de::DeserializeOwned;

use self::compare::{first_difference, same};
use self::plan::Planner;
use self::probe::{Probe, Reader};
use crate::{Error, File};

/// An edit can have effects that only reading it back shows: an alias follows its anchor, or a
/// removed key falls back to a default. Each further round mends those of the one before.
const MAX_ROUNDS: usize = 8;

const IN_DOUBT: &str = "nothing tells whether this item was changed or removed, and it has keys or \
    comments that the type does not know; store one change at a time";

impl File {
    /// Saves `value` at `path` in the only document. It is compared with what the file reads as under
    /// the same type, and only the difference is written.
    ///
    /// Keys that the type does not know stay, with their comments. A default is written only if it
    /// has changed. A field that becomes `None`, or is now skipped, loses its key. The items of a
    /// list keep their unknown keys and their comments wherever they move.
    ///
    /// ```
    /// # #[cfg(feature = "yaml")] {
    /// use obj_format::{File, Format};
    ///
    /// #[derive(serde::Serialize, serde::Deserialize)]
    /// struct Settings {
    ///     port: u16,
    ///     proxy: Option<String>,
    /// }
    ///
    /// let mut file = File::parse("port: 80  # web\nproxy: gate\ntheme: dark\n", Format::Yaml)?;
    /// let mut settings: Settings = file.get("")?;
    /// settings.port = 8080;
    /// settings.proxy = None;
    /// file.store("", &settings)?;
    /// assert_eq!(file.text(), "port: 8080  # web\ntheme: dark\n");
    /// # }
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    ///
    /// # Errors
    /// If what is at `path` does not fit `T`, if the file would not read back as `value`, if nothing
    /// tells which item of a list has become which, and as [`edit`](Self::edit). The file then stays
    /// as it was.
    pub fn store<T>(&mut self, path: impl AsPath, value: &T) -> Result<(), Error>
    where
        T: Serialize + DeserializeOwned,
    {
        let path = path.to_path().map_err(|error| self.blame(obj_text::Error::from(error)))?;
        let new = serialize(value, self.format().notation()).map_err(|error| self.blame(error))?;
        let store = Store { path: &path, new: &new, reader: Reader::of::<T>() };
        *self = match self.nests_keys::<T>(&path) {
            true => store.apply_to_flat_keys(self)?,
            false => store.apply(self)?,
        };
        Ok(())
    }
}

/// One call of [`File::store`], with its type erased.
struct Store<'s> {
    path: &'s Path,
    new: &'s Serialized,
    reader: Reader,
}

impl Store<'_> {
    fn apply(&self, file: &File) -> Result<File, Error> {
        let written = file.root()?.get(self.path);
        let old = match self.read(file) {
            Ok(old) => Some(old),
            // With no data there, nothing can be lost by writing all of the value.
            Err(_) if written.is_none_or(holds_nothing) => None,
            Err(error) => return Err(error),
        };
        // Most stores need not ask the type anything, and each question reads the whole value again.
        self.settle(file, old.as_ref(), false).or_else(|_| self.settle(file, old.as_ref(), true))
    }

    /// What the file reads as. A missing value reads as one that is left empty.
    fn read(&self, file: &File) -> Result<Serialized, Error> {
        match file.root()?.get(self.path) {
            Some(_) => self.reader.read_file(file, self.path),
            None => self.reader.read_nothing(file),
        }
    }

    fn is_stored(&self, file: &File, old: &Serialized) -> bool {
        let is_there = file.root().is_ok_and(|root| root.get(self.path).is_some());
        same(old, self.new) && (is_there || matches!(self.new.data, Data::Unset))
    }

    /// Edits `original`, which reads as `old`, until it reads as the new value.
    fn settle(
        &self,
        original: &File,
        old: Option<&Serialized>,
        probes: bool,
    ) -> Result<File, Error> {
        if old.is_some_and(|old| self.is_stored(original, old)) {
            return Ok(original.clone());
        }
        let mut file = self.edit(original, old, probes, false)?;
        let mut rounds = 1;
        loop {
            let found = self.read(&file).map_err(|error| self.unreadable(original, &error))?;
            if self.is_stored(&file, &found) {
                return Ok(file);
            }
            match self.edit(&file, Some(&found), probes, true) {
                Ok(mended) if rounds < MAX_ROUNDS && mended.text() != file.text() => file = mended,
                _ => {
                    let cause = "the file would not read back as the value";
                    return Err(self.refusal(original, &first_difference(&found, self.new), cause));
                }
            }
            rounds += 1;
        }
    }

    fn edit(
        &self,
        file: &File,
        old: Option<&Serialized>,
        probes: bool,
        is_mending: bool,
    ) -> Result<File, Error> {
        file.edited(|_, editor| {
            let written = editor.original().get(self.path);
            let probe = probes.then(|| Probe::new(self.reader, written, old));
            let planner = Planner::new(editor.original().notation(), probe, is_mending);
            self.draft(file, editor, planner, old)
        })
    }

    /// Puts the changes into the editor's draft.
    fn draft<'a>(
        &self,
        file: &File,
        editor: &mut Editor<'a>,
        mut planner: Planner<'_, 'a>,
        old: Option<&Serialized>,
    ) -> Result<(), Error> {
        editor.remove_comments(true);
        let root = editor.original();
        let parent = self.path.parent().and_then(|parent| root.get(&parent));
        let is_member = parent.is_some_and(|parent| parent.kind() == Kind::Object);
        let written = root.get(self.path);
        if is_member && written.is_some() && matches!(self.new.data, Data::Unset) {
            return editor.del(self.path).map(drop).map_err(|error| file.blame(error));
        }
        let Some(written) = written else {
            let value = planner.new_value(old, self.new);
            return plan::put(editor, self.path, &value).map_err(|error| file.blame(error));
        };
        let changed = planner
            .root(written, old, self.new)
            .map_err(|doubt| self.refusal(file, &doubt.path, IN_DOUBT))?;
        if let Ok(entry) = editor.draft_mut().find(self.path) {
            entry.value = changed.value;
            entry.is_assigned = changed.is_assigned;
        }
        Ok(())
    }

    /// The refusal of an edit whose text the type does not take.
    fn unreadable(&self, file: &File, error: &Error) -> Error {
        let cause = format!("the file would not read back as the value: {}", error.cause());
        self.refusal(file, &Path::new(), &cause)
    }

    /// A refusal that names the place `below` the stored value.
    fn refusal(&self, file: &File, below: &Path, cause: &str) -> Error {
        let path = self.path.join(below);
        let item = file.root().ok().and_then(|root| root.get(&path)).filter(|_| !path.is_empty());
        let error = Error::with_path(&Fault::new(FaultKind::Refused, cause), "", Some(path));
        file.blame(match item {
            Some(item) => error.at(item.position()),
            None => error,
        })
    }
}

/// Whether `item` is null, or a container with no entries.
fn holds_nothing(item: Item<'_>) -> bool {
    item.kind() == Kind::Null || (item.kind().is_container() && item.is_empty())
}
