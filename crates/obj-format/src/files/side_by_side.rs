//! Working on many files at once, with the results in the order of the files.

use std::path::{Path, PathBuf};

use super::Files;
use crate::in_order;
use crate::pipeline::LARGEST_WHOLE;

/// How many files each core may have ready before their turn.
const LEAD: usize = 64;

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
        let ahead = |path: &&PathBuf| is_small(path).then(|| ahead(path));
        in_order::for_each(&mut paths.iter(), LEAD, &ahead, &mut |path, done| in_turn(path, done))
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
