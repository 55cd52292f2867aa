//! The key `spellings` of a column's map: how text spelled the numbers that do not give it back.
//!
//! A stored number is spelled by a fixed rule. An integer is plain. FixedPoint with a factor of 10,
//! 100 and so on shows every place, as in `1.50`. Any other float has the fewest digits that read
//! back as it, so a column such as `1.5`, `2.25` gets the factor 200.
//!
//! The key lists the rows that were spelled otherwise, and holds the sign of a zero. It is one string
//! of entries `SKIP:SPELLING` with a space between them. `SKIP` counts the rows since the entry
//! before, or since the start, so `1:-0.000 0:4.0` spells the second row and the third.
//!
//! A reader uses an entry only if its row is not masked and `SPELLING`, as a double, equals the stored
//! number; here `-0` equals 0, and `nan` equals NaN. It stops at an entry that is malformed or past
//! the last row. It ignores the key if that is no string, or if the column is strings.

use std::fmt::Write;

use deltapack_core::memory;

use crate::cells::{Cells, Store};
use crate::mask::is_present;
use crate::number::{Speller, parse_float};
use crate::odd::Odd;
use crate::{Mask, Result};

/// The key's value for rows and their spellings, which come in ascending order.
pub(crate) fn list<'t>(spelled: impl Iterator<Item = (usize, &'t str)>) -> Result<String> {
    /// A space, a count and a colon.
    const FRAME: usize = 22;
    let (mut list, mut next_row) = (String::new(), 0);
    for (row, text) in spelled {
        (list.try_reserve(text.len() + FRAME)).map_err(|_| memory::exhausted::<u8>(list.len()))?;
        let space = if list.is_empty() { "" } else { " " };
        let _ = write!(list, "{space}{}:{text}", row - next_row);
        next_row = row + 1;
    }
    Ok(list)
}

/// Spells numeric `cells` as `list` says.
///
/// Another program may have edited the numbers and kept the key, so an entry counts only if it
/// still denotes its row's number.
pub(crate) fn apply(cells: Cells, list: &str) -> Result<Cells> {
    if matches!(cells.store, Store::Strings(_)) {
        return Ok(cells);
    }
    let denotes = |row: usize, text: &str| {
        let stored = cells.store.number(row, &mut Speller::default());
        parse_float(text).is_some_and(|value| value == stored || value.is_nan() && stored.is_nan())
    };
    let valid = entries(list)
        .take_while(|&(row, _)| row < cells.store.len())
        .filter(|&(row, text)| cells.is_present(row) && denotes(row, text));
    Ok(match Odd::of(valid.clone())? {
        Some(odd) => cells.with_odd(odd),
        None => {
            let strings = cells.respell(&mut valid.clone())?;
            Cells::new(Store::Strings(strings), cells.mask)
        }
    })
}

/// Gives a sign to each zero of `values` that `list` spells as `-0.000` or the like.
pub(crate) fn sign_zeros<T: From<f32> + PartialEq>(values: &mut [T], mask: &[Mask], list: &str) {
    let len = values.len();
    for (row, text) in entries(list).take_while(|&(row, _)| row < len) {
        if text.starts_with('-')
            && values[row] == T::from(0.0)
            && is_present(mask, row)
            && parse_float(text) == Some(0.0)
        {
            values[row] = T::from(-0.0);
        }
    }
}

/// The rows and spellings of `list`, up to the first entry that is malformed.
fn entries(list: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    list.split(' ').scan(0usize, |next_row, entry| {
        let (skip, text) = entry.split_once(':')?;
        let row = next_row.checked_add(skip.parse().ok()?)?;
        *next_row = row.checked_add(1)?;
        Some((row, text))
    })
}
