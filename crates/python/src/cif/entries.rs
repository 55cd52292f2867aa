//! The blocks of an archive.

use std::path::PathBuf;
use std::sync::Mutex;

use deltapack_convert::options::Task;
use deltapack_files::Next;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::block::Block;
use crate::call::{Call, Options, Place};
use crate::errors::{in_keywords, raise};

#[pyclass(frozen, module = "deltapack._native")]
pub(crate) struct Entries {
    call: Call,
    paths: Vec<PathBuf>,
    /// It starts with the first block that is asked for, so that a forked process can be the one.
    entries: Mutex<Option<deltapack_files::Entries>>,
}

#[pymethods]
impl Entries {
    #[new]
    fn new(py: Python<'_>, paths: Vec<PathBuf>, options: Options) -> PyResult<Self> {
        Ok(Self {
            call: Call::new(py, Task::Read, options)?,
            paths,
            entries: Mutex::default(),
        })
    }

    /// Returns `None` after the last block.
    fn next<'py>(&self, py: Python<'py>) -> PyResult<Option<Told<'py>>> {
        let busy = |_| PyValueError::new_err("the entries are being read already");
        let entries = &mut *self.entries.try_lock().map_err(busy)?;
        let (call, reading) = (&self.call, &self.call.settings.reading);
        let next = call.run(py, Place::Here, || {
            let entries = match entries {
                Some(entries) => entries,
                None => entries.insert(deltapack_files::Entries::new(self.paths.clone(), reading)?),
            };
            entries.next(&mut || call.caller.ask(|_| Ok(())))
        })?;
        let wrap = |block| Block::new(block, reading.limits.max_memory).into_bound_py_any(py);
        next.map(|next| told(py, next, wrap)).transpose()
    }
}

/// A file's name with what it gave or with its exception; or no name, and a warning.
pub(super) type Told<'py> = (std::ffi::OsString, Bound<'py, PyAny>);

pub(super) fn told<'py, T>(
    py: Python<'py>,
    next: Next<T>,
    wrap: impl FnOnce(T) -> PyResult<Bound<'py, PyAny>>,
) -> PyResult<Told<'py>> {
    let (name, what) = match next {
        Next::Read(name, value) => (name, wrap(value)),
        Next::Failed(name, error) => (name, raise(py, error).into_bound_py_any(py)),
        Next::Odd(it) => (
            PathBuf::new(),
            in_keywords(&[it]).concat().into_bound_py_any(py),
        ),
        Next::Warning(text) => (PathBuf::new(), text.into_bound_py_any(py)),
    };
    Ok((name.into(), what?))
}
