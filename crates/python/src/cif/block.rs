//! A data block, whose categories and columns Python names by their positions.

use std::sync::Arc;

use binarycif::{Array, Category, Column, Limits, Mask, ReadOptions, Values};
use deltapack_convert::data::cif;
use deltapack_core::Budget;
use numpy::{IntoPyArray, PyArray1};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;

use super::arrays::{self, Codes};
use super::new_column::NewColumn;
use crate::errors::raise_codec;
use crate::threads;

/// Fewer rows are decoded sooner than another thread would hand the GIL back.
const LONG_COLUMN: usize = 1 << 12;

/// The positions of a category and of a column in it.
type At = (usize, usize);

#[pyclass(frozen, module = "deltapack._native")]
pub(crate) struct Block {
    pub(super) block: Arc<binarycif::Block<'static>>,
    max_memory: Option<u64>,
}

impl Block {
    pub(super) fn new(block: binarycif::Block<'static>, max_memory: Option<u64>) -> Self {
        Self {
            block: block.into(),
            max_memory,
        }
    }

    fn category(&self, position: usize) -> PyResult<&Category<'static>> {
        (self.block.categories().get(position)).ok_or_else(|| PyIndexError::new_err(position))
    }

    pub(super) fn column(&self, (category, position): At) -> PyResult<&Column<'static>> {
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

/// A column's values as `wanted`, which is `float`, `int`, `str`, or else the type of its item.
fn values(
    category: &Category<'_>,
    column: &Column<'_>,
    wanted: &str,
) -> deltapack_convert::Result<Values> {
    Ok(match wanted {
        "float" => column.to_f64()?.into(),
        "int" => column.to_i32()?.into(),
        "str" => column.to_strings()?.into(),
        _ => cif::values(category, column)?.values,
    })
}

fn mask_codes(mask: Vec<Mask>) -> Vec<u8> {
    mask.into_iter().map(|mask| mask as u8).collect()
}

#[pymethods]
impl Block {
    /// A block of the given categories.
    #[new]
    fn build(
        py: Python<'_>,
        name: String,
        categories: Vec<(String, Vec<Bound<'_, NewColumn>>)>,
    ) -> PyResult<Self> {
        let category = |(name, columns): (String, Vec<Bound<'_, NewColumn>>)| {
            let columns = columns.iter().map(|column| column.get().take());
            Category::new(name, columns.collect::<PyResult<_>>()?)
                .map_err(|error| raise_codec(py, error))
        };
        let categories = categories
            .into_iter()
            .map(category)
            .collect::<PyResult<_>>()?;
        Ok(Self::new(binarycif::Block::new(name, categories), None))
    }

    #[getter]
    fn name(&self) -> &str {
        self.block.name()
    }

    fn category_names(&self) -> Vec<&str> {
        self.block.categories().iter().map(Category::name).collect()
    }

    fn column_names(&self, category: usize) -> PyResult<Vec<&str>> {
        Ok(self
            .category(category)?
            .columns()
            .iter()
            .map(Column::name)
            .collect())
    }

    fn row_count(&self, category: usize) -> PyResult<usize> {
        Ok(self.category(category)?.row_count())
    }

    /// Strings come as an array of fixed width.
    fn array<'py>(&self, py: Python<'py>, at: At, wanted: &str) -> PyResult<Bound<'py, PyAny>> {
        let budget = Budget::for_file(self.max_memory, 0);
        let flat = |category: &Category<'_>, column: &Column<'_>| {
            let values = values(category, column, wanted)?;
            let too_large =
                |error| deltapack_convert::Error::from(error).within(category.tag(column));
            arrays::Flat::new(values, &budget).map_err(too_large)
        };
        self.decode(py, at, flat)?.into_array(py)
    }

    /// The numbers or the codes of strings, the table of the strings, and the mask.
    #[allow(clippy::type_complexity)]
    fn parts<'py>(
        &self,
        py: Python<'py>,
        at: At,
    ) -> PyResult<(
        Bound<'py, PyAny>,
        Option<Vec<String>>,
        Option<Bound<'py, PyArray1<u8>>>,
    )> {
        let (flat, table, mask) = self.decode(py, at, |category, column| {
            let Array { values, mask, .. } = cif::values(category, column)?;
            let (values, table) = match values {
                Values::Strings(strings) => {
                    let Codes { codes, table } = Codes::new(&strings, mask.as_deref())?;
                    (codes.into(), Some(table))
                }
                numbers => (numbers, None),
            };
            Ok((
                arrays::Flat::new(values, &Budget::unlimited())?,
                table,
                mask.map(mask_codes),
            ))
        })?;
        Ok((
            flat.into_array(py)?,
            table,
            mask.map(|mask| mask.into_pyarray(py)),
        ))
    }

    fn mask<'py>(&self, py: Python<'py>, at: At) -> PyResult<Option<Bound<'py, PyArray1<u8>>>> {
        let mask = self.decode(py, at, |_, column| Ok(column.mask()?.map(mask_codes)))?;
        Ok(mask.map(|mask| mask.into_pyarray(py)))
    }

    /// For pickling.
    fn dump(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        let pool = threads::pool(py, Some(1));
        let encode = || {
            let mut writer = binarycif::Writer::new(Vec::new(), &Default::default());
            writer.write(&self.block)?;
            writer.finish()
        };
        py.detach(|| pool.enter(encode))
            .map_err(|error| raise_codec(py, error))
    }

    #[staticmethod]
    fn load(py: Python<'_>, dumped: &[u8]) -> PyResult<Self> {
        let pool = threads::pool(py, Some(1));
        // It was in memory once, whatever limit that took.
        let options =
            ReadOptions::default().with_limits(Limits::default().with_max_memory(u64::MAX));
        let decode = || binarycif::decode_with(dumped, &options)?.try_into_owned();
        let file = py
            .detach(|| pool.enter(decode))
            .map_err(|error| raise_codec(py, error))?;
        let block = file
            .into_blocks()
            .pop()
            .ok_or_else(|| PyIndexError::new_err(0))?;
        Ok(Self::new(block, None))
    }
}
