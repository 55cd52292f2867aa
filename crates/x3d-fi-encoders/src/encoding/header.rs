//! The widths at the start of a quantized array, and the arrays that have nothing else before them.

use std::ops::RangeInclusive;

use bitstream::{BitReader, BitWriter};
use deltapack_core::Budget;

use super::float::Float;
use super::quantizer::Quantizer;
use super::{Widths, packed};
use crate::{Error, ErrorKind, Result};

/// The sizes of the fields that hold the widths. The sign's is always one bit.
pub(super) struct Header {
    exponent_field: u32,
    mantissa_field: u32,
    /// An exponent width one past what its field holds is stored as zero.
    exponents: RangeInclusive<u32>,
}

impl Header {
    pub(super) const FLOAT: Self = Self {
        exponent_field: 3,
        mantissa_field: 5,
        exponents: 1..=8,
    };
    pub(super) const DOUBLE: Self = Self {
        exponent_field: 4,
        mantissa_field: 6,
        exponents: 0..=15,
    };

    pub(super) fn check(&self, widths: Widths) -> Result<()> {
        let max_mantissa = (1 << self.mantissa_field) - 1;
        if self.exponents.contains(&widths.exponent) && widths.mantissa <= max_mantissa {
            return Ok(());
        }
        let (least, most) = (self.exponents.start(), self.exponents.end());
        Err(Error::unrepresentable(format!(
            "the exponent takes {least} to {most} bits and the mantissa at most {max_mantissa}"
        )))
    }

    pub(super) fn write(&self, widths: Widths, bits: &mut BitWriter<'_>) {
        let exponent = widths.exponent % (1 << self.exponent_field);
        bits.write(exponent.into(), self.exponent_field);
        bits.write(widths.mantissa.into(), self.mantissa_field);
        bits.write(widths.signed.into(), 1);
    }

    pub(super) fn read(&self, bits: &mut BitReader<'_>) -> Result<Widths> {
        let mut field = |width| bits.read(width).ok_or(ErrorKind::Truncated);
        let exponent = match field(self.exponent_field)? as u32 {
            stored if self.exponents.contains(&stored) => stored,
            _ => *self.exponents.end(),
        };
        Ok(Widths {
            exponent,
            mantissa: field(self.mantissa_field)? as u32,
            signed: field(1)? == 1,
        })
    }

    /// Writes the header and, straight after it, the values.
    pub(super) fn write_array<T: Float, Q: Quantizer<T>>(
        &self,
        values: &[T],
        mut widths: Widths,
    ) -> Result<Vec<u8>> {
        self.check(widths)?;
        let header_bits = self.exponent_field + self.mantissa_field + 1;
        let width = packed::countable_width(header_bits, values.len(), widths.total());
        widths.mantissa += width - widths.total();
        let mut out = packed::buffer(values.len(), width)?;
        let mut bits = BitWriter::new(&mut out);
        self.write(widths, &mut bits);
        Q::pack(widths, values, &mut bits)?;
        bits.finish();
        Ok(out)
    }

    pub(super) fn read_array<T: Float, Q: Quantizer<T>>(
        &self,
        bytes: &[u8],
        budget: &Budget,
    ) -> Result<Vec<T>> {
        let mut bits = BitReader::new(bytes);
        let widths = self.read(&mut bits)?;
        let count = packed::count(&bits, widths.total())?;
        Q::unpack(widths, count, &mut bits, budget)
    }
}
