//! The header: `{'descr': …, 'fortran_order': …, 'shape': …}`.
//!
//! It is parsed here, so that the limits apply before anything is allocated and errors have a place.

use nom::bytes::complete::tag;
use nom::number::complete::{le_u8, le_u16, le_u32};

use super::literal::{Literal, literal, unescaped};
use crate::error::Context;
use crate::format::NPY_MAGIC;
use crate::grid::dtype::Dtype;
use crate::models::cursor::Cursor;
use crate::models::table::{admit_columns, decode_name};
use crate::quota::Quota;
use crate::{Error, Result};

pub(super) const CONTEXT: &str = "npy header";

/// A bound on the memory that the parsed header takes for each of its bytes.
const EXPANSION: usize = 128;

pub(super) struct Header {
    pub(super) item: Item,
    pub(super) shape: Vec<u64>,
    pub(super) fortran_order: bool,
}

/// What each element of the array is.
pub(super) enum Item {
    Plain(Dtype),
    Structured { fields: Vec<Field>, size: usize },
}

/// One number of a row.
pub(super) struct Field {
    pub(super) name: String,
    /// `None` for text, a date or anything else that can only be left out.
    pub(super) dtype: Option<Dtype>,
    pub(super) offset: usize,
}

impl Item {
    pub(super) fn size(&self) -> usize {
        match *self {
            Self::Plain(Dtype { size, .. }) | Self::Structured { size, .. } => size,
        }
    }
}

/// Reads the header, and leaves `cursor` at the data.
pub(super) fn read(cursor: &mut Cursor, quota: &Quota) -> Result<Header> {
    cursor.expect("NumPy's signature", tag(NPY_MAGIC))?;
    let start = cursor.place();
    let len = match cursor.read((le_u8, le_u8))? {
        (1, _) => cursor.read(le_u16)?.into(),
        (2 | 3, _) => cursor.read(le_u32)?,
        (major, minor) => {
            let cause = format!("version {major}.{minor} is unknown; 1 to 3 are read");
            return Err(Error::unsupported(cause).within(CONTEXT).at(start));
        }
    };
    let mut text = cursor.part(len, CONTEXT)?;
    quota
        .budget
        .afford(text.rest.len().saturating_mul(EXPANSION))
        .context(CONTEXT)?;
    let start = text.place();
    let dictionary = text.expect("a dictionary", literal)?;
    interpret(&dictionary, quota).map_err(|error| error.within(CONTEXT).at(start))
}

fn interpret(dictionary: &Literal, quota: &Quota) -> Result<Header> {
    let entry = |key: &str| {
        let pairs = list(dictionary).unwrap_or_default().as_chunks::<2>().0;
        let is_it =
            |pair: &&[Literal; 2]| matches!(pair[0], Literal::Text(it) if it == key.as_bytes());
        pairs.iter().find(is_it).map(|[_, value]| value)
    };
    let malformed = |key| Error::invalid(format!("`{key}` is missing or malformed"));
    Ok(Header {
        item: match entry("descr") {
            Some(Literal::Text(dtype)) => Item::Plain(Dtype::parse(dtype)?),
            Some(Literal::List(members)) => {
                let (mut fields, mut size) = (Vec::new(), 0);
                add_fields(members, "", &mut fields, &mut size, quota)?;
                Item::Structured { fields, size }
            }
            _ => return Err(malformed("descr")),
        },
        shape: entry("shape")
            .and_then(shape)
            .ok_or_else(|| malformed("shape"))?,
        fortran_order: match entry("fortran_order") {
            Some(&Literal::Bool(order)) => order,
            _ => return Err(malformed("fortran_order")),
        },
    })
}

fn list<'a, 'b>(literal: &'a Literal<'b>) -> Option<&'a [Literal<'b>]> {
    match literal {
        Literal::List(items) => Some(items),
        _ => None,
    }
}

fn shape(literal: &Literal) -> Option<Vec<u64>> {
    let side = |side: &Literal| match *side {
        Literal::Integer(side) => Some(side),
        _ => None,
    };
    list(literal)?.iter().map(side).collect()
}

/// Adds each `(name, type)` or `(name, type, shape)` of a record, which has `size` bytes so far.
fn add_fields(
    members: &[Literal],
    prefix: &str,
    fields: &mut Vec<Field>,
    size: &mut usize,
    quota: &Quota,
) -> Result<()> {
    let malformed = || Error::invalid("a field of `descr` is malformed");
    for member in members {
        let (name, ty, sides) = match list(member) {
            Some([name, ty]) => (name, ty, Vec::new()),
            Some([name, ty, sides]) => (name, ty, shape(sides).ok_or_else(malformed)?),
            _ => return Err(malformed()),
        };
        // A name can come with a title before it.
        let Literal::Text(name) = list(name).and_then(<[_]>::last).unwrap_or(name) else {
            return Err(malformed());
        };
        let name = prefix.to_owned() + &decode_name(&unescaped(name));
        let count = sides
            .iter()
            .fold(1u64, |count, &side| count.saturating_mul(side));
        admit_columns(count.saturating_add(fields.len() as u64), 0, quota, CONTEXT)?;
        quota
            .budget
            .charge((3 * name.len() as u64) * count.max(1))
            .context(CONTEXT)?;
        match *ty {
            Literal::Text([b'|', b'V', padding @ ..]) if name == prefix => {
                let padding = str::from_utf8(padding).ok().and_then(|it| it.parse().ok());
                *size = padding
                    .and_then(|it| size.checked_add(it))
                    .ok_or_else(malformed)?;
            }
            Literal::Text(dtype) => {
                let (dtype, width) = match (Dtype::parse(dtype), width_of_other(dtype)) {
                    (Ok(dtype), _) => (Some(dtype), dtype.size),
                    (Err(_), Some(width)) => (None, width),
                    (Err(error), None) => return Err(error),
                };
                for element in 0..count {
                    let name = if count == 1 {
                        name.clone()
                    } else {
                        format!("{name}[{element}]")
                    };
                    fields.push(Field {
                        name,
                        dtype,
                        offset: *size,
                    });
                    *size = size.checked_add(width).ok_or_else(malformed)?;
                }
            }
            Literal::List(ref members) if count == 1 => {
                add_fields(members, &(name + "."), fields, size, quota)?
            }
            _ => return Err(Error::unsupported("a field is an array of records")),
        }
    }
    Ok(())
}

/// The bytes of a type such as `<U8`, `|S4`, `<c16` or `<M8[ns]`.
fn width_of_other(dtype: &[u8]) -> Option<usize> {
    let [
        _,
        kind @ (b'U' | b'S' | b'V' | b'c' | b'f' | b'M' | b'm'),
        rest @ ..,
    ] = dtype
    else {
        return None;
    };
    let digits = rest.split(|&byte| byte == b'[').next()?;
    let count: usize = str::from_utf8(digits).ok()?.parse().ok()?;
    count.checked_mul(if *kind == b'U' { 4 } else { 1 })
}
