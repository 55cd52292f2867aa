//! Decoding a chain ("Decoding Process").

use super::integer_packing::unpack;
use super::{DataType, Encoding, byte_array, delta, fixed_point, run_length, string_array};
use crate::cells::Store;
use crate::error::expect_count;
use crate::number::{MAX_PLACES, power_of_ten};
use crate::{Error, Mask, Result};

/// Decodes `bytes`, to `row_count` values if that is known.
pub(super) fn undo(
    bytes: &[u8],
    mut chain: &[Encoding<'_>],
    row_count: Option<usize>,
    mask: &[Mask],
) -> Result<Store> {
    use Encoding::*;
    // ModelServer 0.9.9 adds a ByteArray of bytes, which changes nothing.
    while let [
        ..,
        ByteArray(_) | StringArray { .. },
        ByteArray(DataType::Uint8),
    ] = chain
    {
        chain = &chain[..chain.len() - 1];
    }
    let check_len =
        |store: &Store| row_count.map_or(Ok(()), |rows| expect_count(rows, store.len()));
    let (mut store, mut rest) = match chain {
        [rest @ .., ByteArray(data_type)] => (byte_array::decode_store(bytes, *data_type)?, rest),
        [
            StringArray {
                data_encoding,
                string_data,
                offsets,
            },
        ] => {
            let indices = integers(undo(bytes, data_encoding, row_count, &[])?, "StringArray")?;
            let offsets = integers(offsets.decode_store(None, &[])?, "StringArray")?;
            let strings = string_array::decode_masked(string_data, &offsets, indices, mask)?;
            return Ok(Store::Strings(strings));
        }
        _ => return Err(Error::invalid("the chain does not end in a ByteArray")),
    };
    while let [before @ .., step] = rest {
        rest = before;
        if matches!(step, FixedPoint { .. } | IntervalQuantization { .. }) {
            // The budget has allowed for as many floats as there are rows, and no more.
            check_len(&store)?;
        }
        let Store::Integers(values, data_type) = store else {
            return Err(not_integers(step.kind()));
        };
        store = match *step {
            IntegerPacking { packing, src_size } => match *rest {
                [ref before @ .., Delta { origin, src_type }] => {
                    rest = before;
                    wrap(unpack(values, packing, src_size, Some(origin))?, src_type)?
                }
                _ => Store::Integers(unpack(values, packing, src_size, None)?, DataType::Int32),
            },
            Delta { origin, src_type } => wrap(delta::decode(values, origin), src_type)?,
            RunLength { src_type, src_size } => {
                wrap(run_length::decode(&values, src_size)?, src_type)?
            }
            FixedPoint { factor, src_type } => scale(values, data_type, factor, src_type)?,
            IntervalQuantization { interval, src_type } => {
                to_floats(&values, data_type, interval.value()?, src_type)?
            }
            ByteArray(_) | StringArray { .. } => {
                return Err(Error::invalid(format!("{} is inside a chain", step.kind())));
            }
        };
    }
    check_len(&store)?;
    Ok(store)
}

pub(super) fn integers(store: Store, user: &str) -> Result<Vec<i32>> {
    match store {
        Store::Integers(values, _) => Ok(values),
        _ => Err(not_integers(user)),
    }
}

fn not_integers(user: &str) -> Error {
    Error::invalid(format!("{user} needs integers"))
}

/// Reduces `values` to `src_type`, as a typed array does in Mol* and biotite.
fn wrap(mut values: Vec<i32>, src_type: DataType) -> Result<Store> {
    let mut reduce = |narrow: fn(i32) -> i32| values.iter_mut().for_each(|v| *v = narrow(*v));
    match src_type {
        DataType::Int8 => reduce(|value| (value as i8).into()),
        DataType::Uint8 => reduce(|value| (value as u8).into()),
        DataType::Int16 => reduce(|value| (value as i16).into()),
        DataType::Uint16 => reduce(|value| (value as u16).into()),
        DataType::Int32 | DataType::Uint32 => {}
        DataType::Float32 | DataType::Float64 => return Err(not_integers("Delta or RunLength")),
    }
    Ok(Store::Integers(values, src_type))
}

/// Undoes FixedPoint. Under a power of ten the digits are kept, so that text gets every place.
fn scale(digits: Vec<i32>, data_type: DataType, factor: f64, src_type: DataType) -> Result<Store> {
    fixed_point::check(factor)?;
    let passes_int32 = data_type == DataType::Uint32 && digits.iter().any(|&bits| bits < 0);
    match (0..=MAX_PLACES).find(|&places| power_of_ten(places) == factor) {
        Some(places) if !passes_int32 => Ok(Store::Decimals {
            digits,
            places,
            // ModelServer 0.9.9 says Int32 and means Float64.
            float_type: if src_type.is_float() {
                src_type
            } else {
                DataType::Float64
            },
        }),
        _ => to_floats(&digits, data_type, fixed_point::value(factor), src_type),
    }
}

fn to_floats(
    values: &[i32],
    data_type: DataType,
    value: impl Fn(f64) -> f64,
    src_type: DataType,
) -> Result<Store> {
    match data_type {
        DataType::Uint32 => {
            Store::floats(values.iter().map(|&v| value((v as u32).into())), src_type)
        }
        _ => Store::floats(values.iter().map(|&v| value(v.into())), src_type),
    }
}

/// What undoing `chain` allocates by its declared sizes, beyond 4 bytes a row.
pub(super) fn extra_footprint(chain: &[Encoding<'_>], row_count: usize) -> u64 {
    let bytes = |count: usize, size: u64| (count as u64).saturating_mul(size);
    let extra = |step: &Encoding<'_>| match step {
        Encoding::FixedPoint { .. } | Encoding::IntervalQuantization { .. } => bytes(row_count, 8),
        Encoding::ByteArray(DataType::Float64) => bytes(row_count, 4),
        Encoding::RunLength { src_size, .. } if *src_size != row_count => bytes(*src_size, 4),
        Encoding::StringArray {
            data_encoding,
            offsets,
            ..
        } => {
            // The offsets are held twice while they become a table.
            let offsets = offsets.footprint(0).saturating_mul(2);
            extra_footprint(data_encoding, row_count).saturating_add(offsets)
        }
        _ => 0,
    };
    chain.iter().map(extra).fold(0, u64::saturating_add)
}
