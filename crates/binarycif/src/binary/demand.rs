//! The memory that decoding a column takes, by the sizes that its chains declare.

use crate::encoded::Encoded;
use crate::encoding::{DataType, Encoding};

/// Some writers state the number of rows after the columns, so it is put in last.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Demand {
    pub(super) per_row: u64,
    /// The values that all RunLength steps expand to.
    pub(super) expanded: u64,
    /// Those of the first such step of the data and of the mask, which as a rule are the rows.
    pub(super) first_runs: [u64; 2],
}

impl Demand {
    /// For each row, the bytes of the data or the mask as integers.
    pub(super) const PART: u64 = 4;
    /// What floats add, if they are made of integers.
    pub(super) const SCALED: u64 = 8;
    /// What doubles add, if they are stored as such.
    pub(super) const DOUBLE: u64 = 4;
    /// What spellings add: an index, and a string at worst.
    pub(super) const SPELLED: u64 = 32;

    pub(super) fn of(encoded: &Encoded<'_>) -> Self {
        let mut demand = Self::default();
        for (part, data) in [&encoded.data].into_iter().chain(&encoded.mask).enumerate() {
            demand.per_row += Self::PART;
            demand.add_chain(data.encodings(), part, false);
        }
        demand.per_row += Self::SPELLED * u64::from(!encoded.spellings.is_empty());
        demand
    }

    fn add_chain(&mut self, chain: &[Encoding<'_>], part: usize, in_offsets: bool) {
        for step in chain {
            let per_row = match step {
                Encoding::FixedPoint { .. } | Encoding::IntervalQuantization { .. } => Self::SCALED,
                Encoding::ByteArray(DataType::Float64) => Self::DOUBLE,
                Encoding::RunLength { src_size, .. } => {
                    self.add_runs(*src_size as u64, part, in_offsets);
                    0
                }
                Encoding::StringArray {
                    data_encoding,
                    offsets,
                    ..
                } => {
                    self.add_chain(data_encoding, part, in_offsets);
                    self.add_chain(offsets.encodings(), part, true);
                    0
                }
                _ => 0,
            };
            self.per_row += if in_offsets { 0 } else { per_row };
        }
    }

    /// Adds a RunLength of the data, which is `part` 0, or of the mask.
    #[inline]
    pub(super) fn add_runs(&mut self, size: u64, part: usize, is_of_offsets: bool) {
        // The offsets are held twice while they become a table.
        let size = size.saturating_mul(1 + u64::from(is_of_offsets));
        self.expanded = self.expanded.saturating_add(size);
        if !is_of_offsets && self.first_runs[part] == 0 {
            self.first_runs[part] = size;
        }
    }

    pub(super) fn bytes(&self, row_count: usize) -> u64 {
        let rows = row_count as u64;
        let counted = self
            .first_runs
            .map(|size| if size == rows { size } else { 0 });
        let others = counted.into_iter().fold(self.expanded, u64::saturating_sub);
        (rows.saturating_mul(self.per_row)).saturating_add(others.saturating_mul(4))
    }
}
