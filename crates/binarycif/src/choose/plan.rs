//! The chains for integers that every reader accepts, and their sizes.

use super::survey::{Range, Steps};
use crate::encoding::integer_packing::Packing;
use crate::encoding::{Data, DataType, Encoding, IntegerChain};
use crate::{ErrorKind, Result};

// The size of each encoding's map, without its one integer of varying length.
const BYTE_ARRAY_MAP: u64 = 22;
const DELTA_MAP: u64 = 28;
const RUN_LENGTH_MAP: u64 = 33;
const INTEGER_PACKING_MAP: u64 = 52;

/// A chain for integers, built up to its end.
pub(super) struct Plan<'v> {
    pub(super) chain: IntegerChain<'v>,
    pub(super) end: End,
    /// The size in the file: the maps, and the bytes with their header.
    pub(super) cost: u64,
}

impl Plan<'_> {
    /// `rounding` is the step that made integers of floats, if there was one.
    pub(super) fn build(self, rounding: Option<Encoding<'static>>) -> Result<Data<'static>> {
        let chain = self.chain.after(rounding);
        match self.end {
            End::Bytes(data_type) => chain.into_bytes(data_type),
            End::Packed(packing, word_count) => chain.into_packed(packing, word_count),
        }
    }
}

/// How integers become bytes.
#[derive(Clone, Copy, Debug)]
pub(super) enum End {
    Bytes(DataType),
    /// With the number of words.
    Packed(Packing, u64),
}

impl End {
    /// The size of the bytes that `len` values become.
    pub(super) fn payload(self, len: usize) -> u64 {
        match self {
            Self::Bytes(data_type) => len as u64 * data_type.size() as u64,
            Self::Packed(packing, word_count) => word_count * packing.data_type().size() as u64,
        }
    }

    /// The size of those bytes in the file, with the maps of this end.
    pub(super) fn cost(self, len: usize) -> u64 {
        let packing_map = match self {
            Self::Bytes(_) => 0,
            Self::Packed(..) => INTEGER_PACKING_MAP + integer_cost(len as i64),
        };
        packing_map + BYTE_ARRAY_MAP + bin_cost(self.payload(len))
    }
}

/// `values` after `steps`; `None` if a difference passes 32 bits.
pub(super) fn apply(steps: Steps, values: &[i32]) -> Result<Option<IntegerChain<'_>>> {
    let mut chain = IntegerChain::new(values);
    if steps.delta {
        match chain.delta() {
            Err(error) if matches!(error.kind(), ErrorKind::Unrepresentable(_)) => return Ok(None),
            other => other?,
        }
    }
    if steps.run_length {
        chain.run_length()?;
    }
    Ok(Some(chain))
}

/// The size of the maps of `steps` on `values`.
pub(super) fn steps_cost(steps: Steps, values: &[i32]) -> u64 {
    let delta = steps
        .delta
        .then(|| DELTA_MAP + integer_cost(values[0].into()));
    let run_length = (steps.run_length).then(|| RUN_LENGTH_MAP + integer_cost(values.len() as i64));
    delta.unwrap_or(0) + run_length.unwrap_or(0)
}

/// A size that no end for `len` values falls below.
pub(super) fn least_end_cost(len: usize) -> u64 {
    bare_cost(len, DataType::Uint8)
}

/// The ByteArray that may end `steps`, which left values in `range`.
pub(super) fn bare_end(steps: Steps, range: Range, allow_narrow: bool) -> Option<End> {
    let data_type = match (
        steps.delta,
        steps.run_length,
        range.has_negative,
        range.magnitudes,
    ) {
        // Biopython sums differences in place, which fails on the bytes of the file.
        (true, false, ..) => return None,
        // PyMOL and ciftools-java need Int32 under every other step.
        (_, true, ..) => DataType::Int32,
        _ if !allow_narrow => DataType::Int32,
        (.., false, ..0x100) => DataType::Uint8,
        (.., ..0x80) => DataType::Int8,
        (.., false, ..0x1_0000) => DataType::Uint16,
        (.., ..0x8000) => DataType::Int16,
        _ => DataType::Int32,
    };
    Some(End::Bytes(data_type))
}

/// The packings of `values` into one byte and into two, each if it is smaller than what is wider.
pub(super) fn packed_ends(values: &[i32], range: Range) -> [Option<End>; 2] {
    let len = values.len() as u64;
    let pack = |packing: Packing, max_words: u64| {
        let mut word_count = len;
        if !packing.holds(
            if range.has_negative {
                !range.magnitudes
            } else {
                0
            },
            range.magnitudes,
        ) {
            // Large values take very many words, so counting them stops once it is lost.
            for block in values.chunks(256) {
                word_count += packing.word_count(block) - block.len() as u64;
                if word_count >= max_words {
                    return None;
                }
            }
        }
        Some(End::Packed(packing, word_count))
    };
    let [narrow, wide] = Packing::both(range.has_negative);
    match pack(narrow, len + 1) {
        Some(one_each) => [Some(one_each), None],
        None => {
            let wide = pack(wide, 2 * len);
            [
                pack(
                    narrow,
                    wide.map_or(4 * len, |wide| wide.payload(values.len())),
                ),
                wide,
            ]
        }
    }
}

/// The size of `len` values in a ByteArray alone.
pub(super) fn bare_cost(len: usize, data_type: DataType) -> u64 {
    BYTE_ARRAY_MAP + bin_cost(len as u64 * data_type.size() as u64)
}

/// The size of a MessagePack integer of 32 bits or fewer.
pub(super) fn integer_cost(value: i64) -> u64 {
    match value {
        -0x20..0x80 => 1,
        -0x80..0x100 => 2,
        -0x8000..0x1_0000 => 3,
        _ => 5,
    }
}

fn bin_cost(len: u64) -> u64 {
    len + match len {
        ..0x100 => 2,
        0x100..0x1_0000 => 3,
        _ => 5,
    }
}
