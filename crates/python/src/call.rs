//! One call from Python: its options, and running its work without the GIL.

use std::num::NonZeroU16;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;
use std::{panic, thread};

use deltapack_convert::options::{Settings, Task};
use deltapack_core::parallel::Pool;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

use crate::{errors, threads};

/// How soon Ctrl-C is noticed.
const POLL: Duration = Duration::from_millis(50);

/// Keywords, with their values as the command line spells them.
pub(crate) type Options = Vec<(String, String)>;

pub(crate) struct Call {
    pub(crate) settings: Settings,
    pub(crate) raised: Raised,
    threads: Option<usize>,
}

/// The exception of Python code that the work has called. It counts for more than the error that
/// it leads to in a codec.
#[derive(Clone, Default)]
pub(crate) struct Raised(Arc<Mutex<Option<PyErr>>>);

impl Raised {
    /// Runs Python code from any thread.
    pub(crate) fn call<T>(
        &self,
        code: impl FnOnce(Python<'_>) -> PyResult<T>,
    ) -> std::io::Result<T> {
        Python::attach(|py| py.check_signals().and_then(|()| code(py))).map_err(|error| {
            let mut first = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            first.get_or_insert(error);
            std::io::Error::other("Python raised an exception")
        })
    }

    fn take(&self) -> Option<PyErr> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

/// Where work runs.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Place {
    /// On the calling thread: it is short, or it calls Python code, which notices Ctrl-C by itself.
    Here,
    /// On a thread of its own, while the calling one watches for Ctrl-C.
    Aside,
}

impl Call {
    pub(crate) fn new(py: Python<'_>, task: Task, options: Options) -> PyResult<Self> {
        let (mut settings, mut threads) = (Settings::new(task), None);
        settings.writing.stop = settings.reading.stop.clone();
        for (keyword, value) in options {
            let name = keyword.trim_end_matches('_').replace('_', "-");
            if name == "threads" {
                let count = value.parse::<NonZeroU16>();
                let misfit = |_| PyValueError::new_err(format!("threads cannot be {value}"));
                threads = Some(count.map_err(misfit)?.get().into());
            } else if settings.takes(&name) {
                (settings.set(&name, &value)).map_err(|error| errors::raise(py, error))?;
            } else {
                let cause = format!("got an unexpected keyword argument '{keyword}'");
                return Err(PyTypeError::new_err(cause));
            }
        }
        let raised = Raised::default();
        Ok(Self {
            settings,
            raised,
            threads,
        })
    }

    pub(crate) fn run<T: Send>(
        &self,
        py: Python<'_>,
        place: Place,
        work: impl FnOnce() -> anyhow::Result<T> + Send,
    ) -> PyResult<T> {
        let pool: Pool = threads::pool(py, self.threads);
        let result = py.detach(|| match place {
            Place::Here => pool.enter(work),
            Place::Aside => self.watch(|| pool.enter(work)),
        });
        match self.raised.take() {
            Some(raised) => Err(raised),
            None => result.map_err(|error| errors::raise(py, error)),
        }
    }

    fn watch<T: Send>(&self, work: impl FnOnce() -> anyhow::Result<T> + Send) -> anyhow::Result<T> {
        let (running, finished) = mpsc::channel::<()>();
        thread::scope(|scope| {
            let worker = thread::Builder::new().spawn_scoped(scope, move || {
                let _running = running;
                work()
            })?;
            while finished.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                if self.raised.call(|_| Ok(())).is_err() {
                    self.settings.reading.stop.request();
                    break;
                }
            }
            worker
                .join()
                .unwrap_or_else(|payload| panic::resume_unwind(payload))
        })
    }
}
