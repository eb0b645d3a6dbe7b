//! Doing work ahead on every core, and taking the results in order.

use std::collections::VecDeque;
use std::num::NonZero;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Mutex, PoisonError};
use std::thread;

/// A job may recurse once for each level of a document.
const STACK_LEN: usize = 16 << 20;
const MOST_WORKERS: usize = 32;

/// An item, and where it goes back to with its result.
type Task<I, T> = (I, SyncSender<(I, Option<T>)>);

/// Runs `ahead` on other threads, up to `lead` items for each core before their turn. Then it calls
/// `in_turn` on this thread with each item in order, and with what `ahead` gave, until that fails.
/// Where it gets `None`, it must do the work itself.
pub(crate) fn for_each<I: Send, T: Send, E>(
    items: &mut dyn Iterator<Item = I>,
    lead: usize,
    ahead: &(dyn Fn(&I) -> Option<T> + Sync),
    in_turn: &mut dyn FnMut(I, Option<T>) -> Result<(), E>,
) -> Result<(), E> {
    let cores = thread::available_parallelism().map_or(1, NonZero::get).min(MOST_WORKERS);
    let (queue, tasks) = mpsc::channel();
    let tasks = Mutex::new(tasks);
    thread::scope(|scope| {
        let start = |_: &usize| {
            thread::Builder::new()
                .stack_size(STACK_LEN)
                .spawn_scoped(scope, || work(&tasks, ahead))
                .is_ok()
        };
        let workers = (0..cores.min(items.size_hint().1.unwrap_or(cores))).filter(start).count();
        if workers == 0 {
            return items.map(|item| in_turn(item, None)).find(Result::is_err).unwrap_or(Ok(()));
        }
        let outcome = take_in_order(items, workers * lead, queue, in_turn);
        // After a failure, no worker need start on what is left.
        tasks.lock().unwrap_or_else(PoisonError::into_inner).try_iter().for_each(drop);
        outcome
    })
}

fn take_in_order<I, T, E>(
    items: &mut dyn Iterator<Item = I>,
    most_pending: usize,
    queue: mpsc::Sender<Task<I, T>>,
    in_turn: &mut dyn FnMut(I, Option<T>) -> Result<(), E>,
) -> Result<(), E> {
    let mut pending = VecDeque::new();
    loop {
        for item in items.take(most_pending - pending.len()) {
            let (sender, result) = mpsc::sync_channel(1);
            _ = queue.send((item, sender));
            pending.push_back(result);
        }
        // A result is missing only if its worker has panicked, which the scope then passes on.
        let Some(Ok((item, done))) = pending.pop_front().map(|result| result.recv()) else {
            return Ok(());
        };
        in_turn(item, done)?;
    }
}

fn work<I, T>(tasks: &Mutex<Receiver<Task<I, T>>>, ahead: &dyn Fn(&I) -> Option<T>) {
    let next = || tasks.lock().unwrap_or_else(PoisonError::into_inner).recv();
    while let Ok((item, result)) = next() {
        let done = ahead(&item);
        _ = result.send((item, done));
    }
}
