//! The thread pools of this process.

use std::num::NonZero;
use std::sync::{Mutex, PoisonError};
use std::{env, mem, process, thread};

use deltapack_core::parallel::Pool;
use pyo3::Python;

/// The pools that are kept. More sizes than this are hardly in use at once.
const KEPT: usize = 4;

struct Pools {
    process: u32,
    default_threads: usize,
    pools: Vec<Pool>,
}

static POOLS: Mutex<Option<Pools>> = Mutex::new(None);

/// A pool of so many threads, or of one for each core.
///
/// The lock is taken only under the GIL, which `os.fork` holds too, so no child finds it taken.
pub(crate) fn pool(_py: Python<'_>, threads: Option<usize>) -> Pool {
    let mut known = POOLS.lock().unwrap_or_else(PoisonError::into_inner);
    // A parent's threads do not exist here, and dropping their pool could wait for them.
    mem::forget(known.take_if(|known| known.process != process::id()));
    let Pools {
        default_threads,
        pools,
        ..
    } = known.get_or_insert_with(|| Pools {
        process: process::id(),
        default_threads: default_threads(),
        pools: Vec::new(),
    });
    let threads = threads.unwrap_or(*default_threads);
    if let Some(pool) = pools.iter().find(|pool| pool.threads() == threads) {
        return pool.clone();
    }
    pools.truncate(KEPT - 1);
    pools.insert(0, Pool::new(threads));
    pools[0].clone()
}

/// As for the command.
fn default_threads() -> usize {
    let asked = env::var("RAYON_NUM_THREADS")
        .ok()
        .and_then(|text| text.parse().ok());
    (asked.or_else(|| thread::available_parallelism().ok())).map_or(1, NonZero::get)
}
