//! Numbers as text, for the formats that are text.

use std::io::{self, Write};

use super::units::Units;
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

/// Writes the position of a cell, in `units` if there are any.
pub(super) fn write_position(
    out: &mut impl Write,
    cell: [i32; 3],
    units: Option<Units>,
    separator: &str,
) -> io::Result<()> {
    if units.is_none() {
        return write_integers(out, cell, separator.as_bytes());
    }
    let [x, y, z] = Units::point(units, cell);
    write!(out, "{x:?}{separator}{y:?}{separator}{z:?}")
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
    match text.parse() {
        Ok(value) => (!overflows(value)).then_some(value),
        Err(_) => as_on_windows(text)?.parse().ok(),
    }
}

/// The usual word for what Microsoft's C libraries print in place of NaN and infinity.
///
/// The newer one prints `-nan(ind)`. The older one prints `-1.#IND`, `1.#QNAN` and `1.#INF`, and
/// pads or rounds these letters as if they were digits: `1.#INF00`, `1.#IO`, `1.#J`.
#[cold]
fn as_on_windows(text: &str) -> Option<&'static str> {
    let word = text.trim_start_matches(['+', '-']).to_ascii_uppercase();
    let is_infinite = match word.strip_prefix("1.#").map(str::as_bytes) {
        Some([b'I', b'N', b'D', ..] | [b'Q' | b'R' | b'S', ..]) => false,
        Some([b'I' | b'J', ..]) => true,
        None if word.starts_with("NAN(") && word.ends_with(')') => false,
        _ => return None,
    };
    Some(match is_infinite {
        true if text.starts_with('-') => "-inf",
        true => "inf",
        false => "nan",
    })
}
