//! What one value of text becomes in a column.

use deltapack_core::{Budget, memory};

use super::short::short_decimal;
use super::value::{Kind, Value};
use super::word::Head;
use crate::cells::{Cells, Store};
use crate::interner::Interner;
use crate::number::parse_decimal;
use crate::shared::as_text;
use crate::strings::Strings;
use crate::{Mask, Result};

/// A cell's mask in the high half of a byte, and a number's decimal places in the low half.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Shape(pub(super) u8);

impl Shape {
    /// That of a number whose digits and places would not give its spelling back.
    pub(super) const ODD: Self = Self(0xf);

    /// Whether this is a number that is not [odd](Self::ODD).
    pub(super) fn is_plain(self) -> bool {
        self.0 < Self::ODD.0
    }

    pub(super) fn mask(self) -> Mask {
        Mask::from_code(self.0 >> 4)
    }

    pub(super) fn is_present(self) -> bool {
        self.0 >> 4 == 0
    }

    pub(super) fn places(self) -> u8 {
        self.0 & 0xf
    }
}

/// A number's digits or a string's index, and a [`Shape`], in one register.
#[derive(Clone, Copy, Default)]
pub(super) struct Cell(pub(super) u64);

impl Cell {
    fn new(word: u32, mask: Mask, places: u8) -> Self {
        Self(u64::from((mask as u8) << 4 | places) << 32 | u64::from(word))
    }

    pub(super) fn masked(mask: Mask) -> Self {
        Self::new(0, mask, 0)
    }

    /// `None` unless the value is masked, or a number that would be spelled the same again.
    #[inline(always)]
    pub(super) fn number(head: Head, value: Value<'_>) -> Option<Self> {
        let decimal = match (value.kind, value.bytes.len()) {
            (Kind::Bare, len @ ..=8) => short_decimal(head, len),
            _ => parse_decimal(value.bytes),
        };
        match (decimal, value.mask()) {
            (Some((digits, places)), _) => Some(Self::new(digits as u32, Mask::Present, places)),
            (None, Mask::Present) => None,
            (None, mask) => Some(Self::masked(mask)),
        }
    }

    #[inline]
    pub(super) fn string(value: Value<'_>, strings: &mut Interner<'_>) -> Result<Self> {
        let mask = value.mask();
        let index = match value.kind {
            _ if mask != Mask::Present => strings.intern(""),
            Kind::Lines if value.bytes.contains(&b'\r') => {
                strings.intern(&with_line_feeds(as_text(value.bytes))?)
            }
            _ => strings.intern_bytes(value.bytes),
        };
        Ok(Self::new(index?, mask, 0))
    }

    pub(super) fn word(self) -> i32 {
        self.0 as i32
    }

    pub(super) fn shape(self) -> Shape {
        Shape((self.0 >> 32) as u8)
    }
}

/// The column of a tag-value pair. Half the columns of a file are such, and need no builder.
pub(super) fn column_of_one(text: &[u8], start: usize, budget: &Budget) -> Result<Cells> {
    let value = Value::at(text, start)?;
    if let Some(cell) = Cell::number(Head::at(text, start), value) {
        let shape = cell.shape();
        let mask = (!shape.is_present()).then(|| vec![shape.mask()]);
        let store = Store::of_digits(vec![cell.word()], shape.places());
        return Ok(Cells::new(store, mask));
    }
    let text = as_text(value.bytes);
    budget.charge_len(text.len())?;
    let text = match value.kind {
        Kind::Lines if text.contains('\r') => with_line_feeds(text)?,
        _ => memory::copy_str(text)?,
    };
    Ok(Cells::new(Store::Strings(Strings::of_one(text)?), None))
}

/// Makes a line feed of every CRLF and CR.
fn with_line_feeds(text: &str) -> Result<String> {
    let mut lines = memory::string_with_capacity(text.len())?;
    for (index, line) in text.split('\r').enumerate() {
        if index > 0 && !line.starts_with('\n') {
            lines.push('\n');
        }
        lines.push_str(line);
    }
    Ok(lines)
}
