//! CSV: the columns `x,y,z`, then `name` or `name[i]` for each value of each attribute.

use std::io::{self, BufWriter, Write};

use deltapack_core::Budget;

use crate::error::Context;
use crate::scalar::Number;
use crate::volume::SortEntry;
use crate::{Result, Schema, Volume};

const CONTEXT: &str = "writing CSV";

pub(super) struct Writer<W: Write>(BufWriter<W>);

impl<W: Write> Writer<W> {
    pub(super) fn new(inner: W, schema: &Schema) -> Result<Self> {
        let mut writer = Self(BufWriter::with_capacity(128 << 10, inner));
        writer.heading(schema).context(CONTEXT)?;
        Ok(writer)
    }

    /// Writes the voxels in order of x, then y, then z.
    pub(super) fn write(&mut self, volume: &Volume) -> Result<()> {
        let order = volume.sorted_indices(&Budget::unlimited())?;
        self.rows(volume, &order).context(CONTEXT)
    }

    fn heading(&mut self, schema: &Schema) -> io::Result<()> {
        self.0.write_all(b"x,y,z")?;
        for attribute in schema.fields().map(|field| field.attribute) {
            for element in 0..attribute.cardinality() {
                let name = match attribute.cardinality() {
                    1 => attribute.name().to_owned(),
                    _ => format!("{}[{element}]", attribute.name()),
                };
                write!(self.0, ",{}", cell(name))?;
            }
        }
        self.0.write_all(b"\n")?;
        self.0.flush()
    }

    fn rows(&mut self, volume: &Volume, order: &[SortEntry]) -> io::Result<()> {
        let fields: Vec<_> = volume.schema().fields().collect();
        for entry in order {
            write_integers(&mut self.0, entry.position(), b",")?;
            for field in &fields {
                for bits in field.values(volume.record(entry.index())) {
                    self.0.write_all(b",")?;
                    match field.attribute.ty().number(bits) {
                        Number::Signed(value) => write_integers(&mut self.0, [value], b"")?,
                        Number::Unsigned(value) => write_integers(&mut self.0, [value], b"")?,
                        float => write!(self.0, "{float}")?,
                    }
                }
            }
            self.0.write_all(b"\n")?;
        }
        self.0.flush()
    }
}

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

/// `text` as one cell that no spreadsheet takes for a formula.
fn cell(mut text: String) -> String {
    if text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']) {
        text.insert(0, '\'');
    }
    if text.contains([',', ';', '"']) || text.contains(char::is_control) {
        text = format!("\"{}\"", text.replace('"', "\"\""));
    }
    text
}
