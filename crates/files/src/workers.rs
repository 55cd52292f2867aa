//! Working on many files at once.

use std::sync::{Mutex, PoisonError, mpsc};
use std::thread;

use deltapack_core::parallel::{self, Pool};

use crate::error::{Error, Result};

/// How far work with small results may run ahead of the report. Each may hold a temporary file.
pub(crate) const FAR_AHEAD: usize = 256;

/// How many workers there are for `items` items.
pub(crate) fn count(items: usize) -> usize {
    parallel::threads().min(items)
}

/// Runs `work` on the items in parallel and hands the results to `report` in order. It runs up
/// to `ahead` items ahead of that.
///
/// The workers are not rayon's: a pool thread that waits inside one file would start on another,
/// and any number of files could end up in memory together.
pub(crate) fn for_each<T, R: Send, E: From<Error>>(
    workers: usize,
    ahead: usize,
    items: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> R + Sync,
    report: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    if workers <= 1 {
        return items.map(work).try_for_each(report);
    }
    // Whoever takes an item queues a channel for its result, so the queue is in the items' order.
    let (queue, queued) = mpsc::sync_channel(ahead);
    let items = Mutex::new(items.fuse());
    thread::scope(|scope| {
        for _ in 0..workers {
            let (queue, items, work) = (queue.clone(), &items, &work);
            let take = move || {
                let mut items = items.lock().unwrap_or_else(PoisonError::into_inner);
                let (item, (sender, result)) = (items.next()?, mpsc::channel());
                queue.send(result).ok()?;
                Some((item, sender))
            };
            let worker = move || {
                while let Some((item, sender)) = take() {
                    // Nobody listens if the report has failed, and the next `take` ends the loop.
                    let _ = sender.send(work(item));
                }
            };
            let pool = Pool::entered();
            thread::Builder::new()
                .spawn_scoped(scope, move || match pool {
                    Some(pool) => pool.enter(worker),
                    None => worker(),
                })
                .map_err(Error::Threads)?;
        }
        drop(queue);
        queued.into_iter().flatten().try_for_each(report)
    })
}
