//! Typing a column while its values arrive.

use std::iter;

use deltapack_core::memory::collect;
use deltapack_core::{Budget, Lease};

use super::cell::{Cell, Recent, Shape};
use super::token::Value;
use crate::cells::{Cells, Store};
use crate::encoding::DataType;
use crate::number::{Speller, has_spare_digits, power_of_ten};
use crate::strings::Interner;
use crate::{Result, Strings};

/// A column that is numbers until a value comes that would not be spelled the same, and then strings.
pub(super) struct Builder<'b> {
    /// Each row's digits or, once there are `strings`, its index.
    words: Vec<i32>,
    shapes: Vec<Shape>,
    strings: Option<Box<Interner<'b>>>,
    recent: Option<Box<Recent>>,
    lease: Lease<'b>,
}

impl<'b> Builder<'b> {
    pub(super) fn new(budget: &'b Budget) -> Self {
        Self {
            words: Vec::new(),
            shapes: Vec::new(),
            strings: None,
            recent: None,
            lease: Lease::new(budget),
        }
    }

    fn len(&self) -> usize {
        self.words.len()
    }

    /// Adds a row for each of `values`. Rows are charged only by [`append`](Self::append) and
    /// [`finish`](Self::finish), so the caller bounds their number.
    pub(super) fn extend<'v>(
        &mut self,
        text: &str,
        values: impl ExactSizeIterator<Item = &'v Value> + Clone,
    ) -> Result<()> {
        let first = self.len();
        while !self.try_extend(text, values.clone())? {
            self.words.truncate(first);
            self.shapes.truncate(first);
            self.strings = Some(self.take_strings()?);
        }
        Ok(())
    }

    /// Returns false if the column is numbers and one of `values` is not.
    fn try_extend<'v>(
        &mut self,
        text: &str,
        values: impl ExactSizeIterator<Item = &'v Value>,
    ) -> Result<bool> {
        /// A shorter column would not repay setting up `recent`.
        const LONG: usize = 128;
        let (first, len) = (self.len(), self.len() + values.len());
        self.words.resize(len, 0);
        self.shapes.resize(len, Shape::default());
        if len >= LONG {
            self.recent.get_or_insert_default();
        }
        let (mut strings, mut recent) = (self.strings.as_deref_mut(), self.recent.as_deref_mut());
        let rows = iter::zip(&mut self.words[first..], &mut self.shapes[first..]);
        for ((word, shape), value) in rows.zip(values) {
            let slot = recent
                .as_deref_mut()
                .and_then(|recent| recent.slot(text, value));
            let cell = match slot {
                Some((slot, key)) if slot.0 == key => slot.1,
                _ => {
                    let cell = match strings.as_deref_mut() {
                        Some(strings) => Some(Cell::string(text, value, strings)?),
                        None => Cell::number(text, value),
                    };
                    let Some(cell) = cell else { return Ok(false) };
                    if let Some((slot, key)) = slot {
                        *slot = (key, cell);
                    }
                    cell
                }
            };
            (*word, *shape) = (cell.word(), cell.shape());
        }
        Ok(true)
    }

    /// Takes the string table, first spelling out the rows so far if they are numbers.
    fn take_strings(&mut self) -> Result<Box<Interner<'b>>> {
        if let Some(strings) = self.strings.take() {
            return Ok(strings);
        }
        self.recent = None;
        let mut strings = Box::new(Interner::new(self.lease.budget()));
        let mut speller = Speller::default();
        for (word, shape) in iter::zip(&mut self.words, &self.shapes) {
            let text = if shape.is_present() {
                speller.decimal(*word, shape.places())
            } else {
                ""
            };
            *word = strings.intern(text)? as i32;
        }
        Ok(strings)
    }

    /// Moves over the rows of `other`, just as if they had been pushed. It keeps its buffers.
    pub(super) fn append(&mut self, other: &mut Self) -> Result<()> {
        self.lease.reserve(&mut self.words, other.len())?;
        self.lease.reserve(&mut self.shapes, other.len())?;
        if self.strings.is_none() && other.strings.is_none() {
            self.words.extend_from_slice(&other.words);
        } else {
            let mut strings = self.take_strings()?;
            let table = other.take_strings()?.finish();
            let indices = table.iter().map(|text| strings.intern(text));
            let indices = indices.collect::<Result<Vec<_>>>()?;
            self.words.extend(
                other
                    .words
                    .iter()
                    .map(|&index| indices[index as usize] as i32),
            );
            self.strings = Some(strings);
        }
        self.shapes.append(&mut other.shapes);
        other.words.clear();
        other.recent = None;
        Ok(())
    }

    /// The finished column, which is charged to the budget for good.
    pub(super) fn finish(self) -> Result<Cells> {
        let budget = self.lease.budget();
        let cells = self.into_cells()?;
        budget
            .charge((cells.store.footprint() + cells.mask.as_ref().map_or(0, Vec::len)) as u64)?;
        Ok(cells)
    }

    fn into_cells(mut self) -> Result<Cells> {
        let has_mask = self
            .shapes
            .iter()
            .fold(false, |any, shape| any | !shape.is_present());
        let mask = has_mask.then(|| collect(self.shapes.iter().map(|shape| shape.mask())));
        let mask = mask.transpose()?;
        self.words.shrink_to_fit();
        let store = match self.common_places() {
            Some(0) => Store::Integers(self.words, DataType::Int32),
            Some(places) => Store::Decimals {
                digits: self.words,
                places,
                float_type: DataType::Float64,
            },
            None if self.has_fewest_digits() => {
                self.lease.charge(8 * self.len())?;
                let value = |(&digits, shape): (&i32, &Shape)| {
                    f64::from(digits) / power_of_ten(shape.places())
                };
                Store::Doubles(collect(iter::zip(&self.words, &self.shapes).map(value))?)
            }
            None => Store::Strings(Strings {
                table: self.take_strings()?.finish(),
                indices: bytemuck::cast_vec(self.words),
            }),
        };
        Ok(Cells { store, mask })
    }

    /// The decimal places, if the column is numbers that agree on them.
    fn common_places(&self) -> Option<u8> {
        let first = self.shapes.iter().find(|shape| shape.is_present());
        let first = first.copied().unwrap_or(Shape::default());
        let agrees = |all, &shape: &Shape| all & ((shape == first) | !shape.is_present());
        (self.strings.is_none() && self.shapes.iter().fold(true, agrees)).then_some(first.places())
    }

    /// Whether the column is numbers as floats are spelled, such as `1.5` beside `2.25` and `3`.
    fn has_fewest_digits(&self) -> bool {
        let is_spare = |(&digits, shape): (&i32, &Shape)| has_spare_digits(digits, shape.places());
        self.strings.is_none() && !iter::zip(&self.words, &self.shapes).any(is_spare)
    }
}
