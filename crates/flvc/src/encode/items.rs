//! The voxels of an encoder, as keys and values in blocks.

use std::ops::Range;

use bitstream::morton;
use deltapack_core::Budget;

use super::context::CONTEXT;
use crate::error::Context;
use crate::group::SLACK;
use crate::{Error, ErrorKind, Result, Volume};

/// Blocks never move as the model grows, and each is put in order by itself, in cache. One just
/// fits a huge page of 2 MiB.
pub(super) const BLOCK_LEN: usize = 170 << 10;

/// The longest record that an item holds itself.
const INLINE: usize = size_of::<Value>();

/// A voxel's record if it is short, else the index of its record.
pub(super) type Value = [u8; 4];

#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
pub(super) struct Item {
    /// The low 21 bits of each coordinate, until [`place`](Self::place) makes it a Morton code.
    pub(super) key: u64,
    pub(super) value: Value,
}

impl Item {
    fn new(position: &[i32; 3], value: Value) -> Self {
        let [x, y, z] = position.map(|it| u64::from(it.cast_unsigned() % (1 << morton::BITS)));
        let key = (x << morton::BITS | y) << morton::BITS | z;
        Self { key, value }
    }

    /// Turns the key into the path from the root of a tree at `offset`. No voxel is 2^21 from the
    /// offset, so the low bits of the difference are all of it.
    #[inline]
    pub(super) fn place(&mut self, offset: [i32; 3]) {
        let key = self.key;
        self.key = morton::encode(std::array::from_fn(|axis| {
            let coordinate = (key >> ((2 - axis as u32) * morton::BITS)) as u32;
            coordinate.wrapping_sub(offset[axis].cast_unsigned())
        }));
    }
}

/// The records that are too long for their items.
pub(super) struct Records {
    stride: usize,
    pub(super) bytes: Vec<u8>,
}

impl Records {
    /// The first `count` records of `values`, end to end. Both are followed by slack.
    pub(super) fn resolve(
        &self,
        values: Vec<Value>,
        count: usize,
        budget: &Budget,
    ) -> Result<Vec<u8>> {
        let stride = self.stride;
        if stride == INLINE {
            return Ok(values.into_flattened());
        }
        let len = count.saturating_mul(stride).saturating_add(SLACK);
        let mut records = budget.filled(len).context(CONTEXT)?;
        for (index, value) in values[..count].iter().enumerate() {
            let out = &mut records[index * stride..];
            if stride < INLINE {
                out[..INLINE].copy_from_slice(value);
            } else {
                let start = u32::from_le_bytes(*value) as usize * stride;
                out[..stride].copy_from_slice(&self.bytes[start..][..stride]);
            }
        }
        budget.release(values);
        Ok(records)
    }
}

/// Voxels in the order in which they came.
pub(super) struct Items {
    pub(super) blocks: Vec<Vec<Item>>,
    pub(super) records: Records,
}

impl Items {
    pub(super) fn new(stride: usize) -> Self {
        let bytes = Vec::new();
        Self {
            blocks: Vec::new(),
            records: Records { stride, bytes },
        }
    }

    pub(super) fn len(&self) -> usize {
        self.blocks.iter().map(Vec::len).sum()
    }

    #[cfg(feature = "models")]
    pub(super) fn bytes_per_voxel(&self) -> usize {
        size_of::<Item>()
            + if self.hold_their_records() {
                0
            } else {
                self.records.stride
            }
    }

    #[cfg(feature = "models")]
    pub(super) fn hold_their_records(&self) -> bool {
        self.records.stride <= INLINE
    }

    pub(super) fn duplicate(&self, budget: &Budget) -> Result<Self> {
        fn copy<T: Copy>(values: &[T], budget: &Budget) -> Result<Vec<T>> {
            let mut copy = budget.vec(values.len()).context(CONTEXT)?;
            copy.extend_from_slice(values);
            Ok(copy)
        }
        let mut items = Self::new(self.records.stride);
        items.records.bytes = copy(&self.records.bytes, budget)?;
        for block in &self.blocks {
            items.blocks.push(copy(block, budget)?);
        }
        Ok(items)
    }

    pub(super) fn extend(&mut self, voxels: &Volume, budget: &Budget) -> Result<()> {
        let (stride, positions) = (self.records.stride, voxels.positions());
        if stride == INLINE {
            let records = voxels.records.as_chunks().0;
            return self.append(positions, budget, |range| records[range].iter().copied());
        }
        if stride < INLINE {
            let push = |value: u32, &byte| value << 8 | u32::from(byte);
            let value = |at| voxels.record(at).iter().rev().fold(0, push).to_le_bytes();
            return self.append(positions, budget, |range| range.map(value));
        }
        let first = self.records.bytes.len() / stride;
        if u32::try_from(first + voxels.len()).is_err() {
            let limit = u32::MAX.into();
            return Err(Error::new(CONTEXT, ErrorKind::VoxelLimit { limit }));
        }
        let room = budget.reserve(&mut self.records.bytes, voxels.records.len());
        room.context(CONTEXT)?;
        self.records.bytes.extend_from_slice(&voxels.records);
        let index = |at| ((first + at) as u32).to_le_bytes();
        self.append(positions, budget, |range| range.map(index))
    }

    /// `values` gives those of a range of `positions`.
    fn append<I: Iterator<Item = Value>>(
        &mut self,
        positions: &[[i32; 3]],
        budget: &Budget,
        values: impl Fn(Range<usize>) -> I,
    ) -> Result<()> {
        let mut start = 0;
        while start < positions.len() {
            match self.blocks.last_mut() {
                Some(block) if block.len() < BLOCK_LEN => {
                    let end = positions.len().min(start + BLOCK_LEN - block.len());
                    budget.reserve(block, end - start).context(CONTEXT)?;
                    let voxels = positions[start..end].iter().zip(values(start..end));
                    block.extend(voxels.map(|(position, value)| Item::new(position, value)));
                    start = end;
                }
                Some(_) => self.blocks.push(budget.vec(BLOCK_LEN).context(CONTEXT)?),
                // The first block grows as needed, so a small model takes little.
                None => self.blocks.push(Vec::new()),
            }
        }
        Ok(())
    }
}
