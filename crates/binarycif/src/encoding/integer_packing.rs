//! "Integer Packing": 32-bit integers as sums of 8- or 16-bit words.

use super::DataType;
use crate::error::expect_count;
use crate::memory::{collect, with_capacity};
use crate::{Error, Result};

/// The type of packed words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packing {
    /// `byteCount` 1, signed.
    Int8,
    /// `byteCount` 1, `isUnsigned`.
    Uint8,
    /// `byteCount` 2, signed.
    Int16,
    /// `byteCount` 2, `isUnsigned`.
    Uint16,
}

impl Packing {
    pub(crate) fn new(byte_count: usize, is_unsigned: bool) -> Option<Self> {
        match (byte_count, is_unsigned) {
            (1, false) => Some(Self::Int8),
            (1, true) => Some(Self::Uint8),
            (2, false) => Some(Self::Int16),
            (2, true) => Some(Self::Uint16),
            _ => None,
        }
    }

    /// The one-byte and the two-byte packing for values of these signs.
    pub(crate) fn both(has_negative: bool) -> [Self; 2] {
        match has_negative {
            true => [Self::Int8, Self::Int16],
            false => [Self::Uint8, Self::Uint16],
        }
    }

    pub(crate) fn is_unsigned(self) -> bool {
        matches!(self, Self::Uint8 | Self::Uint16)
    }

    pub(crate) fn data_type(self) -> DataType {
        match self {
            Self::Int8 => DataType::Int8,
            Self::Uint8 => DataType::Uint8,
            Self::Int16 => DataType::Int16,
            Self::Uint16 => DataType::Uint16,
        }
    }

    /// The two words that continue a value. Unsigned words have only one, given twice.
    #[inline]
    fn limits(self) -> (i32, i32) {
        match self {
            Self::Int8 => (i8::MIN.into(), i8::MAX.into()),
            Self::Uint8 => (u8::MAX.into(), u8::MAX.into()),
            Self::Int16 => (i16::MIN.into(), i16::MAX.into()),
            Self::Uint16 => (u16::MAX.into(), u16::MAX.into()),
        }
    }

    /// Whether every value from `min` to `max` is a single word.
    #[inline]
    pub(crate) fn holds(self, min: i32, max: i32) -> bool {
        let (lower, upper) = self.limits();
        max < upper
            && if self.is_unsigned() {
                min >= 0
            } else {
                min > lower
            }
    }

    /// The number of words that `values` pack into. It grows with their magnitude.
    pub(crate) fn word_count(self, values: &[i32]) -> u64 {
        // With constant divisors this is multiplications and shifts.
        fn continuations<const BELOW: u32, const ABOVE: u32>(values: &[i32]) -> u64 {
            let count = |&value: &i32| {
                value.min(0).unsigned_abs() / BELOW + value.max(0).unsigned_abs() / ABOVE
            };
            // Each count is below 2^25, so 64 of them add up in 32-bit lanes.
            let sums = values
                .chunks(64)
                .map(|chunk| chunk.iter().map(count).sum::<u32>());
            sums.map(u64::from).sum()
        }
        values.len() as u64
            + match self {
                Self::Int8 => continuations::<128, 127>(values),
                Self::Uint8 => continuations::<255, 255>(values),
                Self::Int16 => continuations::<32768, 32767>(values),
                Self::Uint16 => continuations::<65535, 65535>(values),
            }
    }
}

/// The words of `values`, each within the range of `packing`. Their number is linear in the values:
/// 2^31 takes 17 million signed bytes.
pub fn encode(values: &[i32], packing: Packing) -> Result<Vec<i32>> {
    if packing.is_unsigned() && values.iter().fold(0, |signs, value| signs | value) < 0 {
        return Err(Error::unrepresentable(
            "unsigned packing of a negative value",
        ));
    }
    let (lower, upper) = packing.limits();
    let word_count = usize::try_from(packing.word_count(values)).unwrap_or(usize::MAX);
    if word_count == values.len() {
        return collect(values.iter().copied());
    }
    let mut words = with_capacity(word_count)?;
    for mut rest in values.iter().copied() {
        while !packing.holds(rest, rest) {
            let limit = if rest < 0 { lower } else { upper };
            words.push(limit);
            rest -= limit;
        }
        words.push(rest);
    }
    Ok(words)
}

/// Adds up `words` into `src_size` values.
pub fn decode(words: &[i32], packing: Packing, src_size: usize) -> Result<Vec<i32>> {
    unpack(collect(words.iter().copied())?, packing, src_size, None)
}

/// Unpacks in place. With a `delta_origin` it undoes Delta too: both are running sums, so one total
/// serves.
pub(super) fn unpack(
    mut words: Vec<i32>,
    packing: Packing,
    src_size: usize,
    delta_origin: Option<i32>,
) -> Result<Vec<i32>> {
    let (lower, upper) = packing.limits();
    let continues = |word: i32| (word == lower) | (word == upper);
    if words.last().is_some_and(|&last| continues(last)) {
        return Err(Error::invalid("IntegerPacking ends inside a value"));
    }
    let continuations = words.iter().filter(|&&word| continues(word)).count();
    expect_count(src_size, words.len() - continuations)?;
    if continuations == 0 && delta_origin.is_none() {
        return Ok(words);
    }
    let (mut total, mut found) = (delta_origin.unwrap_or(0), 0);
    for at in 0..words.len() {
        let word = words[at];
        total = total.wrapping_add(word);
        // The open value's slot is overwritten until the value ends, with no branch on the data.
        words[found] = total;
        found += usize::from(!continues(word));
        total = if continues(word) | delta_origin.is_some() {
            total
        } else {
            0
        };
    }
    words.truncate(src_size);
    Ok(words)
}
