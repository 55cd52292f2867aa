//! Reading and writing the small fields of an order.

use nom::Parser;
use nom::bytes::complete::take;
use nom::number::complete::{le_i8, le_i16};

use super::sizes::MAX_LEN;
use crate::error::{Error, ErrorKind, Result};

/// Input that knows its offset.
pub(crate) struct Reader<'a> {
    rest: &'a [u8],
    len: usize,
}

impl<'a> Reader<'a> {
    #[inline]
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Self {
            rest: bytes,
            len: bytes.len(),
        }
    }

    #[inline]
    pub(crate) fn offset(&self) -> usize {
        self.len - self.rest.len()
    }

    /// Runs `parser`, which can fail only by running out of input.
    #[inline]
    pub(crate) fn read<T>(
        &mut self,
        field: &'static str,
        mut parser: impl Parser<&'a [u8], Output = T, Error = ()>,
    ) -> Result<T> {
        let truncated = |_| Error::new(ErrorKind::Truncated, field).at(self.offset());
        let (rest, value) = parser.parse_complete(self.rest).map_err(truncated)?;
        self.rest = rest;
        Ok(value)
    }

    #[inline]
    pub(crate) fn skip(&mut self, field: &'static str, len: usize) -> Result<()> {
        self.read(field, take(len)).map(drop)
    }

    /// Skips the rest of an order whose header, just read, says that it has `length` bytes in all.
    #[inline]
    pub(crate) fn skip_to(&mut self, length: i32) -> Result<()> {
        let header = self.offset();
        match usize::try_from(length)
            .ok()
            .and_then(|length| length.checked_sub(header))
        {
            Some(rest) => self.skip("data", rest),
            None => Err(Error::new(ErrorKind::LengthTooShort { length, header }, "order").at(0)),
        }
    }

    /// A coordinate: one byte added to `last` if `relative`, else two bytes of its own.
    pub(super) fn coordinate(
        &mut self,
        field: &'static str,
        last: i16,
        relative: bool,
    ) -> Result<i16> {
        if relative {
            self.read(field, le_i8.map(|delta| last.wrapping_add(delta.into())))
        } else {
            self.read(field, le_i16)
        }
    }
}

/// The one-byte form of a coordinate, if it has one. It never wraps: peers disagree about that.
pub(super) fn small_step(from: i16, to: i16) -> Option<i8> {
    to.checked_sub(from)?.try_into().ok()
}

/// Output that is copied to the caller's buffer only once it is whole.
pub(super) struct Writer {
    bytes: [u8; MAX_LEN],
    len: usize,
}

impl Writer {
    pub(super) fn new() -> Self {
        Self {
            bytes: [0; MAX_LEN],
            len: 0,
        }
    }

    pub(super) fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    pub(super) fn put(&mut self, bytes: &[u8]) {
        self.bytes[self.len..][..bytes.len()].copy_from_slice(bytes);
        self.len += bytes.len();
    }

    /// The inverse of [`Reader::coordinate`].
    pub(super) fn coordinate(&mut self, last: i16, value: i16, relative: bool) {
        if relative {
            self.put(&[value.wrapping_sub(last) as u8]);
        } else {
            self.put(&value.to_le_bytes());
        }
    }

    pub(super) fn copy_to(&self, out: &mut [u8]) -> Result<usize> {
        let (needed, available) = (self.len, out.len());
        let too_small = Error::new(ErrorKind::BufferTooSmall { needed, available }, "order");
        out.get_mut(..needed)
            .ok_or(too_small)?
            .copy_from_slice(self.as_bytes());
        Ok(needed)
    }
}
