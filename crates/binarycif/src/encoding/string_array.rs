//! "String Array": distinct strings end to end, their offsets, and an index for each row.

use std::iter;

use deltapack_core::memory::{collect, with_capacity};

use crate::mask::is_present;
use crate::strings::Table;
use crate::{Error, Mask, Result, Strings};

/// The string data, the offsets and the indices of `strings`. Offsets count code points.
pub fn encode(strings: &Strings) -> Result<(&str, Vec<i32>, &[i32])> {
    let table = &strings.table;
    let mut offsets = with_capacity(table.len() + 1)?;
    offsets.push(0);
    if table.text.is_ascii() {
        offsets.extend_from_slice(bytemuck::cast_slice(&table.ends));
    } else {
        offsets.extend(table.iter().scan(0, |end, string| {
            *end += string.chars().count() as i32;
            Some(*end)
        }));
    }
    Ok((&table.text, offsets, bytemuck::cast_slice(&strings.indices)))
}

/// The strings that `indices` choose. Index -1 is the empty string.
///
/// Writers count offsets in code points, UTF-16 units or bytes; the last offset tells which.
pub fn decode(string_data: &str, offsets: &[i32], indices: Vec<i32>) -> Result<Strings> {
    decode_masked(string_data, offsets, indices, &[])
}

/// Like [`decode`], but any index may lie under a masked cell.
pub(super) fn decode_masked(
    string_data: &str,
    offsets: &[i32],
    indices: Vec<i32>,
    mask: &[Mask],
) -> Result<Strings> {
    let mut table = table(string_data, offsets)?;
    let mut indices: Vec<u32> = bytemuck::cast_vec(indices);
    let count = table.len() as u32;
    if indices
        .iter()
        .fold(false, |outside, &index| outside | (index >= count))
    {
        let blank = count;
        table.ends.push(table.text.len() as u32);
        let is_stray = |index: u32| (index >= count) & (index != u32::MAX);
        // The first test vectorizes, and nearly always settles it.
        if indices
            .iter()
            .fold(false, |any, &index| any | is_stray(index))
            && let Some(row) =
                (0..indices.len()).find(|&row| is_stray(indices[row]) && is_present(mask, row))
        {
            let index = indices[row] as i32;
            let cause = format!("string index {index} is outside a table of {count}");
            return Err(Error::invalid(cause));
        }
        indices
            .iter_mut()
            .for_each(|index| *index = blank.min(*index));
    }
    Ok(Strings { table, indices })
}

fn table(string_data: &str, offsets: &[i32]) -> Result<Table> {
    let misfit = || Error::invalid("the string offsets do not fit the string data");
    let (Some(&first), Some(&last)) = (offsets.first(), offsets.last()) else {
        return Ok(Table::default());
    };
    if first < 0 || !offsets.is_sorted() || i32::try_from(string_data.len()).is_err() {
        return Err(misfit());
    }
    let last = last as usize;
    let units: fn(char) -> usize = if last == string_data.len() {
        char::len_utf8
    } else if last == string_data.encode_utf16().count() {
        char::len_utf16
    } else {
        |_| 1
    };
    let mut ends = if string_data.is_ascii() {
        collect(offsets.iter().map(|&offset| offset as u32))?
    } else {
        byte_offsets(string_data, offsets, units)?
    };
    let span = ends[0] as usize..ends[ends.len() - 1] as usize;
    let used = string_data.get(span).filter(|_| !ends.contains(&u32::MAX));
    let text = deltapack_core::memory::copy_str(used.ok_or_else(misfit)?)?;
    let start = ends.remove(0);
    ends.iter_mut().for_each(|end| *end -= start);
    Ok(Table { text, ends })
}

/// Converts ascending `offsets` to bytes; one that is not between characters becomes `u32::MAX`.
fn byte_offsets(text: &str, offsets: &[i32], units: fn(char) -> usize) -> Result<Vec<u32>> {
    let ends = text.chars().scan((0, 0), |(unit, byte), c| {
        *unit += units(c);
        *byte += c.len_utf8() as u32;
        Some((*unit, *byte))
    });
    let mut boundaries = iter::once((0, 0)).chain(ends).peekable();
    Ok(collect(offsets.iter().map(|&offset| {
        let offset = offset as usize;
        while boundaries.next_if(|&(unit, _)| unit < offset).is_some() {}
        let exact = boundaries.peek().filter(|&&(unit, _)| unit == offset);
        exact.map_or(u32::MAX, |&(_, byte)| byte)
    }))?)
}
