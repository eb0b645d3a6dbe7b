//! Working on many files at once, with output and messages in the order of the files.

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::thread;

use crate::failure::Result;
use crate::{names, notes};

/// How many results a worker may hold.
const LEAD: usize = 16;
/// A larger file has its output streamed, and JSON of that size uses every core by itself.
const LARGEST: u64 = 1 << 20;

/// Calls `in_turn` for each path, in order, until it fails. It gets the result of `ahead` if that
/// has run on another thread, which it does only for small files.
pub(crate) fn for_each<T: Send>(
    paths: &[PathBuf],
    ahead: impl Fn(&Path) -> T + Sync,
    mut in_turn: impl FnMut(&Path, Option<T>) -> Result<()>,
) -> Result<()> {
    if let [path] = paths {
        return in_turn(path, None);
    }
    let count = thread::available_parallelism().map_or(1, NonZero::get).min(paths.len()).min(32);
    thread::scope(|scope| {
        let start = |first| {
            let ((sender, results), ahead) = (mpsc::sync_channel(LEAD), &ahead);
            let work = move || {
                let mut own = paths.iter().skip(first).step_by(count);
                own.try_for_each(|path| {
                    sender.send(is_small(path).then(|| notes::held(|| ahead(path)))).ok()
                })
            };
            // Without the thread, its files are done in their turn.
            _ = thread::Builder::new().stack_size(crate::STACK_LEN).spawn_scoped(scope, work);
            results
        };
        let workers: Vec<_> = (0..count).map(start).collect();
        paths.iter().zip(workers.iter().cycle()).try_for_each(|(path, results)| {
            in_turn(path, results.recv().ok().flatten().map(notes::Held::release))
        })
    })
}

fn is_small(path: &Path) -> bool {
    let is_compressed = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("gz"));
    !names::is_stdin(path)
        && !is_compressed
        && path.metadata().is_ok_and(|it| it.is_file() && it.len() <= LARGEST)
}
