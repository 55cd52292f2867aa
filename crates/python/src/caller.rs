//! The thread that made a call, as seen from the threads that do its work.
//!
//! Only the main thread can run signal handlers, and many objects, such as SQLite's, may be used
//! only by the thread that made them. So all Python code runs on the caller's thread.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::Duration;
use std::{io, panic, thread};

use deltapack_convert::Stop;
use deltapack_files::{Error, Result};
use pyo3::prelude::*;

/// How soon Ctrl-C is noticed.
const POLL: Duration = Duration::from_millis(50);

type Errand = Box<dyn FnOnce(Python<'_>) -> PyResult<()> + Send>;

#[derive(Clone, Default)]
pub(crate) struct Caller(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    /// It lives as long as the work's own thread, if there is one.
    mailbox: Weak<Sender<Errand>>,
    raised: Option<PyErr>,
}

impl Caller {
    /// Has the caller run its signal handlers, then `code`. It fails if either raises.
    pub(crate) fn ask<T: Send + 'static>(
        &self,
        code: impl FnOnce(Python<'_>) -> PyResult<T> + Send + 'static,
    ) -> io::Result<T> {
        let (reply, answer) = mpsc::channel();
        let errand: Errand = Box::new(move |py| code(py).map(|value| drop(reply.send(value))));
        let mailbox = self.state().mailbox.upgrade();
        match mailbox {
            Some(mailbox) => drop(mailbox.send(errand)),
            None => _ = self.run(Some(errand)),
        }
        (answer.recv()).map_err(|_| io::Error::other("Python raised an exception"))
    }

    /// The first exception. It counts for more than the error that it has led to in the work.
    pub(crate) fn take_raised(&self) -> Option<PyErr> {
        self.state().raised.take()
    }

    /// Runs `work` on a thread of its own, and its errands here. Call this without the GIL.
    pub(crate) fn serve<T: Send>(
        &self,
        stop: &Stop,
        work: impl FnOnce() -> Result<T> + Send,
    ) -> Result<T> {
        let (mailbox, errands) = mpsc::channel();
        let mailbox = Arc::new(mailbox);
        self.state().mailbox = Arc::downgrade(&mailbox);
        thread::scope(move |scope| {
            let worker = thread::Builder::new().spawn_scoped(scope, move || {
                let _open = mailbox;
                work()
            });
            loop {
                let next = errands.recv_timeout(POLL);
                if matches!(next, Err(RecvTimeoutError::Disconnected)) {
                    break;
                } else if !self.run(next.ok()) {
                    stop.request();
                    break;
                }
            }
            // No errand may wait for an answer now.
            drop(errands);
            (worker.map_err(Error::Threads)?.join()).unwrap_or_else(|it| panic::resume_unwind(it))
        })
    }

    /// Returns whether nothing was raised.
    fn run(&self, errand: Option<Errand>) -> bool {
        let result = Python::attach(|py| {
            py.check_signals()?;
            errand.map_or(Ok(()), |errand| errand(py))
        });
        (result.map_err(|error| _ = self.state().raised.get_or_insert(error))).is_ok()
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
