//! What one value of text becomes in a column.

use deltapack_core::memory;

use super::short::short_decimal;
use super::token::{Kind, Value};
use crate::cells::{Cells, Store};
use crate::number::parse_decimal;
use crate::strings::{Interner, Strings};
use crate::{Mask, Result};

/// A cell's mask in the high half of a byte, and a number's decimal places in the low half.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Shape(u8);

impl Shape {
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
    pub(super) fn number(text: &str, value: Value) -> Option<Self> {
        let decimal = match value.is_short() {
            true => short_decimal(value),
            false => parse_decimal(value.in_text(text)),
        };
        match decimal {
            Some((digits, places)) => Some(Self::new(digits as u32, Mask::Present, places)),
            None => mask(value).map(Self::masked),
        }
    }

    #[inline(never)]
    pub(super) fn string(text: &str, value: Value, strings: &mut Interner<'_>) -> Result<Self> {
        let (text, mask) = (value.in_text(text), mask(value));
        let index = match value.kind() {
            _ if mask.is_some() => strings.intern(""),
            Kind::Lines if text.contains('\r') => strings.intern(&with_line_feeds(text)?),
            _ => strings.intern(text),
        };
        Ok(Self::new(index?, mask.unwrap_or(Mask::Present), 0))
    }

    pub(super) fn word(self) -> i32 {
        self.0 as i32
    }

    pub(super) fn shape(self) -> Shape {
        Shape((self.0 >> 32) as u8)
    }
}

/// The column of a tag-value pair. Half the columns of a file are such, and need no builder.
pub(super) fn column_of_one(text: &str, value: Value) -> Result<Cells> {
    if let Some(cell) = Cell::number(text, value) {
        let shape = cell.shape();
        return Ok(Cells {
            store: Store::of_digits(vec![cell.word()], shape.places()),
            mask: (!shape.is_present()).then(|| vec![shape.mask()]),
        });
    }
    let text = value.in_text(text);
    let text = match value.kind() {
        Kind::Lines if text.contains('\r') => with_line_feeds(text)?,
        _ => memory::copy_str(text)?,
    };
    let store = Store::Strings(Strings::of_one(text)?);
    Ok(Cells { store, mask: None })
}

fn mask(value: Value) -> Option<Mask> {
    match u8::try_from(value.key) {
        Ok(b'.') => Some(Mask::Inapplicable),
        Ok(b'?') => Some(Mask::Unknown),
        _ => None,
    }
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
