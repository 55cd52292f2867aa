//! Reading a file whole, or block by block.

use std::sync::Mutex;

use deltapack_convert::data::cif;
use deltapack_convert::options::Task;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::block::Block;
use crate::call::{Call, Options, Place};
use crate::errors::{Remarked, in_keywords, remarked};
use crate::files::File;

#[pyfunction]
pub(crate) fn read_cif(
    py: Python<'_>,
    source: File,
    options: Options,
) -> PyResult<Remarked<Vec<Block>>> {
    let call = Call::new(py, Task::Read, options)?;
    call.run(py, source.place_to_read(), || {
        let (file, warnings, notes) = remarked(cif::read_owned(source.open(&call)?)?);
        let blocks = file.into_blocks().into_iter().map(|it| wrap(it, &call));
        Ok((blocks.collect(), warnings, notes))
    })
}

#[pyclass(frozen, module = "deltapack._native")]
pub(crate) struct Blocks {
    call: Call,
    /// Where to read more of the file.
    place: Place,
    blocks: Mutex<cif::Blocks<'static>>,
}

#[pymethods]
impl Blocks {
    #[new]
    fn new(py: Python<'_>, source: File, options: Options) -> PyResult<Self> {
        let call = Call::new(py, Task::Read, options)?;
        let place = source.len().map_or(Place::Aside, |_| Place::Here);
        let blocks = call.run(py, place, || Ok(cif::Blocks::new(source.open(&call)?)?))?;
        Ok(Self {
            call,
            place,
            blocks: blocks.into(),
        })
    }

    /// Returns `None` after the last block.
    fn next(&self, py: Python<'_>) -> PyResult<Remarked<Option<Block>>> {
        let busy = |_| PyValueError::new_err("the blocks are being read already");
        let blocks = &mut *self.blocks.try_lock().map_err(busy)?;
        let is_ready = blocks.size_hint().0 > 0;
        let place = if is_ready { Place::Here } else { self.place };
        let block = (self.call).run(py, place, || Ok(blocks.next().transpose()?))?;
        let warnings = in_keywords(&blocks.take_warnings());
        Ok((block.map(|it| wrap(it, &self.call)), warnings, Vec::new()))
    }
}

fn wrap(block: binarycif::Block<'static>, call: &Call) -> Block {
    Block::new(block, call.settings.reading.limits.max_memory)
}
