//! Setting rows of one length, a column at a time.
//!
//! The rows start as spaces. Flipping the bits of a [stamp](super::stamp) there sets a short cell, and
//! leaves its neighbours as they are.

use std::ops::Range;

use deltapack_core::memory::{collect, with_capacity};

use super::layout::Layout;
use super::quote::{MAX_LINE, Quoting};
use super::stamp::{STAMP_LEN, bits, stamp_decimals};
use crate::cells::Store;
use crate::number::Speller;
use crate::{Mask, Result};

/// The rows that get all their columns before the next do. They stay in the first-level cache.
const TILE: usize = 256;

/// A column in its place.
struct Placed<'g> {
    layout: &'g Layout<'g>,
    offset: usize,
    /// For each string of its table, if those are short.
    stamps: Vec<u64>,
}

/// Columns none of whose cells sticks out.
pub(super) struct Grid<'g> {
    columns: Vec<Placed<'g>>,
    /// The length of a row, with its line feed.
    pub(super) stride: usize,
}

impl<'g> Grid<'g> {
    pub(super) fn new(layouts: &[&'g Layout<'g>]) -> Result<Option<Self>> {
        let line_len: usize = layouts.iter().map(|layout| layout.width + 1).sum();
        if line_len > MAX_LINE || !layouts.iter().all(|layout| layout.is_even) {
            return Ok(None);
        }
        let mut end = 0;
        let columns = layouts.iter().map(|&layout| {
            let offset = end;
            end += layout.width + 1;
            stamps(layout).map(|stamps| Placed {
                layout,
                offset,
                stamps,
            })
        });
        Ok(Some(Self {
            columns: columns.collect::<Result<_>>()?,
            stride: line_len + 1,
        }))
    }

    pub(super) fn set(&self, rows: Range<usize>) -> Result<Vec<u8>> {
        // A column's cells are stepped through in whole strides, from the first one's offset.
        let (stride, spare) = (self.stride, self.stride + STAMP_LEN);
        let mut out = with_capacity(rows.len() * stride + spare)?;
        let (mut changing, mut stamps) = (Vec::new(), [0; TILE]);
        for first in rows.clone().step_by(TILE) {
            let (tile, start) = (first..rows.end.min(first + TILE), out.len());
            // Half the columns of a structure hardly change. They are set in one row, which is copied.
            out.resize(start + stride + spare, b' ');
            for column in &self.columns {
                match column.layout.cells.is_constant(tile.clone()) {
                    true => column.set(first..first + 1, &mut out[start..], stride, &mut stamps),
                    false => changing.push(column),
                }
            }
            out.truncate(start + stride - 1);
            out.push(b'\n');
            let end = start + tile.len() * stride;
            while out.len() < end {
                out.extend_from_within(start..out.len().min(start + end - out.len()));
            }
            out.resize(end + spare, b' ');
            for column in changing.drain(..) {
                column.set(tile.clone(), &mut out[start..], stride, &mut stamps);
            }
            out.truncate(end);
        }
        Ok(out)
    }
}

impl Placed<'_> {
    /// Sets its cells of `rows`, with which `out` starts. `stamps` is room for them.
    fn set(&self, rows: Range<usize>, out: &mut [u8], stride: usize, stamps: &mut [u64; TILE]) {
        let (cells, stamps) = (&*self.layout.cells, &mut stamps[..rows.len()]);
        let slots = out[self.offset..].chunks_exact_mut(stride);
        let mut odd = cells.odd.since(rows.start).peekable();
        let is_short = (self.layout.width <= STAMP_LEN && stride >= STAMP_LEN)
            && odd.peek().is_none_or(|&(row, _)| row >= rows.end);
        match (&cells.store, cells.store.as_digits()) {
            (Store::Strings(strings), _) if is_short => {
                for (stamp, &index) in stamps.iter_mut().zip(&strings.indices[rows.clone()]) {
                    *stamp = self.stamps[index as usize];
                }
            }
            (_, Some((digits, places @ ..=6))) if is_short => {
                stamp_decimals(&digits[rows.clone()], places, stamps);
            }
            _ => {
                let mut speller = Speller::default();
                for (row, slot) in rows.zip(slots) {
                    let spelling = odd.next_if(|&(own, _)| own == row).map(|(_, text)| text);
                    let (text, quoting, _) = self.layout.cell(row, spelling, &mut speller);
                    write_cell(slot, text, quoting);
                }
                return;
            }
        }
        if let Some(mask) = &cells.mask {
            for (stamp, mask) in stamps.iter_mut().zip(&mask[rows]) {
                match mask {
                    Mask::Present => {}
                    Mask::Inapplicable => *stamp = bits(b'.'),
                    Mask::Unknown => *stamp = bits(b'?'),
                }
            }
        }
        for (slot, stamp) in slots.zip(stamps) {
            if let Some(slot) = slot.first_chunk_mut() {
                *slot = (u64::from_le_bytes(*slot) ^ *stamp).to_le_bytes();
            }
        }
    }
}

fn write_cell(slot: &mut [u8], text: &str, quoting: Quoting) {
    let mut start = 0;
    if let Quoting::Quoted(quote) = quoting {
        (slot[0], slot[text.len() + 1], start) = (quote, quote, 1);
    }
    slot[start..start + text.len()].copy_from_slice(text.as_bytes());
}

fn stamps(layout: &Layout<'_>) -> Result<Vec<u64>> {
    let (Store::Strings(strings), ..=STAMP_LEN) = (&layout.cells.store, layout.width) else {
        return Ok(Vec::new());
    };
    let stamp = |(index, text)| {
        let mut slot = [b' '; STAMP_LEN];
        if let Some(quoting) = layout.quoting(index) {
            write_cell(&mut slot, text, quoting);
        }
        u64::from_le_bytes(slot) ^ u64::from_le_bytes([b' '; STAMP_LEN])
    };
    Ok(collect(strings.table().enumerate().map(stamp))?)
}
