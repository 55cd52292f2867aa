//! What one value of text becomes in a column.

use deltapack_core::memory;

use super::token::{Kind, Value};
use crate::number::parse_decimal;
use crate::strings::Interner;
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
pub(super) struct Cell(u64);

impl Cell {
    fn new(word: u32, mask: Mask, places: u8) -> Self {
        Self(u64::from((mask as u8) << 4 | places) << 32 | u64::from(word))
    }

    /// `None` unless the value is masked, or a number that would be spelled the same again.
    #[inline]
    pub(super) fn number(text: &str, value: &Value) -> Option<Self> {
        let text = &text[value.start..value.end];
        match parse_decimal(text) {
            Some((digits, places)) => Some(Self::new(digits as u32, Mask::Present, places)),
            None => mask(text, value.kind).map(|mask| Self::new(0, mask, 0)),
        }
    }

    #[inline(never)]
    pub(super) fn string(text: &str, value: &Value, strings: &mut Interner<'_>) -> Result<Self> {
        let text = &text[value.start..value.end];
        let mask = mask(text, value.kind);
        let index = match value.kind {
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

fn mask(text: &str, kind: Kind) -> Option<Mask> {
    match (kind, text) {
        (Kind::Bare, ".") => Some(Mask::Inapplicable),
        (Kind::Bare, "?") => Some(Mask::Unknown),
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

/// What recent short words became, by a hash of their bytes. Most columns repeat a few words.
pub(super) struct Recent([(u64, Cell); 256]);

impl Recent {
    /// The slot and the key of a bare word of up to 8 bytes. None of those is zero, so no two words
    /// share a key, and none has the key of an empty slot.
    #[inline]
    pub(super) fn slot(&mut self, text: &str, value: &Value) -> Option<(&mut (u64, Cell), u64)> {
        let len = value.end - value.start;
        if value.kind != Kind::Bare || len > 8 {
            return None;
        }
        let eight = text.as_bytes().get(value.start..)?.first_chunk()?;
        let key = u64::from_le_bytes(*eight) & u64::MAX >> (64 - 8 * len);
        let hash = key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56;
        Some((&mut self.0[hash as usize], key))
    }
}

impl Default for Recent {
    fn default() -> Self {
        Self([Default::default(); 256])
    }
}
