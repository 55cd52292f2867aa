//! Writing: a grid, or a row or a record for each point.

use std::collections::HashSet;
use std::fmt::Write as _;
use std::io::{self, BufWriter, Write};

use crate::error::Context;
use crate::format::NPY_MAGIC;
use crate::grid::dtype::spell;
use crate::models::table::{AXES, channel_places, unnamed_column};
use crate::models::units::Units;
use crate::{Error, Grid, Result, Type, Volume};

const CONTEXT: &str = "writing npy";

pub(in crate::models) fn write_grid(grid: &Grid, out: &mut dyn Write) -> Result<()> {
    let header = header(&quoted(&grid.dtype()), &grid.shape());
    // In parts, so that a writer which is asked to stop can do so.
    let mut parts = [&header[..]]
        .into_iter()
        .chain(grid.bytes().chunks(4 << 20));
    parts
        .try_for_each(|part| out.write_all(part))
        .context(CONTEXT)
}

/// Values of one type that stand together in a voxel's record.
struct Member<'a> {
    name: &'a str,
    ty: Type,
    count: usize,
    offset: usize,
}

pub(in crate::models) fn write_points(
    volume: &Volume,
    out: &mut dyn Write,
    units: Option<Units>,
) -> Result<()> {
    let members = members(volume);
    let position = if units.is_some() {
        Type::F64
    } else {
        Type::I32
    };
    let row_type = row_type(volume, &members, position, units);
    let header = match row_type {
        Some(ty) => header(
            &quoted(&spell(ty, '<')),
            &[volume.len(), AXES.len() + members.len()],
        ),
        None => header(&record_type(&members, position)?, &[volume.len()]),
    };
    let position = row_type.unwrap_or(position);
    let mut out = BufWriter::with_capacity(128 << 10, out);
    let mut write = || -> io::Result<()> {
        out.write_all(&header)?;
        for (index, &cell) in volume.positions().iter().enumerate() {
            for coordinate in Units::point(units, cell) {
                out.write_all(&position.nearest(coordinate).to_le_bytes()[..position.width()])?;
            }
            for &Member {
                ty, count, offset, ..
            } in &members
            {
                let bytes = &volume.record(index)[offset..][..count * ty.width()];
                match row_type {
                    Some(wider) if wider != ty => {
                        out.write_all(&ty.number(ty.load(bytes)).to_f64().to_le_bytes())?
                    }
                    _ => out.write_all(bytes)?,
                }
            }
        }
        out.flush()
    };
    write().context(CONTEXT)
}

/// Each attribute, but a colour by its channels, as an array does not say which comes first.
fn members(volume: &Volume) -> Vec<Member<'_>> {
    let mut members = Vec::new();
    for field in volume.schema().fields() {
        let (attribute, ty) = (field.attribute, field.attribute.ty());
        let member = |name, element: u8, count| Member {
            name,
            ty,
            count,
            offset: field.offset + usize::from(element) * ty.width(),
        };
        match channel_places(attribute) {
            Some(channels) => {
                members.extend(channels.map(|(name, element)| member(name, element, 1)))
            }
            None => members.push(member(attribute.name(), 0, attribute.cardinality().into())),
        }
    }
    members
}

/// The type of plain rows, if the attributes are what such rows are read as and a type holds them.
fn row_type(
    volume: &Volume,
    members: &[Member],
    position: Type,
    units: Option<Units>,
) -> Option<Type> {
    let Some(&Member { ty, .. }) = members.first() else {
        return Some(position);
    };
    let is_column = |(member, column): (&Member, usize)| {
        member.ty == ty && member.count == 1 && member.name == unnamed_column(column)
    };
    if !members.iter().zip(AXES.len()..).all(is_column) {
        None
    } else if Units::fit(units, volume, ty) {
        Some(ty)
    } else {
        (ty.width() < Type::F64.width()).then_some(Type::F64)
    }
}

fn record_type(members: &[Member], position: Type) -> Result<String> {
    let (mut fields, mut names) = (String::from("["), HashSet::new());
    let axes = AXES.into_iter().map(|name| (name, position, 1));
    for (name, ty, count) in axes.chain(members.iter().map(|it| (it.name, it.ty, it.count))) {
        // NumPy takes a field without a name for padding.
        if name.is_empty() || !names.insert(name) {
            let cause = format!("each field needs a name of its own, and {name:?} is none");
            return Err(Error::unrepresentable(cause).within(CONTEXT));
        }
        let shape = if count > 1 {
            format!(", ({count},)")
        } else {
            String::new()
        };
        let _ = write!(fields, "({}, '{}'{shape}), ", quoted(name), spell(ty, '<'));
    }
    Ok(fields + "]")
}

/// `text` as a Python literal.
fn quoted(text: &str) -> String {
    let mut literal = String::from("'");
    for c in text.chars() {
        match c {
            '\'' | '\\' | '\0'..' ' => drop(write!(literal, "\\x{:02x}", u32::from(c))),
            _ => literal.push(c),
        }
    }
    literal + "'"
}

fn header(descr: &str, shape: &[usize]) -> Vec<u8> {
    /// The data starts at a multiple of this.
    const ALIGNMENT: usize = 64;
    let sides = String::from_iter(shape.iter().map(|side| format!("{side}, ")));
    let text = format!("{{'descr': {descr}, 'fortran_order': False, 'shape': ({sides}), }}");
    // Version 3 is UTF-8, and has a longer length, but older readers lack it.
    let is_plain = text.is_ascii() && text.len() + ALIGNMENT <= u16::MAX.into();
    let (version, len_bytes) = if is_plain { (1, 2) } else { (3, 4) };
    let start = NPY_MAGIC.len() + 2 + len_bytes;
    let end = (start + text.len() + 1).next_multiple_of(ALIGNMENT);
    let len = ((end - start) as u32).to_le_bytes();
    let mut header = [NPY_MAGIC, &[version, 0], &len[..len_bytes], text.as_bytes()].concat();
    header.resize(end - 1, b' ');
    header.push(b'\n');
    header
}
