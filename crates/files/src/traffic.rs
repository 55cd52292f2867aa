//! How many bytes this process has read from paths and written to them, for a progress bar.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The bytes of inputs, as they are stored.
pub static READ: Counter = Counter(AtomicU64::new(0));
/// The bytes of outputs.
pub static WRITTEN: Counter = Counter(AtomicU64::new(0));

/// A count of bytes.
#[derive(Debug)]
pub struct Counter(AtomicU64);

impl Counter {
    /// The count so far.
    pub fn get(&self) -> u64 {
        self.0.load(Relaxed)
    }

    pub(crate) fn add(&self, bytes: usize) {
        self.0.fetch_add(bytes as u64, Relaxed);
    }
}
