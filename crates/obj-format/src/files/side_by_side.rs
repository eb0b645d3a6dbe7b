//! Working on many files at once, with the results in the order of the files.

use std::num::NonZero;
use std::path::Path;
use std::sync::mpsc;
use std::thread;

use super::Files;

/// How many results a worker may hold.
const LEAD: usize = 64;
/// A larger file has its output streamed, and uses every core by itself.
const LARGEST: u64 = 1 << 20;
/// A job may recurse once for each level of a document.
const STACK_LEN: usize = 16 << 20;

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
        let count =
            thread::available_parallelism().map_or(1, NonZero::get).min(paths.len()).min(32);
        thread::scope(|scope| {
            let start_worker = |first| {
                let ((sender, results), ahead) = (mpsc::sync_channel(LEAD), &ahead);
                let work = move || {
                    let mut own = paths.iter().skip(first).step_by(count);
                    own.try_for_each(|path| sender.send(is_small(path).then(|| ahead(path))).ok())
                };
                // Without the thread, its files are done in their turn.
                _ = thread::Builder::new().stack_size(STACK_LEN).spawn_scoped(scope, work);
                results
            };
            let workers: Vec<_> = (0..count).map(start_worker).collect();
            let mut turns = paths.iter().zip(workers.iter().cycle());
            turns.try_for_each(|(path, results)| in_turn(path, results.recv().ok().flatten()))
        })
    }
}

/// By custom, `-` is standard input. A compressed file may be far larger than it looks.
fn is_small(path: &Path) -> bool {
    let is_compressed = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("gz"));
    path.as_os_str() != "-"
        && !is_compressed
        && path.metadata().is_ok_and(|it| it.is_file() && it.len() <= LARGEST)
}
