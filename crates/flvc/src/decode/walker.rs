//! Walks the tree of an inflated stream that arrives in pieces.

use std::array::from_fn;

use super::input::Input;
use super::skip::Skip;
use crate::error::Context;
use crate::group::{COMPLETE, GroupCodec, SLACK, octants};
use crate::quota::Quota;
use crate::{Error, ErrorKind, Header, Region, Result, Volume};

pub(super) const CONTEXT: &str = "inflated FLVC stream";

/// For each set of octants, the corner of each in turn: x, y and z, 0 or 1.
static CORNERS: [[u8; 24]; 256] = {
    let mut table = [[0; 24]; 256];
    let mut entry = 0;
    while entry < 256 * 8 {
        let (octants, octant) = (entry / 8, entry % 8);
        if octants >> octant & 1 == 1 {
            let at = 3 * (octants % (1 << octant) as usize).count_ones() as usize;
            table[octants][at] = octant as u8 >> 2;
            table[octants][at + 1] = octant as u8 >> 1 & 1;
            table[octants][at + 2] = octant as u8 & 1;
        }
        entry += 1;
    }
    table
};

/// Siblings whose masks and values have been read, but not yet all of their children.
#[derive(Clone, Copy, Default)]
struct Frame {
    /// The lowest corner of the siblings' parent.
    origin: [i32; 3],
    /// The octants of the siblings that are still to be visited.
    pending: u8,
    /// The index of the next one among the siblings.
    next: usize,
    masks: [u8; 8],
}

/// Why the walk stopped.
#[derive(PartialEq)]
enum Pause {
    BatchFull,
    NeedsInput,
    TreeEnded,
}

pub(crate) struct Walker {
    pub(super) quota: Quota,
    codec: GroupCodec,
    offset: [i32; 3],
    depth: usize,
    /// The only voxels that are wanted, if not all are.
    pub(super) region: Option<Region>,
    input: Input,
    skip: Skip,
    /// The frame at index *l* holds nodes that span 2^*l* voxels.
    frames: Vec<Frame>,
    /// The records of each frame's nodes.
    values: Vec<Vec<u8>>,
    /// The innermost frame: `None` before the root is read, past `depth` after the last voxel.
    level: Option<usize>,
    batch: Volume,
    /// The voxels in `batch`, which is longer while it is being filled.
    filled: usize,
    /// The voxels of earlier batches.
    delivered: u64,
}

impl Walker {
    pub(crate) fn new(header: &Header, quota: Quota, region: Option<Region>) -> Result<Self> {
        let depth = if header.is_empty() { 0 } else { header.depth() } as usize;
        let frame_bytes = 8 * header.schema().stride() + SLACK;
        // The frames and one group in the batch: a header alone can ask for gigabytes of them.
        let declared = (depth as u64 + 2) * frame_bytes as u64;
        quota.budget.charge(declared).context(CONTEXT)?;
        quota.budget.refund(declared);
        let mut input = Input::default();
        input.complete = header.is_empty();
        Ok(Self {
            quota,
            codec: GroupCodec::new(header),
            offset: header.offset(),
            depth,
            region,
            input,
            skip: Skip::default(),
            frames: vec![Frame::default(); depth + 1],
            values: Vec::new(),
            level: header.is_empty().then_some(depth + 1),
            batch: Volume::empty(header.schema().clone()),
            filled: 0,
            delivered: 0,
        })
    }

    pub(super) fn feed(&mut self, bytes: &[u8]) -> Result<()> {
        self.input.feed(bytes, &self.quota.budget).context(CONTEXT)
    }

    pub(crate) fn feed_last(&mut self, bytes: &[u8]) -> Result<()> {
        self.input.complete = true;
        self.feed(bytes)
    }

    pub(super) fn has_all_input(&self) -> bool {
        self.input.complete
    }

    /// The next batch, or `None` at the end. `refill` is called to feed more of the stream.
    pub(super) fn next_batch(
        &mut self,
        mut refill: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<Option<&Volume>> {
        while !self.fill_batch()? {
            if self.input.complete {
                return Ok(None);
            }
            refill(self)?;
        }
        Ok(Some(&self.batch))
    }

    /// Visits every batch that the input so far makes.
    pub(super) fn drain(&mut self, visit: &mut impl FnMut(&Volume) -> Result<()>) -> Result<()> {
        while self.fill_batch()? {
            visit(&self.batch)?;
        }
        Ok(())
    }

    pub(crate) fn read_to_end(
        mut self,
        mut refill: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<Volume> {
        let mut volume = Volume::empty(self.batch.schema().clone());
        self.quota.bytes_per_voxel = Volume::bytes_per_voxel(volume.schema()) as u64;
        let budget = self.quota.budget.clone();
        while let Some(batch) = self.next_batch(&mut refill)? {
            volume.append(batch, &budget)?;
        }
        Ok(volume)
    }

    /// Whether a batch is ready. If not, more input is needed, or all has been read.
    fn fill_batch(&mut self) -> Result<bool> {
        while self.fill_and_crop_batch()? {
            if !self.batch.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn fill_and_crop_batch(&mut self) -> Result<bool> {
        let pause = self.walk();
        let here = self.input.offset();
        match pause.map_err(|error| error.at_byte(here))? {
            Pause::NeedsInput if self.input.complete => {
                Err(Error::new(CONTEXT, ErrorKind::Truncated).at_byte(here))
            }
            Pause::TreeEnded if self.input.available() > 0 => {
                self.input.expect_end().map(|()| false)
            }
            Pause::NeedsInput => Ok(false),
            Pause::TreeEnded if self.filled == 0 => Ok(false),
            Pause::TreeEnded | Pause::BatchFull => {
                self.close_batch().map_err(|error| error.at_byte(here))?;
                Ok(true)
            }
        }
    }

    /// Makes the batch long enough for the last group to be written whole.
    fn open_batch(&mut self) -> Result<usize> {
        let wanted = Volume::batch_len(self.batch.schema());
        let (positions, records) = (wanted + 8, (wanted + 8) * self.codec.stride() + SLACK);
        let missing = records - self.batch.records.len();
        let room = self.quota.budget.reserve(&mut self.batch.records, missing);
        room.context(CONTEXT)?;
        self.batch.positions.resize(positions, [0; 3]);
        self.batch.records.resize(records, 0);
        Ok(wanted)
    }

    fn close_batch(&mut self) -> Result<()> {
        let len = std::mem::take(&mut self.filled);
        self.batch.positions.truncate(len);
        self.batch.records.truncate(len * self.codec.stride());

        let last = (1 << self.depth) - 1;
        let may_wrap = self.offset.iter().any(|it| it.checked_add(last).is_none());
        let wrapped = |position: &[i32; 3]| (0..3).any(|axis| position[axis] < self.offset[axis]);
        if may_wrap && self.batch.positions.iter().any(wrapped) {
            let cause = "a voxel lies past the range of 32-bit coordinates";
            return Err(Error::invalid(cause).within(CONTEXT));
        }
        if let Some(region) = self.region {
            self.batch.crop(region);
        }
        self.delivered += self.batch.len() as u64;
        self.quota.admit(CONTEXT, self.delivered)
    }

    fn walk(&mut self) -> Result<Pause> {
        if self.level.is_none() {
            self.read_root()?;
        }
        let Some(mut level) = self.level else {
            return Ok(Pause::NeedsInput);
        };
        if !self.skip.resume(&mut self.input, self.codec.stride()) {
            return Ok(Pause::NeedsInput);
        } else if level > self.depth {
            return Ok(Pause::TreeEnded);
        }
        let wanted = self.open_batch()?;
        let pause = loop {
            if level > self.depth {
                break Ok(Pause::TreeEnded);
            } else if self.frames[level].pending == 0 {
                level += 1;
            } else if level == 1 {
                if let Some(pause) = self.read_voxels(wanted) {
                    break Ok(pause);
                }
            } else if self.wanted_cells(level) == 0 {
                let frame = &mut self.frames[level];
                self.skip.start(level, frame.masks[frame.next]);
                frame.advance(level);
                if !self.skip.resume(&mut self.input, self.codec.stride()) {
                    break Ok(Pause::NeedsInput);
                }
            } else {
                match self.read_branches(level) {
                    Ok(true) => level -= 1,
                    stopped => break stopped.map(|_| Pause::NeedsInput),
                }
            }
        };
        self.level = Some(level);
        pause
    }

    fn read_root(&mut self) -> Result<()> {
        let stride = self.codec.stride();
        let Some(bytes) = self.input.take(1 + stride) else {
            return Ok(());
        };
        let (mask, record) = (bytes[0], &bytes[1..=stride]);
        if self.depth == 0 {
            // The root is itself the only voxel.
            self.batch.positions.push(self.offset);
            self.batch.records.extend_from_slice(record);
            (self.filled, self.level) = (1, Some(1));
            return Ok(());
        }
        let frame = |_| {
            self.quota
                .budget
                .filled(8 * stride + SLACK)
                .context(CONTEXT)
        };
        self.values = (0..=self.depth).map(frame).collect::<Result<_>>()?;
        self.values[self.depth][..stride].copy_from_slice(record);
        self.frames[self.depth] = Frame {
            origin: self.offset,
            pending: 1,
            next: 0,
            masks: [mask; 8],
        };
        self.level = Some(self.depth);
        Ok(())
    }

    /// How many cells of the next node at `level` lie in the region.
    #[inline]
    fn wanted_cells(&self, level: usize) -> u64 {
        let Some(region) = self.region else {
            return 1 << (3 * level);
        };
        let corner = self.frames[level].corner(level);
        let overlap = |axis: usize| {
            let end = (i64::from(corner[axis]) + (1 << level)).min(i64::from(region.max[axis]) + 1);
            (end - i64::from(corner[axis].max(region.min[axis]))).max(0) as u64
        };
        (0..3).map(overlap).product()
    }

    /// Reads the children of the next node at `level` into the frame below, if they have arrived.
    #[inline]
    fn read_branches(&mut self, level: usize) -> Result<bool> {
        let mask = self.frames[level].masks[self.frames[level].next];
        let count = octants(mask).count_ones() as usize;
        let mask_bytes = if mask == COMPLETE { 0 } else { count };
        if mask == COMPLETE {
            // One byte declares all of these voxels. A batch that is yet to be cropped may not count.
            let filled = self.region.map_or(self.filled as u64, |_| 0);
            let total = self.delivered + filled + self.wanted_cells(level);
            self.quota.admit(CONTEXT, total)?;
        }
        let (stride, frame) = (self.codec.stride(), &mut self.frames[level]);
        let Some(bytes) = self.input.take(mask_bytes + count * stride) else {
            return Ok(false);
        };
        let (below, above) = self.values.split_at_mut(level);
        let parent = &above[0][frame.next * stride..];
        self.codec
            .decode(&bytes[mask_bytes..], count, parent, &mut below[level - 1]);
        self.frames[level - 1] = Frame {
            origin: frame.advance(level),
            pending: octants(mask),
            next: 0,
            masks: match mask {
                COMPLETE => [COMPLETE; 8],
                _ => bytemuck::pod_read_unaligned(&bytes[..8]),
            },
        };
        Ok(true)
    }

    /// Reads the voxels of the lowest frame's nodes into the batch, unless it must pause first.
    #[inline]
    fn read_voxels(&mut self, wanted: usize) -> Option<Pause> {
        let (stride, frame) = (self.codec.stride(), &mut self.frames[1]);
        while frame.pending != 0 {
            if self.filled >= wanted {
                return Some(Pause::BatchFull);
            }
            let octants = octants(frame.masks[frame.next]);
            let count = octants.count_ones() as usize;
            let Some(bytes) = self.input.take(count * stride) else {
                return Some(Pause::NeedsInput);
            };
            let records = &mut self.batch.records[self.filled * stride..];
            self.codec.decode(
                bytes,
                count,
                &self.values[1][frame.next * stride..],
                records,
            );

            // All eight are written, and the absent ones overwritten by the next group.
            let (origin, corners) = (frame.advance(1), &CORNERS[usize::from(octants)]);
            let positions: [i32; 24] =
                from_fn(|at| origin[at % 3].wrapping_add(corners[at].into()));
            self.batch.positions[self.filled..][..8]
                .as_flattened_mut()
                .copy_from_slice(&positions);
            self.filled += count;
        }
        None
    }
}

impl Frame {
    /// The lowest corner of the next sibling, which spans 2^`level` voxels.
    #[inline]
    fn corner(&self, level: usize) -> [i32; 3] {
        let octant = self.pending.trailing_zeros() as i32;
        from_fn(|axis| self.origin[axis].wrapping_add((octant >> (2 - axis) & 1) << level))
    }

    /// Passes the next sibling, and returns its corner.
    #[inline]
    fn advance(&mut self, level: usize) -> [i32; 3] {
        let corner = self.corner(level);
        self.pending &= self.pending - 1;
        self.next += 1;
        corner
    }
}
