//! Editing many files: a dry run, one after another, or all or none.

mod errors;
#[cfg(feature = "folders")]
mod folder;
mod new_files;
mod rewrite;
mod side_by_side;

use std::io::Write;
use std::path::{Path, PathBuf};

pub use self::errors::{FileError, FileErrors};
#[cfg(feature = "folders")]
pub use self::folder::Folder;
pub use self::new_files::NewFiles;
pub use self::rewrite::{Rewrite, Saving};
use crate::pipeline::Source;
use crate::{Change, Error, File, Options};

/// Any error, which `?` makes of ours, of a filter's and of a text.
type AnyError = Box<dyn std::error::Error + Send + Sync>;

/// A list of files in any formats, to edit on every core.
///
/// ```no_run
/// use obj_format::{File, Files};
///
/// let files = Files::new(["Cargo.toml", "chart/Chart.yaml"]);
/// let bump = |_: &std::path::Path, file: &mut File| Ok(file.set("version", "2.0.0")?);
/// for change in files.preview(bump)? {
///     print!("{}", String::from_utf8_lossy(&change.unified_diff()));
/// }
/// files.edit(bump)?;
/// # Ok::<(), obj_format::FileErrors>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Files {
    paths: Vec<PathBuf>,
}

impl Files {
    /// These files, in this order.
    pub fn new(paths: impl IntoIterator<Item: Into<PathBuf>>) -> Self {
        Files { paths: paths.into_iter().map(Into::into).collect() }
    }

    /// The files.
    pub fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    /// The list without further names of one file, such as a link to it.
    #[must_use]
    pub fn distinct(&self) -> Files {
        let mut seen = foldhash::HashSet::default();
        let is_new = |path: &&PathBuf| path.canonicalize().map_or(true, |real| seen.insert(real));
        Files::new(self.paths.iter().filter(is_new))
    }

    /// What [`edit`](Self::edit) would do to each file that it would change. This writes nothing.
    ///
    /// # Errors
    /// One for each file that cannot be read or edited.
    pub fn preview(
        &self,
        edit: impl Fn(&Path, &mut File) -> Result<(), AnyError> + Sync,
    ) -> Result<Vec<Change>, FileErrors> {
        let (mut changes, mut errors) = (Vec::new(), Vec::new());
        let Ok(()) = self.distinct().preview_each(&Whole(edit), |path, outcome| {
            match outcome {
                Ok(((), change)) => changes.extend(change.is_changed().then_some(change)),
                Err(error) => errors.push(FileError::new(path, error)),
            }
            Ok::<_, std::convert::Infallible>(())
        });
        FileErrors::unless_empty(errors).map(|()| changes)
    }

    /// Lends each file to `edit`, and replaces all that have changed, or none. Each is locked while
    /// it is edited. A crash between two replacements leaves each file whole, the first ones new and
    /// the others old.
    ///
    /// # Errors
    /// One for each file that cannot be edited, and then none has changed. If a replacement itself
    /// fails, its error is the only one, and the files before it are new.
    pub fn edit(
        &self,
        edit: impl Fn(&Path, &mut File) -> Result<(), AnyError> + Sync,
    ) -> Result<(), FileErrors> {
        let mut errors = Vec::new();
        let transaction = self.stage_all(&Whole(edit), |path, outcome| {
            errors.extend(outcome.err().map(|error| FileError::new(path, error)));
        });
        FileErrors::unless_empty(errors)?;
        transaction.commit().map_err(|stop| FileErrors::from(FileError::new(stop.path, stop.error)))
    }
}

/// A closure's edit of a whole file.
struct Whole<F>(F);

impl<F: Fn(&Path, &mut File) -> Result<(), AnyError> + Sync> Rewrite for Whole<F> {
    type Outcome = ();
    type Error = AnyError;

    fn rewrite(
        &self,
        path: &Path,
        old: &dyn Fn() -> Source,
        new: &mut dyn Write,
    ) -> Result<(), AnyError> {
        let mut file = File::named(Options::new().read(path, old()), path)?;
        self.0(path, &mut file)?;
        Ok(new.write_all(&file.to_bytes()?)?)
    }

    fn read_error(&self, _path: &Path, error: std::io::Error) -> AnyError {
        Error::from(error).into()
    }
}
