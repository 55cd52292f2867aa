//! Blocks into a file.

use std::iter;

use deltapack_convert::data::cif;
use deltapack_convert::options::Task;
use pyo3::prelude::*;
use pyo3::types::PyIterator;

use super::block::Block;
use crate::call::{Call, Options, Place};
use crate::errors::{Remarked, in_keywords};
use crate::files::File;

#[pyfunction]
pub(crate) fn write_cif(
    py: Python<'_>,
    target: File,
    blocks: Py<PyIterator>,
    options: Options,
) -> PyResult<Remarked<()>> {
    let call = Call::new(py, Task::Write, options)?;
    let next = |py: Python<'_>| {
        let block = blocks.bind(py).clone().next().transpose()?;
        block
            .map(|block| Ok(block.cast::<Block>()?.get().block.clone()))
            .transpose()
    };
    call.run(py, Place::Here, || {
        let blocks = iter::from_fn(|| call.raised.call(next).map_err(Into::into).transpose());
        let write = |target: deltapack_convert::Target<'_>| {
            Ok(cif::write(blocks, target, &call.settings.writing)?)
        };
        let (warnings, _) = target.write_as_target(&call, write)?;
        Ok(((), warnings.iter().map(in_keywords).collect(), Vec::new()))
    })
}
