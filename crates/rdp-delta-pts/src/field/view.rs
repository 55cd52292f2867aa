//! A validated field, read one delta at a time.

use core::iter::FusedIterator;

use super::sizes::{LONG, cannot_overflow, zero_bits_len};
use crate::error::{Error, ErrorKind, Result};
use crate::point::{Delta, Point};

/// A whole field, borrowed from the input, to iterate over without a buffer.
#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    bytes: &'a [u8],
    count: usize,
}

impl<'a> Field<'a> {
    /// The field of `count` points at the start of `bytes`. Non-minimal forms are accepted.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Truncated`] if `bytes` holds fewer points; [`Error::point`] is the first one cut.
    pub fn parse(bytes: &'a [u8], count: usize) -> Result<Self> {
        let truncated = |index| Error::in_point(ErrorKind::Truncated, index).at(bytes.len());
        if bytes.len() < zero_bits_len(count) {
            return Err(truncated(bytes.len() * 4));
        }
        let mut deltas = Self { bytes, count }.deltas();
        for index in 0..count {
            deltas.next().ok_or_else(|| truncated(index))?;
        }
        let bytes = &bytes[..bytes.len() - deltas.rest.len()];
        Ok(Self { bytes, count })
    }

    /// The field's own bytes, without whatever followed it.
    pub fn as_bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// The steps from each point to the next.
    pub fn deltas(&self) -> Deltas<'a> {
        let (zero_bits, rest) = self.bytes.split_at(zero_bits_len(self.count));
        Deltas {
            zero_bits,
            rest,
            indices: 0..self.count,
        }
    }

    /// The absolute points after `base`.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Overflow`] if one of them would leave 32 bits.
    pub fn points(&self, base: Point) -> Result<Points<'a>> {
        let points = Points {
            deltas: self.deltas(),
            last: base,
        };
        if !cannot_overflow(base, self.count) {
            let reached = points.clone().count();
            if reached < self.count {
                return Err(Error::in_point(ErrorKind::Overflow, reached));
            }
        }
        Ok(points)
    }
}

/// The iterator of [`Field::deltas`].
#[derive(Clone, Debug)]
pub struct Deltas<'a> {
    zero_bits: &'a [u8],
    rest: &'a [u8],
    indices: core::ops::Range<usize>,
}

impl Deltas<'_> {
    #[inline]
    fn component(&mut self, absent: bool) -> Option<i16> {
        let (value, rest) = match self.rest {
            rest if absent => (0, rest),
            [byte, rest @ ..] if byte & LONG == 0 => (((byte << 1) as i8 >> 1).into(), rest),
            [high, low, rest @ ..] => (i16::from_be_bytes([*high, *low]) << 1 >> 1, rest),
            _ => return None,
        };
        self.rest = rest;
        Some(value)
    }
}

impl Iterator for Deltas<'_> {
    type Item = Delta;

    #[inline]
    fn next(&mut self) -> Option<Delta> {
        let index = self.indices.next()?;
        let zero_bits = self.zero_bits[index / 4] << (index % 4 * 2);
        let dx = self.component(zero_bits & 0x80 != 0)?;
        Some(Delta::new(dx, self.component(zero_bits & 0x40 != 0)?))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl ExactSizeIterator for Deltas<'_> {}
impl FusedIterator for Deltas<'_> {}

/// The iterator of [`Field::points`].
#[derive(Clone, Debug)]
pub struct Points<'a> {
    deltas: Deltas<'a>,
    last: Point,
}

impl Iterator for Points<'_> {
    type Item = Point;

    #[inline]
    fn next(&mut self) -> Option<Point> {
        self.last = self.last.checked_add(self.deltas.next()?)?;
        Some(self.last)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.deltas.size_hint()
    }
}

impl ExactSizeIterator for Points<'_> {}
impl FusedIterator for Points<'_> {}
