//! Writing any format.

use std::io::{Read, Write};

use deltapack_core::Budget;

use super::{Reader, Warning, csv, qef, vl32, vox};
use crate::color::ColorLayout;
use crate::error::Context;
use crate::gzip::Output;
use crate::{Encoder, Error, Format, Result, Volume, WriteOptions};

/// Writes `volume` as FLVC, VL32, `.vox`, QEF or CSV. `writer` needs no buffer of its own.
///
/// Voxels without attributes become white where the format has colours.
///
/// # Errors
/// [`Unrepresentable`](crate::ErrorKind::Unrepresentable) if the format cannot hold an attribute or
/// a colour, and [`Unsupported`](crate::ErrorKind::Unsupported) if it is only read.
pub fn write(
    volume: &Volume,
    to: Format,
    writer: impl Write,
    options: &WriteOptions,
) -> Result<Vec<Warning>> {
    let mut output = Output::new(writer, options);
    let warnings = write_plain(volume, to, &mut output, options)?;
    output.finish().context("gzip")?;
    Ok(warnings)
}

fn write_plain(
    volume: &Volume,
    to: Format,
    mut writer: impl Write,
    options: &WriteOptions,
) -> Result<Vec<Warning>> {
    let schema = volume.schema();
    match to {
        Format::Flvc => {
            let mut encoder = Encoder::new(schema.clone(), options);
            encoder.push(volume)?;
            encoder.finish_plain(writer)?;
        }
        Format::Vl32 => vl32::Writer::new(writer, schema)?.write(volume)?,
        Format::Csv => csv::Writer::new(writer, schema)?.write(volume)?,
        _ => return PaletteWriter::of(to)?.write(volume, &mut writer, &Budget::unlimited()),
    }
    Ok(Vec::new())
}

impl<R: Read + Send> Reader<R> {
    /// Writes the voxels as [`write()`] does, keeping no more of them than the two formats need:
    /// from FLVC to VL32 or CSV, none.
    pub fn convert(
        self,
        to: Format,
        writer: impl Write + Send,
        options: &WriteOptions,
    ) -> Result<Vec<Warning>> {
        let mut output = Output::new(writer, options);
        let warnings = self.convert_plain(to, &mut output, options)?;
        output.finish().context("gzip")?;
        Ok(warnings)
    }

    fn convert_plain(
        mut self,
        to: Format,
        mut writer: impl Write + Send,
        options: &WriteOptions,
    ) -> Result<Vec<Warning>> {
        let (schema, budget) = (self.schema().clone(), self.quota.budget.clone());
        match to {
            Format::Flvc => {
                let mut encoder = Encoder::with_budget(schema, options, budget);
                self.quota.bytes_per_voxel = encoder.bytes_per_voxel() as u64;
                let warnings = self.for_each_batch(|batch| encoder.push(batch))?;
                encoder.finish_plain(writer)?;
                Ok(warnings)
            }
            Format::Vl32 => {
                let mut writer = vl32::Writer::new(writer, &schema)?;
                self.for_each_distinct_batch(|batch| writer.write(batch))
            }
            Format::Csv => {
                let mut writer = csv::Writer::new(writer, &schema)?;
                self.for_each_distinct_batch(|batch| writer.write(batch))
            }
            _ => {
                let target = PaletteWriter::of(to)?;
                ColorLayout::only(&schema, target.context)?;
                let mut model = self.read_to_end()?;
                model
                    .warnings
                    .extend(target.write(&model.volume, &mut writer, &budget)?);
                Ok(model.warnings)
            }
        }
    }
}

/// A format whose palette precedes its voxels, so that it needs them all at once.
struct PaletteWriter {
    context: &'static str,
    write: fn(&Volume, &mut dyn Write, &Budget) -> Result<Option<Warning>>,
}

impl PaletteWriter {
    fn of(format: Format) -> Result<Self> {
        match format {
            Format::Vox => Ok(Self {
                context: vox::WRITING,
                write: vox::write,
            }),
            Format::Qef => Ok(Self {
                context: qef::WRITING,
                write: qef::write,
            }),
            _ => Err(
                Error::unsupported(format!("{format} is read but not written"))
                    .within("writing voxels"),
            ),
        }
    }

    fn write(&self, volume: &Volume, out: &mut dyn Write, budget: &Budget) -> Result<Vec<Warning>> {
        ColorLayout::only(volume.schema(), self.context)?;
        Ok(Vec::from_iter((self.write)(volume, out, budget)?))
    }
}
