//! Writing: the columns `x,y,z`, then `name` or `name[i]` for each value of each attribute.

use std::collections::HashSet;
use std::io::{self, BufWriter, Write};

use deltapack_core::Budget;

use crate::error::Context;
use crate::models::digits::{write_number, write_position};
use crate::models::table::column_name;
use crate::models::units::Units;
use crate::volume::SortEntry;
use crate::{Error, Result, Schema, Volume};

const CONTEXT: &str = "writing CSV";

pub(in crate::models) struct Writer<W: Write> {
    out: BufWriter<W>,
    units: Option<Units>,
}

impl<W: Write> Writer<W> {
    pub(in crate::models) fn new(inner: W, schema: &Schema, units: Option<Units>) -> Result<Self> {
        let names = column_names(schema)?;
        let out = BufWriter::with_capacity(128 << 10, inner);
        let mut writer = Self { out, units };
        writer.heading(&names).context(CONTEXT)?;
        Ok(writer)
    }

    /// Writes the voxels in order of x, then y, then z.
    pub(in crate::models) fn write(&mut self, volume: &Volume) -> Result<()> {
        let order = volume.sorted_indices(&Budget::unlimited())?;
        self.rows(volume, &order).context(CONTEXT)
    }

    fn heading(&mut self, names: &[String]) -> io::Result<()> {
        self.out.write_all(b"x,y,z")?;
        for name in names {
            write!(self.out, ",{}", cell(name))?;
        }
        self.out.write_all(b"\n")?;
        self.out.flush()
    }

    fn rows(&mut self, volume: &Volume, order: &[SortEntry]) -> io::Result<()> {
        let fields: Vec<_> = volume.schema().fields().collect();
        for entry in order {
            write_position(&mut self.out, entry.position(), self.units, ",")?;
            for field in &fields {
                for bits in field.values(volume.record(entry.index())) {
                    self.out.write_all(b",")?;
                    write_number(&mut self.out, field.attribute.ty().number(bits))?;
                }
            }
            self.out.write_all(b"\n")?;
        }
        self.out.flush()
    }
}

/// The names after `x,y,z`, none of which a spreadsheet takes for a formula.
fn column_names(schema: &Schema) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for attribute in schema.fields().map(|field| field.attribute) {
        for element in 0..attribute.cardinality() {
            let mut name = column_name(attribute, element);
            if looks_like_a_formula(&name) {
                name.insert(0, '\'');
            }
            names.push(name);
        }
    }
    // A reader goes by the names alone, and trims them.
    let mut seen = HashSet::new();
    if let Some(twice) = names
        .iter()
        .map(|it| it.trim_ascii())
        .find(|it| !seen.insert(*it))
    {
        let cause = format!("two columns would be named {twice:?}");
        return Err(Error::unrepresentable(cause).within(CONTEXT));
    }
    Ok(names)
}

/// `text` as one cell.
fn cell(text: &str) -> String {
    if text.contains([',', ';', '"']) || text.contains(char::is_control) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text.to_owned()
    }
}

pub(super) fn looks_like_a_formula(text: &str) -> bool {
    text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r'])
}
