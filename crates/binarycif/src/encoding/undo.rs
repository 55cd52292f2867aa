//! Decoding a chain ("Decoding Process").

use deltapack_core::memory::collect;

use super::Encoding::{self, *};
use super::integer_packing::{self, Packed};
use super::{Data, DataType, byte_array, delta, fixed_point, run_length, string_array};
use crate::cells::Store;
use crate::error::expect_count;
use crate::number::places_of;
use crate::{Error, Mask, Result, Values};

/// What the caller knows and wants of a column.
#[derive(Clone, Copy, Default)]
pub(crate) struct Request<'m> {
    pub(crate) row_count: Option<usize>,
    /// Empty if there is none.
    pub(crate) mask: &'m [Mask],
    /// Whether decimals must keep their digits, or may come as floats.
    pub(crate) keep_digits: bool,
}

impl Request<'_> {
    fn check_len(self, len: usize) -> Result<()> {
        self.row_count
            .map_or(Ok(()), |rows| expect_count(rows, len))
    }
}

impl Data<'_> {
    /// Undoes the encodings, last to first ("Decoding Process").
    pub fn decode(&self) -> Result<Values> {
        self.decode_store(Request::default())?.into_values()
    }

    pub(crate) fn decode_store(&self, request: Request<'_>) -> Result<Store> {
        undo(&self.bytes, &self.encodings, request)
    }

    pub(crate) fn decode_mask(&self, row_count: usize) -> Result<Vec<Mask>> {
        let request = Request {
            row_count: Some(row_count),
            ..Request::default()
        };
        let is_unknown = |code: i32| code as u32 > Mask::Unknown as u32;
        // Nearly every mask is runs, which need not be spread out as wider integers first.
        if let [RunLength { src_type, src_size }, ref rest @ ..] = self.encodings[..]
            && !src_type.is_float()
            && src_size == row_count
            && let Ok(Store::Integers(runs, _)) = undo(&self.bytes, rest, Request::default())
            && !runs.iter().step_by(2).copied().any(is_unknown)
        {
            return run_length::expand(&runs, src_size, |code| Mask::from_code(code as u8));
        }
        let codes = integers(self.decode_store(request)?, "a mask")?;
        if codes
            .iter()
            .fold(false, |any, &code| any | is_unknown(code))
        {
            return Err(Error::invalid("a mask holds a value other than 0, 1 and 2"));
        }
        Ok(collect(
            codes.iter().map(|&code| Mask::from_code(code as u8)),
        )?)
    }
}

type Chain<'e> = &'e [Encoding<'e>];

fn undo(bytes: &[u8], chain: Chain<'_>, request: Request<'_>) -> Result<Store> {
    let (mut store, mut rest) = undo_end(bytes, chain, request)?;
    // Occupancies are long runs, whose one division need not be done for each row.
    if let [
        FixedPoint {
            factor,
            src_type: DataType::Float64,
        },
        RunLength {
            src_type: DataType::Int32,
            src_size,
        },
    ] = *rest
        && let Store::Integers(runs, _) = &store
        && !request.keep_digits
    {
        request.check_len(src_size)?;
        fixed_point::check(factor)?;
        let value = fixed_point::value(factor);
        return Ok(Store::Doubles(run_length::expand(
            runs,
            src_size,
            |digits| value(digits.into()),
        )?));
    }
    while let [before @ .., step] = rest {
        store = undo_step(store, step, request)?;
        rest = before;
    }
    request.check_len(store.len())?;
    Ok(store)
}

/// Undoes the last steps, as many as can be fused, and returns those that remain.
fn undo_end<'e>(
    bytes: &[u8],
    mut chain: Chain<'e>,
    request: Request<'_>,
) -> Result<(Store, Chain<'e>)> {
    // ModelServer 0.9.9 adds a ByteArray of bytes, which changes nothing.
    while let [
        ..,
        ByteArray(_) | StringArray { .. },
        ByteArray(DataType::Uint8),
    ] = chain
    {
        chain = &chain[..chain.len() - 1];
    }
    match *chain {
        [
            ref rest @ ..,
            IntegerPacking { packing, src_size },
            ByteArray(data_type),
        ] if !data_type.is_float() => undo_packed(
            &Packed {
                bytes,
                data_type,
                packing,
                src_size,
            },
            rest,
            request,
        ),
        [ref rest @ .., ByteArray(data_type)] => {
            Ok((byte_array::decode_store(bytes, data_type)?, rest))
        }
        [
            StringArray {
                ref data_encoding,
                ref string_data,
                ref offsets,
            },
        ] => {
            let indices = integers(undo(bytes, data_encoding, request)?, "StringArray")?;
            let offsets = integers(offsets.decode_store(Request::default())?, "StringArray")?;
            let strings =
                string_array::decode_masked(string_data, &offsets, indices, request.mask)?;
            Ok((Store::Strings(strings), &[]))
        }
        _ => Err(Error::invalid("the chain does not end in a ByteArray")),
    }
}

/// Coordinates are nearly always FixedPoint, Delta and IntegerPacking, which take one pass here.
fn undo_packed<'e>(
    packed: &Packed<'_>,
    chain: Chain<'e>,
    request: Request<'_>,
) -> Result<(Store, Chain<'e>)> {
    let (rest, origin) = match *chain {
        [
            ref rest @ ..,
            Delta {
                origin,
                src_type: DataType::Int32,
            },
        ] => (rest, Some(origin)),
        _ => (chain, None),
    };
    match *rest {
        [FixedPoint { factor, src_type }] if !request.keep_digits => {
            fixed_point::check(factor)?;
            let value = fixed_point::value(factor);
            let floats = match src_type {
                DataType::Float32 => {
                    Store::Singles(packed.unpack(origin, |digits| value(digits.into()) as f32)?)
                }
                _ => Store::Doubles(packed.unpack(origin, |digits| value(digits.into()))?),
            };
            Ok((floats, &[]))
        }
        _ => Ok((
            Store::Integers(packed.unpack(origin, |value| value)?, DataType::Int32),
            rest,
        )),
    }
}

fn undo_step(store: Store, step: &Encoding<'_>, request: Request<'_>) -> Result<Store> {
    let Store::Integers(values, data_type) = store else {
        return Err(not_integers(step.kind()));
    };
    if matches!(step, FixedPoint { .. } | IntervalQuantization { .. }) {
        // The budget has allowed for as many floats as there are rows, and no more.
        request.check_len(values.len())?;
    }
    match *step {
        IntegerPacking { packing, src_size } => wrap(
            integer_packing::decode(&values, packing, src_size)?,
            DataType::Int32,
        ),
        Delta { origin, src_type } => wrap(delta::decode(values, origin), src_type),
        RunLength { src_type, src_size } => wrap(run_length::decode(&values, src_size)?, src_type),
        FixedPoint { factor, src_type } => scale(values, data_type, factor, src_type),
        IntervalQuantization { interval, src_type } => {
            to_floats(&values, data_type, interval.value()?, src_type)
        }
        ByteArray(_) | StringArray { .. } => {
            Err(Error::invalid(format!("{} is inside a chain", step.kind())))
        }
    }
}

fn integers(store: Store, user: &str) -> Result<Vec<i32>> {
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
    match places_of(factor) {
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
