//! Noticing Ctrl-C on a thread that Python does not tell.
//!
//! DuckDB handles Ctrl-C on the main thread, and then waits for its workers, which read a stream to
//! its end. So while a stream runs, SIGINT is counted on its way to the handler that it has anyway.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

static COUNT: AtomicUsize = AtomicUsize::new(0);

pub(crate) struct Watch {
    seen: usize,
    /// `None` if the program has its own idea of Ctrl-C.
    counting: Option<counter::Counting>,
}

impl Watch {
    pub(crate) fn new(py: Python<'_>) -> PyResult<Self> {
        let signal = py.import("signal")?;
        let handler = signal.call_method1("getsignal", (signal.getattr("SIGINT")?,))?;
        let is_default = handler.is(signal.getattr("default_int_handler")?);
        Ok(Self {
            seen: COUNT.load(SeqCst),
            counting: is_default.then(counter::Counting::start),
        })
    }

    /// Whether Ctrl-C is sure to raise `KeyboardInterrupt`.
    pub(crate) fn is_default(&self) -> bool {
        self.counting.is_some()
    }

    /// Runs Python's signal handlers. On a thread of another library, it fails after Ctrl-C.
    pub(crate) fn check(&mut self, py: Python<'_>) -> PyResult<()> {
        py.check_signals()?;
        let count = COUNT.load(SeqCst);
        let is_new = std::mem::replace(&mut self.seen, count) != count;
        match is_new && self.is_default() && is_foreign_thread(py) {
            true => Err(PyKeyboardInterrupt::new_err(())),
            false => Ok(()),
        }
    }
}

/// Whether no Python code is waiting for this thread.
pub(crate) fn is_foreign_thread(py: Python<'_>) -> bool {
    (py.import("sys")).is_ok_and(|sys| sys.call_method0("_getframe").is_err())
}

#[cfg(unix)]
#[allow(unsafe_code)]
mod counter {
    use std::ffi::{c_int, c_void};
    use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
    use std::sync::{Mutex, PoisonError};
    use std::{mem, ptr};

    use libc::{SA_SIGINFO, SIG_DFL, SIG_IGN, SIGINT, sigaction, siginfo_t};

    type Handler = extern "C" fn(c_int, *mut siginfo_t, *mut c_void);

    static NEXT: AtomicUsize = AtomicUsize::new(0);
    static NEXT_TAKES_INFO: AtomicBool = AtomicBool::new(false);
    /// How many are counting, and the action that ours stands before.
    static STATE: Mutex<(usize, Option<sigaction>)> = Mutex::new((0, None));

    extern "C" fn count(signal: c_int, info: *mut siginfo_t, context: *mut c_void) {
        super::COUNT.fetch_add(1, SeqCst);
        let next = NEXT.load(SeqCst);
        // SAFETY: it is the address of the handler that was installed, and of the type that its flags gave.
        unsafe {
            match NEXT_TAKES_INFO.load(SeqCst) {
                true => mem::transmute::<usize, Handler>(next)(signal, info, context),
                false => mem::transmute::<usize, extern "C" fn(c_int)>(next)(signal),
            }
        }
    }

    /// Returns the action before.
    fn swap(new: Option<&sigaction>) -> sigaction {
        // SAFETY: zeros are an action, and both pointers are valid or null.
        unsafe {
            let mut old = mem::zeroed();
            sigaction(SIGINT, new.map_or(ptr::null(), ptr::from_ref), &mut old);
            old
        }
    }

    pub(super) struct Counting(());

    impl Counting {
        pub(super) fn start() -> Self {
            let (users, before) = &mut *STATE.lock().unwrap_or_else(PoisonError::into_inner);
            *users += 1;
            let mut action = swap(None);
            let ours = count as Handler as usize;
            if before.is_none() && ![SIG_DFL, SIG_IGN, ours].contains(&action.sa_sigaction) {
                NEXT.store(action.sa_sigaction, SeqCst);
                NEXT_TAKES_INFO.store(action.sa_flags & SA_SIGINFO != 0, SeqCst);
                action.sa_sigaction = ours;
                action.sa_flags |= SA_SIGINFO;
                *before = Some(swap(Some(&action)));
            }
            Self(())
        }
    }

    impl Drop for Counting {
        fn drop(&mut self) {
            let (users, before) = &mut *STATE.lock().unwrap_or_else(PoisonError::into_inner);
            *users -= 1;
            // A handler that came after ours may call it. Ours then stays, or the two could call each other.
            if *users == 0 && swap(None).sa_sigaction == count as Handler as usize {
                before.take().inspect(|before| _ = swap(Some(before)));
            }
        }
    }
}

#[cfg(not(unix))]
mod counter {
    pub(super) struct Counting;

    impl Counting {
        pub(super) fn start() -> Self {
            Self
        }
    }
}
