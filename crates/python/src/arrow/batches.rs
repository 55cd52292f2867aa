//! Arrays as batches.

use std::collections::VecDeque;

use arrow_array::{ArrayRef, RecordBatch, RecordBatchOptions};
use arrow_schema::{DataType, Field, Schema, SchemaRef};
use arrow_select::concat::concat_batches;

pub(crate) fn schema<'n>(columns: impl Iterator<Item = (&'n str, DataType)>) -> SchemaRef {
    let fields = columns.map(|(name, data_type)| Field::new(name, data_type, true));
    Schema::new(Vec::from_iter(fields)).into()
}

pub(crate) fn batch(schema: SchemaRef, columns: Vec<ArrayRef>, rows: usize) -> RecordBatch {
    let options = RecordBatchOptions::new().with_row_count(Some(rows));
    RecordBatch::try_new_with_options(schema, columns, &options).expect("they are of this schema")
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
