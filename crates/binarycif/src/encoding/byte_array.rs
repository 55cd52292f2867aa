//! "Byte Array": numbers as little-endian bytes. It ends every chain.

use super::DataType;
use crate::cells::Store;
use crate::memory::collect;
use crate::{Error, Result, Values};

/// The bytes of numeric `values`, and their type.
pub fn encode(values: impl Into<Values>) -> Result<(Vec<u8>, DataType)> {
    match Store::new(values.into())? {
        Store::Integers(values, data_type) => Ok((integer_bytes(&values, data_type)?, data_type)),
        Store::Singles(values) => Ok((bytes(&values, f32::to_le_bytes)?, DataType::Float32)),
        Store::Doubles(values) => Ok((bytes(&values, f64::to_le_bytes)?, DataType::Float64)),
        _ => Err(Error::unrepresentable("ByteArray holds only numbers")),
    }
}

/// The values in `bytes`, which need not be aligned.
pub fn decode(bytes: &[u8], data_type: DataType) -> Result<Values> {
    decode_store(bytes, data_type)?.into_values()
}

/// `values` must fit `data_type`.
pub(crate) fn integer_bytes(values: &[i32], data_type: DataType) -> Result<Vec<u8>> {
    match data_type.size() {
        1 => bytes(values, |value| [value as u8]),
        2 => bytes(values, |value| (value as u16).to_le_bytes()),
        _ => bytes(values, i32::to_le_bytes),
    }
}

#[inline]
pub(crate) fn bytes<T: Copy, const N: usize>(
    values: &[T],
    convert: impl Fn(T) -> [u8; N],
) -> Result<Vec<u8>> {
    let words = collect(values.iter().map(|&value| convert(value)))?;
    Ok(bytemuck::cast_vec(words))
}

pub(super) fn decode_store(bytes: &[u8], data_type: DataType) -> Result<Store> {
    #[inline]
    fn read<T, const N: usize>(bytes: &[u8], convert: impl Fn([u8; N]) -> T) -> Result<Vec<T>> {
        collect(words(bytes)?.iter().map(|&word| convert(word)))
    }
    let integers = match data_type {
        DataType::Int8 => read(bytes, |word| i8::from_le_bytes(word).into()),
        DataType::Uint8 => read(bytes, |word| u8::from_le_bytes(word).into()),
        DataType::Int16 => read(bytes, |word| i16::from_le_bytes(word).into()),
        DataType::Uint16 => read(bytes, |word| u16::from_le_bytes(word).into()),
        DataType::Int32 | DataType::Uint32 => read(bytes, i32::from_le_bytes),
        DataType::Float32 => return read(bytes, f32::from_le_bytes).map(Store::Singles),
        DataType::Float64 => return read(bytes, f64::from_le_bytes).map(Store::Doubles),
    };
    Ok(Store::Integers(integers?, data_type))
}

pub(super) fn words<const N: usize>(bytes: &[u8]) -> Result<&[[u8; N]]> {
    bytemuck::try_cast_slice(bytes).map_err(|_| {
        let len = bytes.len();
        Error::invalid(format!(
            "{len} bytes are not a whole number of {N}-byte values"
        ))
    })
}
