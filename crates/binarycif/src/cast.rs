//! A column as the type that the caller wants, whatever type it has.

use deltapack_core::memory::collect;

use crate::cells::Store;
use crate::error::excerpt;
use crate::mask::{fill_masked, is_present};
use crate::number::{Speller, as_integer, parse_leniently};
use crate::{Array, Column, Error, Mask, Result, Strings, Values};

impl Column<'_> {
    /// Decodes the column to floats, whatever its type. A masked cell is NaN, and `1.2(3)` is 1.2.
    ///
    /// # Errors
    ///
    /// If a string is not a number. The error names its row.
    pub fn to_f64(&self) -> Result<Vec<f64>> {
        let Array { values, mask } = self.decode()?;
        doubles(values, &mask.unwrap_or_default()).map_err(|error| self.locate(error))
    }

    /// Like [`to_f64`](Self::to_f64), rounded to single precision.
    pub fn to_f32(&self) -> Result<Vec<f32>> {
        let Array { values, mask } = self.decode()?;
        singles(values, &mask.unwrap_or_default()).map_err(|error| self.locate(error))
    }

    /// Decodes the column to integers, whatever its type. A masked cell is 0, which
    /// [`mask`](Self::mask) tells from a value.
    ///
    /// # Errors
    ///
    /// If a cell is not a whole number of 32 bits. The error names its row.
    pub fn to_i32(&self) -> Result<Vec<i32>> {
        let Array { values, mask } = self.decode()?;
        integers(values, &mask.unwrap_or_default()).map_err(|error| self.locate(error))
    }

    /// Decodes the column to strings, whatever its type. Numbers are spelled as in text, and a
    /// masked cell is empty.
    pub fn to_strings(&self) -> Result<Strings> {
        let cells = self.tidy_cells()?.into_owned();
        if let Store::Strings(strings) = cells.store {
            return Ok(strings);
        }
        let mut speller = Speller::default();
        Strings::new((0..cells.store.len()).map(|row| match cells.mask_at(row) {
            Mask::Present => cells.store.spell(row, &mut speller).to_owned(),
            _ => String::new(),
        }))
    }
}

fn doubles(values: Values, mask: &[Mask]) -> Result<Vec<f64>> {
    fn widen<T: Into<f64>>(values: Vec<T>) -> Result<Vec<f64>> {
        Ok(collect(values.into_iter().map(T::into))?)
    }
    let mut numbers = match values {
        Values::Int8(values) => widen(values),
        Values::Int16(values) => widen(values),
        Values::Int32(values) => widen(values),
        Values::Uint8(values) => widen(values),
        Values::Uint16(values) => widen(values),
        Values::Uint32(values) => widen(values),
        Values::Float32(values) => widen(values),
        Values::Float64(values) => Ok(values),
        Values::Strings(strings) => parse_rows(&strings, mask),
    }?;
    fill_masked(&mut numbers, mask, f64::NAN);
    Ok(numbers)
}

fn singles(values: Values, mask: &[Mask]) -> Result<Vec<f32>> {
    if let Values::Float32(mut numbers) = values {
        fill_masked(&mut numbers, mask, f32::NAN);
        return Ok(numbers);
    }
    let numbers = doubles(values, mask)?;
    Ok(collect(numbers.into_iter().map(|number| number as f32))?)
}

fn integers(values: Values, mask: &[Mask]) -> Result<Vec<i32>> {
    if let Values::Int32(mut numbers) = values {
        fill_masked(&mut numbers, mask, 0);
        return Ok(numbers);
    }
    let mut numbers = doubles(values, mask)?;
    fill_masked(&mut numbers, mask, 0.0);
    match numbers
        .iter()
        .position(|&number| as_integer(number).is_none())
    {
        None => Ok(collect(numbers.into_iter().map(|number| number as i32))?),
        Some(row) => Err(misfit(
            row,
            Speller::default().float(numbers[row]),
            "a 32-bit integer",
        )),
    }
}

fn parse_rows(strings: &Strings, mask: &[Mask]) -> Result<Vec<f64>> {
    let parse = |text| parse_leniently(text).unwrap_or(f64::NAN);
    let table = collect(strings.table().map(parse))?;
    let numbers = collect(strings.indices.iter().map(|&index| table[index as usize]))?;
    match (0..numbers.len()).find(|&row| numbers[row].is_nan() && is_present(mask, row)) {
        None => Ok(numbers),
        Some(row) => Err(misfit(
            row,
            strings.get(row).unwrap_or_default(),
            "a number",
        )),
    }
}

fn misfit(row: usize, text: &str, wanted: &str) -> Error {
    let (row, text) = (row + 1, excerpt(text));
    Error::invalid(format!("row {row} holds `{text}`, which is not {wanted}"))
}
