//! A data block, whose categories and columns Python names by their positions.

use std::sync::Arc;

use arrow_array::{ArrayRef, RecordBatchIterator};
use binarycif::{Category, Column, Mask};
use deltapack_convert::Error;
use deltapack_convert::data::cif::{self, Typed, Wanted};
use deltapack_core::Budget;
use numpy::{IntoPyArray, PyArray1};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use super::arrays;
use super::edit::Part;
use crate::arrow::{self, Capsule};
use crate::errors::raise_codec;
use crate::threads;

/// Fewer rows are decoded sooner than another thread would hand the GIL back.
const LONG_COLUMN: usize = 1 << 12;

/// The positions of a category and of a column in it.
pub(super) type At = (usize, usize);
type MaskCodes<'py> = Option<Bound<'py, PyArray1<u8>>>;
/// The numbers or the codes of strings, the table of the strings, and the mask.
type Parts<'py> = (Bound<'py, PyAny>, Option<Vec<String>>, MaskCodes<'py>);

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

    /// A block that only holds these, for a `Category` of Python.
    pub(super) fn holder_of(&self, categories: Vec<Category<'static>>) -> Self {
        Self::new(
            binarycif::Block::new("category", categories),
            self.max_memory,
        )
    }

    pub(super) fn edited(&self, edit: impl FnOnce(&mut binarycif::Block<'static>)) -> Self {
        let mut copy = (*self.block).clone();
        edit(&mut copy);
        Self::new(copy, self.max_memory)
    }

    pub(super) fn categories(&self, positions: &[usize]) -> PyResult<Vec<&Category<'static>>> {
        positions.iter().map(|&at| self.category(at)).collect()
    }

    pub(super) fn category(&self, position: usize) -> PyResult<&Category<'static>> {
        (self.block.categories().get(position)).ok_or_else(|| PyIndexError::new_err(position))
    }

    pub(super) fn column(&self, (category, position): At) -> PyResult<&Column<'static>> {
        (self.category(category)?.columns().get(position))
            .ok_or_else(|| PyIndexError::new_err(position))
    }

    fn to_arrow(&self, py: Python<'_>, at: At, takes_views: bool) -> PyResult<ArrayRef> {
        self.decode(py, at, |category, column| {
            let maker = arrow::Columns {
                arena: &Default::default(),
                budget: Budget::for_file(self.max_memory, 0),
                takes_views,
            };
            let array = maker.of(Typed::of_item(category, column)?);
            array.map_err(|it| Error::from(it).within(category.tag(column)))
        })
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
    fn build(py: Python<'_>, name: String, parts: Vec<Part<'_>>) -> PyResult<Self> {
        let categories: PyResult<_> = parts.into_iter().map(|it| it.build(py, None)).collect();
        Ok(Self::new(binarycif::Block::new(name, categories?), None))
    }

    fn frames(&self) -> Vec<Self> {
        let frames = self.block.frames().iter().cloned();
        frames.map(|it| Self::new(it, self.max_memory)).collect()
    }

    /// A holder of each.
    fn loops(&self) -> Vec<Self> {
        (self.block.loops().map(|it| self.holder_of(vec![it]))).collect()
    }

    /// A holder of the table that has this tag, and where its categories start and end.
    fn find_loop(&self, tag: &str) -> Option<(Self, (usize, usize))> {
        let (table, span) = (self.block.find_loop(tag)?, self.block.loop_span(tag)?);
        Some((self.holder_of(vec![table]), (span.start, span.end)))
    }

    fn is_joined(&self, category: usize) -> PyResult<bool> {
        Ok(self.category(category)?.is_joined())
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
            let too_large = |error| Error::from(error).within(category.tag(column));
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

    fn column_stream<'py>(
        &self,
        py: Python<'py>,
        at: At,
        takes_views: bool,
    ) -> PyResult<Capsule<'py>> {
        let array = self.to_arrow(py, at, takes_views)?;
        arrow::array_capsule(py, self.column(at)?.name(), &array)
    }

    /// One batch of the given names and columns, which must have `rows` rows.
    fn table_stream<'py>(
        &self,
        py: Python<'py>,
        columns: Vec<(String, At)>,
        rows: usize,
    ) -> PyResult<Capsule<'py>> {
        let arrays = columns.iter().map(|&(_, at)| self.to_arrow(py, at, false));
        let arrays = arrays.collect::<PyResult<Vec<_>>>()?;
        let types = arrays.iter().map(|array| array.data_type().clone());
        let schema = arrow::schema(columns.iter().map(|(name, _)| &**name).zip(types));
        let batch = arrow::batch(schema.clone(), arrays, rows);
        arrow::stream_capsule(py, RecordBatchIterator::new([Ok(batch)], schema))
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
