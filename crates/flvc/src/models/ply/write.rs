//! Writing: a vertex for each voxel.

use std::collections::HashSet;
use std::io::{self, BufWriter, Write};

use super::header::{ENCODINGS, TYPES};
use crate::error::Context;
use crate::models::digits::{write_number, write_position};
use crate::models::findings::Findings;
use crate::models::table::{AXES, channel_places, column_name};
use crate::models::units::Units;
use crate::models::warning::Warning;
use crate::schema::Field;
use crate::{Error, PlyEncoding, Result, Type, Volume};

const CONTEXT: &str = "writing PLY";

/// One value of each voxel's record.
struct Property {
    name: String,
    offset: usize,
    stored: Type,
    written: Type,
}

pub(in crate::models) fn write(
    volume: &Volume,
    out: &mut dyn Write,
    encoding: PlyEncoding,
    units: Option<Units>,
    findings: &mut Findings,
) -> Result<()> {
    let mut properties = Vec::new();
    for field in volume.schema().fields() {
        properties.extend(properties_of(volume, field, findings)?);
    }
    let mut names = HashSet::from(AXES);
    if let Some(twice) = properties.iter().find(|it| !names.insert(&it.name)) {
        let cause = format!("two properties would be named {:?}", twice.name);
        return Err(Error::unrepresentable(cause).within(CONTEXT));
    }
    // Many programs take only floats as positions, and a `float` holds 24 bits.
    let is_small = |it: &i32| it.unsigned_abs() <= 1 << f32::MANTISSA_DIGITS;
    let fits_float = match units {
        Some(_) => Units::fit(units, volume, Type::F32),
        None => volume.positions().as_flattened().iter().all(is_small),
    };
    let position = match fits_float {
        true => Type::F32,
        false => Type::F64,
    };
    let mut writer = Writer {
        out: BufWriter::with_capacity(128 << 10, out),
        encoding,
        position,
        units,
        properties,
    };
    writer.write(volume).context(CONTEXT)
}

fn properties_of(volume: &Volume, field: Field, findings: &mut Findings) -> Result<Vec<Property>> {
    let attribute = field.attribute;
    let (stored, written) = (attribute.ty(), written_type(volume, field)?);
    if written != stored {
        findings.warn_if_few(Warning::Retyped(attribute.name().to_owned(), written));
    }
    let property = |name, element: u8| Property {
        name,
        offset: field.offset + usize::from(element) * stored.width(),
        stored,
        written,
    };
    let cardinality = attribute.cardinality();
    if let Some(channels) = channel_places(attribute) {
        return Ok(channels
            .map(|(name, element)| property(name.to_owned(), element))
            .collect());
    }
    let is_unfit = |c: char| !c.is_ascii_graphic();
    if attribute.name().is_empty() || attribute.name().contains(is_unfit) {
        findings.warn_if_few(Warning::Renamed(attribute.name().to_owned()));
    }
    let name = |element| match column_name(attribute, element).replace(is_unfit, "_") {
        name if name.is_empty() => "_".to_owned(),
        name => name,
    };
    Ok((0..cardinality)
        .map(|element| property(name(element), element))
        .collect())
}

/// A type of PLY's that holds all the values of `field`.
fn written_type(volume: &Volume, field: Field) -> Result<Type> {
    let stored = field.attribute.ty();
    let values = (0..volume.len()).flat_map(|index| field.values(volume.record(index)));
    let mut values = values.filter_map(|bits| stored.number(bits).as_integer());
    match stored {
        Type::Bool => Ok(Type::U8),
        Type::I64 | Type::U64 => {
            let narrow = if stored.is_signed() {
                Type::I32
            } else {
                Type::U32
            };
            let mut is_narrow = true;
            let inexact = values.find(|value| {
                is_narrow &= narrow.range().contains(value);
                *value as f64 as i128 != *value
            });
            match inexact {
                None => Ok(if is_narrow { narrow } else { Type::F64 }),
                Some(value) => {
                    let cause = format!(
                        "no type of PLY holds {value}, a value of {}",
                        field.attribute
                    );
                    Err(Error::unrepresentable(cause).within(CONTEXT))
                }
            }
        }
        _ => Ok(stored),
    }
}

struct Writer<W> {
    out: W,
    encoding: PlyEncoding,
    position: Type,
    units: Option<Units>,
    properties: Vec<Property>,
}

impl<W: Write> Writer<W> {
    fn write(&mut self, volume: &Volume) -> io::Result<()> {
        self.header(volume.len())?;
        for (index, &position) in volume.positions().iter().enumerate() {
            match self.encoding {
                PlyEncoding::Ascii => self.text_row(position, volume.record(index))?,
                _ => self.binary_row(position, volume.record(index))?,
            }
        }
        self.out.flush()
    }

    fn header(&mut self, count: usize) -> io::Result<()> {
        let encoding = ENCODINGS.iter().find(|it| it.0 == self.encoding);
        let encoding = encoding.expect("every encoding has a name").1;
        writeln!(
            self.out,
            "ply\nformat {encoding} 1.0\nelement vertex {count}"
        )?;
        let others = self.properties.iter().map(|it| (it.written, &*it.name));
        for (ty, name) in AXES
            .map(|axis| (self.position, axis))
            .into_iter()
            .chain(others)
        {
            let (_, [ty, _]) = TYPES
                .iter()
                .find(|it| it.0 == ty)
                .expect("PLY has this type");
            writeln!(self.out, "property {ty} {name}")?;
        }
        writeln!(self.out, "end_header")
    }

    fn text_row(&mut self, position: [i32; 3], record: &[u8]) -> io::Result<()> {
        write_position(&mut self.out, position, self.units, " ")?;
        for Property { offset, stored, .. } in &self.properties {
            self.out.write_all(b" ")?;
            write_number(
                &mut self.out,
                stored.number(stored.load(&record[*offset..])),
            )?;
        }
        self.out.write_all(b"\n")
    }

    fn binary_row(&mut self, position: [i32; 3], record: &[u8]) -> io::Result<()> {
        let mut put = |ty: Type, bits| {
            let bits = match self.encoding {
                PlyEncoding::BigEndian => ty.swap_bytes(bits),
                _ => bits,
            };
            self.out.write_all(&bits.to_le_bytes()[..ty.width()])
        };
        for coordinate in Units::point(self.units, position) {
            put(self.position, self.position.nearest(coordinate))?;
        }
        for &Property {
            offset,
            stored,
            written,
            ..
        } in &self.properties
        {
            let bits = stored.load(&record[offset..]);
            put(
                written,
                if stored == written {
                    bits
                } else {
                    written.nearest(stored.number(bits).to_f64())
                },
            )?;
        }
        Ok(())
    }
}
