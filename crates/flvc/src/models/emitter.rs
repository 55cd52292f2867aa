//! Gathers the voxels that a parser finds into batches.

use super::findings::Findings;
use crate::quota::Quota;
use crate::sink::{Lazy, Sink};
use crate::{Color, ReadOptions, Result, Schema, Volume};

pub(super) struct Emitter<'a> {
    pub(super) quota: &'a Quota,
    pub(super) options: &'a ReadOptions,
    pub(super) findings: &'a mut Findings,
    sink: &'a mut dyn Sink,
    batch: Volume,
    batch_len: usize,
}

impl<'a> Emitter<'a> {
    pub(super) fn new(
        schema: Schema,
        quota: &'a Quota,
        options: &'a ReadOptions,
        findings: &'a mut Findings,
        sink: &'a mut dyn Sink,
    ) -> Self {
        Self {
            quota,
            options,
            findings,
            sink,
            batch_len: Volume::batch_len(&schema),
            batch: Volume::empty(schema),
        }
    }

    /// Adds a voxel of [`Schema::color`], which the parser has had the quota admit.
    #[inline]
    pub(super) fn push(&mut self, position: [i32; 3], color: Color) -> Result<()> {
        self.batch.positions.push(position);
        self.batch.records.extend_from_slice(&color.argb());
        if self.batch.len() < self.batch_len {
            return Ok(());
        }
        self.flush()
    }

    /// Like [`push`](Self::push) for each of `items`, in a schema whose records have `N` bytes.
    pub(super) fn extend<T: Sync, const N: usize>(
        &mut self,
        items: &[T],
        position: impl Fn(&T) -> [i32; 3] + Sync,
        record: impl Fn(&T) -> [u8; N] + Sync,
    ) -> Result<()> {
        self.flush()?;
        self.sink.push_lazy(&Lazy {
            schema: self.batch.schema(),
            len: items.len(),
            fill: &|range, batch| {
                let items = &items[range];
                batch.positions.clear();
                batch.positions.extend(items.iter().map(&position));
                batch.records.resize(N * items.len(), 0);
                let slots = batch.records.as_chunks_mut().0.iter_mut();
                slots
                    .zip(items)
                    .for_each(|(slot, item)| *slot = record(item));
            },
        })
    }

    pub(super) fn flush(&mut self) -> Result<()> {
        if !self.batch.is_empty() {
            self.sink.push(&self.batch)?;
        }
        self.batch.positions.clear();
        self.batch.records.clear();
        Ok(())
    }
}
