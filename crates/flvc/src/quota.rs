//! The limits of one file, as they are drawn down.

use std::sync::Arc;

use zlib::Budget;

use crate::error::Context;
use crate::{Error, ErrorKind, Limits, Result};

#[derive(Clone, Debug)]
pub(crate) struct Quota {
    pub(crate) budget: Arc<Budget>,
    max_voxels: u64,
    max_memory: u64,
    /// What the consumer keeps of each voxel, so that a declared count is refused at once.
    pub(crate) bytes_per_voxel: u64,
}

impl Quota {
    pub(crate) fn new(limits: &Limits, file_len: usize) -> Self {
        let budget = Budget::for_file(limits.max_memory, file_len as u64);
        Self {
            max_memory: budget.remaining(),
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
        } else if needed > self.max_memory {
            let limit = self.max_memory;
            Err(Error::new(
                context,
                ErrorKind::MemoryLimit { needed, limit },
            ))
        } else {
            Ok(())
        }
    }
}

/// The budget for data that the caller already holds: only the allocator can refuse.
pub(crate) fn unlimited() -> Budget {
    Budget::for_file(Some(u64::MAX), 0)
}

/// A vector of `len` default values, charged to `budget`.
pub(crate) fn zeroed<T: Clone + Default>(
    budget: &Budget,
    context: &'static str,
    len: usize,
) -> Result<Vec<T>> {
    let mut vec = budget.vec(len).context(context)?;
    vec.resize(len, T::default());
    Ok(vec)
}

/// Frees a vector that was charged to `budget`.
pub(crate) fn release<T>(budget: &Budget, vec: Vec<T>) {
    budget.refund((vec.capacity() * size_of::<T>()) as u64);
}
