//! A program's values as a column: the type that holds them exactly, and what is masked.

use std::borrow::Cow;

use binarycif::{Column, ItemType, Mask, Strings, Values};
use deltapack_core::memory::collect;

use crate::error::{Error, Result};

/// One value of a list whose values may differ in type.
#[derive(Clone, Copy, Debug)]
pub enum Cell<S> {
    /// No value, such as Python's `None`.
    Nothing,
    /// Stored as 0 or 1.
    Bool(bool),
    /// A longer one is given as text.
    Integer(i64),
    /// NaN is no value.
    Single(f32),
    /// NaN is no value.
    Double(f64),
    /// It makes the whole column strings.
    Text(S),
}

impl<S> Cell<S> {
    /// 0 if it is no number.
    fn number(&self) -> f64 {
        match *self {
            Self::Bool(value) => u8::from(value).into(),
            Self::Integer(value) => value as f64,
            Self::Single(value) => value.into(),
            Self::Double(value) => value,
            Self::Nothing | Self::Text(_) => 0.0,
        }
    }
}

/// A column that waits for its values, of which there must be one for each row.
#[derive(Debug)]
pub struct NewColumn {
    name: String,
    tag: String,
    /// The rows whose values mean nothing, and have no say in the type.
    nulls: Vec<bool>,
    mask: Vec<Mask>,
}

impl NewColumn {
    /// `nulls` tells for each row whether its value is missing. Such a row is `?`, unless `codes`,
    /// which are those of [`Mask`], say that it is `.`.
    pub fn new(name: String, tag: String, nulls: &[bool], codes: Option<&[u8]>) -> Result<Self> {
        const MASKS: [Mask; 3] = [Mask::Present, Mask::Inapplicable, Mask::Unknown];
        let mask = match codes {
            None => collect(nulls.iter().map(|_| Mask::Present))?,
            Some(codes) if codes.len() == nulls.len() && codes.iter().all(|&code| code <= 2) => {
                collect(codes.iter().map(|&code| MASKS[usize::from(code)]))?
            }
            Some(_) => {
                return Err(Error::usage("the mask must hold 0, 1 or 2 for each value").within(tag));
            }
        };
        let nulls = collect(nulls.iter().copied())?;
        Ok(Self {
            name,
            tag,
            nulls,
            mask,
        })
    }

    /// Integers of 32 bits if all fit, and otherwise their digits: BinaryCIF has no longer ones.
    pub fn of_integers<T: Copy + Into<i128>>(self, values: &[T]) -> Result<Column<'static>> {
        self.expect(values.len())?;
        let rows = values.iter().zip(&self.nulls);
        let wide = rows.map(|(&value, &is_null)| if is_null { 0 } else { value.into() });
        let values = if wide.clone().all(|value| i32::try_from(value).is_ok()) {
            collect(wide.map(|value| value as i32))?.into()
        } else if wide.clone().all(|value| u32::try_from(value).is_ok()) {
            collect(wide.map(|value| value as u32))?.into()
        } else {
            Strings::new(wide.map(|value| value.to_string()))?.into()
        };
        self.finish(values)
    }

    /// Truth values are 0 and 1.
    pub fn of_truths(self, values: &[bool]) -> Result<Column<'static>> {
        self.expect(values.len())?;
        self.refuse_false_for_dot(|row| !values[row], false)?;
        self.of_integers(values)
    }

    /// Floats keep their precision, and NaN is a missing value.
    pub fn of_floats<T: Copy + Into<f64>>(mut self, values: &[T]) -> Result<Column<'static>>
    where
        Vec<T>: Into<Values>,
    {
        self.add_nulls(values.iter().map(|&value| value.into().is_nan()))?;
        self.finish(collect(values.iter().copied())?.into())
    }

    /// Strings, even if they look like numbers.
    pub fn of_strings(self, strings: Strings) -> Result<Column<'static>> {
        self.expect(strings.len())?;
        self.finish(strings.into())
    }

    /// Numbers, if one type holds them all exactly. Otherwise strings, and then `spell` gives the
    /// text of each row that is a number or a truth value.
    pub fn of_cells<S: AsRef<str>>(
        mut self,
        cells: &[Cell<S>],
        spell: impl Fn(usize) -> String,
    ) -> Result<Column<'static>> {
        let is_gap = |cell: &Cell<S>| matches!(cell, Cell::Nothing) || cell.number().is_nan();
        self.add_nulls(cells.iter().map(is_gap))?;
        let is_mixed = (cells.iter()).any(|cell| matches!(cell, Cell::Nothing | Cell::Text(_)));
        self.refuse_false_for_dot(|row| matches!(cells[row], Cell::Bool(false)), is_mixed)?;
        let rows = cells.iter().zip(&self.nulls);
        let (mut has_text, mut has_singles, mut has_doubles, mut largest) =
            (false, false, false, 0);
        for (cell, _) in rows.clone().filter(|&(_, &is_null)| !is_null) {
            match cell {
                Cell::Text(_) => has_text = true,
                Cell::Single(_) => has_singles = true,
                Cell::Double(_) => has_doubles = true,
                Cell::Integer(value) => largest = value.unsigned_abs().max(largest),
                Cell::Bool(_) | Cell::Nothing => {}
            }
        }
        let numbers = cells.iter().map(Cell::number);
        let values = if has_text || largest >> f64::MANTISSA_DIGITS > 0 {
            let texts = rows.enumerate().map(|(row, cell)| match cell {
                (_, true) => Cow::Borrowed(""),
                (Cell::Text(text), _) => text.as_ref().into(),
                _ => spell(row).into(),
            });
            Strings::new(texts)?.into()
        } else if has_doubles || has_singles && largest >> f32::MANTISSA_DIGITS > 0 {
            collect(numbers)?.into()
        } else if has_singles {
            collect(numbers.map(|number| number as f32))?.into()
        } else {
            return self.of_integers(&collect(numbers.map(|number| number as i64))?);
        };
        self.finish(values)
    }

    /// The error for values that are lists themselves.
    pub fn refuse_lists(self) -> Error {
        Error::usage("a column has one dimension, and these cells are lists").within(self.tag)
    }

    /// gemmi gives `False` for `.`, beside strings and `None`. Written as a value, it would be one
    /// that the file never had.
    fn refuse_false_for_dot(&self, is_false: impl Fn(usize) -> bool, is_mixed: bool) -> Result<()> {
        let is_shown = |&row: &usize| self.mask[row] == Mask::Present && !self.nulls[row];
        let mut shown = (0..self.nulls.len()).filter(is_shown);
        let Some(row) = shown.clone().find(|&row| is_false(row)) else {
            return Ok(());
        };
        // No item of the dictionary holds truth values. A data frame makes them of a column of `.`.
        let is_blank = shown.all(is_false) && ItemType::of(&self.tag) != ItemType::Inferred;
        if !is_mixed && !is_blank {
            return Ok(());
        }
        let cause = format!(
            "row {} is False, which gemmi gives for `.`; for that, give the column as \
             Masked(values, mask) with 1 in such rows of the mask, and otherwise give 0 or a string",
            row + 1
        );
        Err(Error::usage(cause).within(&self.tag))
    }

    fn expect(&self, len: usize) -> Result<()> {
        match self.nulls.len() {
            rows if rows == len => Ok(()),
            rows => Err(Error::usage(format!("{rows} rows have {len} values")).within(&self.tag)),
        }
    }

    fn add_nulls(&mut self, more: impl ExactSizeIterator<Item = bool>) -> Result<()> {
        self.expect(more.len())?;
        (self.nulls.iter_mut().zip(more)).for_each(|(is_null, more)| *is_null |= more);
        Ok(())
    }

    fn finish(mut self, values: Values) -> Result<Column<'static>> {
        for (mask, &is_null) in self.mask.iter_mut().zip(&self.nulls) {
            if is_null && *mask == Mask::Present {
                *mask = Mask::Unknown;
            }
        }
        Ok(Column::masked(self.name, values, self.mask)?)
    }
}
