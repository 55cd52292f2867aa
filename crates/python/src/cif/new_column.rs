//! Columns from arrays and lists.

use binarycif::Column;
use deltapack_convert::data::cif::{Cell, NewColumn};
use numpy::{PyArrayDescr, PyArrayDescrMethods, PyReadonlyArray1 as Array};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBool, PyFloat, PyInt, PyString, PyType};

use crate::errors::raise_codec;

/// A column's tag, its values, which of them are null, and the codes of its mask.
#[derive(FromPyObject)]
pub(super) struct Given<'py>(String, Cells<'py>, Array<'py, bool>, Option<Array<'py, u8>>);

#[derive(FromPyObject)]
enum Cells<'py> {
    Truths(Array<'py, bool>),
    Signed(Array<'py, i64>),
    Unsigned(Array<'py, u64>),
    Singles(Array<'py, f32>),
    Doubles(Array<'py, f64>),
    Objects(Vec<Bound<'py, PyAny>>),
}

impl Given<'_> {
    pub(super) fn into_column(self, py: Python<'_>, name: String) -> PyResult<Column<'static>> {
        let Self(tag, cells, nulls, codes) = self;
        let codes = codes.as_ref().map(|codes| codes.as_slice()).transpose()?;
        let new = NewColumn::new(name, tag.clone(), nulls.as_slice()?, codes);
        let new = new.map_err(|error| raise_codec(py, error))?;
        let column = match cells {
            Cells::Truths(array) => new.of_truths(array.as_slice()?),
            Cells::Signed(array) => new.of_integers(array.as_slice()?),
            Cells::Unsigned(array) => new.of_integers(array.as_slice()?),
            Cells::Singles(array) => new.of_floats(array.as_slice()?),
            Cells::Doubles(array) => new.of_floats(array.as_slice()?),
            Cells::Objects(objects) => {
                let rows = objects.iter().zip(nulls.as_slice()?);
                let cells = rows.map(|(object, &is_null)| match cell(object, &tag) {
                    // Such as pandas' `NA`.
                    Err(_) if is_null => Ok(Cell::Double(f64::NAN)),
                    cell => cell,
                });
                let cells = cells.collect::<PyResult<Vec<_>>>()?;
                new.of_cells(&cells, |row| objects[row].to_string())
            }
        };
        column.map_err(|error| raise_codec(py, error))
    }
}

fn cell(object: &Bound<'_, PyAny>, tag: &str) -> PyResult<Cell<PyBackedStr>> {
    let text = || PyResult::Ok(Cell::Text(object.str()?.try_into()?));
    static SCALAR: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    static DECIMAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    // As NumPy names them: the kind, and the size of a float.
    let kind = match object {
        it if it.is_none() => return Ok(Cell::Nothing),
        it if it.is_instance_of::<PyString>() => return text(),
        it if it.is_instance_of::<PyBool>() => (b'b', 0),
        it if it.is_instance_of::<PyInt>() => (b'i', 0),
        it if it.is_instance_of::<PyFloat>() => (b'f', 8),
        it if it.is_instance(SCALAR.import(it.py(), "numpy", "generic")?)? => {
            let dtype = it.getattr("dtype")?.cast_into::<PyArrayDescr>()?;
            (dtype.kind(), dtype.itemsize())
        }
        it if it.is_instance(DECIMAL.import(it.py(), "decimal", "Decimal")?)? => (b'f', 16),
        _ => (b'O', 0),
    };
    match kind {
        (b'b', _) => object.is_truthy().map(Cell::Bool),
        (b'i' | b'u', _) => object.extract().map(Cell::Integer).or_else(|_| text()),
        (b'f', ..=4) => object.extract().map(Cell::Single),
        (b'f', 8) => object.extract().map(Cell::Double),
        (b'f', _) if object.extract::<f64>()?.is_nan() => Ok(Cell::Double(f64::NAN)),
        (b'f', _) => text(),
        _ => {
            let cause = format!("{tag}: a cell cannot be a {}", object.get_type().name()?);
            Err(PyTypeError::new_err(cause))
        }
    }
}
