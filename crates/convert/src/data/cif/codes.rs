//! A column as data frames have it, with strings as codes.

use binarycif::{Array, Category, Column, Mask, Strings, Values};
use deltapack_core::memory::collect;

use crate::error::Result;

/// Like [`values`](super::values), but strings come as `Int32` codes, with a table of the distinct
/// ones. The code of a masked cell is -1.
pub fn coded(category: &Category<'_>, column: &Column<'_>) -> Result<(Array, Option<Vec<String>>)> {
    let mut array = super::values(category, column)?;
    let Values::Strings(strings) = &array.values else {
        return Ok((array, None));
    };
    let (codes, table) = codes(strings, array.mask.as_deref())?;
    array.values = codes.into();
    Ok((array, Some(table)))
}

/// The table of `strings` must hold no string twice.
fn codes(strings: &Strings, mask: Option<&[Mask]>) -> Result<(Vec<i32>, Vec<String>)> {
    const NONE: i32 = -1;
    let all = collect(strings.table())?;
    let (mut known, mut table) = (collect(all.iter().map(|_| NONE))?, Vec::new());
    let code = |(row, &index): (usize, &u32)| {
        if mask.is_some_and(|mask| mask[row] != Mask::Present) {
            return NONE;
        }
        let code = &mut known[index as usize];
        if *code == NONE {
            *code = table.len() as i32;
            table.push(all[index as usize].to_owned());
        }
        *code
    };
    let codes = collect(strings.indices().iter().enumerate().map(code))?;
    Ok((codes, table))
}
