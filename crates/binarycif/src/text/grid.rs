//! Setting rows of one length, a column at a time.
//!
//! The rows start as spaces. A short cell is one 64-bit stamp, the bits in which it differs from
//! spaces, so flipping those leaves its neighbours as they are.

use std::ops::Range;

use deltapack_core::memory::{collect, with_capacity};

use super::layout::Layout;
use super::quote::{MAX_LINE, Quoting};
use crate::cells::Store;
use crate::number::Speller;
use crate::{Mask, Result};

const STAMP_LEN: usize = 8;
/// The rows that get all their columns before the next do. They stay in the first-level cache.
const TILE: usize = 256;

/// A column, its offset in a row, and a stamp for each of its strings if those are short.
type Placed<'g> = (&'g Layout<'g>, usize, Vec<u64>);

/// Columns none of whose cells sticks out.
pub(super) struct Grid<'g> {
    columns: Vec<Placed<'g>>,
    /// The length of a row, with its line feed.
    pub(super) stride: usize,
}

impl<'g> Grid<'g> {
    pub(super) fn new(layouts: &'g [Layout<'g>]) -> Result<Option<Self>> {
        let line_len: usize = layouts.iter().map(|layout| layout.width + 1).sum();
        if line_len > MAX_LINE || !layouts.iter().all(|layout| layout.is_even) {
            return Ok(None);
        }
        let mut end = 0;
        let columns = layouts.iter().map(|layout| {
            end += layout.width + 1;
            Ok((layout, end - layout.width - 1, stamps(layout)?))
        });
        Ok(Some(Self {
            columns: columns.collect::<Result<_>>()?,
            stride: line_len + 1,
        }))
    }

    pub(super) fn set(&self, rows: Range<usize>) -> Result<Vec<u8>> {
        let mut out = with_capacity(rows.len() * self.stride + STAMP_LEN)?;
        for first in rows.clone().step_by(TILE) {
            let tile = first..rows.end.min(first + TILE);
            let start = out.len();
            // Half the columns of a structure hardly change. They are set in one row, which is copied.
            out.resize(start + self.stride + STAMP_LEN, b' ');
            let mut changing = Vec::new();
            for column in &self.columns {
                match column.0.cells.is_constant(tile.clone()) {
                    true => self.set_column(&mut out[start..], first..first + 1, column),
                    false => changing.push(column),
                }
            }
            out.truncate(start + self.stride - 1);
            out.push(b'\n');
            let end = start + tile.len() * self.stride;
            while out.len() < end {
                out.extend_from_within(start..out.len().min(start + end - out.len()));
            }
            out.resize(end + STAMP_LEN, b' ');
            for column in changing {
                self.set_column(&mut out[start..], tile.clone(), column);
            }
            out.truncate(end);
        }
        Ok(out)
    }

    /// Sets one column of `rows`, with which `out` starts.
    fn set_column(
        &self,
        out: &mut [u8],
        rows: Range<usize>,
        (layout, offset, stamps): &Placed<'_>,
    ) {
        let (out, stride) = (&mut out[*offset..], self.stride);
        Slots { out, stride, rows }.fill(layout, stamps);
    }
}

/// The places of one column's cells in some rows.
struct Slots<'o> {
    /// From the first of them on.
    out: &'o mut [u8],
    stride: usize,
    rows: Range<usize>,
}

impl Slots<'_> {
    fn fill(mut self, layout: &Layout<'_>, stamps: &[u64]) {
        let (cells, rows) = (&*layout.cells, self.rows.clone());
        let mask = cells.mask.as_ref().map(|mask| &mask[rows.clone()]);
        let mut odd = cells.odd.since(rows.start).peekable();
        let is_short = layout.width <= STAMP_LEN && odd.peek().is_none_or(|it| it.0 >= rows.end);
        match (&cells.store, cells.store.as_digits()) {
            (Store::Strings(strings), _) if is_short => {
                self.stamp(&strings.indices[rows], mask, |index| stamps[index as usize]);
            }
            (_, Some((digits, places))) if is_short => {
                let mut last = None;
                self.stamp(&digits[rows], mask, |digits| match last {
                    Some((same, stamp)) if same == digits => stamp,
                    _ => last.insert((digits, decimal_stamp(digits, places))).1,
                });
            }
            _ => {
                let mut speller = Speller::default();
                for (row, slot) in rows.zip(self.out.chunks_mut(self.stride)) {
                    let spelling = odd.next_if(|&(own, _)| own == row).map(|(_, text)| text);
                    let (text, quoting, _) = layout.cell(row, spelling, &mut speller);
                    write_cell(slot, text, quoting);
                }
            }
        }
    }

    #[inline]
    fn stamp<T: Copy>(
        &mut self,
        values: &[T],
        mask: Option<&[Mask]>,
        mut of: impl FnMut(T) -> u64,
    ) {
        let mut flip = |row: usize, stamp: u64| {
            if let Some(slot) = self.out[row * self.stride..].first_chunk_mut() {
                *slot = (u64::from_le_bytes(*slot) ^ stamp).to_le_bytes();
            }
        };
        let Some(mask) = mask else {
            return (values.iter().enumerate()).for_each(|(row, &value)| flip(row, of(value)));
        };
        for (row, (&value, mask)) in values.iter().zip(mask).enumerate() {
            let stamp = match mask {
                Mask::Present => of(value),
                Mask::Inapplicable => bits(b'.'),
                Mask::Unknown => bits(b'?'),
            };
            flip(row, stamp);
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

fn bits(byte: u8) -> u64 {
    (byte ^ b' ').into()
}

/// That of [`Speller::decimal`], which must give eight bytes at most.
#[inline]
fn decimal_stamp(digits: i32, places: u8) -> u64 {
    /// The two digits of each number below 100, a byte for each.
    const PAIRS: [u16; 128] = {
        let (mut pairs, mut number) = ([0; 128], 0);
        while number < 100 {
            (pairs[number as usize], number) = ((number / 10) | (number % 10) << 8, number + 1);
        }
        pairs
    };
    // No division waits for another.
    let (magnitude, places) = (digits.unsigned_abs(), u32::from(places));
    let [a, b, c] = [1_000_000, 10_000, 100].map(|divisor| magnitude / divisor);
    let pairs = [a, b - 100 * a, c - 100 * b, magnitude - 100 * c];
    let singles = (pairs.iter().rev()).fold(0, |singles, &pair| {
        singles << 16 | u64::from(PAIRS[pair as usize % PAIRS.len()])
    });

    let mut zeros = (singles.trailing_zeros() / 8).min(7 - places);
    let mut stamp = singles | (bits(b'0') * u64::from_le_bytes([1; 8]));
    if places > 0 {
        // The first digit is a zero, which makes room for the point.
        let whole = u64::MAX >> (8 * places);
        stamp = (stamp & whole) >> 8 | bits(b'.') << (56 - 8 * places) | stamp & !whole;
        zeros -= 1;
    }
    stamp >>= 8 * zeros;
    match digits < 0 {
        true => stamp << 8 | bits(b'-'),
        false => stamp,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stamp_is_the_spelling_of_its_number() {
        let tens = (0..8).map(|power| 10_i32.pow(power));
        let edges = tens.flat_map(|ten| [ten - 1, ten, 10 * ten - 1]);
        let magnitudes = (0..20_000)
            .chain((0..100_000_000).step_by(9973))
            .chain(edges);
        let mut speller = Speller::default();
        for digits in magnitudes.flat_map(|magnitude| [magnitude, -magnitude]) {
            for places in 0..=6 {
                let text = format!("{:8}", speller.decimal(digits, places));
                if text.len() == STAMP_LEN {
                    let stamped = decimal_stamp(digits, places).to_le_bytes();
                    assert_eq!(stamped.map(|bits| bits ^ b' '), text.as_bytes(), "{text}");
                }
            }
        }
    }
}
