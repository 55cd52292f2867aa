//! The algorithms built into Fast Infoset (ISO/IEC 24824-1, clause 10): one for each type of array.
//!
//! The tenth, `cdata`, is plain UTF-8 and needs no codec.

use bitstream::{BitReader, BitWriter};
use deltapack_core::Budget;

use super::Algorithm;
use crate::{Array, Error, ErrorKind, Limits, Result};

/// The bits that count the unused bits at the end of a boolean array.
const BOOLEAN_HEADER_BITS: usize = 4;

/// The built-in algorithm for the type of `array`.
pub fn algorithm(array: &Array) -> Algorithm {
    match array {
        Array::Hexadecimal(_) => Algorithm::Hexadecimal,
        Array::Base64(_) => Algorithm::Base64,
        Array::Short(_) => Algorithm::Short,
        Array::Int(_) => Algorithm::Int,
        Array::Long(_) => Algorithm::Long,
        Array::Boolean(_) => Algorithm::Boolean,
        Array::Float(_) => Algorithm::Float,
        Array::Double(_) => Algorithm::Double,
        Array::Uuid(_) => Algorithm::Uuid,
    }
}

/// Writes `array` with the built-in [`algorithm`] for its type.
pub fn encode(array: &Array) -> Result<Vec<u8>> {
    match array {
        Array::Hexadecimal(values) | Array::Base64(values) => words(values, u8::to_be_bytes),
        Array::Short(values) => words(values, i16::to_be_bytes),
        Array::Int(values) => words(values, i32::to_be_bytes),
        Array::Long(values) => words(values, i64::to_be_bytes),
        Array::Boolean(values) => Ok(booleans(values)),
        Array::Float(values) => words(values, f32::to_be_bytes),
        Array::Double(values) => words(values, f64::to_be_bytes),
        Array::Uuid(values) => words(values, u128::to_be_bytes),
    }
}

/// Reads what [`encode`] wrote with `algorithm`; the same as [`Algorithm::decode`].
pub fn decode(bytes: &[u8], algorithm: Algorithm, limits: &Limits) -> Result<Array> {
    algorithm.decode(bytes, limits)
}

/// The length of what [`encode`] writes.
#[cfg(feature = "document")]
pub(crate) fn encoded_len(array: &Array) -> usize {
    match array {
        Array::Hexadecimal(values) | Array::Base64(values) => values.len(),
        Array::Short(values) => size_of_val(&values[..]),
        Array::Int(values) => size_of_val(&values[..]),
        Array::Long(values) => size_of_val(&values[..]),
        Array::Boolean(values) => (BOOLEAN_HEADER_BITS + values.len()).div_ceil(8),
        Array::Float(values) => size_of_val(&values[..]),
        Array::Double(values) => size_of_val(&values[..]),
        Array::Uuid(values) => size_of_val(&values[..]),
    }
}

pub(super) fn words<T: Copy, const N: usize>(
    values: &[T],
    to_bytes: impl Fn(T) -> [u8; N],
) -> Result<Vec<u8>> {
    let words = values.iter().map(|&value| to_bytes(value));
    Ok(Budget::unlimited().collect(words)?.into_flattened())
}

pub(super) fn read_words<T, const N: usize>(
    bytes: &[u8],
    budget: &Budget,
    from_bytes: impl Fn([u8; N]) -> T,
) -> Result<Vec<T>> {
    let (words, []) = bytes.as_chunks() else {
        return Err(partial_word(N));
    };
    Ok(budget.collect(words.iter().map(|&word| from_bytes(word)))?)
}

pub(super) fn partial_word(size: usize) -> Error {
    Error::invalid(format!("the length is not a multiple of {size} octets"))
}

fn booleans(values: &[bool]) -> Vec<u8> {
    let unused = (BOOLEAN_HEADER_BITS + values.len()).wrapping_neg() % 8;
    let mut out = Vec::new();
    let mut bits = BitWriter::new(&mut out);
    bits.write(unused as u64, BOOLEAN_HEADER_BITS as u32);
    bits.pack(1, values.iter().map(|&value| value.into()));
    bits.finish();
    out
}

pub(super) fn read_booleans(bytes: &[u8], budget: &Budget) -> Result<Vec<bool>> {
    let mut bits = BitReader::new(bytes);
    let unused = bits.read(BOOLEAN_HEADER_BITS as u32);
    let unused = unused.ok_or(ErrorKind::Truncated)?;
    let count = bits.remaining().checked_sub(unused).filter(|_| unused < 8);
    let count = count.ok_or_else(|| Error::invalid("more unused bits than the last octet has"))?;
    super::packed::unpack(&mut bits, 1, count, budget, |bit| bit == 1)
}
