//! Working on many files at once.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc;
use std::thread;

use anyhow::Result;

/// Runs `work` on the items in parallel and hands the results to `report` in order.
///
/// The workers are not rayon's: a pool thread that waits inside one file would start on another,
/// and any number of files could end up in memory together.
pub(super) fn for_each<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&T) -> R + Sync,
    mut report: impl FnMut(&T, R) -> Result<()>,
) -> Result<()> {
    let workers = rayon::current_num_threads().min(items.len());
    if workers <= 1 {
        return items.iter().try_for_each(|item| report(item, work(item)));
    }
    let next = AtomicUsize::new(0);
    thread::scope(|scope| {
        let (sender, results) = mpsc::channel();
        for _ in 0..workers {
            let (sender, next, work) = (sender.clone(), &next, &work);
            thread::Builder::new().spawn_scoped(scope, move || {
                loop {
                    let index = next.fetch_add(1, Relaxed);
                    let sent = items
                        .get(index)
                        .map(|item| sender.send((index, work(item))));
                    if !matches!(sent, Some(Ok(()))) {
                        return;
                    }
                }
            })?;
        }
        drop(sender);
        let (mut waiting, mut due) = (BTreeMap::new(), 0);
        for (index, result) in results {
            waiting.insert(index, result);
            while let Some(result) = waiting.remove(&due) {
                report(&items[due], result)?;
                due += 1;
            }
        }
        Ok(())
    })
}
