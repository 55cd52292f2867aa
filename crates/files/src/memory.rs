//! Sharing memory among the files that are worked on at once.
//!
//! Each file reserves a part of one pool, and gets that part as its memory limit. A file that
//! passes the limit starts again with a larger part, and in the end alone, with the user's limit.
//! So the guess need not be right, and the total stays bounded for any number of threads.

use std::path::Path;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use deltapack_convert::{ErrorKind, FileType, ReadOptions};

use crate::error::Result;

/// Enough for dozens of ordinary files. One that needs more can use all the threads by itself.
const POOL: u64 = 256 << 20;
/// The least part. It covers the buffers that the limit does not count.
const MIN_PART: u64 = 4 << 20;
/// Steps this large keep the work that is thrown away small beside the work that counts.
const GROWTH: u64 = 8;

pub(crate) struct Pool {
    size: u64,
    free: Mutex<u64>,
    released: Condvar,
    /// Held by the one who waits, so that small parts cannot keep overtaking a large one.
    turn: Mutex<()>,
}

/// A reservation, which goes back to the pool on drop.
pub(crate) struct Part<'p> {
    pool: &'p Pool,
    bytes: u64,
    /// The bytes of a plain input, which are in memory too, but do not count against a limit.
    input_len: u64,
}

impl Pool {
    /// A pool for `workers` threads. One thread has nobody to share with.
    pub(crate) fn new(workers: usize, options: &ReadOptions) -> Self {
        let limit = options.limits.max_memory.unwrap_or(POOL);
        let size = if workers > 1 { POOL.min(limit) } else { 0 };
        if let Some(owner) = crate::process::owner().filter(|_| workers > 1) {
            (owner.before_parallel_files)();
        }
        Self {
            size,
            free: Mutex::new(size),
            released: Condvar::new(),
            turn: Mutex::new(()),
        }
    }

    /// Waits for what an input of `len` stored bytes is likely to need. One without a length can be
    /// read only once, so it gets the whole pool.
    pub(crate) fn reserve(&self, name: &Path, len: Option<u64>) -> Part<'_> {
        let is_plain_text = FileType::of(name).is_some_and(|it| it.format.is_text() && !it.gzip);
        let expansion = if is_plain_text { 4 } else { 32 };
        let len = len.unwrap_or(u64::MAX);
        self.take(len.saturating_mul(expansion).max(MIN_PART), len)
    }

    fn take(&self, bytes: u64, input_len: u64) -> Part<'_> {
        let bytes = bytes.min(self.size);
        let _turn = lock(&self.turn);
        let free = self
            .released
            .wait_while(lock(&self.free), |free| *free < bytes);
        *free.unwrap_or_else(PoisonError::into_inner) -= bytes;
        Part {
            pool: self,
            bytes,
            input_len,
        }
    }
}

impl Part<'_> {
    /// Runs `work` within this part, and again within larger ones for as long as it needs more.
    pub(crate) fn run<T>(
        mut self,
        options: &ReadOptions,
        mut work: impl FnMut(&ReadOptions) -> Result<T>,
    ) -> Result<T> {
        while self.bytes < self.pool.size {
            let mut tighter = options.clone();
            tighter.limits.max_memory = Some(self.bytes - self.input_len);
            match work(&tighter) {
                Err(error) if error.kind() == ErrorKind::MemoryLimit => {}
                result => return result,
            }
            let (pool, bytes, input_len) = (self.pool, self.bytes * GROWTH, self.input_len);
            drop(self);
            self = pool.take(bytes, input_len);
        }
        work(options)
    }
}

impl Drop for Part<'_> {
    fn drop(&mut self) {
        *lock(&self.pool.free) += self.bytes;
        self.pool.released.notify_one();
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

    use deltapack_convert::Error;
    use deltapack_core::Budget;

    use super::*;

    #[test]
    fn the_total_stays_bounded_however_wrong_the_guesses_are() {
        const MIB: u64 = 1 << 20;
        let options = ReadOptions::default();
        let (pool, in_use) = (Pool::new(16, &options), AtomicU64::new(0));
        let work = |needed: u64, options: &ReadOptions| {
            let budget = Budget::for_file(options.limits.max_memory, 0);
            budget.charge(needed).map_err(Error::from)?;
            let total = in_use.fetch_add(needed, SeqCst) + needed;
            std::thread::sleep(std::time::Duration::from_millis(5));
            in_use.fetch_sub(needed, SeqCst);
            Ok(total)
        };
        std::thread::scope(|scope| {
            for needed in [MIB, 30 * MIB, 200 * MIB, 1000 * MIB].repeat(12) {
                let (pool, options) = (&pool, &options);
                scope.spawn(move || {
                    let part = pool.reserve("a.cif.gz".as_ref(), Some(100));
                    let total = part.run(options, |options| work(needed, options)).unwrap();
                    assert!(total <= POOL.max(needed), "{total} in use");
                });
            }
        });
    }
}
