//! Decoded columns as Arrow's arrays.

use std::sync::Arc;

use arrow_array::{ArrayRef, ArrowPrimitiveType, PrimitiveArray, new_null_array, types};
use arrow_buffer::{ArrowNativeType, BooleanBuffer, NullBuffer, ScalarBuffer};
use arrow_schema::DataType;
use binarycif::Mask;
use deltapack_convert::data::cif::{Type, Typed, TypedValues};
use deltapack_core::{Budget, Result};

use super::arena::Arena;
use super::strings::Rows;

/// Strings are `Utf8View` if the reader `takes_views`, and otherwise `Utf8`.
pub(crate) fn data_type(kind: Type, takes_views: bool) -> DataType {
    match kind {
        Type::Int32 => DataType::Int32,
        Type::Int64 => DataType::Int64,
        Type::Float32 => DataType::Float32,
        Type::Float64 => DataType::Float64,
        Type::Strings if takes_views => DataType::Utf8View,
        Type::Strings => DataType::Utf8,
    }
}

/// Makes the arrays of one file.
pub(crate) struct Columns<'a> {
    pub(crate) arena: &'a Arena,
    pub(crate) budget: Budget,
    pub(crate) takes_views: bool,
}

impl Columns<'_> {
    pub(crate) fn of(&self, Typed { values, mask }: Typed) -> Result<ArrayRef> {
        let is_present = |mask: Vec<Mask>| {
            BooleanBuffer::collect_bool(mask.len(), |row| mask[row] == Mask::Present).into()
        };
        let nulls = mask.map(is_present);
        match values {
            TypedValues::Int32(values) => self.numbers::<types::Int32Type>(values, nulls),
            TypedValues::Int64(values) => self.numbers::<types::Int64Type>(values, nulls),
            TypedValues::Float32(values) => self.numbers::<types::Float32Type>(values, nulls),
            TypedValues::Float64(values) => self.numbers::<types::Float64Type>(values, nulls),
            TypedValues::Strings(strings) => {
                let table = Vec::from_iter(strings.table());
                self.strings(&table, Rows::Each(strings.indices()), nulls)
            }
        }
    }

    /// The same string in every row.
    pub(crate) fn constant(&self, text: &str, rows: usize) -> Result<ArrayRef> {
        self.strings(&[text], Rows::Alike(rows), None)
    }

    pub(crate) fn nulls(&self, data_type: &DataType, rows: usize) -> Result<ArrayRef> {
        /// That of a view.
        const LARGEST_CELL: u64 = 16;
        self.budget.charge(LARGEST_CELL * rows as u64)?;
        Ok(new_null_array(data_type, rows))
    }

    pub(super) fn buffer<T: ArrowNativeType>(
        &self,
        len: usize,
        fill: impl FnOnce(&mut [T]),
    ) -> Result<ScalarBuffer<T>> {
        self.budget.charge_len(len.saturating_mul(size_of::<T>()))?;
        self.arena.filled(len, fill)
    }

    fn numbers<T: ArrowPrimitiveType>(
        &self,
        values: Vec<T::Native>,
        nulls: Option<NullBuffer>,
    ) -> Result<ArrayRef> {
        let values = self.arena.adopt(values)?;
        Ok(Arc::new(PrimitiveArray::<T>::new(values, nulls)))
    }

    fn strings(&self, table: &[&str], rows: Rows, nulls: Option<NullBuffer>) -> Result<ArrayRef> {
        match self.takes_views {
            true => self.viewed(table, rows, nulls),
            false => self.plain(table, rows, nulls),
        }
    }
}
