//! Typing a column while its values arrive.

use std::iter;

use deltapack_core::memory::collect;
use deltapack_core::{Budget, Lease};

use super::cell::{Cell, Shape};
use super::fill::{Strided, fill, fill_numbers};
use super::recent::Recent;
use crate::cells::{Cells, Store};
use crate::number::{Speller, has_spare_digits, power_of_ten};
use crate::strings::{Interner, Table};
use crate::{Result, Strings};

/// A column that is numbers until a value comes that would not be spelled the same, and then strings.
pub(super) struct Builder<'b> {
    /// Each row's digits or, once there are `strings`, its index.
    words: Vec<i32>,
    shapes: Vec<Shape>,
    strings: Option<Box<Interner<'b>>>,
    /// An emptied table, whose buffers serve the next column.
    spare: Option<Box<Interner<'b>>>,
    recent: Option<Box<Recent>>,
    /// The values of all its columns so far.
    seen: usize,
    lease: Lease<'b>,
}

impl<'b> Builder<'b> {
    pub(super) fn new(budget: &'b Budget) -> Self {
        Self {
            words: Vec::new(),
            shapes: Vec::new(),
            strings: None,
            spare: None,
            recent: None,
            seen: 0,
            lease: Lease::new(budget),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.words.len()
    }

    /// Makes room for more rows, and charges it.
    pub(super) fn reserve(&mut self, rows: usize) -> Result<()> {
        self.lease.reserve(&mut self.words, rows)?;
        Ok(self.lease.reserve(&mut self.shapes, rows)?)
    }

    /// Adds a row for each of `values`. They are not charged, so the caller bounds their number, or
    /// has [reserved](Self::reserve) them.
    pub(super) fn extend(&mut self, text: &str, values: Strided<'_>) -> Result<()> {
        /// Fewer values in all would not repay setting up `recent`.
        const MANY: usize = 128;
        let (first, len) = (self.len(), self.len() + values.len());
        self.seen += values.len();
        if self.seen >= MANY {
            self.recent.get_or_insert_default();
        }
        self.words.resize(len, 0);
        self.shapes.resize(len, Shape::default());
        if self.strings.is_none() {
            let rows = (&mut self.words[first..], &mut self.shapes[first..]);
            if fill_numbers(rows, text, values, self.recent.as_deref_mut()).is_ok() {
                return Ok(());
            }
            self.words.truncate(first);
        }
        let strings = self.take_strings()?;
        self.words.resize(len, 0);
        let (strings, rows) = (
            self.strings.insert(strings),
            (&mut self.words[first..], &mut self.shapes[first..]),
        );
        fill(rows, values, self.recent.as_deref_mut(), |value| {
            Cell::string(text, value, strings)
        })
    }

    fn forget_recent(&mut self) {
        self.recent.iter_mut().for_each(|recent| recent.forget());
    }

    /// Takes the string table, first spelling out the rows so far if they are numbers.
    fn take_strings(&mut self) -> Result<Box<Interner<'b>>> {
        if let Some(strings) = self.strings.take() {
            return Ok(strings);
        }
        self.forget_recent();
        let mut strings =
            (self.spare.take()).unwrap_or_else(|| Box::new(Interner::new(self.lease.budget())));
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

    fn take_table(&mut self) -> Result<Table> {
        let strings = self.take_strings()?;
        self.spare.insert(strings).take_table()
    }

    /// Moves over the rows of `other`, just as if they had been pushed. It keeps its buffers.
    pub(super) fn append(&mut self, other: &mut Self) -> Result<()> {
        self.reserve(other.len())?;
        if self.strings.is_none() && other.strings.is_none() {
            self.words.extend_from_slice(&other.words);
        } else {
            let mut strings = self.take_strings()?;
            let table = other.take_table()?;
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
        other.forget_recent();
        Ok(())
    }

    /// The finished column. The builder is then ready for another, and keeps some of its buffers.
    pub(super) fn finish(&mut self) -> Result<Cells> {
        let has_mask = self
            .shapes
            .iter()
            .fold(false, |any, shape| any | !shape.is_present());
        let mask = has_mask.then(|| collect(self.shapes.iter().map(|shape| shape.mask())));
        let mask = mask.transpose()?;
        let store = match self.common_places() {
            Some(places) => Store::of_digits(self.take_words(), places),
            None if self.has_fewest_digits() => {
                self.lease.budget().afford(8 * self.len())?;
                let value = |(&digits, shape): (&i32, &Shape)| {
                    f64::from(digits) / power_of_ten(shape.places())
                };
                Store::Doubles(collect(iter::zip(&self.words, &self.shapes).map(value))?)
            }
            None => Store::Strings(Strings {
                table: self.take_table()?,
                indices: bytemuck::cast_vec(self.take_words()),
            }),
        };
        self.words.clear();
        self.shapes.clear();
        self.forget_recent();
        Ok(Cells { store, mask })
    }

    fn take_words(&mut self) -> Vec<i32> {
        // A small vector has little to spare, and shrinking it costs as much as making it.
        if self.words.capacity() - self.len() > 16 {
            self.words.shrink_to_fit();
        }
        std::mem::take(&mut self.words)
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
