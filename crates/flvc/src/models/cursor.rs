//! Runs nom parsers along a file and turns their failures into errors with a place.

use nom::branch::alt;
use nom::bytes::complete::{tag, take, take_till};
use nom::character::complete::{line_ending, space0, space1};
use nom::combinator::eof;
use nom::number::complete::le_u32;
use nom::sequence::terminated;
use nom::{IResult, Parser};

use crate::{Error, ErrorKind, Place, Result};

type Failure<'a> = nom::error::Error<&'a [u8]>;

/// A position in a file.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    file: &'a [u8],
    pub(super) rest: &'a [u8],
    /// What is being read.
    pub(super) context: &'static str,
    /// Whether places are lines and columns.
    pub(super) in_text: bool,
}

impl<'a> Cursor<'a> {
    pub(super) fn binary(file: &'a [u8], context: &'static str) -> Self {
        Self {
            file,
            rest: file,
            context,
            in_text: false,
        }
    }

    pub(super) fn text(file: &'a [u8], context: &'static str) -> Self {
        Self {
            in_text: true,
            ..Self::binary(file, context)
        }
    }

    pub(super) fn offset(&self) -> usize {
        self.file.len() - self.rest.len()
    }

    pub(super) fn place(&self) -> Place {
        match self.in_text {
            true => Place::in_text(self.file, self.offset()),
            false => Place::Byte(self.offset() as u64),
        }
    }

    pub(super) fn invalid(&self, cause: impl Into<String>) -> Error {
        Error::invalid(cause).within(self.context).at(self.place())
    }

    pub(super) fn truncated(&self) -> Error {
        Error::new(self.context, ErrorKind::Truncated).at(self.place())
    }

    /// Advances over what `parser` takes, or stays where it is.
    #[inline]
    pub(super) fn attempt<P>(&mut self, mut parser: P) -> Option<P::Output>
    where
        P: Parser<&'a [u8], Error = Failure<'a>>,
    {
        let (rest, value) = parser.parse(self.rest).ok()?;
        self.rest = rest;
        Some(value)
    }

    /// Reads binary fields, which fail only by being cut short.
    #[inline]
    pub(super) fn read<P>(&mut self, parser: P) -> Result<P::Output>
    where
        P: Parser<&'a [u8], Error = Failure<'a>>,
    {
        self.attempt(parser).ok_or_else(|| self.truncated())
    }

    /// Reads what the format demands here; `what` names it in the error.
    #[inline]
    pub(super) fn expect<P>(&mut self, what: &str, parser: P) -> Result<P::Output>
    where
        P: Parser<&'a [u8], Error = Failure<'a>>,
    {
        self.attempt(parser).ok_or_else(|| match self.rest {
            [] => self.truncated(),
            _ => self.invalid(format!("expected {what}")),
        })
    }

    /// Reads `count` values of `width` bytes.
    pub(super) fn array(&mut self, count: u128, width: u128) -> Result<&'a [u8]> {
        self.read(take(usize::try_from(count * width).unwrap_or(usize::MAX)))
    }

    /// Splits off the next `len` bytes, with the same offsets as before.
    pub(super) fn part(&mut self, len: u32, context: &'static str) -> Result<Self> {
        let rest = self.read(take(len))?;
        Ok(Self {
            file: &self.file[..self.offset()],
            rest,
            context,
            ..*self
        })
    }
}

/// Three little-endian sizes.
pub(super) fn size(input: &[u8]) -> IResult<&[u8], [u32; 3]> {
    (le_u32, le_u32, le_u32).map(Into::into).parse(input)
}

/// The number of cells in a box.
pub(super) fn cells(size: [u32; 3]) -> u128 {
    size.into_iter().map(u128::from).product()
}

/// Three values with blanks between them.
pub(super) fn triple<'a, T>(
    value: fn(&'a [u8]) -> IResult<&'a [u8], T>,
) -> impl Parser<&'a [u8], Output = [T; 3], Error = Failure<'a>> {
    (value, space1, value, space1, value).map(|(x, _, y, _, z)| [x, y, z])
}

/// Blanks, then LF, CRLF, CR or the end of the file.
pub(super) fn end_of_line(input: &[u8]) -> IResult<&[u8], ()> {
    (space0, alt((line_ending, tag("\r"), eof)))
        .map(drop)
        .parse(input)
}

/// Whatever is left of a line, and its end.
pub(super) fn rest_of_line(input: &[u8]) -> IResult<&[u8], &[u8]> {
    let text = take_till(|byte| matches!(byte, b'\r' | b'\n'));
    terminated(text, end_of_line).parse(input)
}
