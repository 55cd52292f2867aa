//! Work that runs on rayon's threads with the `parallel` feature, and in turn without it.
//!
//! They are those of rayon's current pool, unless the calling thread has entered a pool of ours.

#[cfg(feature = "parallel")]
pub use crate::pool::Pool;
#[cfg(feature = "parallel")]
use crate::pool::Threads;

/// How many threads the other functions use.
pub fn threads() -> usize {
    #[cfg(feature = "parallel")]
    return Pool::entered().map_or_else(rayon::current_num_threads, |pool| pool.threads());
    #[cfg(not(feature = "parallel"))]
    1
}

/// Applies `f` to every item and keeps their order.
pub fn map<T: Send, R: Send>(items: Vec<T>, f: impl Fn(T) -> R + Sync + Send) -> Vec<R> {
    #[cfg(feature = "parallel")]
    if items.len() > 1
        && let Some(threads) = Threads::if_several()
    {
        use rayon::prelude::*;
        // Items differ widely in cost, so each must be free to move to an idle thread.
        return threads.run(|| items.into_par_iter().with_max_len(1).map(f).collect());
    }
    items.into_iter().map(f).collect()
}

/// Runs both closures. Neither may wait for the other.
pub fn join<A: Send, B: Send>(
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    #[cfg(feature = "parallel")]
    if let Some(threads) = Threads::if_several() {
        return threads.run(|| rayon::join(a, b));
    }
    (a(), b())
}

/// Lets another thread start on `work`, which is dropped if there is none.
pub fn offer(work: impl FnOnce() + Send + 'static) {
    #[cfg(feature = "parallel")]
    if let Some(threads) = Threads::if_several() {
        return threads.spawn(work);
    }
    drop(work);
}
