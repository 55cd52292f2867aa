//! Typing a column while its values arrive.

use std::{iter, mem};

use bytemuck::allocation::try_zeroed_vec;
use deltapack_core::memory::{collect, exhausted};
use deltapack_core::{Budget, Lease};

use super::cell::Shape;
use super::classes::take_lowest;
use super::fill::{BATCH, Batch};
use super::recent::Recent;
use super::shapes::Shapes;
use crate::cells::{Cells, Store};
use crate::interner::Interner;
use crate::number::{Speller, has_spare_digits, power_of_ten};
use crate::odd::Odd;
use crate::{Result, Strings};

/// A column that is numbers until a word comes, or too many odd spellings, and then strings.
pub(super) struct Builder<'b> {
    /// Each row's digits or, once there are `strings`, its index. Zeros fill the room after them.
    words: Vec<i32>,
    len: usize,
    /// The key of the last batch if that was constant, and what it became.
    constant: Option<(u64, i32, Shape)>,
    shapes: Shapes,
    /// The rows whose shape is [`Shape::ODD`].
    odd: Odd,
    strings: Option<Interner<'b>>,
    recent: Recent,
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
            len: 0,
            constant: None,
            shapes: Shapes::default(),
            odd: Odd::default(),
            strings: None,
            recent: Recent::default(),
            lease: Lease::new(budget),
        }
    }

    /// Makes room for more rows, and charges it.
    pub(super) fn reserve(&mut self, rows: usize) -> Result<()> {
        /// For fewer rows, asking for zeroed memory takes longer than zeroing it.
        const MANY: usize = 1 << 12;
        if self.words.is_empty() && rows >= MANY {
            // A column without values then never touches its pages.
            self.lease.charge(rows.saturating_mul(size_of::<i32>()))?;
            self.words = try_zeroed_vec(rows).map_err(|()| exhausted::<i32>(rows))?;
        } else if let missing @ 1.. = (self.len + rows).saturating_sub(self.words.len()) {
            self.lease.reserve(&mut self.words, missing)?;
            self.words.resize(self.len + rows, 0);
        }
        Ok(())
    }

    /// Adds rows that have been [reserved](Self::reserve).
    pub(super) fn extend(&mut self, batch: Batch<'_>) -> Result<()> {
        let Some(key) = batch.constant_key() else {
            return self.add(batch).map(drop);
        };
        let mut rows = batch.len();
        if self.constant.is_none_or(|(same, ..)| same != key) {
            let shape = self.add(batch.first(1))?;
            if shape == Shape::ODD {
                return self.add(batch.skip(1)).map(drop);
            }
            (self.constant, rows) = (Some((key, self.words[self.len - 1], shape)), rows - 1);
        }
        self.repeat(rows).map(drop)
    }

    /// Adds `rows` more of the value of the last batch, if that was constant. Tells whether it was.
    pub(super) fn repeat(&mut self, rows: usize) -> Result<bool> {
        let Some((_, word, shape)) = self.constant else {
            return Ok(false);
        };
        if word != 0 {
            self.words[self.len..][..rows].fill(word);
        }
        self.add_shapes(&[shape], rows).map(|()| true)
    }

    fn add_shapes(&mut self, shapes: &[Shape], count: usize) -> Result<()> {
        self.len += count;
        (self.shapes).extend(shapes, count, self.words.capacity(), &mut self.lease)
    }

    /// Adds `batch` row by row, and returns the shape of the first.
    fn add(&mut self, batch: Batch<'_>) -> Result<Shape> {
        let (first, shapes) = (self.len, &mut [Shape::default(); BATCH][..batch.len()]);
        let mut numbers = 0;
        self.constant = None;
        if self.strings.is_none() {
            numbers = self.set_numbers(batch, first, shapes)?;
            if numbers < batch.len() {
                self.spell_out(&shapes[..numbers])?;
            }
        }
        if let Some(strings) = &mut self.strings {
            self.recent.prepare(batch.len(), self.words.len());
            let rows = (&mut self.words[first..], &mut *shapes);
            batch.fill_strings(numbers, rows, strings, &mut self.recent)?;
        }
        self.add_shapes(shapes, batch.len()).map(|()| shapes[0])
    }

    /// Sets the rows from `first` on while the column stays numbers. Returns how many.
    fn set_numbers(
        &mut self,
        batch: Batch<'_>,
        first: usize,
        shapes: &mut [Shape],
    ) -> Result<usize> {
        let (room, words) = (self.words.len(), &mut self.words[first..]);
        let mut undone = u64::from(!batch.fill_fours((words, shapes)));
        while let four = 4 * take_lowest(&mut undone)
            && four < batch.len()
        {
            for row in four..batch.len().min(four + 4) {
                let (value, number) = batch.number(row)?;
                (words[row], shapes[row]) = match number {
                    Some(cell) => (cell.word(), cell.shape()),
                    None => match Odd::admit(value.bytes) {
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

    /// Makes strings of the numbers so far, of which the `latest` have not added their shapes yet.
    fn spell_out(&mut self, latest: &[Shape]) -> Result<()> {
        let strings = self.strings.insert(Interner::new(self.lease.budget()));
        let (mut speller, odd) = (Speller::default(), mem::take(&mut self.odd));
        let (mut spellings, mut last) = (odd.iter().map(|(_, text)| text), None);
        let shapes = self.shapes.iter().chain(latest.iter().copied());
        for (word, shape) in iter::zip(&mut self.words, shapes) {
            let index = match last {
                _ if shape == Shape::ODD => strings.intern(spellings.next().unwrap_or_default())?,
                Some((same, index)) if same == (*word, shape) => index,
                _ if shape.is_present() => {
                    strings.intern(speller.decimal(*word, shape.places()))?
                }
                _ => strings.intern("")?,
            };
            (last, *word) = (Some(((*word, shape), index)), index as i32);
        }
        Ok(())
    }

    pub(super) fn finish(&mut self) -> Result<Cells> {
        self.words.truncate(self.len);
        let numbers = match self.strings {
            None => self.numbers()?,
            Some(_) => None,
        };
        let store = match numbers {
            Some(numbers) => numbers,
            None => Store::Strings(Strings {
                table: (self.strings.take()).map_or_else(Default::default, Interner::finish),
                indices: bytemuck::cast_vec(self.take_words()),
            }),
        };
        let mask = mem::take(&mut self.shapes).into_mask()?;
        Ok(Cells::new(store, mask).with_odd(mem::take(&mut self.odd)))
    }

    fn take_words(&mut self) -> Vec<i32> {
        self.words.shrink_to_fit();
        mem::take(&mut self.words)
    }

    /// The rows as numbers. If too many would be odd, they become strings instead.
    fn numbers(&mut self) -> Result<Option<Store>> {
        let places = |shape: &Shape, other| {
            if shape.is_plain() {
                shape.places()
            } else {
                other
            }
        };
        let kinds = self.shapes.kinds().iter();
        let most = (kinds.clone()).fold(0, |most, shape| places(shape, 0).max(most));
        if kinds.fold(most, |fewest, shape| places(shape, most).min(fewest)) < most {
            let rows = iter::zip(&self.words, self.shapes.kinds());
            // As floats are spelled: `1.5` beside `2.25` and `3`.
            let is_spare = |(&digits, it): (&i32, &Shape)| has_spare_digits(digits, it.places());
            if self.odd.is_empty() && !rows.clone().any(is_spare) {
                self.lease.budget().afford(8 * self.words.len())?;
                let values =
                    rows.map(|(&digits, it)| f64::from(digits) / power_of_ten(it.places()));
                return Ok(Some(Store::Doubles(collect(values)?)));
            }
            if !self.list_as_odd(most)? {
                return self.spell_out(&[]).map(|()| None);
            }
        }
        Ok(Some(Store::of_digits(self.take_words(), most)))
    }

    /// Adds the numbers of other `places` to the odd ones, if they are few enough.
    fn list_as_odd(&mut self, places: u8) -> Result<bool> {
        let is_odd = |(_, shape): &(usize, Shape)| shape.is_present() && shape.places() != places;
        let rows = self.shapes.iter().enumerate().filter(is_odd);
        if rows.clone().count() > max_odd(self.words.len()) {
            return Ok(false);
        }
        let (mut speller, earlier) = (Speller::default(), mem::take(&mut self.odd));
        let mut spellings = earlier.iter().map(|(_, text)| text);
        for (row, shape) in rows {
            let text = match shape == Shape::ODD {
                true => spellings.next().unwrap_or_default(),
                false => speller.decimal(mem::take(&mut self.words[row]), shape.places()),
            };
            self.lease.charge(Odd::footprint_of(text))?;
            self.odd.push(row, text)?;
        }
        Ok(true)
    }
}
