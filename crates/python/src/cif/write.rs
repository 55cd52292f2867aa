//! Blocks into a file.

use std::collections::VecDeque;
use std::iter;
use std::sync::Arc;

use deltapack_convert::data::cif;
use deltapack_convert::options::Task;
use pyo3::prelude::*;
use pyo3::types::PyIterator;

use super::block::Block;
use crate::call::{Call, Options};
use crate::errors::Remarked;
use crate::files::Sink;

/// Returns the size of the file.
#[pyfunction]
pub(crate) fn write_cif(
    py: Python<'_>,
    target: Sink,
    blocks: Py<PyIterator>,
    options: Options,
) -> PyResult<Remarked<u64>> {
    let call = Call::new(py, Task::Write, options)?;
    let (blocks, mut taken) = (Arc::new(blocks), VecDeque::new());
    let mut next = || {
        if taken.is_empty() {
            let blocks = blocks.clone();
            taken = call
                .caller
                .ask(move |py| take_some(blocks.bind(py)))?
                .into();
        }
        Ok(taken.pop_front())
    };
    call.run(py, target.place(), || {
        let blocks = iter::from_fn(|| next().transpose());
        let ((warnings, note), len) = target.write_as_target(&call, |target| {
            cif::write_noted(blocks, target, &call.settings.writing)
        })?;
        Ok((len, warnings, Vec::from_iter(note)))
    })
}

/// Small blocks come many at a time, as asking another thread takes longer than writing one.
fn take_some(blocks: &Bound<'_, PyIterator>) -> PyResult<Vec<Arc<binarycif::Block<'static>>>> {
    let (mut blocks, mut taken, mut cells) = (blocks.clone(), Vec::new(), 0);
    while taken.len() < 256
        && cells < 20_000
        && let Some(next) = blocks.next()
    {
        let block = next?.cast::<Block>()?.get().block.clone();
        cells += block.totals().cells;
        taken.push(block);
    }
    Ok(taken)
}
