//! Opening files, and remembering which.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::{fs, io};

use obj_tree::{Notation, Tree};

use crate::file::File;
use crate::{Error, ErrorKind, Hint, Result, extends, read};

/// Takes the place of [`read::tree`]. Its error does not name the file.
pub(crate) type Reader = Box<
    dyn Fn(&Path, Option<Notation>, &[u8]) -> Result<Tree, String>
        + Send
        + Sync
        + UnwindSafe
        + RefUnwindSafe,
>;

/// What has been read, and what was noticed on the way.
#[derive(Default)]
pub(crate) struct Sources {
    pub(crate) reader: Option<Reader>,
    pub(crate) files: Vec<PathBuf>,
    pub(crate) env_files: Vec<PathBuf>,
    /// Where a new file would change the config: optional files, and the folders of patterns.
    pub(crate) awaited: Vec<PathBuf>,
    pub(crate) patterns: extends::Patterns,
    pub(crate) hints: Vec<Hint>,
}

impl Sources {
    /// Whether an optional file is not there. A watcher is then told of it.
    pub(crate) fn awaits(&mut self, path: &Path) -> bool {
        let is_absent = fs::metadata(path).is_err_and(|error| {
            matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory)
        });
        self.awaited.extend(is_absent.then(|| path.into()));
        is_absent
    }

    pub(crate) fn open(&self, path: &Path, notation: Option<Notation>) -> Result<File> {
        let refuse = |kind, cause| Error::new(kind, cause).in_file(path, None);
        let bytes = fs::read(path).map_err(|error| refuse(ErrorKind::Io, error.to_string()))?;
        let tree = match &self.reader {
            Some(read) => {
                read(path, notation, &bytes).map_err(|it| refuse(ErrorKind::Syntax, it))?
            }
            None => read::tree(path, notation, &bytes)?,
        };
        Ok(File::new(path.into(), tree))
    }
}
