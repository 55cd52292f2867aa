//! Arrays as text.

use std::fmt::Write as _;

use deltapack_core::{Budget, parallel};

use super::types::{FieldType, Scalar, split_image};
use crate::{Array, Result};

/// The values that one thread takes at a time. A multiple of 3, for base64.
const PIECE: usize = 3 << 13;

/// Pieces printed for each thread before they are handed over, which bounds the memory used.
const PIECES_PER_THREAD: usize = 4;

/// The whole text of `array`.
pub(crate) fn to_string(array: &Array, field_type: Option<FieldType>) -> Result<String> {
    let (mut text, budget) = (String::new(), Budget::unlimited());
    in_pieces(array, field_type, |piece| {
        Ok(budget.push_str(&mut text, piece)?)
    })?;
    Ok(text)
}

/// Hands the text of `array` to `sink`, in order. It needs no escaping in XML.
pub(crate) fn in_pieces(
    array: &Array,
    field_type: Option<FieldType>,
    mut sink: impl FnMut(&str) -> Result<()>,
) -> Result<()> {
    let is_image =
        field_type.is_some_and(|known| known.scalar() == Scalar::Image && known.fits(array));
    match array {
        Array::Int(values) if is_image => images(values, &mut sink),
        Array::Hexadecimal(octets) => pieces(octets, "", &mut sink, hexadecimal),
        Array::Base64(octets) => pieces(octets, "", &mut sink, base64),
        Array::Short(values) => list(values, &mut sink, integer),
        Array::Int(values) => list(values, &mut sink, integer),
        Array::Long(values) => list(values, &mut sink, integer),
        Array::Boolean(values) => list(values, &mut sink, boolean),
        Array::Float(values) => list(values, &mut sink, real),
        Array::Double(values) => list(values, &mut sink, real),
        Array::Uuid(values) => list(values, &mut sink, uuid),
    }
}

/// The text of an `MFString`.
pub(crate) fn strings(strings: Vec<impl AsRef<str>>) -> String {
    let escape = |text: &str| text.replace('\\', r"\\").replace('"', "\\\"");
    quoted(strings.iter().map(|text| escape(text.as_ref())))
}

/// An `MFString` of strings that are escaped already, in X3D's canonical form: one space between them.
pub(crate) fn quoted(escaped: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut list = String::new();
    for text in escaped {
        list.extend(["\"", text.as_ref(), "\" "]);
    }
    list.pop();
    list
}

type Sink<'a> = &'a mut dyn FnMut(&str) -> Result<()>;

fn pieces<T: Sync>(
    values: &[T],
    separator: &str,
    sink: Sink<'_>,
    print: impl Fn(&[T]) -> String + Sync,
) -> Result<()> {
    if values.len() <= PIECE {
        return sink(&print(values));
    }
    let mut before = "";
    for batch in values.chunks(PIECE * PIECES_PER_THREAD * parallel::threads()) {
        for piece in parallel::map(batch.chunks(PIECE).collect(), &print) {
            sink(std::mem::replace(&mut before, separator))?;
            sink(&piece)?;
        }
    }
    Ok(())
}

/// Prints values with one space between them.
fn list<T: Copy + Sync>(
    values: &[T],
    sink: Sink<'_>,
    word: impl Fn(T, &mut String) + Sync,
) -> Result<()> {
    pieces(values, " ", sink, |piece| {
        let mut text = String::with_capacity(3 * size_of_val(piece));
        for &value in piece {
            word(value, &mut text);
            text.push(' ');
        }
        text.pop();
        text
    })
}

/// Pixels are written as X3D's authors write them: two hexadecimal digits a component.
fn images(mut values: &[i32], sink: Sink<'_>) -> Result<()> {
    while let Some((image, rest)) = split_image(values) {
        let (header, pixels) = image.split_at(3);
        let least_digits = 2 * header[2].max(1) as u32;
        list(header, sink, integer)?;
        if !pixels.is_empty() {
            sink(" ")?;
            list(pixels, sink, |pixel, text| {
                let digits = least_digits.max(8 - pixel.leading_zeros() / 4);
                text.push_str("0x");
                text.extend(
                    (0..digits)
                        .rev()
                        .map(|at| hex_digit((pixel >> (4 * at)) as u8)),
                );
            })?;
        }
        if !rest.is_empty() {
            sink(" ")?;
        }
        values = rest;
    }
    Ok(())
}

fn integer(value: impl itoa::Integer, text: &mut String) {
    text.push_str(itoa::Buffer::new().format(value));
}

fn boolean(value: bool, text: &mut String) {
    text.push_str(if value { "true" } else { "false" });
}

/// The shortest digits that read back the same, and XML Schema's words for the rest.
fn real(value: impl zmij::Float, text: &mut String) {
    let mut buffer = zmij::Buffer::new();
    text.push_str(match buffer.format(value) {
        "inf" => "INF",
        "-inf" => "-INF",
        digits => digits.strip_suffix(".0").unwrap_or(digits),
    });
}

fn uuid(value: u128, text: &mut String) {
    let start = text.len();
    write!(text, "{value:032x}").expect("a string takes any text");
    for at in [20, 16, 12, 8] {
        text.insert(start + at, '-');
    }
}

fn hex_digit(low_nibble: u8) -> char {
    b"0123456789ABCDEF"[usize::from(low_nibble & 0xf)].into()
}

fn hexadecimal(octets: &[u8]) -> String {
    let nibbles = octets.iter().flat_map(|&octet| [octet >> 4, octet]);
    nibbles.map(hex_digit).collect()
}

fn base64(octets: &[u8]) -> String {
    const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let digits = octets.chunks(3).flat_map(|group| {
        let bits = (0..3).fold(0, |bits, at| {
            bits << 8 | usize::from(*group.get(at).unwrap_or(&0))
        });
        (0..4).map(move |at| match at <= group.len() {
            true => char::from(DIGITS[bits >> (18 - 6 * at) & 0x3f]),
            false => '=',
        })
    });
    digits.collect()
}
