//! A data block, whose categories and columns Python names by their positions.

use std::sync::Arc;

use binarycif::{Category, Column, Mask};
use deltapack_convert::data::cif::{self, Wanted};
use deltapack_core::Budget;
use numpy::{IntoPyArray, PyArray1};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use super::arrays;
use super::new_column::Given;
use crate::errors::raise_codec;
use crate::threads;

/// Fewer rows are decoded sooner than another thread would hand the GIL back.
const LONG_COLUMN: usize = 1 << 12;

/// The positions of a category and of a column in it.
type At = (usize, usize);
type MaskCodes<'py> = Option<Bound<'py, PyArray1<u8>>>;
/// The numbers or the codes of strings, the table of the strings, and the mask.
type Parts<'py> = (Bound<'py, PyAny>, Option<Vec<String>>, MaskCodes<'py>);

#[derive(FromPyObject)]
enum NewColumn<'py> {
    /// One that was read, with its spellings.
    Read(Bound<'py, Block>, At),
    Given(Given<'py>),
}

#[pyclass(frozen, module = "deltapack._native")]
pub(crate) struct Block {
    pub(super) block: Arc<binarycif::Block<'static>>,
    max_memory: Option<u64>,
}

impl Block {
    pub(super) fn new(block: binarycif::Block<'static>, max_memory: Option<u64>) -> Self {
        let block = block.into();
        Self { block, max_memory }
    }

    fn category(&self, position: usize) -> PyResult<&Category<'static>> {
        (self.block.categories().get(position)).ok_or_else(|| PyIndexError::new_err(position))
    }

    fn column(&self, (category, position): At) -> PyResult<&Column<'static>> {
        (self.category(category)?.columns().get(position))
            .ok_or_else(|| PyIndexError::new_err(position))
    }

    fn decode<T: Send>(
        &self,
        py: Python<'_>,
        at: At,
        work: impl FnOnce(&Category<'_>, &Column<'_>) -> deltapack_convert::Result<T> + Send,
    ) -> PyResult<T> {
        let (category, column) = (self.category(at.0)?, self.column(at)?);
        let result = match column.row_count() < LONG_COLUMN {
            true => work(category, column),
            false => py.detach(|| work(category, column)),
        };
        result.map_err(|error| raise_codec(py, error))
    }
}

fn mask_codes(py: Python<'_>, mask: Option<Vec<Mask>>) -> MaskCodes<'_> {
    Some(Vec::from_iter(mask?.into_iter().map(|mask| mask as u8)).into_pyarray(py))
}

#[pymethods]
impl Block {
    /// A block of the given categories.
    #[new]
    fn build(
        py: Python<'_>,
        name: String,
        categories: Vec<(String, Vec<(String, NewColumn<'_>)>)>,
    ) -> PyResult<Self> {
        let column = |(name, column)| match column {
            NewColumn::Given(given) => given.into_column(py, name),
            NewColumn::Read(block, at) => {
                let mut column = block.get().column(at)?.clone();
                column.set_name(name);
                Ok(column)
            }
        };
        let category = |(name, columns): (String, Vec<_>)| {
            let columns = columns.into_iter().map(column).collect::<PyResult<_>>()?;
            Category::new(name, columns).map_err(|error| raise_codec(py, error))
        };
        let categories: PyResult<_> = categories.into_iter().map(category).collect();
        Ok(Self::new(binarycif::Block::new(name, categories?), None))
    }

    #[getter]
    fn name(&self) -> &str {
        self.block.name()
    }

    fn category_names(&self) -> Vec<&str> {
        self.block.categories().iter().map(Category::name).collect()
    }

    fn category_name(&self, category: usize) -> PyResult<&str> {
        Ok(self.category(category)?.name())
    }

    fn column_names(&self, category: usize) -> PyResult<Vec<&str>> {
        let columns = self.category(category)?.columns();
        Ok(columns.iter().map(Column::name).collect())
    }

    /// The positions of the categories of just that name, which is without the underscore.
    fn find_categories(&self, name: &Bound<'_, PyString>) -> Vec<usize> {
        let (name, categories) = (name.to_str().ok(), self.block.categories());
        let is_named = |&at: &usize| categories[at].name().get(1..) == name;
        (0..categories.len()).filter(is_named).collect()
    }

    /// The last column of just that name in those `categories`.
    fn find_column(&self, categories: Vec<usize>, name: &Bound<'_, PyString>) -> Option<At> {
        let name = name.to_str().ok()?;
        categories.into_iter().rev().find_map(|category| {
            let mut columns = self.block.categories().get(category)?.columns().iter();
            Some((category, columns.rposition(|it| it.name() == name)?))
        })
    }

    fn tag(&self, at: At) -> PyResult<String> {
        Ok(self.category(at.0)?.tag(self.column(at)?))
    }

    fn row_count(&self, category: usize) -> PyResult<usize> {
        Ok(self.category(category)?.row_count())
    }

    /// Strings come as an array of fixed width.
    fn array<'py>(&self, py: Python<'py>, at: At, wanted: &str) -> PyResult<Bound<'py, PyAny>> {
        let budget = Budget::for_file(self.max_memory, 0);
        let flat = |category: &Category<'_>, column: &Column<'_>| {
            let values = wanted.parse::<Wanted>()?.decode(category, column)?;
            let too_large =
                |error| deltapack_convert::Error::from(error).within(category.tag(column));
            arrays::Flat::new(values, &budget).map_err(too_large)
        };
        self.decode(py, at, flat)?.into_array(py)
    }

    fn parts<'py>(&self, py: Python<'py>, at: At) -> PyResult<Parts<'py>> {
        let (array, table) = self.decode(py, at, cif::coded)?;
        let flat = arrays::Flat::new(array.values, &Budget::unlimited());
        let flat = flat.map_err(|error| raise_codec(py, error))?;
        Ok((flat.into_array(py)?, table, mask_codes(py, array.mask)))
    }

    fn mask<'py>(&self, py: Python<'py>, at: At) -> PyResult<MaskCodes<'py>> {
        Ok(mask_codes(py, self.decode(py, at, |_, it| Ok(it.mask()?))?))
    }

    /// For pickling.
    fn dump(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        let pool = threads::pool(py, Some(1));
        let dumped = py.detach(|| pool.enter(|| cif::dump(&self.block)));
        dumped.map_err(|error| raise_codec(py, error))
    }

    #[staticmethod]
    fn load(py: Python<'_>, dumped: &[u8]) -> PyResult<Self> {
        let pool = threads::pool(py, Some(1));
        let block = py.detach(|| pool.enter(|| cif::load(dumped)));
        (block.map(|block| Self::new(block, None))).map_err(|error| raise_codec(py, error))
    }
}
