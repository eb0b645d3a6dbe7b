//! Finding the files of a folder.

use std::io;
use std::path::{Path, PathBuf};

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use ignore::{DirEntry, WalkBuilder};
use obj_read::detect;
use obj_tree::FaultKind;

use super::Files;
use crate::{Error, Format};

/// Finds the files of a folder whose names tell a format, in sorted order.
///
/// It follows `.gitignore`, takes hidden files but not `.git`, and follows no links.
///
/// ```no_run
/// let charts = obj_format::Folder::new().include("values*.yaml").exclude("tests").files("charts")?;
/// # Ok::<(), obj_format::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Folder {
    included: Vec<String>,
    excluded: Vec<String>,
}

impl Folder {
    /// A search for all files of a known format.
    pub fn new() -> Self {
        Folder::default()
    }

    /// Takes only the files that match this glob or another included one, or lie in a folder that does.
    /// Markdown is taken only if such a glob matches the file itself.
    ///
    /// A glob with no `/` matches a name at any depth. Any other matches a path from the folder that
    /// is searched, or the path as it is printed.
    pub fn include(mut self, glob: impl Into<String>) -> Self {
        self.included.push(glob.into());
        self
    }

    /// Leaves out the files and folders that match this glob, which is read as in [`include`](Self::include).
    pub fn exclude(mut self, glob: impl Into<String>) -> Self {
        self.excluded.push(glob.into());
        self
    }

    /// The files in `folder` and below it. Their paths start with `folder`, less any `./`.
    ///
    /// # Errors
    /// If a glob is malformed, or a folder cannot be listed.
    pub fn files(&self, folder: impl AsRef<Path>) -> Result<Files, Error> {
        let folder = folder.as_ref();
        let (included, excluded) =
            (Globs::new(&self.included, folder)?, Globs::new(&self.excluded, folder)?);
        let walk = WalkBuilder::new(folder)
            .hidden(false)
            .ignore(false)
            .require_git(false)
            .sort_by_file_name(Ord::cmp)
            .filter_entry(move |entry| {
                entry.file_name() != ".git" && !excluded.matches(entry.path())
            })
            .build();
        let mut paths = Vec::new();
        for entry in walk {
            let entry = entry.map_err(io::Error::other)?;
            if is_wanted(&entry, &included) {
                paths.push(without_dot(entry.path()));
            }
        }
        Ok(Files { paths })
    }
}

fn is_wanted(entry: &DirEntry, included: &Globs) -> bool {
    let path = entry.path();
    if !entry.file_type().is_some_and(|kind| kind.is_file()) {
        return false;
    } else if detect::is_markdown(path) {
        return included.matches(path);
    }
    let mut names = path.ancestors().take(entry.depth());
    Format::from_path(path).is_some()
        && (included.set.is_empty() || names.any(|it| included.matches(it)))
}

fn without_dot(path: &Path) -> PathBuf {
    path.strip_prefix(".").unwrap_or(path).into()
}

struct Globs {
    set: GlobSet,
    folder: PathBuf,
}

impl Globs {
    fn new(globs: &[String], folder: &Path) -> Result<Self, Error> {
        let malformed = |error: globset::Error| Error::new(FaultKind::Path, error.to_string());
        let mut set = GlobSetBuilder::new();
        for glob in globs {
            let glob = glob.trim_end_matches('/');
            let whole = match glob.contains('/') {
                true => glob.trim_start_matches("./").into(),
                false => format!("**/{glob}"),
            };
            set.add(GlobBuilder::new(&whole).literal_separator(true).build().map_err(malformed)?);
        }
        Ok(Globs { set: set.build().map_err(malformed)?, folder: folder.into() })
    }

    fn matches(&self, path: &Path) -> bool {
        path.strip_prefix(&self.folder).is_ok_and(|below| self.set.is_match(below))
            || self.set.is_match(without_dot(path))
    }
}
