//! Where a file's bytes go.

use std::fmt;

use super::names::Numbering;
use super::parser::Parser;
use super::strings::{Codec, Encoded};
use crate::encoding::{Algorithm, quantized_zlib_float};
use crate::fast_infoset::vocabulary;
use crate::{Dialect, ReadOptions, Result, Totals, Warning, gzip};

/// The outline of a Fast Infoset document.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// The dialect that it is written in.
    pub origin: Origin,
    /// The URI of its external vocabulary.
    pub vocabulary: Option<String>,
    /// The number of its elements.
    pub elements: usize,
    /// The number of values that an algorithm encodes.
    pub arrays: usize,
    /// The bytes that those take.
    pub array_bytes: u64,
    /// The largest of them, largest first.
    pub largest: Vec<ArraySummary>,
    /// Where reading it may give something other than what it meant.
    pub warnings: Vec<Warning>,
}

/// The dialect of a file, as far as its bytes tell. It prints as a short lower-case name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// One that this crate writes too.
    Dialect(Dialect),
    /// Xj3D up to 2022, with attributes numbered as published.
    Xj3d,
    /// Later Xj3D, where `bboxDisplay` moves the attributes after it.
    Xj3dShifted,
    /// Fast Infoset without an external vocabulary.
    Plain,
    /// An early Xj3D, whose table of attributes ends at 328.
    Xj3dEarly,
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Dialect(dialect) => dialect.fmt(f),
            Self::Xj3d => f.pad("xj3d"),
            Self::Xj3dShifted => f.pad("xj3d-bbox"),
            Self::Xj3dEarly => f.pad("xj3d-early"),
            Self::Plain => f.pad("plain"),
        }
    }
}

/// One encoded array.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ArraySummary {
    /// Such as `Coordinate.point`; `text` for character data.
    pub field: String,
    /// Its encoder.
    pub algorithm: Algorithm,
    /// The number of its values.
    pub values: usize,
    /// The bytes that it takes.
    pub bytes: usize,
}

/// Outlines a Fast Infoset document, gzipped or not. Only its `largest` arrays are decoded.
pub fn inspect(bytes: &[u8], largest: usize, options: &ReadOptions) -> Result<Summary> {
    let budget = options.limits.budget(bytes);
    let bytes = gzip::gunzip(bytes, &budget)?;
    let mut parser = Parser::new(&bytes, &options.limits, budget)?;
    let events = parser.read_to_end()?;
    deltapack_core::sort::largest_first(&mut parser.arrays, |(_, array)| array.bytes.len() as u64);
    let describe = parser.arrays.iter().take(largest).map(|(slot, array)| {
        let field = slot.describe(&events);
        Ok(ArraySummary {
            values: array
                .count(parser.budget())
                .map_err(|error| error.within(&field))?,
            field,
            algorithm: match array.codec {
                Codec::Algorithm(algorithm) => algorithm,
                Codec::DeployedV2 => Algorithm::QuantizedzlibFloat,
            },
            bytes: array.bytes.len(),
        })
    });
    Ok(Summary {
        origin: origin(&parser),
        vocabulary: parser.vocabulary.as_deref().map(String::from),
        elements: Totals::of(&events).elements,
        arrays: parser.arrays.len(),
        array_bytes: parser
            .arrays
            .iter()
            .map(|(_, array)| array.bytes.len() as u64)
            .sum(),
        largest: describe.collect::<Result<_>>()?,
        warnings: parser.evidence.warnings,
    })
}

fn origin(parser: &Parser<'_>) -> Origin {
    let mut arrays = parser.arrays.iter().map(|(_, array)| array);
    match parser.names.numbering {
        _ if parser.evidence.was_early => Origin::Xj3dEarly,
        Numbering::None => Origin::Plain,
        Numbering::Edition3_3 => Origin::Dialect(Dialect::Standard),
        Numbering::Xj3dShifted => Origin::Xj3dShifted,
        Numbering::Xj3d => Origin::Xj3d,
        Numbering::Edition3_2 => match arrays.find_map(given_away_by) {
            Some(origin) => origin,
            None if parser.vocabulary.as_deref() == Some(vocabulary::URI_OLD) => {
                Origin::Dialect(Dialect::Vtk)
            }
            None if parser.names.depends_on_shift => Origin::Xj3d,
            None => Origin::Dialect(Dialect::Portable),
        },
    }
}

/// The one dialect that has this array's layout, if only one does.
fn given_away_by(array: &Encoded<'_>) -> Option<Origin> {
    let is_deployed = match array.codec {
        Codec::DeployedV2 => return Some(Origin::Xj3d),
        Codec::Algorithm(Algorithm::QuantizedzlibFloat) => {
            quantized_zlib_float::layout_of(array.bytes) != quantized_zlib_float::Layout::Spec
        }
        Codec::Algorithm(algorithm) => {
            algorithm == Algorithm::DeltazlibInt || algorithm.uri().is_none()
        }
    };
    (!is_deployed).then_some(Origin::Dialect(Dialect::Standard))
}
