//! Decoded columns as Arrow's arrays and batches.
//!
//! Strings are plain `Utf8`, the one layout on which every library has all its functions.

use std::collections::VecDeque;
use std::sync::Arc;

use arrow_array::{
    ArrayRef, ArrowPrimitiveType, PrimitiveArray, RecordBatch, RecordBatchOptions, StringArray,
    new_null_array, types,
};
use arrow_buffer::{BooleanBuffer, NullBuffer, OffsetBuffer};
use arrow_schema::{DataType, Field, Schema, SchemaRef};
use arrow_select::concat::concat_batches;
use binarycif::{Mask, Strings};
use deltapack_convert::data::cif::{Type, Typed, TypedValues};
use deltapack_core::{Budget, ErrorKind, Result};

pub(crate) fn data_type(kind: Type) -> DataType {
    match kind {
        Type::Int32 => DataType::Int32,
        Type::Int64 => DataType::Int64,
        Type::Float32 => DataType::Float32,
        Type::Float64 => DataType::Float64,
        Type::Strings => DataType::Utf8,
    }
}

pub(crate) fn schema<'n>(columns: impl Iterator<Item = (&'n str, DataType)>) -> SchemaRef {
    let fields = columns.map(|(name, data_type)| Field::new(name, data_type, true));
    Schema::new(Vec::from_iter(fields)).into()
}

pub(crate) fn batch(schema: SchemaRef, columns: Vec<ArrayRef>, rows: usize) -> RecordBatch {
    let options = RecordBatchOptions::new().with_row_count(Some(rows));
    RecordBatch::try_new_with_options(schema, columns, &options).expect("they are of this schema")
}

/// Numbers are taken over without a copy.
pub(crate) fn column(Typed { values, mask }: Typed, budget: &Budget) -> Result<ArrayRef> {
    fn numbers<T: ArrowPrimitiveType>(
        values: Vec<T::Native>,
        nulls: Option<NullBuffer>,
    ) -> ArrayRef {
        Arc::new(PrimitiveArray::<T>::new(values.into(), nulls))
    }
    let is_present = |mask: Vec<Mask>| {
        BooleanBuffer::collect_bool(mask.len(), |row| mask[row] == Mask::Present).into()
    };
    let nulls = mask.map(is_present);
    Ok(match values {
        TypedValues::Int32(values) => numbers::<types::Int32Type>(values, nulls),
        TypedValues::Int64(values) => numbers::<types::Int64Type>(values, nulls),
        TypedValues::Float32(values) => numbers::<types::Float32Type>(values, nulls),
        TypedValues::Float64(values) => numbers::<types::Float64Type>(values, nulls),
        TypedValues::Strings(strings) => {
            let (offsets, bytes) = end_to_end(&strings, budget)?;
            text(offsets, bytes, nulls)
        }
    })
}

pub(crate) fn nulls(data_type: &DataType, rows: usize, budget: &Budget) -> Result<ArrayRef> {
    budget.charge(8 * rows as u64)?;
    Ok(new_null_array(data_type, rows))
}

/// The same string in every row.
pub(crate) fn constant(value: &str, rows: usize, budget: &Budget) -> Result<ArrayRef> {
    let len = text_len(value.len() as u64 * rows as u64)?;
    budget.charge_len(len)?;
    let offsets = budget.collect((0..rows + 1).map(|row| (row * value.len()) as i32))?;
    Ok(text(offsets, value.as_bytes().repeat(rows), None))
}

fn text(offsets: Vec<i32>, bytes: Vec<u8>, nulls: Option<NullBuffer>) -> ArrayRef {
    let offsets = OffsetBuffer::new(offsets.into());
    Arc::new(StringArray::new(offsets, bytes.into(), nulls))
}

fn text_len(len: u64) -> Result<usize> {
    let too_long =
        |_| ErrorKind::Invalid("the strings of a column pass the 2 GiB that Arrow holds");
    Ok(i32::try_from(len).map_err(too_long)? as usize)
}

fn end_to_end(strings: &Strings, budget: &Budget) -> Result<(Vec<i32>, Vec<u8>)> {
    /// Names of atoms and residues are this short, and a copy of known length needs no call.
    const SHORT: usize = 8;
    let (table, indices) = (Vec::from_iter(strings.table()), strings.indices());
    let lens = indices.iter().map(|&it| table[it as usize].len() as u64);
    let len = text_len(lens.sum())?;
    let mut offsets: Vec<i32> = budget.filled(indices.len() + 1)?;
    let mut bytes: Vec<u8> = budget.filled(len + SHORT)?;
    let padded = |text: &&str| {
        let mut padded = [0; SHORT];
        (padded.get_mut(..text.len())?).copy_from_slice(text.as_bytes());
        Some((padded, text.len()))
    };
    let (rows, mut end) = (indices.iter().zip(&mut offsets[1..]), 0);
    if let Some(short) = table.iter().map(padded).collect::<Option<Vec<_>>>() {
        for (&index, offset) in rows {
            let (padded, len) = short[index as usize];
            bytes[end..end + SHORT].copy_from_slice(&padded);
            end += len;
            *offset = end as i32;
        }
    } else {
        for (&index, offset) in rows {
            let text = table[index as usize].as_bytes();
            bytes[end..end + text.len()].copy_from_slice(text);
            end += text.len();
            *offset = end as i32;
        }
    }
    bytes.truncate(len);
    Ok((offsets, bytes))
}

/// Joins small batches. An entry has one row of most categories, and each batch costs its reader
/// as much as hundreds of rows do.
#[derive(Default)]
pub(crate) struct Gatherer {
    small: Vec<RecordBatch>,
    ready: VecDeque<RecordBatch>,
}

impl Gatherer {
    const SMALL_ROWS: usize = 256;
    const SMALL_LEN: usize = 1 << 18;
    const MAX_JOINED: usize = 256;

    pub(crate) fn push(&mut self, batch: RecordBatch) {
        if batch.num_rows() >= Self::SMALL_ROWS || batch.get_array_memory_size() > Self::SMALL_LEN {
            self.flush();
            return self.ready.push_back(batch);
        }
        self.small.push(batch);
        if self.small.len() == Self::MAX_JOINED {
            self.flush();
        }
    }

    pub(crate) fn flush(&mut self) {
        if let [first, _, ..] = &self.small[..] {
            let joined = concat_batches(first.schema_ref(), &self.small);
            self.small = vec![joined.expect("they are small, and of one schema")];
        }
        self.ready.extend(self.small.drain(..));
    }

    pub(crate) fn pop(&mut self) -> Option<RecordBatch> {
        self.ready.pop_front()
    }

    pub(crate) fn finish(mut self) -> VecDeque<RecordBatch> {
        self.flush();
        self.ready
    }
}
