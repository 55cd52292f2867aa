//! "Byte Array": numbers as little-endian bytes. It ends every chain.

use deltapack_core::memory::{collect, with_capacity};

use super::DataType;
use crate::cells::Store;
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
    let len = count(bytes, data_type)?;
    Ok(match data_type {
        DataType::Float32 => Store::Singles(collect(read(bytes, f32::from_le_bytes))?),
        DataType::Float64 => Store::Doubles(collect(read(bytes, f64::from_le_bytes))?),
        _ => {
            let mut values = with_capacity(len)?;
            extend_integers(&mut values, bytes, data_type);
            Store::Integers(values, data_type)
        }
    })
}

/// The number of values in `bytes`.
pub(super) fn count(bytes: &[u8], data_type: DataType) -> Result<usize> {
    let (len, size) = (bytes.len(), data_type.size());
    if len % size != 0 {
        return Err(Error::invalid(format!(
            "{len} bytes are not a whole number of {size}-byte values"
        )));
    }
    Ok(len / size)
}

/// Widens whole integers of `data_type`.
pub(super) fn extend_integers(out: &mut Vec<i32>, bytes: &[u8], data_type: DataType) {
    match data_type {
        DataType::Int8 => out.extend(read(bytes, i8::from_le_bytes).map(i32::from)),
        DataType::Uint8 => out.extend(read(bytes, u8::from_le_bytes).map(i32::from)),
        DataType::Int16 => out.extend(read(bytes, i16::from_le_bytes).map(i32::from)),
        DataType::Uint16 => out.extend(read(bytes, u16::from_le_bytes).map(i32::from)),
        _ => out.extend(read(bytes, i32::from_le_bytes)),
    }
}

#[inline]
fn read<T, const N: usize>(
    bytes: &[u8],
    convert: impl Fn([u8; N]) -> T,
) -> impl ExactSizeIterator<Item = T> {
    bytemuck::cast_slice(bytes)
        .iter()
        .map(move |&word| convert(word))
}
