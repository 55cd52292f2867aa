//! Columns from arrays.

use std::sync::{Mutex, PoisonError};

use binarycif::{Column, Mask, Strings, Values};
use numpy::PyReadonlyArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;

use super::block::Block;
use crate::errors::raise_codec;

/// A column that waits for its block.
#[pyclass(frozen, module = "deltapack._native")]
pub(crate) struct NewColumn(Mutex<Option<Column<'static>>>);

#[derive(FromPyObject)]
enum Cells<'py> {
    Int32(PyReadonlyArray1<'py, i32>),
    Uint32(PyReadonlyArray1<'py, u32>),
    Float32(PyReadonlyArray1<'py, f32>),
    Float64(PyReadonlyArray1<'py, f64>),
    Strings(Vec<PyBackedStr>),
}

impl NewColumn {
    pub(super) fn take(&self) -> PyResult<Column<'static>> {
        let column = self.0.lock().unwrap_or_else(PoisonError::into_inner).take();
        column.ok_or_else(|| PyValueError::new_err("the column is in a block already"))
    }
}

#[pymethods]
impl NewColumn {
    #[new]
    fn new(
        py: Python<'_>,
        name: String,
        cells: Cells<'_>,
        mask: Option<PyReadonlyArray1<'_, u8>>,
    ) -> PyResult<Self> {
        let values: Values = match cells {
            Cells::Int32(array) => array.as_slice()?.into(),
            Cells::Uint32(array) => array.as_slice()?.into(),
            Cells::Float32(array) => array.as_slice()?.into(),
            Cells::Float64(array) => array.as_slice()?.into(),
            Cells::Strings(rows) => {
                let strings = py.detach(|| Strings::new(&rows));
                strings.map_err(|error| raise_codec(py, error))?.into()
            }
        };
        let of_code = |&code: &u8| match code {
            0 => Mask::Present,
            1 => Mask::Inapplicable,
            _ => Mask::Unknown,
        };
        let column = match mask {
            Some(mask) => {
                Column::masked(name, values, mask.as_slice()?.iter().map(of_code).collect())
            }
            None => Column::new(name, values),
        };
        Ok(Self(
            Some(column.map_err(|error| raise_codec(py, error))?).into(),
        ))
    }

    /// A column that was read, with its spellings.
    #[staticmethod]
    fn copy(name: String, block: &Block, at: (usize, usize)) -> PyResult<Self> {
        let mut column = block.column(at)?.clone();
        column.set_name(name);
        Ok(Self(Some(column).into()))
    }
}
