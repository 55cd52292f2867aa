//! Threads for a library inside another program.

use std::cell::RefCell;
use std::sync::{Arc, OnceLock};

use rayon::{ThreadPool, ThreadPoolBuilder};

thread_local! {
    static ENTERED: RefCell<Option<Pool>> = const { RefCell::new(None) };
}

/// Threads that start when there is first work for them. Clones share them.
///
/// Rayon's global pool cannot be replaced, so it hangs in a forked process, which inherits none of
/// its threads. Such a process can make a new one of these.
#[derive(Clone, Debug)]
pub struct Pool {
    threads: usize,
    /// Holds `None` if the system refused the threads.
    started: Arc<OnceLock<Option<Arc<ThreadPool>>>>,
}

impl Pool {
    /// A pool of so many threads. With one, all work stays on the calling thread.
    pub fn new(threads: usize) -> Self {
        Self {
            threads: threads.max(1),
            started: Arc::default(),
        }
    }

    /// How many threads it has.
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// The pool that this thread has entered.
    pub fn entered() -> Option<Self> {
        ENTERED.with_borrow(Clone::clone)
    }

    /// Runs `work` on this thread, and what it does in parallel on the pool.
    pub fn enter<T>(&self, work: impl FnOnce() -> T) -> T {
        struct Restore(Option<Pool>);
        impl Drop for Restore {
            fn drop(&mut self) {
                ENTERED.set(self.0.take());
            }
        }
        let _restore = Restore(ENTERED.replace(Some(self.clone())));
        work()
    }
}

/// Where parallel work goes.
pub(crate) enum Threads {
    Current,
    Own(Arc<ThreadPool>),
}

impl Threads {
    pub(crate) fn if_several() -> Option<Self> {
        match Pool::entered() {
            None => (rayon::current_num_threads() > 1).then_some(Self::Current),
            Some(Pool { threads: 1, .. }) => None,
            Some(Pool { threads, started }) => {
                let start = || ThreadPoolBuilder::new().num_threads(threads).build();
                let started = started.get_or_init(|| start().ok().map(Arc::new));
                started.clone().map(Self::Own)
            }
        }
    }

    pub(crate) fn run<T: Send>(self, work: impl FnOnce() -> T + Send) -> T {
        let mut work = Some(work);
        let mut result = None;
        // Through `dyn`, rayon's machinery is compiled once, not for each caller.
        let erased: &mut (dyn FnMut() + Send) = &mut || result = work.take().map(|work| work());
        match self {
            Self::Current => erased(),
            Self::Own(pool) => pool.install(erased),
        }
        result.expect("the work has run")
    }

    pub(crate) fn spawn(self, work: impl FnOnce() + Send + 'static) {
        match self {
            Self::Current => rayon::spawn_fifo(work),
            Self::Own(pool) => pool.spawn_fifo(work),
        }
    }
}
