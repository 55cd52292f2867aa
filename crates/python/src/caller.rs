//! The thread that made a call, as seen from the threads that do its work.
//!
//! Only the main thread can run signal handlers, and many objects, such as SQLite's, may be used
//! only by the thread that made them. So all Python code runs on the caller's thread.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{io, panic, thread};

use deltapack_convert::Stop;
use deltapack_files::{Error, Result};
use pyo3::prelude::*;

/// How soon Ctrl-C is noticed.
const POLL: Duration = Duration::from_millis(50);

type Errand = Box<dyn FnOnce(Python<'_>) -> PyResult<()> + Send>;

#[derive(Clone, Default)]
pub(crate) struct Caller(Arc<Mutex<Option<Sender<Errand>>>>);

impl Caller {
    /// Has the caller run its signal handlers, then `code`. It fails if either raises.
    pub(crate) fn ask<T: Send + 'static>(
        &self,
        code: impl FnOnce(Python<'_>) -> PyResult<T> + Send + 'static,
    ) -> io::Result<T> {
        let (reply, answer) = mpsc::channel();
        let errand: Errand = Box::new(move |py| code(py).map(|value| drop(reply.send(value))));
        let is_sent = (self.mailbox().as_ref()).is_some_and(move |it| it.send(errand).is_ok());
        let answer = is_sent.then(|| answer.recv().ok()).flatten();
        answer.ok_or_else(|| io::Error::other("Python raised an exception"))
    }

    /// Runs `work` on a thread of its own, and its errands here. Call this without the GIL.
    ///
    /// An exception stops the work, and counts for more than the error that it leads to there.
    pub(crate) fn serve<T: Send>(
        &self,
        stop: &Stop,
        work: impl FnOnce() -> Result<T> + Send,
    ) -> PyResult<Result<T>> {
        let (sender, errands) = mpsc::channel();
        *self.mailbox() = Some(sender);
        let open = Open(self);
        thread::scope(|scope| {
            let worker = thread::Builder::new().spawn_scoped(scope, move || {
                let _open = open;
                work()
            });
            let served = run_errands(errands).inspect_err(|_| stop.request());
            let result = (worker.map_err(Error::Threads))
                .and_then(|it| it.join().unwrap_or_else(|it| panic::resume_unwind(it)));
            served.map(|()| result)
        })
    }

    fn mailbox(&self) -> MutexGuard<'_, Option<Sender<Errand>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn run_errands(errands: mpsc::Receiver<Errand>) -> PyResult<()> {
    loop {
        let errand = match errands.recv_timeout(POLL) {
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
            next => next.ok(),
        };
        Python::attach(|py| {
            py.check_signals()?;
            errand.map_or(Ok(()), |errand| errand(py))
        })?;
    }
}

/// Closes the mailbox when the work ends, in whatever way.
struct Open<'c>(&'c Caller);

impl Drop for Open<'_> {
    fn drop(&mut self) {
        *self.0.mailbox() = None;
    }
}
