//! Dense grids of voxels.

use deltapack_convert::data::voxels;
use deltapack_convert::options::Task;
use flvc::GridView;
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::call::{Call, Options, Place};
use crate::errors::{Remarked, raise_codec, remarked};
use crate::files::{File, Sink};

/// An array's memory, its type and its shape.
type Array<'py> = (Bound<'py, PyArray1<u64>>, String, Vec<usize>);

/// An array's type, its shape, the offset of its first value, and its strides.
type Layout = (String, Vec<usize>, usize, Vec<isize>);

#[pyfunction]
pub(crate) fn read_grid<'py>(
    py: Python<'py>,
    source: File,
    options: Options,
) -> PyResult<Remarked<Array<'py>>> {
    let call = Call::new(py, Task::Read, options)?;
    let (grid, warnings, notes) = call.run(py, Place::Aside, || {
        Ok(remarked(voxels::read_grid(source.open(&call)?)?))
    })?;
    let (dtype, shape) = (grid.dtype(), grid.shape());
    Ok((
        (grid.into_words().into_pyarray(py), dtype, shape),
        warnings,
        notes,
    ))
}

/// The array is read where it lies, without the GIL, as NumPy's own functions do.
#[pyfunction]
pub(crate) fn write_grid(
    py: Python<'_>,
    target: Sink,
    memory: PyReadonlyArray1<'_, u8>,
    layout: Layout,
    options: Options,
) -> PyResult<Remarked<()>> {
    let (call, (dtype, shape, first, strides)) = (Call::new(py, Task::Write, options)?, layout);
    let grid = GridView::from_bytes(memory.as_slice()?, &dtype, &shape, first, &strides)
        .map_err(|error| raise_codec(py, error))?;
    call.run(py, Place::Aside, || {
        let (warnings, _) = target.write_as_target(&call, |target| {
            voxels::write_grid(&grid, target, &call.settings.writing)
        })?;
        Ok(((), warnings, Vec::new()))
    })
}
