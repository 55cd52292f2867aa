//! The chains for integers that every reader accepts, and their sizes.

use super::tally::{Tally, tally};
use crate::Result;
use crate::encoding::integer_packing::Packing;
use crate::encoding::{Data, DataType, Encoding, IntegerChain};

// The size of each encoding's map, without its one integer of varying length.
const BYTE_ARRAY_MAP: u64 = 22;
const DELTA_MAP: u64 = 28;
const RUN_LENGTH_MAP: u64 = 33;
const INTEGER_PACKING_MAP: u64 = 52;

/// A chain for integers, not yet built.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    pub(super) delta: bool,
    pub(super) run_length: bool,
    pub(super) end: End,
    /// The size of the encoded bytes.
    pub(super) payload: u64,
    /// The size in the file: the maps, and the bytes with their header.
    pub(super) cost: u64,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum End {
    Bytes(DataType),
    Packed(Packing),
}

impl Plan {
    pub(super) fn build(
        &self,
        values: &[i32],
        origin: Option<Encoding<'static>>,
    ) -> Result<Data<'static>> {
        let mut chain = IntegerChain::new(values, origin);
        if self.delta {
            chain.delta()?;
        }
        if self.run_length {
            chain.run_length()?;
        }
        match self.end {
            End::Bytes(data_type) => chain.into_bytes(data_type),
            End::Packed(packing) => chain.into_packed(packing),
        }
    }
}

pub(super) fn candidates(values: &[i32], allow_narrow: bool) -> Vec<Plan> {
    let tallies = tally(values);
    let Tally { min, max, .. } = tallies[0][0];
    let differences_fit = max.checked_sub(min).is_some();
    let mut plans = Vec::with_capacity(12);
    for (delta, run_length) in [(false, false), (true, false), (false, true), (true, true)] {
        if values.len() < 2 && (delta || run_length) || delta && !differences_fit {
            continue;
        }
        let tally = &tallies[usize::from(delta)][usize::from(run_length)];
        let mut maps = BYTE_ARRAY_MAP;
        if delta {
            maps += DELTA_MAP + integer_cost(values[0].into());
        }
        if run_length {
            maps += RUN_LENGTH_MAP + integer_cost(values.len() as i64);
        }
        let mut propose = |end, maps: u64, payload: u64| {
            let cost = maps + bin_cost(payload);
            plans.push(Plan {
                delta,
                run_length,
                end,
                payload,
                cost,
            });
        };
        // PyMOL and ciftools-java need Int32 under every other step.
        let data_type = match allow_narrow && !delta && !run_length {
            true => narrowest(tally),
            false => DataType::Int32,
        };
        // Biopython sums differences in place, which fails on the bytes of the file.
        if run_length || !delta {
            propose(
                End::Bytes(data_type),
                maps,
                tally.len * data_type.size() as u64,
            );
        }
        for packing in Packing::both(tally.min < 0) {
            let maps = maps + INTEGER_PACKING_MAP + integer_cost(tally.len as i64);
            let payload = tally.words(packing) * packing.data_type().size() as u64;
            if payload < tally.len * data_type.size() as u64 {
                propose(End::Packed(packing), maps, payload);
            }
        }
    }
    plans
}

fn narrowest(tally: &Tally) -> DataType {
    match (tally.min, tally.max) {
        (0, ..=0xff) => DataType::Uint8,
        (-0x80.., ..0x80) => DataType::Int8,
        (0, ..=0xffff) => DataType::Uint16,
        (-0x8000.., ..0x8000) => DataType::Int16,
        _ => DataType::Int32,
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
