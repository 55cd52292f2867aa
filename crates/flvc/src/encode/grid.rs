//! From a dense grid to the stream, with no list of positions.
//!
//! A node's group stands before its subtrees but depends on them. So each brick is written
//! backwards, the last subtree first, and turned round at the end.

use std::array::from_fn;
use std::borrow::Cow;

use deltapack_core::{Budget, parallel};

use super::context::CONTEXT;
use super::level::Reducer;
use super::subtree::{Piece, Subtree};
use crate::error::Context;
use crate::grid::{Block, Cell, is_zero, known_or};
use crate::group::{COMPLETE, GroupCodec, SLACK, complete_len};
use crate::{Bounds, GridView, Header, Result};

/// A brick has about this many bytes at most, so that it stays in cache.
const BRICK_BYTES: usize = 256 << 10;

/// All that a brick of one value leaves in the stream. Such bricks share it.
static ZEROS: [u8; 32 << 10] = [0; 32 << 10];

/// The stream, in pieces. There are none if the grid is empty.
pub(super) fn build(header: &Header, grid: &GridView, budget: &Budget) -> Result<Vec<Piece>> {
    let builder = Builder {
        grid,
        brick_height: ((BRICK_BYTES / grid.cell.len()).max(8).ilog2() / 3).min(header.depth()),
        reducer: Reducer {
            codec: GroupCodec::new(header),
            bounds: Bounds::Tight,
            budget,
        },
    };
    let tree = builder.subtree([0; 3], header.depth(), 0)?;
    Ok(tree.map_or_else(Vec::new, |tree| tree.into_stream(header.schema().stride())))
}

struct Builder<'a> {
    grid: &'a GridView<'a>,
    brick_height: u32,
    reducer: Reducer<'a>,
}

/// The corner of a child of the node at `corner`, which spans 2^`height` cells.
#[inline]
fn child(corner: [u32; 3], height: u32, octant: usize) -> [u32; 3] {
    from_fn(|axis| corner[axis] + ((octant as u32 >> (2 - axis) & 1) << (height - 1)))
}

impl Builder<'_> {
    /// The subtree at `corner`, which is this `octant` of its parent, unless it is empty.
    fn subtree(&self, corner: [u32; 3], height: u32, octant: usize) -> Result<Option<Subtree>> {
        if (0..3).any(|axis| corner[axis] >= self.grid.form.size[axis]) {
            return Ok(None);
        }
        let mut subtree = if height == self.brick_height {
            self.brick(corner)?
        } else {
            let below = |octant| self.subtree(child(corner, height, octant), height - 1, octant);
            let children = parallel::map((0..8).collect(), below).into_iter();
            let children = children
                .filter_map(Result::transpose)
                .collect::<Result<Vec<_>>>()?;
            (!children.is_empty())
                .then(|| Subtree::join(children, &self.reducer))
                .transpose()?
        };
        if let Some(subtree) = &mut subtree {
            subtree.root.keys[0] = octant as u64;
        }
        Ok(subtree)
    }

    fn brick(&self, corner: [u32; 3]) -> Result<Option<Subtree>> {
        let (budget, height, cell) = (self.reducer.budget, self.brick_height, self.grid.cell);
        let mut copy = Vec::new();
        let block = self
            .grid
            .block(corner, [1 << height; 3], &mut copy, budget)?;
        let frame_len = 8 * cell.len() + SLACK;
        let mut frames = budget
            .filled(height as usize * frame_len)
            .context(CONTEXT)?;
        let mut brick = Brick {
            octants: from_fn(|octant| {
                block
                    .offset(child([0; 3], 1, octant))
                    .wrapping_sub(block.offset([0; 3]))
            }),
            block,
            cell,
            codec: &self.reducer.codec,
            group: budget.filled(8 + frame_len).context(CONTEXT)?,
            backwards: Vec::new(),
            zeros: 0,
        };
        let mut root = self.reducer.nodes(1)?;
        let mask = brick.node([0; 3], height, &mut root.records, &mut frames);
        let Brick {
            group,
            mut backwards,
            zeros,
            ..
        } = brick;
        [copy, frames, group]
            .into_iter()
            .for_each(|it| budget.release(it));
        let Some(mask) = mask else {
            self.reducer.release(root);
            return Ok(None);
        };
        root.masks[0] = mask;
        budget.charge_len(backwards.len()).context(CONTEXT)?;
        backwards.reverse();
        backwards.shrink_to_fit();
        let zeros = (0..zeros)
            .step_by(ZEROS.len())
            .map(|done| Cow::from(&ZEROS[..ZEROS.len().min(zeros - done)]));
        let pieces = zeros.chain([backwards.into()]).collect();
        Ok(Some(Subtree { root, pieces }))
    }
}

struct Brick<'a> {
    block: Block<'a>,
    cell: Cell,
    codec: &'a GroupCodec,
    /// How far each cell of a group of voxels lies from the first.
    octants: [usize; 8],
    /// Room for one group.
    group: Vec<u8>,
    /// The stream so far, from its end; and the zeros that come before that.
    backwards: Vec<u8>,
    zeros: usize,
}

impl Brick<'_> {
    /// Writes all that lies below a node. Unless it is empty, gives it its `record` and returns its mask.
    fn node(
        &mut self,
        corner: [u32; 3],
        height: u32,
        record: &mut [u8],
        frames: &mut [u8],
    ) -> Option<u8> {
        let (len, stride) = (self.cell.len(), self.codec.stride());
        let (children, below) = frames.split_at_mut(8 * len + SLACK);
        if height == 1 {
            return match len {
                1 => self.voxels::<1>(corner, record, children),
                2 => self.voxels::<2>(corner, record, children),
                4 => self.voxels::<4>(corner, record, children),
                8 => self.voxels::<8>(corner, record, children),
                _ => self.voxels::<0>(corner, record, children),
            };
        }
        if self.holds(corner, height) && self.is_uniform(corner, 1 << height) {
            self.cell.load(
                &self.block.bytes[self.block.offset(corner)..][..len],
                &mut record[..len],
            );
            if is_zero(&record[..len]) {
                return None;
            }
            self.zeros += complete_len(height, stride) as usize;
            return Some(COMPLETE);
        }
        let (mut masks, mut octants, mut first) = ([0; 8], 0, 8);
        for octant in (0..8).rev() {
            let corner = child(corner, height, octant);
            if self.holds(corner, 0)
                && let Some(mask) = self.node(
                    corner,
                    height - 1,
                    &mut children[(first - 1) * len..],
                    below,
                )
            {
                first -= 1;
                masks[first] = mask;
                octants |= 1 << octant;
            }
        }
        if octants == 0 {
            return None;
        }
        let is_complete = first == 0 && masks == [COMPLETE; 8];
        self.values(&children[first * len..], 8 - first, record);
        if is_complete {
            return Some(COMPLETE);
        }
        self.flush_zeros();
        self.backwards.extend(masks[first..].iter().rev());
        Some(octants)
    }

    /// Like [`node`](Self::node), where the children are cells.
    fn voxels<const LEN: usize>(
        &mut self,
        corner: [u32; 3],
        record: &mut [u8],
        children: &mut [u8],
    ) -> Option<u8> {
        let (start, is_whole) = (self.block.offset(corner), self.holds(corner, 1));
        let len = known_or::<LEN>(self.cell.len());
        let (mut octants, mut count) = (0, 0);
        for (octant, &step) in self.octants.iter().enumerate() {
            if is_whole || self.holds(child(corner, 1, octant), 0) {
                // An empty cell is overwritten by the next, with no branch on the data.
                let voxel = &mut children[count * len..][..len];
                self.cell
                    .load(&self.block.bytes[start.wrapping_add(step)..][..len], voxel);
                let is_there = !is_zero(voxel);
                octants |= u8::from(is_there) << octant;
                count += usize::from(is_there);
            }
        }
        if count == 0 {
            return None;
        }
        let differs = |at: usize| (at < count) & (children[at * len..][..len] != children[..len]);
        if (1..8).fold(false, |any, at| any | differs(at)) {
            self.values(children, count, record);
        } else {
            record[..len].copy_from_slice(&children[..len]);
            self.zeros += count * self.codec.stride();
        }
        Some(if count == 8 { COMPLETE } else { octants })
    }

    fn values(&mut self, children: &[u8], count: usize, parent: &mut [u8]) {
        self.codec
            .encode(children, count, Bounds::Tight, parent, &mut self.group);
        self.flush_zeros();
        self.backwards
            .extend(self.group[..count * self.codec.stride()].iter().rev());
    }

    #[inline]
    fn flush_zeros(&mut self) {
        if self.zeros > 0 {
            let len = self.backwards.len() + std::mem::take(&mut self.zeros);
            self.backwards.resize(len, 0);
        }
    }

    /// Whether all of the node at `corner` lies in the grid.
    #[inline]
    fn holds(&self, corner: [u32; 3], height: u32) -> bool {
        (0..3).all(|axis| corner[axis] + (1 << height) <= self.block.size[axis])
    }

    /// Whether all cells of a cube are the same.
    fn is_uniform(&self, corner: [u32; 3], side: u32) -> bool {
        match side as usize * self.cell.len() {
            4 => self.has_one_value::<4>(corner, side),
            8 => self.has_one_value::<8>(corner, side),
            16 => self.has_one_value::<16>(corner, side),
            32 => self.has_one_value::<32>(corner, side),
            _ => self.has_one_value::<0>(corner, side),
        }
    }

    fn has_one_value<const ROW_LEN: usize>(&self, mut corner: [u32; 3], side: u32) -> bool {
        let row_len = known_or::<ROW_LEN>(side as usize * self.cell.len());
        let Block {
            bytes,
            steps,
            row_axis,
            ..
        } = self.block;
        if steps[row_axis] < 0 {
            corner[row_axis] += side - 1;
        }
        let (len, start) = (self.cell.len(), self.block.offset(corner));
        let first = &bytes[start..][..row_len];
        let [outer, inner] = [1, 2].map(|turn| steps[(row_axis + turn) % 3]);
        let is_same = |at: isize| bytes[start.wrapping_add_signed(at)..][..row_len] == *first;
        let side = side as isize;
        // The farthest row is the likeliest to differ.
        is_same((side - 1) * (outer + inner))
            && first[len..] == first[..row_len - len]
            && (0..side)
                .all(|a| (0..side).fold(true, |all, b| all & is_same(a * outer + b * inner)))
    }
}
