//! Field values from text.

use deltapack_core::Budget;

use super::precision::{self, Rounding};
use super::types::{FieldType, Scalar};
use super::words::{list, real};
use crate::{Array, Result};

impl FieldType {
    /// The numbers or truth values in `text`, or `None` if it is not a value of this type.
    ///
    /// Commas count as white space, tuples may be quoted, and integers may be hexadecimal.
    pub fn parse(self, text: &str) -> Option<Array> {
        Some(field(text, self, &Budget::unlimited()).ok()??.0)
    }
}

/// The value in `text` and what it lost, or `None` if it is empty or does not fit `field_type`.
pub(crate) fn field(
    text: &str,
    field_type: FieldType,
    budget: &Budget,
) -> Result<Option<(Array, Rounding)>> {
    let parsed = match field_type.scalar() {
        Scalar::Float => precision::floats(text.as_bytes(), field_type.components(), budget)?
            .map(|(values, rounding)| (Array::Float(values), rounding)),
        scalar => scalars(text, scalar, budget)?.map(|array| (array, Rounding::default())),
    };
    Ok(parsed.filter(|(array, _)| !array.is_empty() && field_type.fits(array)))
}

/// Any number of `scalar`s, or `None` if `text` holds something else.
pub(crate) fn scalars(text: &str, scalar: Scalar, budget: &Budget) -> Result<Option<Array>> {
    let text = text.as_bytes();
    Ok(match scalar {
        Scalar::Bool => list(text, budget, boolean)?.map(Array::Boolean),
        Scalar::Int => list(text, budget, integer::<false>)?.map(Array::Int),
        Scalar::Image => list(text, budget, integer::<true>)?.map(Array::Int),
        Scalar::Float => list(text, budget, real::<f32>)?.map(Array::Float),
        Scalar::Double | Scalar::Time => list(text, budget, real::<f64>)?.map(Array::Double),
        Scalar::String | Scalar::Node => None,
    })
}

/// The strings of an `MFString`, still escaped, or `None` if `text` is not a list of them.
pub(crate) fn strings(text: &str) -> Option<Vec<&str>> {
    let mut strings = Vec::new();
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches([' ', '\t', '\n', '\r', ',']);
        if rest.is_empty() {
            return Some(strings);
        }
        rest = rest.strip_prefix('"')?;
        let mut escaped = false;
        let end = rest.bytes().position(|byte| {
            let closes = byte == b'"' && !escaped;
            escaped = byte == b'\\' && !escaped;
            closes
        })?;
        strings.push(&rest[..end]);
        rest = &rest[end + 1..];
    }
}

/// What one of [`strings`] stands for. A backslash before anything else, as in a Windows path, stays.
pub(crate) fn unescape(escaped: &str) -> String {
    let parts = escaped.split(r"\\").map(|part| part.replace("\\\"", "\""));
    parts.collect::<Vec<_>>().join("\\")
}

fn boolean(text: &[u8]) -> Option<(bool, usize)> {
    match text {
        [b't', b'r', b'u', b'e', ..] => Some((true, 4)),
        [b'f', b'a', b'l', b's', b'e', ..] => Some((false, 5)),
        _ => None,
    }
}

/// Hexadecimal is a bit pattern, and so is a decimal `PIXEL`: both may go up to 2^32 − 1.
#[inline]
fn integer<const PIXEL: bool>(text: &[u8]) -> Option<(i32, usize)> {
    // Small meshes are full of these.
    match *text {
        [digit @ b'0'..=b'9', b' ', ..] => return Some(((digit - b'0').into(), 1)),
        [b'-', b'1', b' ', ..] => return Some((-1, 2)),
        _ => {}
    }
    let negative = text.first() == Some(&b'-');
    let sign_len = usize::from(negative || text.first() == Some(&b'+'));
    let (magnitude, len, is_pattern) = match &text[sign_len..] {
        [b'0', b'x' | b'X', hex @ ..] => {
            digits::<16>(hex).map(|(value, len)| (value, len + 2, true))?
        }
        decimal => digits::<10>(decimal).map(|(value, len)| (value, len, PIXEL))?,
    };
    let value = if negative { -magnitude } else { magnitude };
    let fits = i32::try_from(value).is_ok() || (is_pattern && !negative);
    fits.then_some((value as i32, sign_len + len))
}

/// The leading digits' value, if it fits 32 bits, and their number.
#[inline]
fn digits<const RADIX: u32>(text: &[u8]) -> Option<(i64, usize)> {
    let (mut value, mut len) = (0, 0);
    for digit in text
        .iter()
        .map_while(|&byte| char::from(byte).to_digit(RADIX))
    {
        value = value * i64::from(RADIX) + i64::from(digit);
        if value > u32::MAX.into() {
            return None;
        }
        len += 1;
    }
    (len > 0).then_some((value, len))
}
