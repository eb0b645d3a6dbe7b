//! Doing work ahead on every core, and taking the results in order.

use std::collections::VecDeque;
use std::num::NonZero;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;

/// A job may recurse once for each level of a document.
const STACK_LEN: usize = 16 << 20;
const MOST_WORKERS: usize = 32;

/// Work for another thread, and a sender that is dropped when the work ends. The types of the items
/// stay out of the channels, whose code is large and would be compiled again for each.
type Task<'t> = (Box<dyn FnOnce() + Send + 't>, SyncSender<()>);

/// Runs `ahead` on other threads, up to `lead` items for each core before their turn. Then it calls
/// `in_turn` on this thread with each item in order, and with what `ahead` gave, until that fails.
/// Where it gets `None`, it must do the work itself.
pub(crate) fn for_each<I: Send, T: Send, E>(
    items: &mut dyn Iterator<Item = I>,
    lead: usize,
    ahead: &(dyn Fn(&I) -> Option<T> + Sync),
    in_turn: &mut dyn FnMut(I, Option<T>) -> Result<(), E>,
) -> Result<(), E> {
    let mut outcome = Ok(());
    with_workers(items.size_hint().1, &mut |workers| {
        outcome = match workers.count {
            0 => items.map(|item| in_turn(item, None)).find(Result::is_err).unwrap_or(Ok(())),
            count => take_in_order(items, count * lead, workers, ahead, in_turn),
        };
    });
    outcome
}

fn take_in_order<'t, I: Send + 't, T: Send + 't, E>(
    items: &mut dyn Iterator<Item = I>,
    most_pending: usize,
    workers: &Workers<'t>,
    ahead: &'t (dyn Fn(&I) -> Option<T> + Sync),
    in_turn: &mut dyn FnMut(I, Option<T>) -> Result<(), E>,
) -> Result<(), E> {
    let mut pending = VecDeque::new();
    loop {
        for item in items.take(most_pending - pending.len()) {
            let result = Arc::new(Mutex::new(None));
            let slot = Arc::clone(&result);
            let end = workers.start(Box::new(move || {
                let done = ahead(&item);
                *lock(&slot) = Some((item, done));
            }));
            pending.push_back((end, result));
        }
        let Some((end, result)) = pending.pop_front() else { return Ok(()) };
        _ = end.recv();
        // A result is missing only if its worker has panicked, which the scope then passes on.
        let Some((item, done)) = lock(&result).take() else { return Ok(()) };
        in_turn(item, done)?;
    }
}

struct Workers<'t> {
    count: usize,
    queue: mpsc::Sender<Task<'t>>,
}

impl<'t> Workers<'t> {
    /// Queues `work`. The receiver waits until it has ended.
    fn start(&self, work: Box<dyn FnOnce() + Send + 't>) -> Receiver<()> {
        let (sender, end) = mpsc::sync_channel(0);
        _ = self.queue.send((work, sender));
        end
    }
}

/// Calls `body` while a thread for each core, but at most `most`, waits for work.
fn with_workers<'t>(most: Option<usize>, body: &mut dyn FnMut(&Workers<'t>)) {
    let cores = thread::available_parallelism().map_or(1, NonZero::get).min(MOST_WORKERS);
    let (queue, tasks) = mpsc::channel::<Task<'t>>();
    let tasks = Mutex::new(tasks);
    let work = || {
        let next = || lock(&tasks).recv();
        while let Ok((work, _ends_with_it)) = next() {
            work();
        }
    };
    thread::scope(|scope| {
        let start = |_: &usize| {
            thread::Builder::new().stack_size(STACK_LEN).spawn_scoped(scope, work).is_ok()
        };
        let count = (0..cores.min(most.unwrap_or(cores))).filter(start).count();
        body(&Workers { count, queue });
        // After a failure, no worker need start on what is left.
        lock(&tasks).try_iter().for_each(drop);
    });
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
