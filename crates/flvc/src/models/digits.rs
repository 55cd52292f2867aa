//! Numbers as text, for the formats that are text.

use std::io::{self, Write};

use crate::scalar::Number;

/// Writes decimal numbers with `separator` between them.
pub(super) fn write_integers<T: itoa::Integer, const N: usize>(
    out: &mut impl Write,
    values: [T; N],
    separator: &[u8],
) -> io::Result<()> {
    for (index, value) in values.into_iter().enumerate() {
        if index > 0 {
            out.write_all(separator)?;
        }
        out.write_all(itoa::Buffer::new().format(value).as_bytes())?;
    }
    Ok(())
}

/// Writes the shortest digits that read back the same.
pub(super) fn write_number(out: &mut impl Write, number: Number) -> io::Result<()> {
    match number {
        Number::Signed(value) => write_integers(out, [value], b""),
        Number::Unsigned(value) => write_integers(out, [value], b""),
        float => write!(out, "{float}"),
    }
}

/// The value of `text`, unless it is no number or too large for its type.
pub(super) fn parse_float<T: std::str::FromStr + Copy + Into<f64>>(text: &str) -> Option<T> {
    let overflows =
        |value: T| value.into().is_infinite() && text.contains(|c: char| c.is_ascii_digit());
    text.parse().ok().filter(|&value| !overflows(value))
}
