//! Folders among the inputs, and what a run does about a file that fails.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use objkit::format::Folder;

use super::is_stdin;
use crate::args::Options;
use crate::failure::{Failure, Result};
use crate::notes;

/// What a run knows of its files as a whole.
#[derive(Debug, Default)]
pub(crate) struct Survey {
    /// The files that were found in a folder, and not named.
    found: HashSet<PathBuf>,
    failures: Mutex<Failures>,
}

#[derive(Debug, Default)]
struct Failures {
    /// How many `--keep-going` has reported.
    reported: usize,
    passed_over: usize,
    first_passed_over: Option<String>,
}

impl Survey {
    /// Replaces each folder among `paths` by its files.
    pub(crate) fn expand(paths: &mut Vec<PathBuf>, options: &Options) -> Result<Self> {
        let is_folder = |path: &PathBuf| !is_stdin(path) && path.is_dir();
        let Some(first_folder) = paths.iter().find(|path| is_folder(path)).cloned() else {
            return Ok(Survey::default());
        };
        let folder = options.include.iter().fold(Folder::new(), Folder::include);
        let folder = options.exclude.iter().fold(folder, Folder::exclude);
        let named: HashSet<_> =
            paths.iter().map(|it| it.strip_prefix(".").unwrap_or(it).to_owned()).collect();
        let mut found = HashSet::new();
        for path in std::mem::take(paths) {
            if !is_folder(&path) {
                paths.push(path);
                continue;
            }
            let files = folder.files(&path)?;
            let is_new =
                |file: &&PathBuf| !named.contains(*file) && found.insert(file.to_path_buf());
            paths.extend(files.paths().iter().filter(is_new).cloned());
        }
        if paths.is_empty() {
            let failure = Failure::new(
                "the folder holds no file whose name tells a format, or all are left out",
            );
            return Err(failure.about(first_folder.display()));
        }
        Ok(Survey { found, failures: Mutex::default() })
    }

    pub(crate) fn has_folders(&self) -> bool {
        !self.found.is_empty()
    }

    pub(crate) fn is_found(&self, path: &Path) -> bool {
        self.has_folders() && self.found.contains(path)
    }

    fn failures(&self) -> MutexGuard<'_, Failures> {
        self.failures.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Says what was passed over, and whether any failure was reported.
    pub(crate) fn finish(&self) -> bool {
        let Failures { reported, passed_over, first_passed_over } = &*self.failures();
        match (passed_over, first_passed_over) {
            (_, None) => {}
            (1, Some(first)) => {
                notes::say(format_args!("note: passed over 1 file that cannot be read: {first}"))
            }
            (count, Some(first)) => {
                notes::say(format_args!(
                    "note: passed over {count} files that cannot be read; the first: {first}"
                ));
            }
        }
        *reported > 0
    }
}

impl Options {
    /// Takes the failure of the file at `path`, or gives it back if it is to stop the run.
    pub(crate) fn tolerate(&self, path: &Path, failure: Failure) -> Result<()> {
        let mut failures = self.survey.failures();
        if failure.is_unreadable()
            && self.survey.is_found(path)
            && !self.strict
            && !self.needs_all_files
        {
            failures.passed_over += 1;
            failures.first_passed_over.get_or_insert_with(|| failure.to_string());
        } else if (self.keep_going || self.needs_all_files) && !failure.is_closed_pipe() {
            failures.reported += 1;
            notes::report(failure);
        } else {
            return Err(failure);
        }
        Ok(())
    }
}
