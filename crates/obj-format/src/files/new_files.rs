//! Writing files whose names come from data, and so cannot be trusted.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use obj_tree::FaultKind;

use crate::{Error, save};

/// Files to write below one folder. All names are checked before the first file is written.
///
/// ```no_run
/// let mut files = obj_format::NewFiles::below("out", false)?;
/// files.add("services/web.yaml", b"kind: Service\n".to_vec())?;
/// assert!(files.add("../up.yaml", Vec::new()).is_err());
/// files.write()?;
/// # Ok::<(), obj_format::Error>(())
/// ```
pub struct NewFiles {
    /// With its links resolved.
    folder: PathBuf,
    overwrites: bool,
    /// The bytes of each file and its name as it was given, by its path with links resolved.
    files: BTreeMap<PathBuf, (PathBuf, Vec<u8>)>,
}

impl NewFiles {
    /// Starts with no files. Unless it `overwrites`, a file that exists is an error.
    ///
    /// # Errors
    /// If `folder` does not exist.
    pub fn below(folder: impl AsRef<Path>, overwrites: bool) -> Result<Self, Error> {
        let real = fs::canonicalize(&folder)
            .map_err(|it| Error::from(it).in_file(Some(folder.as_ref())))?;
        Ok(NewFiles { folder: real, overwrites, files: BTreeMap::new() })
    }

    /// Notes a file, and writes nothing yet.
    ///
    /// # Errors
    /// If `name` leads out of the folder, also through a link; if it is taken, as a file or as a folder,
    /// by an earlier name; or if the file exists and may not be overwritten.
    pub fn add(&mut self, name: impl AsRef<Path>, bytes: Vec<u8>) -> Result<(), Error> {
        let name = name.as_ref();
        let refuse = |cause| Err(Error::new(FaultKind::Refused, cause).in_file(Some(name)));
        if name.file_name().is_none() || name.as_os_str().as_encoded_bytes().ends_with(b"/") {
            return refuse("this is not the name of a file");
        }
        let Some(path) = self.resolve(name) else {
            return refuse("the name leads out of the folder");
        };
        let later = self.files.range(path.clone()..).next();
        if path.ancestors().any(|it| self.files.contains_key(it))
            || later.is_some_and(|(it, _)| it.starts_with(&path))
        {
            return refuse("the name comes twice");
        } else if path.is_dir() || path.ancestors().skip(1).any(Path::is_file) {
            return refuse("a file and a folder would have the same name");
        } else if path.exists() && !self.overwrites {
            return refuse("the file exists");
        }
        self.files.insert(path, (name.into(), bytes));
        Ok(())
    }

    /// The path of `name` with the links on it resolved, if that lies below the folder.
    fn resolve(&self, name: &Path) -> Option<PathBuf> {
        let mut path = self.folder.clone();
        for part in name.components() {
            path.push(part);
            // A link that leads nowhere cannot be resolved, and neither can `..` below a missing folder.
            if path.symlink_metadata().is_ok() || part == Component::ParentDir {
                path = path.canonicalize().ok()?;
            }
        }
        path.starts_with(&self.folder).then_some(path)
    }

    /// Makes the folders, and writes each file so that it never holds a part of its bytes.
    ///
    /// # Errors
    /// If one cannot be written. Some of the others may have been.
    pub fn write(self) -> Result<(), Error> {
        let write = |path: &Path, bytes: &[u8]| -> io::Result<()> {
            path.parent().map(fs::create_dir_all).transpose()?;
            if self.overwrites { save::write(path, bytes) } else { save::create(path, bytes) }
        };
        self.files.iter().try_for_each(|(path, (name, bytes))| {
            write(path, bytes).map_err(|error| Error::from(error).in_file(Some(name)))
        })
    }
}

/// It shows no text, which may be a secret.
impl std::fmt::Debug for NewFiles {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.files.keys()).finish()
    }
}
