//! Blocks into a file.

use std::iter;
use std::sync::Arc;

use deltapack_convert::data::cif;
use deltapack_convert::options::Task;
use pyo3::prelude::*;
use pyo3::types::PyIterator;

use super::block::Block;
use crate::call::{Call, Options, Place};
use crate::errors::Remarked;
use crate::files::Sink;

#[pyfunction]
pub(crate) fn write_cif(
    py: Python<'_>,
    target: Sink,
    blocks: Py<PyIterator>,
    options: Options,
) -> PyResult<Remarked<()>> {
    let call = Call::new(py, Task::Write, options)?;
    let blocks = Arc::new(blocks);
    let next = || {
        let blocks = blocks.clone();
        call.caller.ask(move |py| {
            let block = blocks.bind(py).clone().next().transpose()?;
            (block.map(|block| Ok(block.cast::<Block>()?.get().block.clone()))).transpose()
        })
    };
    call.run(py, Place::Aside, || {
        let blocks = iter::from_fn(|| next().map_err(Into::into).transpose());
        let (warnings, _) = target.write_as_target(&call, |target| {
            cif::write(blocks, target, &call.settings.writing)
        })?;
        Ok(((), warnings, Vec::new()))
    })
}
