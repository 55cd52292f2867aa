//! From the stream into a dense grid, with no list of positions.

use std::array::from_fn;
use std::hint::select_unpredictable;
use std::io::Read;

use super::input::Input;
use super::skip::Skip;
use super::stream::Stream;
use super::walker::CONTEXT;
use crate::error::Context;
use crate::grid::{Cell, is_zero, known_or, outside};
use crate::group::{COMPLETE, GroupCodec, SLACK, complete_len, octants};
use crate::quota::Quota;
use crate::{Error, ErrorKind, Grid, Header, Result};

/// A complete subtree of up to this many bytes is looked at whole, to see if it has only one value.
const MAX_FILL_BYTES: u64 = 512 << 10;

/// Decodes a tree that is neither empty nor a single voxel into `grid`. Voxels outside it are
/// stepped over if it `is_a_part`, and are otherwise an error.
pub(super) fn fill<R: Read>(
    grid: &mut Grid,
    is_a_part: bool,
    header: &Header,
    stream: Stream<R>,
    quota: &Quota,
) -> Result<()> {
    let (window, cell, stride) = (grid.window, grid.cell, header.schema().stride());
    let [_, y, z] = window.size.map(|side| side as usize);
    let steps = [y.wrapping_mul(z), z, 1].map(|cells| cells.wrapping_mul(cell.len()));
    let frame_len = 8 * stride + SLACK;
    let frames = (header.depth() as usize + 1).saturating_mul(frame_len);
    let mut frames = quota.budget.filled(frames).context(CONTEXT)?;
    let mut filler = Filler {
        feed: Feed {
            stream,
            input: Input::default(),
            quota,
        },
        skip: Skip::default(),
        codec: GroupCodec::new(header),
        cells: grid.cells_mut(),
        cell,
        empty: quota.budget.filled(cell.len()).context(CONTEXT)?,
        size: window.size.map(i64::from),
        steps,
        is_a_part,
        voxels: 0,
        zero_voxels: 0,
    };
    let (root, below) = frames.split_at_mut(frame_len);
    root[..1 + stride].copy_from_slice(&filler.feed.take(1 + stride)?[..1 + stride]);
    let corner = from_fn(|axis| i64::from(header.offset()[axis]) - i64::from(window.start[axis]));
    filler.node(corner, header.depth(), root[0], &root[1..], below)?;
    quota.admit(CONTEXT, filler.voxels)?;
    filler.feed.finish()?;
    grid.zero_voxels = filler.zero_voxels;
    Ok(())
}

/// The inflated stream, which is fetched as it is needed.
struct Feed<'a, R> {
    stream: Stream<R>,
    input: Input,
    quota: &'a Quota,
}

impl<R: Read> Feed<'_, R> {
    /// The next `len` bytes, followed by slack. They are yet to be taken.
    #[inline]
    fn peek(&mut self, len: usize) -> Result<&[u8]> {
        while self.input.available() < len {
            self.fetch()?;
        }
        Ok(self.input.peek())
    }

    #[inline]
    fn take(&mut self, len: usize) -> Result<&[u8]> {
        self.peek(len)?;
        Ok(self.input.take(len).unwrap_or_default())
    }

    #[cold]
    fn fetch(&mut self) -> Result<()> {
        if self.input.complete {
            return Err(Error::new(CONTEXT, ErrorKind::Truncated).at_byte(self.input.offset()));
        }
        self.stream.inflate()?;
        let (chunk, is_last) = self.stream.chunk();
        self.input.complete = is_last;
        self.input.feed(chunk, &self.quota.budget).context(CONTEXT)
    }

    fn finish(&mut self) -> Result<()> {
        while self.input.available() == 0 && !self.input.complete {
            self.fetch()?;
        }
        self.input.expect_end()
    }
}

struct Filler<'a, R> {
    feed: Feed<'a, R>,
    skip: Skip,
    codec: GroupCodec,
    cells: &'a mut [u8],
    cell: Cell,
    /// An empty cell.
    empty: Vec<u8>,
    size: [i64; 3],
    /// The bytes from one cell to the next, along each axis.
    steps: [usize; 3],
    is_a_part: bool,
    voxels: u64,
    zero_voxels: u64,
}

impl<R: Read> Filler<'_, R> {
    /// Reads all that lies below a node. Its `corner` is counted from the grid's first cell.
    fn node(
        &mut self,
        corner: [i64; 3],
        height: u32,
        mask: u8,
        record: &[u8],
        frames: &mut [u8],
    ) -> Result<()> {
        let (side, stride) = (1 << height, self.codec.stride());
        let is_inside =
            (0..3).all(|axis| corner[axis] >= 0 && corner[axis] + side <= self.size[axis]);
        if is_inside && height == 1 {
            let at = self.offset(corner);
            return match self.cell.len() {
                1 => self.voxels::<1>(at, mask, record, frames),
                2 => self.voxels::<2>(at, mask, record, frames),
                4 => self.voxels::<4>(at, mask, record, frames),
                8 => self.voxels::<8>(at, mask, record, frames),
                _ => self.voxels::<0>(at, mask, record, frames),
            };
        } else if (0..3)
            .any(|axis| (corner[axis] + side).min(self.size[axis]) <= corner[axis].max(0))
        {
            return self.step_over(height, mask);
        } else if mask == COMPLETE && (is_inside || self.is_a_part || height == 0) {
            let len = complete_len(height, stride);
            if len <= MAX_FILL_BYTES
                && is_zero_before_slack(self.feed.peek(len as usize)?, len as usize)
            {
                self.feed.take(len as usize)?;
                return self.fill(corner, side, record);
            }
        }
        let (children, below) = frames.split_at_mut(8 * stride + SLACK);
        let (mut pending, mut masks) = (octants(mask), [COMPLETE; 8]);
        let count = pending.count_ones() as usize;
        let mask_bytes = if mask == COMPLETE || height == 1 {
            0
        } else {
            count
        };
        let bytes = self.feed.take(mask_bytes + count * stride)?;
        if mask_bytes > 0 {
            masks.copy_from_slice(&bytes[..8]);
        }
        self.codec
            .decode(&bytes[mask_bytes..], count, record, children);
        for (index, &mask) in masks[..count].iter().enumerate() {
            let octant = i64::from(pending.trailing_zeros());
            pending &= pending - 1;
            let corner = from_fn(|axis| corner[axis] + (octant >> (2 - axis) & 1) * (side / 2));
            self.node(corner, height - 1, mask, &children[index * stride..], below)?;
        }
        Ok(())
    }

    /// Reads one group of voxels into the cells from `start` on.
    fn voxels<const LEN: usize>(
        &mut self,
        start: usize,
        mask: u8,
        parent: &[u8],
        children: &mut [u8],
    ) -> Result<()> {
        let (octants, stride) = (octants(mask), self.codec.stride());
        let (len, count) = (
            known_or::<LEN>(self.cell.len()),
            octants.count_ones() as usize,
        );
        let deltas = self.feed.take(count * stride)?;
        let (records, record_step) = if is_zero_before_slack(deltas, count * stride) {
            (self.cell.or_true(parent), 0)
        } else {
            self.codec.decode(deltas, count, parent, children);
            (&*children, len)
        };
        let ([x, y, _], empty, mut next) = (self.steps, &self.empty[..len], 0);
        for octant in 0..8 {
            // An absent voxel is written as an empty cell, with no branch on the data.
            let is_there = octants >> octant & 1 == 1;
            let record = select_unpredictable(is_there, &records[next..][..len], empty);
            let at = start + (octant >> 2) * x + (octant >> 1 & 1) * y + (octant & 1) * len;
            self.cell.store(record, &mut self.cells[at..][..len]);
            self.zero_voxels += u64::from(is_there & is_zero(record));
            next += usize::from(is_there) * record_step;
        }
        self.voxels += count as u64;
        Ok(())
    }

    /// Gives one value to the cells of a cube that lie in the grid. There is at least one.
    fn fill(&mut self, corner: [i64; 3], side: i64, record: &[u8]) -> Result<()> {
        let start = corner.map(|it| it.max(0));
        let [x, y, z] =
            from_fn(|axis| ((corner[axis] + side).min(self.size[axis]) - start[axis]) as usize);
        self.voxels += (x * y * z) as u64;
        self.feed.quota.admit(CONTEXT, self.voxels)?;
        let (first, len) = (self.offset(start), self.cell.len());
        let row = &mut self.cells[first..][..z * len];
        self.cell.store(self.cell.or_true(record), &mut row[..len]);
        if is_zero(&row[..len]) {
            self.zero_voxels += (x * y * z) as u64;
            return Ok(());
        }
        let mut filled = len;
        while filled < row.len() {
            row.copy_within(..filled.min(row.len() - filled), filled);
            filled *= 2;
        }
        let row_len = z * len;
        match row_len {
            4 => self.repeat_row::<4>(first, row_len, [x, y]),
            8 => self.repeat_row::<8>(first, row_len, [x, y]),
            16 => self.repeat_row::<16>(first, row_len, [x, y]),
            32 => self.repeat_row::<32>(first, row_len, [x, y]),
            _ => self.repeat_row::<0>(first, row_len, [x, y]),
        }
        Ok(())
    }

    fn repeat_row<const LEN: usize>(&mut self, first: usize, len: usize, [x, y]: [usize; 2]) {
        for plane in (0..x).map(|at| first + at * self.steps[0]) {
            for row in (0..y).map(|at| plane + at * self.steps[1]) {
                self.cells
                    .copy_within(first..first + known_or::<LEN>(len), row);
            }
        }
    }

    fn step_over(&mut self, height: u32, mask: u8) -> Result<()> {
        if !self.is_a_part {
            return Err(outside());
        } else if height > 0 {
            self.skip.start(height as usize, mask);
        }
        while !self.skip.resume(&mut self.feed.input, self.codec.stride()) {
            self.feed.fetch()?;
        }
        Ok(())
    }

    #[inline]
    fn offset(&self, cell: [i64; 3]) -> usize {
        (0..3)
            .map(|axis| cell[axis] as usize * self.steps[axis])
            .sum()
    }
}

/// Whether the first `len` bytes are zero. Whole words are read, so that a short run takes no loop.
#[inline]
fn is_zero_before_slack(bytes: &[u8], len: usize) -> bool {
    let (whole, rest) = bytes.split_at(len / 16 * 16);
    let last = u128::from_le_bytes(bytemuck::pod_read_unaligned(&rest[..16]));
    last.trailing_zeros() as usize >= 8 * (len % 16) && is_zero(whole)
}
