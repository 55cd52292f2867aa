//! The voxel limit of one file, beside its memory budget.

use std::sync::Arc;

use deltapack_core::Budget;

use crate::{Error, ErrorKind, Limits, Result};

#[derive(Clone, Debug)]
pub(crate) struct Quota {
    pub(crate) budget: Arc<Budget>,
    max_voxels: u64,
    /// What the consumer keeps of each voxel, so that a declared count is refused at once.
    pub(crate) bytes_per_voxel: u64,
}

impl Quota {
    pub(crate) fn new(limits: &Limits, file_len: usize) -> Self {
        let budget = Budget::for_file(limits.max_memory, file_len as u64);
        Self {
            budget: Arc::new(budget),
            max_voxels: limits.max_voxels,
            bytes_per_voxel: 0,
        }
    }

    /// Checks that a file may hold `total` voxels.
    pub(crate) fn admit(&self, context: &'static str, total: u64) -> Result<()> {
        let needed = total.saturating_mul(self.bytes_per_voxel);
        if total > self.max_voxels {
            let limit = self.max_voxels;
            Err(Error::new(context, ErrorKind::VoxelLimit { limit }))
        } else if needed > self.budget.limit() {
            let limit = self.budget.limit();
            Err(Error::new(
                context,
                ErrorKind::MemoryLimit { needed, limit },
            ))
        } else {
            Ok(())
        }
    }
}
