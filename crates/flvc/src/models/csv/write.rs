//! Writing: the columns `x,y,z`, then `name` or `name[i]` for each value of each attribute.

use std::io::{self, BufWriter, Write};

use deltapack_core::Budget;

use crate::error::Context;
use crate::models::digits::{write_integers, write_number};
use crate::models::table::column_name;
use crate::volume::SortEntry;
use crate::{Result, Schema, Volume};

const CONTEXT: &str = "writing CSV";

pub(in crate::models) struct Writer<W: Write>(BufWriter<W>);

impl<W: Write> Writer<W> {
    pub(in crate::models) fn new(inner: W, schema: &Schema) -> Result<Self> {
        let mut writer = Self(BufWriter::with_capacity(128 << 10, inner));
        writer.heading(schema).context(CONTEXT)?;
        Ok(writer)
    }

    /// Writes the voxels in order of x, then y, then z.
    pub(in crate::models) fn write(&mut self, volume: &Volume) -> Result<()> {
        let order = volume.sorted_indices(&Budget::unlimited())?;
        self.rows(volume, &order).context(CONTEXT)
    }

    fn heading(&mut self, schema: &Schema) -> io::Result<()> {
        self.0.write_all(b"x,y,z")?;
        for attribute in schema.fields().map(|field| field.attribute) {
            for element in 0..attribute.cardinality() {
                write!(self.0, ",{}", cell(column_name(attribute, element)))?;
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
                    write_number(&mut self.0, field.attribute.ty().number(bits))?;
                }
            }
            self.0.write_all(b"\n")?;
        }
        self.0.flush()
    }
}

/// `text` as one cell that no spreadsheet takes for a formula.
fn cell(mut text: String) -> String {
    if looks_like_a_formula(&text) {
        text.insert(0, '\'');
    }
    if text.contains([',', ';', '"']) || text.contains(char::is_control) {
        text = format!("\"{}\"", text.replace('"', "\"\""));
    }
    text
}

pub(super) fn looks_like_a_formula(text: &str) -> bool {
    text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r'])
}
