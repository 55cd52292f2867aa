//! Typing a column while its values arrive.

use std::iter;

use deltapack_core::memory::collect;
use deltapack_core::{Budget, Lease};

use super::cell::Shape;
use super::classes::take_lowest;
use super::fill::Batch;
use super::recent::Recent;
use crate::cells::{Cells, Store};
use crate::number::{Speller, has_spare_digits, power_of_ten};
use crate::odd::Odd;
use crate::strings::Interner;
use crate::{Result, Strings};

/// A column that is numbers until a word comes, or too many odd spellings, and then strings.
pub(super) struct Builder<'b> {
    /// Each row's digits or, once there are `strings`, its index.
    words: Vec<i32>,
    shapes: Vec<Shape>,
    /// The rows whose shape is [`Shape::ODD`].
    odd: Odd,
    strings: Option<(Interner<'b>, Recent)>,
    lease: Lease<'b>,
}

/// How many of so many `rows` may be odd. More would take longer than strings do.
fn max_odd(rows: usize) -> usize {
    4 + rows / 8
}

impl<'b> Builder<'b> {
    pub(super) fn new(budget: &'b Budget) -> Self {
        Self {
            words: Vec::new(),
            shapes: Vec::new(),
            odd: Odd::default(),
            strings: None,
            lease: Lease::new(budget),
        }
    }

    /// Makes room for more rows, and charges it.
    pub(super) fn reserve(&mut self, rows: usize) -> Result<()> {
        self.lease.reserve(&mut self.words, rows)?;
        Ok(self.lease.reserve(&mut self.shapes, rows)?)
    }

    /// Adds rows that have been [reserved](Self::reserve).
    #[inline]
    pub(super) fn extend(&mut self, batch: Batch<'_>) -> Result<()> {
        if !batch.is_constant() {
            return self.add(batch);
        }
        let first = self.words.len();
        self.add(batch.first(1))?;
        if self.shapes[first] == Shape::ODD {
            return self.add(batch.skip(1));
        }
        self.words.resize(first + batch.len(), self.words[first]);
        self.shapes.resize(first + batch.len(), self.shapes[first]);
        Ok(())
    }

    fn add(&mut self, batch: Batch<'_>) -> Result<()> {
        let first = self.words.len();
        self.words.resize(first + batch.len(), 0);
        self.shapes.resize(first + batch.len(), Shape::default());
        let mut numbers = 0;
        if self.strings.is_none() {
            numbers = self.set_numbers(batch, first)?;
            if numbers < batch.len() {
                let strings = self.spell_out(first + numbers)?;
                self.strings = Some((strings, Recent::new(self.words.capacity())));
            }
        }
        let rows = (&mut self.words[first..], &mut self.shapes[first..]);
        match &mut self.strings {
            Some((strings, recent)) => batch.fill_strings(numbers, rows, strings, recent),
            None => Ok(()),
        }
    }

    /// Sets the rows from `first` on while the column stays numbers. Returns how many.
    fn set_numbers(&mut self, batch: Batch<'_>, first: usize) -> Result<usize> {
        let room = self.words.capacity();
        let (words, shapes) = (&mut self.words[first..], &mut self.shapes[first..]);
        let mut undone = u64::from(!batch.fill_fours((words, shapes)));
        while let four = 4 * take_lowest(&mut undone)
            && four < batch.len()
        {
            for row in four..batch.len().min(four + 4) {
                (words[row], shapes[row]) = match batch.number(row)? {
                    Some(cell) => (cell.word(), cell.shape()),
                    None => match Odd::admit(batch.value(row)?.bytes) {
                        Some(text) if self.odd.len() < max_odd(room) => {
                            self.lease.charge(Odd::footprint_of(text))?;
                            self.odd.push(first + row, text)?;
                            (0, Shape::ODD)
                        }
                        _ => return Ok(row),
                    },
                };
            }
        }
        Ok(batch.len())
    }

    /// Makes strings of the first `rows`, which are numbers so far.
    fn spell_out(&mut self, rows: usize) -> Result<Interner<'b>> {
        let mut strings = Interner::new(self.lease.budget());
        strings.expect(self.words.capacity())?;
        let (mut speller, odd) = (Speller::default(), std::mem::take(&mut self.odd));
        let (mut spellings, mut last) = (odd.iter(), None);
        for (word, shape) in iter::zip(&mut self.words[..rows], &mut self.shapes) {
            let cell = (*word, *shape);
            let index = match last {
                _ if *shape == Shape::ODD => {
                    strings.intern(spellings.next().unwrap_or_default().1)?
                }
                Some((same, index)) if same == cell => index,
                _ if shape.is_present() => {
                    strings.intern(speller.decimal(*word, shape.places()))?
                }
                _ => strings.intern("")?,
            };
            (*word, last) = (index as i32, Some((cell, index)));
        }
        Ok(strings)
    }

    pub(super) fn finish(mut self) -> Result<Cells> {
        let bits = |(any, all), shape: &Shape| (any | shape.0, all & shape.0);
        let (any, all) = self.shapes.iter().fold((0, u8::MAX), bits);
        let numbers = match self.strings {
            // Nearly every column has one shape throughout.
            None if any == all && self.odd.is_empty() => {
                Some(Store::of_digits(self.take_words(), Shape(any).places()))
            }
            None => self.numbers()?,
            Some(_) => None,
        };
        let store = match numbers {
            Some(numbers) => numbers,
            None => {
                let strings = match self.strings.take() {
                    Some((strings, _)) => strings,
                    None => self.spell_out(self.words.len())?,
                };
                Store::Strings(Strings {
                    table: strings.finish(),
                    indices: bytemuck::cast_vec(self.take_words()),
                })
            }
        };
        // The masks take the place of the shapes.
        let masks = || self.shapes.into_iter().map(Shape::mask).collect();
        let mask = (!Shape(any).is_present()).then(masks);
        Ok(Cells::new(store, mask).with_odd(self.odd))
    }

    fn take_words(&mut self) -> Vec<i32> {
        self.words.shrink_to_fit();
        std::mem::take(&mut self.words)
    }

    /// The rows as numbers, unless too many would be odd.
    fn numbers(&mut self) -> Result<Option<Store>> {
        let plain = |shape: &Shape, other| {
            if shape.is_plain() {
                shape.places()
            } else {
                other
            }
        };
        let most = (self.shapes.iter()).fold(0, |most, shape| plain(shape, 0).max(most));
        let fewest =
            (self.shapes.iter()).fold(most, |fewest, shape| plain(shape, most).min(fewest));
        if fewest < most {
            if self.has_fewest_digits() {
                self.lease.budget().afford(8 * self.words.len())?;
                let value = |(&digits, shape): (&i32, &Shape)| {
                    f64::from(digits) / power_of_ten(shape.places())
                };
                let values = collect(iter::zip(&self.words, &self.shapes).map(value))?;
                return Ok(Some(Store::Doubles(values)));
            }
            if !self.list_as_odd(most)? {
                return Ok(None);
            }
        }
        Ok(Some(Store::of_digits(self.take_words(), most)))
    }

    /// Whether the column is numbers as floats are spelled, such as `1.5` beside `2.25` and `3`.
    fn has_fewest_digits(&self) -> bool {
        let is_spare = |(&digits, shape): (&i32, &Shape)| has_spare_digits(digits, shape.places());
        self.odd.is_empty() && !iter::zip(&self.words, &self.shapes).any(is_spare)
    }

    /// Adds the numbers of other `places` to the odd ones, if they are few enough.
    fn list_as_odd(&mut self, places: u8) -> Result<bool> {
        let is_odd = |shape: &Shape| shape.is_present() && shape.places() != places;
        if self.shapes.iter().filter(|shape| is_odd(shape)).count() > max_odd(self.words.len()) {
            return Ok(false);
        }
        let (mut speller, earlier) = (Speller::default(), std::mem::take(&mut self.odd));
        let mut spellings = earlier.iter();
        for (row, shape) in (self.shapes.iter().enumerate()).filter(|(_, shape)| is_odd(shape)) {
            let text = match *shape == Shape::ODD {
                true => spellings.next().unwrap_or_default().1,
                false => speller.decimal(self.words[row], shape.places()),
            };
            self.lease.charge(Odd::footprint_of(text))?;
            self.odd.push(row, text)?;
            self.words[row] = 0;
        }
        Ok(true)
    }
}
