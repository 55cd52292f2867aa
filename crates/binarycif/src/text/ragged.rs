//! Floats whose decimal places differ from row to row, as RELION and many scripts write them.
//!
//! To keep their spelling, such a column is built as strings. A reader who wants only the numbers
//! gets them here several times as fast.
//!
//! `tests/star.rs` and the fuzz target `cif_text` compare the two ways.

use deltapack_core::memory::with_capacity;

use super::fill::BATCH;
use super::index::Index;
use super::loops::Loop;
use super::short::join_digits;
use super::token::is_space;
use super::value::{Kind, Value};
use crate::shared::as_text;
use crate::{Array, ItemType, Mask, Result, typing};

/// A shorter column is built soon enough.
const MIN_ROWS: usize = if cfg!(fuzzing) { 2 } else { 256 };
/// So many rows, spread over the column, tell whether it is ragged.
const SAMPLES: usize = 32;
/// A sign, 15 digits with their point, and what ends them.
const HEAD_LEN: usize = 18;

impl Loop {
    /// What [`decode_as`](crate::Column::decode_as) gives for the column at `position`, if that is
    /// ragged floats.
    pub(super) fn ragged_floats(
        &self,
        text: &[u8],
        index: &Index,
        position: usize,
        item_type: ItemType,
    ) -> Result<Option<Array>> {
        if self.row_count < MIN_ROWS || !matches!(item_type, ItemType::Float | ItemType::Inferred) {
            return Ok(None);
        }
        let stretches = index.stretches[self.stretches.clone()].iter();
        let columns = stretches.map(|it| (index.column(it, self.width, position), it.rows));
        let samples = columns.clone().flat_map(|(starts, rows)| {
            let step = self.row_count.div_ceil(SAMPLES);
            (0..rows).step_by(step).map(move |row| starts.get(row))
        });
        let mut places = samples
            .take(SAMPLES)
            .filter_map(|start| decimal_places(text, start));
        // One with a point also means that the column is no integers.
        let first = places.next();
        if places.all(|own| Some(own) == first) {
            return Ok(None);
        }

        let (mut values, mut mask) = (with_capacity(self.row_count)?, None::<Vec<Mask>>);
        let mut heads = [[0; HEAD_LEN]; BATCH];
        for (starts, rows) in columns {
            for row in 0..rows {
                // Each cell of a wide table misses the cache. Loaded by themselves, they wait together.
                if row % BATCH == 0 {
                    for (head, row) in heads.iter_mut().zip(row..rows) {
                        *head = *text[starts.get(row)..]
                            .first_chunk()
                            .unwrap_or(&[0; HEAD_LEN]);
                    }
                }
                if let Some(number) = plain(&heads[row % BATCH]) {
                    values.push(number);
                    continue;
                }
                let value = Value::at(text, starts.get(row))?;
                if value.mask() != Mask::Present {
                    let mask = mask.get_or_insert_with(|| vec![Mask::Present; self.row_count]);
                    mask[values.len()] = value.mask();
                    values.push(0.0);
                    continue;
                }
                let number = typing::number(as_text(value.bytes), item_type);
                match number.filter(|_| value.kind != Kind::Lines) {
                    Some(number) => values.push(number),
                    None => return Ok(None),
                }
            }
        }
        let values = values.into();
        Ok(Some(Array { values, mask }))
    }
}

/// How many bytes follow the point of the value at `start`, if it may be a number and has one.
fn decimal_places(text: &[u8], start: usize) -> Option<usize> {
    let bytes = Value::at(text, start).ok()?.bytes;
    let point = bytes.iter().position(|&byte| byte == b'.')?;
    matches!(bytes, [b'-' | b'0'..=b'9', ..]).then_some(bytes.len() - point - 1)
}

/// The number that `text` starts with, if that has digits on both sides of its point, no zero to
/// spare in front, and so few that one division gives the nearest double.
#[inline]
fn plain(text: &[u8; HEAD_LEN]) -> Option<f64> {
    const POWERS: [f64; 15] = [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14,
    ];
    let is_negative = text[0] == b'-';
    const ONES: u128 = u128::MAX / 255;
    let bytes = &text[usize::from(is_negative)..];
    // The lengths come at random, so all 16 bytes are worked on at once, without a loop.
    let digits = u128::from_le_bytes(*bytes.first_chunk()?) ^ (ONES * u128::from(b'0'));
    let others = (((digits & (ONES * 0x7f)) + ONES * 0x76) | digits) & (ONES * 0x80);
    let point = others.trailing_zeros() as usize / 8;
    let end = (others & others.wrapping_sub(1)).trailing_zeros() as usize / 8;
    let is_plain = (point > 0)
        & (end > point + 1)
        & (bytes[point] == b'.')
        & is_space(bytes[end])
        & ((bytes[0] != b'0') | (point == 1));
    if !is_plain {
        return None;
    }
    let whole = (1 << (8 * point)) - 1;
    let aligned =
        ((digits & whole) << 8 | digits & !whole & !(0xff << (8 * point))) << (8 * (16 - end));
    let digits = join_digits(aligned as u64) * 100_000_000 + join_digits((aligned >> 64) as u64);
    let magnitude = digits as f64 / POWERS[end - point - 1];
    // Signs come at random, so this must not be a branch.
    Some(f64::from_bits(
        magnitude.to_bits() | u64::from(is_negative) << 63,
    ))
}
