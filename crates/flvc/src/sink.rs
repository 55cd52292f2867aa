//! Where a reader's voxels go.

use std::ops::Range;

use crate::{Result, Schema, Volume};

pub(crate) trait Sink: Send {
    fn push(&mut self, batch: &Volume) -> Result<()>;

    /// Takes voxels that are yet to be made, so that a sink can share that work among threads.
    fn push_lazy(&mut self, voxels: &Lazy) -> Result<()> {
        voxels.for_each_batch(0..voxels.len, |batch| self.push(batch))
    }
}

impl<F: FnMut(&Volume) -> Result<()> + Send> Sink for F {
    fn push(&mut self, batch: &Volume) -> Result<()> {
        self(batch)
    }
}

/// A list of voxels of which any part can be made on demand.
pub(crate) struct Lazy<'a> {
    pub(crate) schema: &'a Schema,
    pub(crate) len: usize,
    /// Gives a volume the voxels of a range, in place of those that it has.
    pub(crate) fill: &'a (dyn Fn(Range<usize>, &mut Volume) + Sync),
}

impl Lazy<'_> {
    pub(crate) fn for_each_batch(
        &self,
        range: Range<usize>,
        mut visit: impl FnMut(&Volume) -> Result<()>,
    ) -> Result<()> {
        let (mut batch, len) = (
            Volume::empty(self.schema.clone()),
            Volume::batch_len(self.schema),
        );
        range.clone().step_by(len).try_for_each(|start| {
            (self.fill)(start..range.end.min(start + len), &mut batch);
            visit(&batch)
        })
    }
}
