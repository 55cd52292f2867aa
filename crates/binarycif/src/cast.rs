//! A column as the type that the caller wants, whatever type it has.

use std::borrow::Cow;

use deltapack_core::memory::collect;

use crate::cells::{Cells, Store};
use crate::column::Body;
use crate::encoding::{DataType, Encoding};
use crate::error::excerpt;
use crate::mask::{fill_masked, is_present};
use crate::number::{Speller, as_integer, parse_any_number};
use crate::typing::{Purpose, retype};
use crate::{Array, Column, Error, ItemType, Mask, Result, Strings, Values};

impl Column<'_> {
    /// Decodes the column to floats, whatever its type. A masked cell is NaN, as is `nan`, and
    /// `1.2(3)` is 1.2.
    ///
    /// # Errors
    ///
    /// If a string is not a number. The error names its row.
    pub fn to_f64(&self) -> Result<Vec<f64>> {
        self.to_floats(doubles)
    }

    /// Like [`to_f64`](Self::to_f64), rounded to single precision.
    pub fn to_f32(&self) -> Result<Vec<f32>> {
        self.to_floats(singles)
    }

    fn to_floats<T: From<f32> + PartialEq>(
        &self,
        cast: fn(Values, &[Mask]) -> Result<Vec<T>>,
    ) -> Result<Vec<T>> {
        let opened = self.open()?;
        let Array { values, mask } = with_odd_as_numbers(opened.unpack(false)?.into_owned())?;
        let mask = mask.unwrap_or_default();
        let mut floats = cast(values, &mask).map_err(|error| self.locate(error))?;
        opened.sign_zeros(&mut floats, &mask);
        Ok(floats)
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
        let cells = self.open()?.tidy_cells()?.into_owned();
        match cells.store {
            Store::Strings(strings) => Ok(strings),
            _ => cells.to_strings(),
        }
    }

    /// Decodes the column to the type of its item, which is then the same from text and from any
    /// writer's BinaryCIF: [`Values::Int32`], [`Values::Float64`], or [`Values::Strings`] if the
    /// item is text or a cell does not fit.
    ///
    /// ```
    /// use binarycif::{ItemType, Values};
    ///
    /// let file = binarycif::decode(b"data_A _chem_comp.id 742 _chem_comp.formula_weight 180")?;
    /// let typed = |tag| file.column(tag).unwrap().decode_as(ItemType::of(tag));
    /// assert_eq!(typed("_chem_comp.id")?.values, Values::from(["742"]));
    /// assert_eq!(typed("_chem_comp.formula_weight")?.values, Values::from([180.0]));
    /// # Ok::<(), binarycif::Error>(())
    /// ```
    pub fn decode_as(&self, item_type: ItemType) -> Result<Array> {
        if let Body::Text(span) = &self.body
            && let Some(floats) = span.ragged_floats(item_type)?
        {
            return Ok(floats);
        }
        let opened = self.open()?;
        let cells = match item_type {
            // No spelling keeps a stored double from being one, so it takes the fastest way.
            ItemType::Float if opened.first_step().is_some_and(gives_doubles) => {
                return opened.decode();
            }
            _ => opened.tidy_cells()?,
        };
        let item_type = match item_type {
            ItemType::Inferred if cells.is_wholly_masked() => ItemType::Integer,
            _ => item_type,
        };
        let retyped = retype(&cells, item_type, Purpose::Read)?;
        let (store, mask) = match (retyped, cells) {
            (None, cells) => {
                let Cells { store, mask, .. } = cells.into_owned();
                (store, mask)
            }
            (Some(retyped), Cow::Owned(cells)) => (retyped.store, cells.mask),
            (Some(retyped), Cow::Borrowed(cells)) => (retyped.store, cells.mask.clone()),
        };
        let values = widest(store)?.into_values()?;
        Ok(Array { values, mask })
    }
}

fn gives_doubles(step: &Encoding<'_>) -> bool {
    match *step {
        Encoding::ByteArray(src_type) | Encoding::FixedPoint { src_type, .. } => {
            src_type == DataType::Float64
        }
        _ => false,
    }
}

/// `cells` as doubles if some are odd.
fn with_odd_as_numbers(mut cells: Cells) -> Result<Array> {
    if cells.odd.is_empty() {
        return cells.into_array();
    }
    let odd = std::mem::take(&mut cells.odd);
    let Array { values, mask } = cells.into_array()?;
    let mut numbers = doubles(values, &[])?;
    for (row, text) in odd.iter() {
        numbers[row] = parse_any_number(text).unwrap_or_default();
    }
    let values = numbers.into();
    Ok(Array { values, mask })
}

/// Integers as Int32, which they must fit, and floats as the doubles that they spell.
fn widest(store: Store) -> Result<Store> {
    let mut speller = Speller::default();
    Ok(match store {
        Store::Integers(values, _) => Store::Integers(values, DataType::Int32),
        Store::Decimals { digits, places, .. } => Store::Decimals {
            digits,
            places,
            float_type: DataType::Float64,
        },
        Store::Singles(values) => Store::Doubles(collect(
            values.into_iter().map(|value| speller.widen(value)),
        )?),
        Store::Doubles(_) | Store::Strings(_) => store,
    })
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
    let table = collect(strings.table().map(parse_any_number))?;
    let rows = strings.indices.iter().map(|&index| table[index as usize]);
    let numbers = collect(rows.clone().map(|number| number.unwrap_or(f64::NAN)))?;
    match (rows.enumerate()).position(|(row, it)| it.is_none() && is_present(mask, row)) {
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
