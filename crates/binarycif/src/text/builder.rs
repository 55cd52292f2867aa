//! Typing a column while its values arrive.

use std::iter;

use zlib::Budget;

use super::lexer::Value;
use crate::cells::{Cells, Store};
use crate::encoding::DataType;
use crate::memory::{Lease, collect};
use crate::number::{Speller, has_spare_digits, parse_decimal, power_of_ten};
use crate::strings::Interner;
use crate::{Mask, Result, Strings};

/// A row's mask in the high half of a byte, and a number's decimal places in the low half.
#[derive(Clone, Copy, PartialEq)]
struct Shape(u8);

impl Shape {
    fn masked(mask: Mask) -> Self {
        Self((mask as u8) << 4)
    }

    fn mask(self) -> Mask {
        Mask::from_code(self.0 >> 4)
    }

    fn is_present(self) -> bool {
        self.0 >> 4 == 0
    }

    fn places(self) -> u8 {
        self.0 & 0xf
    }
}

/// A column that is numbers until a value comes that would not be spelled the same, and then strings.
pub(super) struct Builder<'b> {
    /// Each row's digits or, once there are `strings`, its index.
    words: Vec<i32>,
    shapes: Vec<Shape>,
    strings: Option<Box<Interner<'b>>>,
    lease: Lease<'b>,
}

impl<'b> Builder<'b> {
    pub(super) fn new(budget: &'b Budget) -> Self {
        Self {
            words: Vec::new(),
            shapes: Vec::new(),
            strings: None,
            lease: Lease::new(budget),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.words.len()
    }

    /// Adds a row. Its five bytes are charged only when [`append`](Self::append) takes them over,
    /// so the caller bounds the number of rows.
    #[inline(always)]
    pub(super) fn push(&mut self, value: Value<'_>) -> Result<()> {
        let (word, shape) = match (value, &mut self.strings) {
            (Value::Word(text), Some(strings)) => (strings.intern(text)? as i32, Shape(0)),
            (Value::Word(text), None) => match parse_decimal(text) {
                Some((digits, places)) => (digits, Shape(places)),
                None => (self.intern(text)?, Shape(0)),
            },
            (Value::Masked(mask), Some(strings)) => {
                (strings.intern("")? as i32, Shape::masked(mask))
            }
            (Value::Masked(mask), None) => (0, Shape::masked(mask)),
            (Value::Lines(lines), _) => (self.intern_lines(lines)?, Shape(0)),
        };
        self.words.push(word);
        self.shapes.push(shape);
        Ok(())
    }

    #[inline(never)]
    fn intern(&mut self, text: &str) -> Result<i32> {
        let strings = self.take_strings()?;
        Ok(self.strings.insert(strings).intern(text)? as i32)
    }

    /// Every kind of line end is a line feed.
    fn intern_lines(&mut self, lines: &str) -> Result<i32> {
        if !lines.contains('\r') {
            return self.intern(lines);
        }
        let mut lease = Lease::new(self.lease.budget());
        lease.charge(2 * lines.len())?;
        self.intern(&lines.replace("\r\n", "\n").replace('\r', "\n"))
    }

    /// Takes the string table, first spelling out the rows so far if they are numbers.
    fn take_strings(&mut self) -> Result<Box<Interner<'b>>> {
        if let Some(strings) = self.strings.take() {
            return Ok(strings);
        }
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

    /// Adds the rows of `other`, just as if they had been pushed.
    pub(super) fn append(&mut self, mut other: Self) -> Result<()> {
        if self.words.is_empty() {
            other.lease.charge(5 * other.words.capacity())?;
            *self = other;
            return Ok(());
        }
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
        self.shapes.extend_from_slice(&other.shapes);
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
        let first = first.copied().unwrap_or(Shape(0));
        let agrees = |all, &shape: &Shape| all & ((shape == first) | !shape.is_present());
        (self.strings.is_none() && self.shapes.iter().fold(true, agrees)).then_some(first.places())
    }

    /// Whether the column is numbers as floats are spelled, such as `1.5` beside `2.25` and `3`.
    fn has_fewest_digits(&self) -> bool {
        let is_spare = |(&digits, shape): (&i32, &Shape)| has_spare_digits(digits, shape.places());
        self.strings.is_none() && !iter::zip(&self.words, &self.shapes).any(is_spare)
    }
}
