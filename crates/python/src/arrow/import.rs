//! Arrow's arrays as columns.

use arrow_array::cast::AsArray;
use arrow_array::types::{self, DecimalType};
use arrow_array::{Array, ArrayRef, ArrowPrimitiveType};
use arrow_schema::DataType;
use arrow_select::take::take;
use binarycif::{Column, Strings};
use deltapack_convert::data::cif::NewColumn;
use deltapack_convert::{Error, Result};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use super::capsules::{chunks, raise};

/// A column of another library, without its dictionary.
#[pyclass(frozen, module = "deltapack._native")]
pub(crate) struct ArrowColumn {
    data_type: DataType,
    chunks: Vec<ArrayRef>,
}

#[pymethods]
impl ArrowColumn {
    #[new]
    fn new(object: &Bound<'_, PyAny>) -> PyResult<Self> {
        let (data_type, chunks) = chunks(object)?;
        Self::plain(data_type, chunks)
    }

    /// The columns of a table, with their names.
    #[staticmethod]
    fn of_table(object: &Bound<'_, PyAny>) -> PyResult<Vec<(String, Self)>> {
        let (DataType::Struct(fields), chunks) = chunks(object)? else {
            let cause = format!("a {} is a column, not a table", object.get_type().name()?);
            return Err(PyTypeError::new_err(cause));
        };
        // This hands the nulls of whole rows down to their cells.
        let tables = Vec::from_iter(chunks.iter().map(|chunk| chunk.as_struct().flatten().1));
        let column = |(at, field): (usize, &arrow_schema::FieldRef)| {
            let chunks = tables.iter().map(|table| table[at].clone()).collect();
            let column = Self::plain(field.data_type().clone(), chunks)?;
            Ok((field.name().clone(), column))
        };
        fields.iter().enumerate().map(column).collect()
    }
}

impl ArrowColumn {
    fn plain(data_type: DataType, chunks: Vec<ArrayRef>) -> PyResult<Self> {
        let DataType::Dictionary(_, values) = data_type else {
            return Ok(Self { data_type, chunks });
        };
        let looked_up = chunks.iter().map(|chunk| {
            let dictionary = chunk.as_any_dictionary();
            take(dictionary.values(), dictionary.keys(), None).map_err(raise)
        });
        Self::plain(*values, looked_up.collect::<PyResult<_>>()?)
    }

    pub(crate) fn nulls(&self) -> Vec<bool> {
        let of_chunk = |chunk: &ArrayRef| {
            let nulls = chunk.logical_nulls();
            (0..chunk.len()).map(move |row| nulls.as_ref().is_some_and(|it| it.is_null(row)))
        };
        self.chunks.iter().flat_map(of_chunk).collect()
    }

    /// `None` if its cells are neither strings, numbers nor truth values.
    pub(crate) fn fill(&self, new: NewColumn) -> Option<Result<Column<'static>>> {
        use DataType::*;
        let chunks = self.chunks.iter();
        Some(match self.data_type {
            Null => new.of_integers(&vec![0u8; chunks.map(|it| it.len()).sum()]),
            Boolean => new.of_truths(&Vec::from_iter(
                chunks.flat_map(|it| it.as_boolean().values()),
            )),
            Int8 => new.of_integers(&self.numbers::<types::Int8Type, i64>()),
            Int16 => new.of_integers(&self.numbers::<types::Int16Type, i64>()),
            Int32 => new.of_integers(&self.numbers::<types::Int32Type, i64>()),
            Int64 => new.of_integers(&self.numbers::<types::Int64Type, i64>()),
            UInt8 => new.of_integers(&self.numbers::<types::UInt8Type, i64>()),
            UInt16 => new.of_integers(&self.numbers::<types::UInt16Type, i64>()),
            UInt32 => new.of_integers(&self.numbers::<types::UInt32Type, i64>()),
            UInt64 => new.of_integers(&self.numbers::<types::UInt64Type, u64>()),
            Float16 => new.of_floats(&self.numbers::<types::Float16Type, f32>()),
            Float32 => new.of_floats(&self.numbers::<types::Float32Type, f32>()),
            Float64 => new.of_floats(&self.numbers::<types::Float64Type, f64>()),
            Utf8 => strings(new, chunks.flat_map(|it| it.as_string::<i32>())),
            LargeUtf8 => strings(new, chunks.flat_map(|it| it.as_string::<i64>())),
            Utf8View => strings(new, chunks.flat_map(|it| it.as_string_view())),
            Decimal32(..) => self.decimals::<types::Decimal32Type>(new),
            Decimal64(..) => self.decimals::<types::Decimal64Type>(new),
            Decimal128(..) => self.decimals::<types::Decimal128Type>(new),
            Decimal256(..) => self.decimals::<types::Decimal256Type>(new),
            List(_) | LargeList(_) | FixedSizeList(..) | ListView(_) | LargeListView(_) => {
                Err(new.refuse_lists())
            }
            _ => return None,
        })
    }

    pub(crate) fn data_type(&self) -> &DataType {
        &self.data_type
    }

    fn numbers<T: ArrowPrimitiveType, Wide: From<T::Native>>(&self) -> Vec<Wide> {
        let values = (self.chunks.iter()).flat_map(|it| it.as_primitive::<T>().values());
        values.map(|&value| value.into()).collect()
    }

    /// They are numbers with a spelling, like the cells of text.
    fn decimals<T: DecimalType>(&self, new: NewColumn) -> Result<Column<'static>> {
        let spelled = self.chunks.iter().flat_map(|chunk| {
            let chunk = chunk.as_primitive::<T>();
            (0..chunk.len()).map(|row| chunk.is_valid(row).then(|| chunk.value_as_string(row)))
        });
        strings(new, spelled).map(Column::into_untyped)
    }
}

fn strings<S: AsRef<str> + Default>(
    new: NewColumn,
    cells: impl Iterator<Item = Option<S>>,
) -> Result<Column<'static>> {
    new.of_strings(Strings::new(cells.map(Option::unwrap_or_default)).map_err(Error::from)?)
}
