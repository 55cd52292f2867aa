//! "Integer Packing": 32-bit integers as sums of 8- or 16-bit words.

use deltapack_core::memory::{collect, with_capacity};

use super::{DataType, byte_array, delta};
use crate::error::expect_count;
use crate::wide::widely;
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
    pack(values, packing, packing.word_count(values), |word| word)
}

/// Like [`encode`], as the bytes of a ByteArray. `word_count` must be that of `values`, whose sign
/// `packing` must allow.
pub(crate) fn encode_bytes(values: &[i32], packing: Packing, word_count: u64) -> Result<Vec<u8>> {
    match packing {
        Packing::Int8 | Packing::Uint8 => pack(values, packing, word_count, |word| word as u8),
        Packing::Int16 | Packing::Uint16 => Ok(pack(values, packing, word_count, |word| {
            (word as u16).to_le_bytes()
        })?
        .into_flattened()),
    }
}

fn pack<W>(
    values: &[i32],
    packing: Packing,
    word_count: u64,
    word: impl Fn(i32) -> W,
) -> Result<Vec<W>> {
    if word_count == values.len() as u64 {
        return Ok(collect(values.iter().map(|&value| word(value)))?);
    }
    let (lower, upper) = packing.limits();
    let least = if packing.is_unsigned() { 0 } else { lower + 1 };
    let is_single = |value: i32| (value >= least) & (value < upper);
    let mut words = with_capacity(usize::try_from(word_count).unwrap_or(usize::MAX))?;
    // In most blocks each value is one word, and those are narrowed all at once.
    for block in values.chunks(32) {
        if block
            .iter()
            .fold(true, |all, &value| all & is_single(value))
        {
            words.extend(block.iter().map(|&value| word(value)));
            continue;
        }
        for mut rest in block.iter().copied() {
            while !is_single(rest) {
                let limit = if rest < 0 { lower } else { upper };
                words.push(word(limit));
                rest -= limit;
            }
            words.push(word(rest));
        }
    }
    Ok(words)
}

/// Adds up `words` into `src_size` values.
pub fn decode(words: &[i32], packing: Packing, src_size: usize) -> Result<Vec<i32>> {
    let packed = Packed {
        bytes: &byte_array::integer_bytes(words, DataType::Int32)?,
        data_type: DataType::Int32,
        packing,
        src_size,
    };
    packed.unpack(None, |value| value)
}

/// Words that are still the bytes of a ByteArray of integers.
pub(super) struct Packed<'b> {
    pub(super) bytes: &'b [u8],
    pub(super) data_type: DataType,
    pub(super) packing: Packing,
    pub(super) src_size: usize,
}

impl Packed<'_> {
    /// Unpacks and applies `finish`, a block at a time, so that only the result leaves the cache.
    /// With a `delta_origin` it undoes Delta too: both are running sums, so one total serves.
    pub(super) fn unpack<T>(
        &self,
        delta_origin: Option<i32>,
        finish: impl Fn(i32) -> T,
    ) -> Result<Vec<T>> {
        const BLOCK: usize = 1024;
        let word_count = byte_array::count(self.bytes, self.data_type)?;
        let (lower, upper) = self.packing.limits();
        let continues = |word: i32| (word == lower) | (word == upper);
        let mut values = with_capacity(word_count)?;
        let mut block = Vec::with_capacity(word_count.min(BLOCK));
        let (mut total, mut is_open) = (delta_origin.unwrap_or(0), false);
        for bytes in self.bytes.chunks(BLOCK * self.data_type.size()) {
            block.clear();
            byte_array::extend_integers(&mut block, bytes, self.data_type);
            if block
                .iter()
                .fold(is_open, |any, &word| any | continues(word))
            {
                is_open = block.last().copied().is_some_and(continues);
                total = add_up(&mut block, total, delta_origin.is_some(), continues);
            } else if delta_origin.is_some() {
                block = delta::decode(block, total);
                total = block[block.len() - 1];
            }
            widely(|| values.extend(block.iter().map(|&value| finish(value))));
        }
        if is_open {
            return Err(Error::invalid("IntegerPacking ends inside a value"));
        }
        expect_count(self.src_size, values.len())?;
        Ok(values)
    }
}

/// Replaces `words` by the values that they complete, and returns the total to go on from.
#[inline]
fn add_up(
    words: &mut Vec<i32>,
    mut total: i32,
    is_running: bool,
    continues: impl Fn(i32) -> bool,
) -> i32 {
    let mut found = 0;
    for at in 0..words.len() {
        let word = words[at];
        total = total.wrapping_add(word);
        // The open value's slot is overwritten until the value ends, with no branch on the data.
        words[found] = total;
        found += usize::from(!continues(word));
        total = if continues(word) | is_running {
            total
        } else {
            0
        };
    }
    words.truncate(found);
    total
}
