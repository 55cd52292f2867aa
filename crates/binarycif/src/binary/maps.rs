//! Reading the parts of a column from their MessagePack maps.

use super::msgpack::{Field, Map, read_sound};
use super::vet::{BYTES_ALONE, Part, Vetted};
use crate::encoded::Encoded;
use crate::encoding::integer_packing::Packing;
use crate::encoding::interval_quantization::Interval;
use crate::encoding::{Data, DataType, Encoding};
use crate::error::excerpt;
use crate::shared::as_text;
use crate::{Error, ErrorKind, Result};

/// Real chains have at most five steps, and each one is a pass over the column.
pub(super) const MAX_STEPS: usize = 16;

/// Like [`read_parts`], for a map that has been vetted, of which rmpv need only read the chains.
pub(super) fn vetted_parts(column: Vetted<'_>, row_count: usize) -> Result<Encoded<'_>> {
    Ok(Encoded {
        data: vetted_data(column.data)?,
        mask: column.mask.map(vetted_data).transpose()?,
        spellings: as_text(column.spellings).into(),
        row_count,
    })
}

fn vetted_data<'a>(Part { values, strings }: Part<'a>) -> Result<Data<'a>> {
    let chain = |start: &'a [u8]| {
        if let Some(&[code, ..]) = start.strip_prefix(BYTES_ALONE) {
            return Ok(vec![Encoding::ByteArray(DataType::from_code(code.into())?)]);
        }
        let (key, value) = ("encoding", &read_sound(start)?);
        read_chain(Field { key, value })
    };
    let mut encodings = chain(values.chain)?;
    if let Some((offsets, string_data)) = strings {
        encodings = vec![Encoding::StringArray {
            data_encoding: encodings,
            string_data: as_text(string_data).into(),
            offsets: Box::new(Data::new(offsets.bytes, chain(offsets.chain)?)),
        }];
    }
    Ok(Data::new(values.bytes, encodings))
}

pub(super) fn read_parts<'a>(column: Map<'_, 'a>, row_count: usize) -> Result<Encoded<'a>> {
    let mask = column.find("mask").map(Field::map).transpose()?;
    // Whatever else is under this key is not ours, and no fault.
    let spellings = column.find("spellings").and_then(|it| it.string().ok());
    Ok(Encoded {
        data: read_data(column.get("data")?.map()?)?,
        mask: (mask.filter(|mask| !mask.is_empty()).map(read_data)).transpose()?,
        spellings: spellings.unwrap_or_default(),
        row_count,
    })
}

fn read_data<'a>(map: Map<'_, 'a>) -> Result<Data<'a>> {
    let encodings = read_chain(map.get("encoding")?)?;
    Ok(Data::new(map.get("data")?.bytes()?, encodings))
}

fn read_chain<'a>(field: Field<'_, 'a>) -> Result<Vec<Encoding<'a>>> {
    let steps = field.array()?;
    if steps.len() > MAX_STEPS {
        let cause = format!("a chain of more than {MAX_STEPS} encodings");
        return Err(ErrorKind::Unsupported(cause).into());
    }
    let mut chain = Vec::with_capacity(steps.len());
    for step in steps {
        chain.push(read_encoding(Map::new(step)?)?);
    }
    Ok(chain)
}

fn read_encoding<'a>(map: Map<'_, 'a>) -> Result<Encoding<'a>> {
    let data_type = |field: Field<'_, '_>| DataType::from_code(field.integer()?);
    // The specification's own examples leave out `srcType`, `origin` and `isUnsigned`.
    let src_type = |default| map.find("srcType").map_or(Ok(default), data_type);
    Ok(match &*map.get("kind")?.string()? {
        "ByteArray" => Encoding::ByteArray(data_type(map.get("type")?)?),
        "FixedPoint" => Encoding::FixedPoint {
            factor: map.get("factor")?.number()?,
            src_type: src_type(DataType::Float64)?,
        },
        "IntervalQuantization" => Encoding::IntervalQuantization {
            interval: Interval {
                min: map.get("min")?.number()?,
                max: map.get("max")?.number()?,
                num_steps: map.get("numSteps")?.integer()?,
            },
            src_type: src_type(DataType::Float64)?,
        },
        "RunLength" => Encoding::RunLength {
            src_type: src_type(DataType::Int32)?,
            src_size: map.get("srcSize")?.integer()?,
        },
        "Delta" => Encoding::Delta {
            // A Uint32 origin keeps its bits, and the sums wrap.
            origin: map.find("origin").map_or(Ok(0), Field::integer::<i64>)? as i32,
            src_type: src_type(DataType::Int32)?,
        },
        "IntegerPacking" => {
            let byte_count = map.get("byteCount")?.integer()?;
            let is_unsigned = map.find("isUnsigned").map_or(Ok(false), Field::flag)?;
            Encoding::IntegerPacking {
                packing: Packing::new(byte_count, is_unsigned)
                    .ok_or_else(|| Error::invalid(format!("`byteCount` cannot be {byte_count}")))?,
                src_size: map.get("srcSize")?.integer()?,
            }
        }
        "StringArray" => Encoding::StringArray {
            data_encoding: read_chain(map.get("dataEncoding")?)?,
            string_data: map.get("stringData")?.string()?,
            offsets: Box::new(Data::new(
                map.get("offsets")?.bytes()?,
                read_chain(map.get("offsetEncoding")?)?,
            )),
        },
        unknown => {
            let cause = format!("unknown encoding `{}`", excerpt(unknown));
            return Err(ErrorKind::Unsupported(cause).into());
        }
    })
}
