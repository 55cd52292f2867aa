//! The voxels of an encoder, as keys and values in blocks.

use bitstream::morton;
use deltapack_core::Budget;

use super::context::CONTEXT;
use crate::error::Context;
use crate::{Error, ErrorKind, Result, Volume};

/// Blocks never move as the model grows, and each is sorted by itself, in cache.
const BLOCK_LEN: usize = 1 << 17;

/// The longest record that an item holds itself.
const INLINE: usize = size_of::<u32>();

#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
pub(super) struct Item {
    /// The low 21 bits of each coordinate, until [`place`](Self::place) makes it a Morton code.
    pub(super) key: u64,
    /// The record if it is short, else its index.
    value: u32,
}

impl Item {
    fn new(position: &[i32; 3], value: u32) -> Self {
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
    /// Writes the item's record at the start of `out`, which has slack after it.
    #[inline]
    pub(super) fn copy(&self, item: Item, out: &mut [u8]) {
        if self.stride <= INLINE {
            out[..INLINE].copy_from_slice(&item.value.to_le_bytes());
        } else {
            let record = &self.bytes[item.value as usize * self.stride..][..self.stride];
            out[..self.stride].copy_from_slice(record);
        }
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
        let stride = self.records.stride;
        size_of::<Item>() + if stride > INLINE { stride } else { 0 }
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
        let (stride, positions) = (self.records.stride, voxels.positions().iter());
        if stride == INLINE {
            let records = voxels.records.as_chunks().0.iter();
            let item =
                |(position, record): (_, &_)| Item::new(position, u32::from_le_bytes(*record));
            return self.append(positions.zip(records).map(item), budget);
        }
        if stride < INLINE {
            let value = |value: u32, &byte| value << 8 | u32::from(byte);
            let values = (0..voxels.len()).map(|at| voxels.record(at).iter().rev().fold(0, value));
            return self.append(
                positions.zip(values).map(|(at, it)| Item::new(at, it)),
                budget,
            );
        }
        let first = self.records.bytes.len() / stride;
        let Ok(end) = u32::try_from(first + voxels.len()) else {
            let limit = u32::MAX.into();
            return Err(Error::new(CONTEXT, ErrorKind::VoxelLimit { limit }));
        };
        let room = budget.reserve(&mut self.records.bytes, voxels.records.len());
        room.context(CONTEXT)?;
        self.records.bytes.extend_from_slice(&voxels.records);
        let indices = positions.zip(first as u32..end);
        self.append(indices.map(|(at, index)| Item::new(at, index)), budget)
    }

    fn append(
        &mut self,
        mut items: impl ExactSizeIterator<Item = Item>,
        budget: &Budget,
    ) -> Result<()> {
        while items.len() > 0 {
            match self.blocks.last_mut() {
                Some(block) if block.len() < BLOCK_LEN => {
                    let count = items.len().min(BLOCK_LEN - block.len());
                    budget.reserve(block, count).context(CONTEXT)?;
                    block.extend(items.by_ref().take(count));
                }
                Some(_) => self.blocks.push(budget.vec(BLOCK_LEN).context(CONTEXT)?),
                // The first block grows as needed, so a small model takes little.
                None => self.blocks.push(Vec::new()),
            }
        }
        Ok(())
    }
}
