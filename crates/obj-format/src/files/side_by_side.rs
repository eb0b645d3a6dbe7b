//! Working on many files at once, with the results in the order of the files.

use std::path::{Path, PathBuf};

use super::Files;
use crate::in_order;
use crate::pipeline::LARGEST_WHOLE;

/// How many files each core may have ready before their turn.
const LEAD: usize = 64;
/// Handing a small file to another thread costs as much as reading it, so many files go in batches.
const LARGEST_BATCH: usize = 8;

impl Files {
    /// Calls `in_turn` for each file, in order, until it fails. For a small regular file, it gets
    /// the result of `ahead`, which has run on another thread. For any other it gets `None`, and
    /// must do the work itself.
    ///
    /// # Errors
    /// The first error of `in_turn`.
    pub fn side_by_side<T: Send, E>(
        &self,
        ahead: impl Fn(&Path) -> T + Sync,
        mut in_turn: impl FnMut(&Path, Option<T>) -> Result<(), E>,
    ) -> Result<(), E> {
        let paths = self.paths();
        if let [path] = paths {
            return in_turn(path, None);
        }
        let batch_len = (paths.len() / LEAD).clamp(1, LARGEST_BATCH);
        let ahead = |batch: &&[PathBuf]| {
            Some(Vec::from_iter(batch.iter().map(|path| is_small(path).then(|| ahead(path)))))
        };
        in_order::for_each(
            &mut paths.chunks(batch_len),
            LEAD / batch_len,
            &ahead,
            &mut |batch, done| {
                let mut done = done.into_iter().flatten();
                batch.iter().try_for_each(|path| in_turn(path, done.next().flatten()))
            },
        )
    }
}

/// A larger file has its output streamed, and uses every core by itself.
/// By custom, `-` is standard input. A compressed file may be far larger than it looks.
fn is_small(path: &Path) -> bool {
    let is_compressed = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("gz"));
    path.as_os_str() != "-"
        && !is_compressed
        && path.metadata().is_ok_and(|it| it.is_file() && it.len() <= LARGEST_WHOLE)
}
