//! Columns from arrays and lists.

use binarycif::{Category, Column, Gaps};
use deltapack_convert::data::cif::{self, Cell, NewColumn};
use numpy::{PyArrayDescr, PyArrayDescrMethods, PyArrayMethods, PyReadonlyArray1 as Array};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBool, PyFloat, PyInt, PyString, PyType};

use super::block::{At, Block};
use crate::arrow::ArrowColumn;
use crate::errors::raise_codec;

/// A column's name and content.
#[derive(FromPyObject)]
pub(crate) struct Named<'py>(pub(super) String, Content<'py>);

#[derive(FromPyObject)]
enum Content<'py> {
    /// A column that was read, with its spellings.
    Read(Bound<'py, Block>, At),
    Given(Given<'py>),
}

/// As `_cells.py` describes it.
#[derive(FromPyObject)]
struct Given<'py> {
    tag: String,
    cells: Cells<'py>,
    nulls: Option<Array<'py, bool>>,
    codes: Option<Array<'py, u8>>,
    is_single: bool,
    is_untyped: bool,
}

#[derive(FromPyObject)]
enum Cells<'py> {
    Arrow(Bound<'py, ArrowColumn>),
    Truths(Array<'py, bool>),
    Signed(Array<'py, i64>),
    Unsigned(Array<'py, u64>),
    Singles(Array<'py, f32>),
    Doubles(Array<'py, f64>),
    Objects(Vec<Bound<'py, PyAny>>),
}

impl Named<'_> {
    pub(super) fn is_single(&self) -> bool {
        matches!(&self.1, Content::Given(given) if given.is_single)
    }

    /// `otherwise`, unless it tells `.` from `?` itself.
    pub(super) fn gaps(&self, otherwise: Gaps) -> Gaps {
        match &self.1 {
            Content::Given(Given { codes: None, .. }) => otherwise,
            _ => Gaps::AsGiven,
        }
    }
}

/// A single value is repeated for all `rows`.
pub(super) fn column(
    py: Python<'_>,
    Named(name, content): Named<'_>,
    rows: Option<usize>,
) -> PyResult<Column<'static>> {
    match content {
        Content::Read(block, at) => {
            let mut column = block.get().column(at)?.clone();
            column.set_name(name);
            Ok(column)
        }
        Content::Given(given) => match rows.filter(|_| given.is_single) {
            Some(rows) => cif::repeated(given.into_column(py, name)?, rows)
                .map_err(|error| raise_codec(py, error)),
            None => given.into_column(py, name),
        },
    }
}

/// Their values are written as those of the `old` category were.
pub(super) fn columns(
    py: Python<'_>,
    columns: Vec<Named<'_>>,
    old: Option<&Category<'_>>,
) -> PyResult<Vec<Column<'static>>> {
    // The others tell how often a single value is repeated.
    let mut columns = Vec::from_iter(columns.into_iter().enumerate());
    columns.sort_by_key(|(_, named)| named.is_single());
    let mut built = Vec::<(usize, Column<'static>)>::new();
    for (position, named) in columns {
        let rows = built.first().map(|(_, first)| first.row_count());
        let gaps = named.gaps(Gaps::ByColumn);
        let mut column = column(py, named, rows)?;
        if let Some(old) = old {
            column = (old.conform(column, gaps)).map_err(|error| raise_codec(py, error))?;
        }
        built.push((position, column));
    }
    built.sort_by_key(|&(position, _)| position);
    Ok(built.into_iter().map(|(_, column)| column).collect())
}

impl Given<'_> {
    fn into_column(self, py: Python<'_>, name: String) -> PyResult<Column<'static>> {
        let Self { tag, cells, .. } = self;
        let nulls = match (&cells, self.nulls) {
            (Cells::Arrow(column), _) => column.get().nulls(),
            (_, nulls) => nulls.map(|it| it.to_vec()).transpose()?.unwrap_or_default(),
        };
        let codes = self.codes.as_ref().map(|it| it.as_slice()).transpose()?;
        let new = NewColumn::new(name, tag.clone(), &nulls, codes);
        let new = new.map_err(|error| raise_codec(py, error))?;
        let column = match cells {
            Cells::Arrow(column) => column.get().fill(new).ok_or_else(|| {
                let data_type = column.get().data_type();
                PyTypeError::new_err(format!("{tag}: a column cannot have the type {data_type}"))
            })?,
            Cells::Truths(array) => new.of_truths(array.as_slice()?),
            Cells::Signed(array) => new.of_integers(array.as_slice()?),
            Cells::Unsigned(array) => new.of_integers(array.as_slice()?),
            Cells::Singles(array) => new.of_floats(array.as_slice()?),
            Cells::Doubles(array) => new.of_floats(array.as_slice()?),
            Cells::Objects(objects) => {
                let rows = objects.iter().zip(&nulls);
                let cells = rows.map(|(object, &is_null)| match cell(object, &tag) {
                    // What a masked array hides can be anything.
                    Err(_) if is_null => Ok(Cell::Double(f64::NAN)),
                    cell => cell,
                });
                let cells = cells.collect::<PyResult<Vec<_>>>()?;
                new.of_cells(&cells, |row| objects[row].to_string())
            }
        };
        let column = column.map_err(|error| raise_codec(py, error))?;
        Ok(match self.is_untyped {
            true => column.into_untyped(),
            false => column,
        })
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
        // That of pandas, which need not be imported for this.
        it if it.get_type().name()? == "NAType" => return Ok(Cell::Double(f64::NAN)),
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
