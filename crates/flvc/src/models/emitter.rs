//! Gathers the voxels that a parser finds into batches.

use super::Warning;
use crate::quota::Quota;
use crate::{Color, Result, Schema, Volume};

pub(super) struct Emitter<'a> {
    pub(super) quota: &'a Quota,
    visit: &'a mut dyn FnMut(&Volume) -> Result<()>,
    batch: Volume,
    batch_len: usize,
    warnings: &'a mut Vec<Warning>,
}

impl<'a> Emitter<'a> {
    pub(super) fn new(
        quota: &'a Quota,
        visit: &'a mut dyn FnMut(&Volume) -> Result<()>,
        warnings: &'a mut Vec<Warning>,
    ) -> Self {
        let schema = Schema::color();
        Self {
            quota,
            visit,
            batch_len: Volume::batch_len(&schema),
            batch: Volume::empty(schema),
            warnings,
        }
    }

    /// Adds a voxel, which the parser has had the quota admit.
    #[inline]
    pub(super) fn push(&mut self, position: [i32; 3], color: Color) -> Result<()> {
        self.batch.positions.push(position);
        self.batch.records.extend_from_slice(&color.argb());
        if self.batch.len() < self.batch_len {
            return Ok(());
        }
        self.flush()
    }

    pub(super) fn flush(&mut self) -> Result<()> {
        if !self.batch.is_empty() {
            (self.visit)(&self.batch)?;
        }
        self.batch.positions.clear();
        self.batch.records.clear();
        Ok(())
    }

    pub(super) fn warn(&mut self, warning: Warning) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Notes the bytes that follow the model, if there are any.
    pub(super) fn ignore(&mut self, rest: &[u8]) {
        if !rest.is_empty() {
            self.warn(Warning::TrailingBytes(rest.len() as u64));
        }
    }
}
