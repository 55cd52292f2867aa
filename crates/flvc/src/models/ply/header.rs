//! The header.
//!
//! It is parsed here, so that the limits apply before anything is allocated and errors have a place.

use nom::Parser;
use nom::bytes::complete::tag_no_case;
use nom::character::complete::multispace0;

use crate::error::Context;
use crate::models::cursor::{Cursor, end_of_line, rest_of_line};
use crate::models::table::decode_name;
use crate::quota::Quota;
use crate::{PlyEncoding, Result, Type};

pub(super) const ENCODINGS: [(PlyEncoding, &str); 3] = [
    (PlyEncoding::Ascii, "ascii"),
    (PlyEncoding::LittleEndian, "binary_little_endian"),
    (PlyEncoding::BigEndian, "binary_big_endian"),
];

/// Each type with its two names. The last three are no part of PLY, but some programs write them.
pub(super) const TYPES: [(Type, [&str; 2]); 11] = [
    (Type::I8, ["char", "int8"]),
    (Type::U8, ["uchar", "uint8"]),
    (Type::I16, ["short", "int16"]),
    (Type::U16, ["ushort", "uint16"]),
    (Type::I32, ["int", "int32"]),
    (Type::U32, ["uint", "uint32"]),
    (Type::F32, ["float", "float32"]),
    (Type::F64, ["double", "float64"]),
    (Type::I64, ["int64", "int64"]),
    (Type::U64, ["uint64", "uint64"]),
    (Type::Bool, ["bool", "boolean"]),
];

/// A generous figure for what an element or a property takes, its name apart.
const BYTES_PER_LINE: usize = 256;

pub(super) struct Header {
    pub(super) encoding: PlyEncoding,
    pub(super) elements: Vec<Element>,
}

pub(super) struct Element {
    pub(super) name: String,
    pub(super) count: u64,
    pub(super) properties: Vec<Property>,
}

pub(super) struct Property {
    pub(super) name: String,
    pub(super) ty: Type,
    /// The type of its length, if it is a list.
    pub(super) length: Option<Type>,
}

/// The words of a line.
pub(super) fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    line.split(u8::is_ascii_whitespace)
        .filter(|word| !word.is_empty())
}

/// Reads the header, and leaves `cursor` at the first row.
pub(super) fn read(cursor: &mut Cursor, quota: &Quota) -> Result<Header> {
    cursor.attempt(multispace0);
    cursor.expect("`ply`", tag_no_case("ply").and(end_of_line))?;
    let (mut encoding, mut elements) = (None, Vec::<Element>::new());
    loop {
        cursor.attempt(multispace0);
        let start = *cursor;
        if start.rest.is_empty() {
            return Err(start.truncated());
        }
        let line = cursor.read(rest_of_line)?;
        let mut words = words(line);
        let keyword = words.next().unwrap_or_default().to_ascii_lowercase();
        if matches!(&keyword[..], b"element" | b"property") {
            quota
                .budget
                .charge_len(BYTES_PER_LINE + 3 * line.len())
                .context(start.context)?;
        }
        match &keyword[..] {
            b"format" => {
                let word = words.next().unwrap_or_default();
                let known = ENCODINGS
                    .iter()
                    .find(|it| word.eq_ignore_ascii_case(it.1.as_bytes()));
                let fault = "expected ascii, binary_little_endian or binary_big_endian";
                encoding = Some(known.ok_or_else(|| start.invalid(fault))?.0);
            }
            b"element" => {
                let fault = "expected an element's name and count";
                elements.push(element(words).ok_or_else(|| start.invalid(fault))?);
            }
            b"property" => {
                let property = property(words)
                    .ok_or_else(|| start.invalid("expected a property's type and name"))?;
                let element = elements
                    .last_mut()
                    .ok_or_else(|| start.invalid("a property comes before any element"))?;
                element.properties.push(property);
            }
            b"end_header" => {
                let encoding =
                    encoding.ok_or_else(|| start.invalid("there is no `format` line"))?;
                return Ok(Header { encoding, elements });
            }
            // `comment`, `obj_info`, and what some writers put there without either.
            _ => {}
        }
    }
}

fn element<'a>(mut words: impl Iterator<Item = &'a [u8]>) -> Option<Element> {
    Some(Element {
        name: decode_name(words.next()?),
        count: str::from_utf8(words.next()?).ok()?.parse().ok()?,
        properties: Vec::new(),
    })
}

fn property<'a>(mut words: impl Iterator<Item = &'a [u8]>) -> Option<Property> {
    let named = |word: &[u8]| {
        let is_it = |name: &&str| word.eq_ignore_ascii_case(name.as_bytes());
        TYPES
            .iter()
            .find(|(_, names)| names.iter().any(is_it))
            .map(|it| it.0)
    };
    let (length, ty) = match words.next()? {
        list if list.eq_ignore_ascii_case(b"list") => (
            Some(named(words.next()?).filter(|ty| ty.is_integer())?),
            named(words.next()?)?,
        ),
        word => (None, named(word)?),
    };
    // Some writers leave spaces in a name.
    let mut name = decode_name(words.next()?);
    words.for_each(|word| name.extend([" ", &decode_name(word)]));
    Some(Property { name, ty, length })
}
