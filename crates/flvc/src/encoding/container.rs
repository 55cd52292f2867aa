//! The header that precedes the zlib stream.
//!
//! All numbers are little-endian.
//!
//! | at | bytes | content |
//! |---|---|---|
//! | 0 | 8 | `ff 11 33 cc`, `flvc` |
//! | 8 | 2 | version, `00 01` |
//! | 10 | 12 | offset: the tree's lowest corner, 3 × i32 |
//! | 22 | 12 | size, 3 × u32; the tree is the smallest power of two that covers it, 2^21 at most |
//! | 34 | 1 | 1 if there is no voxel, and so no stream |
//! | 35 | 5 | `(def)`, ignored |
//! | 40 | 2 | number of attributes |
//! | 42 | | for each: the name's length u8, the name, type u8, cardinality u8, modifiers u16 |
//! | | 1 | `\|`, followed by one zlib stream |
//!
//! | type code | values |
//! |---|---|
//! | `01` | bool, as one byte |
//! | `11` `12` `14` `18` | signed integers of 1, 2, 4 and 8 bytes |
//! | `21` `22` `24` `28` | unsigned integers |
//! | `41` `42` | f32 and f64, coded as the unsigned integer with the same bits |
//! | `34` `38` | the reference's f32 and f64: arithmetic differences, not interleaved. Read, never written |
//!
//! Modifier 1 says that neighbours are unrelated, and 2 that `color` is RGBA instead of ARGB. Neither
//! changes the stream. The attribute `position` may stand anywhere in the list and takes no bytes.
//!
//! A grid has offset 0, and its shape as the size. Four more modifiers on `position`, which the
//! reference codec ignores, say the rest:
//!
//! | modifier | says that |
//! |---|---|
//! | `0x100` | the file came from a grid |
//! | `0x200` | its shape is 1 × 1 × 1, though the size is 2 × 2 × 2 |
//! | `0x400` | it has a fourth axis of length 1 |
//! | `0x800` | its values are `float16`, and are stored as f32 |

use std::io::Read;

use nom::bytes::streaming::{tag, take};
use nom::combinator::{map_opt, map_res};
use nom::multi::length_data;
use nom::number::streaming::{le_i32, le_u8, le_u16, le_u32};
use nom::{IResult, Needed, Parser};

use crate::error::Context;
use crate::grid::Form;
use crate::{Attribute, Error, ErrorKind, Result, Schema, Type};

pub(crate) const MAGIC: &[u8] = b"\xff\x11\x33\xccflvc";
const VERSION: (u8, u8) = (0, 1);
const PADDING: &[u8] = b"(def)";
const END: &[u8] = b"|";
pub(crate) const CONTEXT: &str = "FLVC header";

/// The most levels of a tree: a path from the root must fit in 64 bits.
pub(crate) const MAX_DEPTH: u32 = bitstream::morton::BITS;

/// How the stream holds the values of an attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Coding {
    /// Wrapping differences of the bit patterns, interleaved.
    Interleaved,
    /// The reference's floats: arithmetic differences, one after the other.
    PlainFloat,
}

const TYPE_CODES: [(u8, Type, Coding); 13] = [
    (0x01, Type::Bool, Coding::Interleaved),
    (0x11, Type::I8, Coding::Interleaved),
    (0x12, Type::I16, Coding::Interleaved),
    (0x14, Type::I32, Coding::Interleaved),
    (0x18, Type::I64, Coding::Interleaved),
    (0x21, Type::U8, Coding::Interleaved),
    (0x22, Type::U16, Coding::Interleaved),
    (0x24, Type::U32, Coding::Interleaved),
    (0x28, Type::U64, Coding::Interleaved),
    (0x41, Type::F32, Coding::Interleaved),
    (0x42, Type::F64, Coding::Interleaved),
    (0x34, Type::F32, Coding::PlainFloat),
    (0x38, Type::F64, Coding::PlainFloat),
];

/// What an FLVC file says before its voxels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    offset: [i32; 3],
    size: [u32; 3],
    empty: bool,
    schema: Schema,
    /// One for each attribute.
    codings: Vec<Coding>,
    /// The array that the file was written from, if it was.
    pub(crate) form: Option<Form>,
}

impl Header {
    pub(crate) fn new(offset: [i32; 3], size: [u32; 3], empty: bool, schema: Schema) -> Self {
        Self {
            offset,
            size,
            empty,
            codings: vec![Coding::Interleaved; schema.attributes().len()],
            schema,
            form: None,
        }
    }

    pub(crate) fn of_grid(form: Form, empty: bool, schema: Schema) -> Self {
        Self {
            form: Some(form),
            ..Self::new([0; 3], form.tree_size(), empty, schema)
        }
    }

    /// The cells along x, y and z of the grid that the file was written from, if it was.
    pub fn grid_size(&self) -> Option<[u32; 3]> {
        self.form.map(|form| form.size)
    }

    pub(crate) fn has_plain_floats(&self) -> bool {
        self.codings.contains(&Coding::PlainFloat)
    }

    /// The position of the tree's lowest corner.
    pub fn offset(&self) -> [i32; 3] {
        self.offset
    }

    /// The declared size along each axis. The voxels may fill much less.
    pub fn size(&self) -> [u32; 3] {
        self.size
    }

    /// The levels of the tree above its voxels, 21 at most.
    pub fn depth(&self) -> u32 {
        depth(self.size)
    }

    /// Whether there is no voxel, and so no stream.
    pub fn is_empty(&self) -> bool {
        self.empty
    }

    /// The attributes.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    pub(crate) fn codings(&self) -> impl Iterator<Item = (&Attribute, Coding)> {
        let attributes = self.schema.attributes().iter();
        attributes.zip(self.codings.iter().copied())
    }
}

fn depth([x, y, z]: [u32; 3]) -> u32 {
    u64::from(x.max(y).max(z)).next_power_of_two().ilog2()
}

/// The bytes of a header.
pub fn encode(header: &Header) -> Vec<u8> {
    let mut out = [MAGIC, &[VERSION.0, VERSION.1]].concat();
    out.extend(header.offset.map(i32::to_le_bytes).as_flattened());
    out.extend(header.size.map(u32::to_le_bytes).as_flattened());
    out.push(header.empty.into());
    out.extend(PADDING);
    out.extend((header.codings.len() as u16).to_le_bytes());
    for (attribute, coding) in header.codings() {
        let mut codes = TYPE_CODES.iter();
        let entry = codes.find(|entry| (entry.1, entry.2) == (attribute.ty(), coding));
        let (code, ..) = entry.expect("every type has a code");
        out.push(attribute.name().len() as u8);
        out.extend(attribute.name().as_bytes());
        out.extend([*code, attribute.cardinality()]);
        let form = header.form.filter(|_| attribute.is_position());
        out.extend((attribute.modifiers() | form.map_or(0, Form::modifiers)).to_le_bytes());
    }
    out.extend(END);
    out
}

/// Reads a header, and not a byte more. Pass `&mut reader` to go on with the stream.
pub fn decode(reader: impl Read) -> Result<Header> {
    let mut fields = Fields {
        reader,
        bytes: Vec::new(),
        offset: 0,
    };
    fields.next("this is not FLVC: the signature is missing", |input| {
        tag(MAGIC).map(drop).parse(input)
    })?;
    let version @ (major, minor) = fields.next("", |input| (le_u8, le_u8).parse(input))?;
    if version != VERSION {
        let cause = format!("version {major}.{minor} is unknown; only 0.1 is read");
        return Err(Error::unsupported(cause)
            .within(CONTEXT)
            .at_byte(fields.offset));
    }
    let offset = fields.next("", |input| (le_i32, le_i32, le_i32).parse(input))?;
    let (size, empty) = fields.next("the empty flag after the size is neither 0 nor 1", extent)?;
    check_size(size, empty).map_err(|error| error.at_byte(fields.offset))?;

    let count = fields.next("", |input| le_u16(input))?;
    let definitions_at = fields.offset;
    let (mut attributes, mut codings, mut form) = (Vec::new(), Vec::new(), None);
    for _ in 0..count {
        let name = fields.next("an attribute's name is not text", name)?;
        let (ty, coding) = fields.next("an attribute's type is unknown", type_code)?;
        let (cardinality, modifiers) = fields.next("", |input| (le_u8, le_u16).parse(input))?;
        let attribute = Attribute::new(name, ty, cardinality);
        let mut own = modifiers;
        if attribute.is_position() {
            form = Form::from_header(modifiers, offset.into(), size);
            own &= !form.map_or(0, Form::modifiers);
        }
        attributes.push(attribute.with_modifiers(own));
        codings.push(coding);
    }
    fields.next("expected `|` after the attribute definitions", |input| {
        tag(END).map(drop).parse(input)
    })?;
    Ok(Header {
        offset: offset.into(),
        size,
        empty,
        schema: Schema::new(attributes).map_err(|error| error.at_byte(definitions_at))?,
        codings,
        form,
    })
}

fn extent(input: &[u8]) -> IResult<&[u8], ([u32; 3], bool)> {
    let flag = map_opt(le_u8, |byte| (byte <= 1).then_some(byte == 1));
    ((le_u32, le_u32, le_u32), flag, take(PADDING.len()))
        .map(|(size, empty, _)| (size.into(), empty))
        .parse(input)
}

fn name(input: &[u8]) -> IResult<&[u8], String> {
    map_res(length_data(le_u8), str::from_utf8)
        .map(str::to_owned)
        .parse(input)
}

fn type_code(input: &[u8]) -> IResult<&[u8], (Type, Coding)> {
    map_opt(le_u8, |code| TYPE_CODES.iter().find(|it| it.0 == code))
        .map(|&(_, ty, coding)| (ty, coding))
        .parse(input)
}

fn check_size(size @ [x, y, z]: [u32; 3], empty: bool) -> Result<()> {
    let fault = if empty {
        return Ok(());
    } else if size.contains(&0) {
        "holds no voxel, but the file is not marked as empty"
    } else if depth(size) > MAX_DEPTH {
        "is past the 2^21 that a tree can span"
    } else {
        return Ok(());
    };
    let cause = format!("the size {x} × {y} × {z} {fault}");
    Err(Error::invalid(cause).within(CONTEXT))
}

/// Feeds nom's streaming parsers exactly the bytes that they ask for.
struct Fields<R> {
    reader: R,
    /// The latest field.
    bytes: Vec<u8>,
    /// Where the latest field starts.
    offset: u64,
}

impl<R: Read> Fields<R> {
    /// Parses the next field; `mismatch` is the cause to give if the parser refuses it.
    fn next<T>(
        &mut self,
        mismatch: &'static str,
        parser: fn(&[u8]) -> IResult<&[u8], T>,
    ) -> Result<T> {
        self.offset += self.bytes.len() as u64;
        self.bytes.clear();
        loop {
            let missing = match parser(&self.bytes) {
                Ok((_, value)) => return Ok(value),
                Err(nom::Err::Incomplete(Needed::Size(missing))) => missing.get() as u64,
                Err(_) => {
                    return Err(Error::invalid(mismatch)
                        .within(CONTEXT)
                        .at_byte(self.offset));
                }
            };
            let mut rest = self.reader.by_ref().take(missing);
            if rest.read_to_end(&mut self.bytes).context(CONTEXT)? == 0 {
                let end = self.offset + self.bytes.len() as u64;
                return Err(Error::new(CONTEXT, ErrorKind::Truncated).at_byte(end));
            }
        }
    }
}
