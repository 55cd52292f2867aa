//! Choosing each column's type and chain by size, among those that every reader accepts.

mod floats;
mod gzipped;
mod integers;
mod plan;
mod tally;

use deltapack_core::memory::collect;

use self::floats::Scaled;
pub(crate) use self::integers::Goal;
use self::plan::Plan;
use crate::cells::{Cells, Store};
use crate::encoding::{Data, DataType};
use crate::number::{Numeral, Speller};
use crate::{Mask, Numbers, Result, Strings};

/// Encodes tidy `cells`, and their mask if they have one. Strings become numbers if they
/// `may_convert`, and with `keep_spelling` floats come out as the same text.
pub(crate) fn encode_cells(
    cells: &Cells,
    goal: Goal,
    numbers: Numbers,
    keep_spelling: bool,
    may_convert: bool,
) -> Result<(Data<'static>, Option<Data<'static>>)> {
    let mask = cells.mask.as_deref();
    let floats = floats::Encoder {
        goal,
        numbers,
        keep_spelling,
        mask: mask.unwrap_or_default(),
    };
    let data = match &cells.store {
        Store::Integers(values, DataType::Uint32) if values.iter().any(|&bits| bits < 0) => {
            // python-ihm and ciftools-java do not read Uint32.
            floats::bare_doubles(&collect(values.iter().map(|&bits| f64::from(bits as u32)))?)?
        }
        Store::Integers(values, _) => encode_integers(values, goal)?,
        &Store::Decimals {
            ref digits,
            places,
            float_type,
        } => floats.decimals(digits, places, float_type)?,
        Store::Doubles(values) => floats.doubles(values)?,
        Store::Singles(values) => {
            let mut speller = Speller::default();
            floats.singles(
                values,
                &collect(values.iter().map(|&value| speller.widen(value)))?,
            )?
        }
        Store::Strings(strings) => match may_convert && is_numeric(cells, numbers) {
            true => encode_numerals(strings, &floats)?,
            false => encode_strings(strings, goal)?,
        },
    };
    Ok((data, encode_mask(mask, goal)?))
}

pub(crate) fn encode_mask(mask: Option<&[Mask]>, goal: Goal) -> Result<Option<Data<'static>>> {
    let encode =
        |mask: &[Mask]| encode_integers(&collect(mask.iter().map(|&code| code as i32))?, goal);
    mask.map(encode).transpose()
}

fn encode_integers(values: &[i32], goal: Goal) -> Result<Data<'static>> {
    Plan::choose(values, false, goal)?.build(values, None)
}

fn encode_strings(strings: &Strings, goal: Goal) -> Result<Data<'static>> {
    let encode = |values: &[i32]| encode_integers(values, goal);
    Data::of_strings(strings, encode, encode)
}

/// Whether tidy `cells` can be stored as numbers, keeping what `numbers` asks for.
pub(crate) fn is_numeric(cells: &Cells, numbers: Numbers) -> bool {
    let Store::Strings(strings) = &cells.store else {
        return true;
    };
    // The empty string is no number, but it is also what lies under masked cells.
    let has_empty_value = || {
        let is_present = |row| cells.mask_at(row) == Mask::Present;
        (strings.iter().enumerate()).any(|(row, text)| text.is_empty() && is_present(row))
    };
    strings
        .table()
        .all(|text| text.is_empty() || number(text, numbers).is_some())
        && !has_empty_value()
}

fn number(text: &str, numbers: Numbers) -> Option<f64> {
    Numeral::parse(text)?.storable(numbers)
}

/// Encodes strings that are all numbers.
fn encode_numerals(strings: &Strings, floats: &floats::Encoder<'_>) -> Result<Data<'static>> {
    let table = collect(
        strings
            .table()
            .map(|text| number(text, floats.numbers).unwrap_or(0.0)),
    )?;
    let values = collect(strings.indices.iter().map(|&index| table[index as usize]))?;
    match floats.scale(&values)? {
        Some(Scaled {
            digits,
            factor: 1.0,
        }) => encode_integers(&digits, floats.goal),
        Some(scaled) => floats.smaller(&scaled, DataType::Float64, &values),
        None if floats.numbers == Numbers::Exact && strings_are_smaller(strings)? => {
            encode_strings(strings, floats.goal)
        }
        None => floats::bare_doubles(&values),
    }
}

/// Whether a StringArray is smaller than eight bytes a row.
fn strings_are_smaller(strings: &Strings) -> Result<bool> {
    /// The least StringArray map, without the ByteArray of its indices.
    const STRING_ARRAY_MAP: usize = 92;
    let indices = Plan::choose(bytemuck::cast_slice(&strings.indices), false, Goal::Plain)?;
    let table_len = STRING_ARRAY_MAP + strings.table.text.len() + strings.table.len();
    Ok(indices.cost + (table_len as u64) < plan::bare_cost(strings.len(), DataType::Float64))
}
