//! Writing any format.

use std::io::{Read, Write};

use deltapack_core::Budget;

use super::findings::Findings;
use super::reader::Reader;
use super::warning::Warning;
use super::{csv, ply, qef, vl32, vox};
use crate::color::ColorLayout;
use crate::error::Context;
use crate::{Attribute, Encoder, Error, Format, Result, Schema, Volume, WriteOptions};

/// Writes `volume` as FLVC, VL32, `.vox`, QEF, PLY or CSV. `writer` needs no buffer of its own.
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
    let mut findings = Findings {
        warnings: check_target(to, volume.schema())?,
        ..Findings::default()
    };
    let mut output = options.sink(writer);
    write_whole(
        volume,
        to,
        &mut output,
        options,
        &Budget::unlimited(),
        &mut findings,
    )?;
    output.finish().context("gzip")?;
    Ok(findings.warnings)
}

/// Fails at once if `to` cannot hold voxels of `schema`, and else says what it will not keep of them.
fn check_target(to: Format, schema: &Schema) -> Result<Vec<Warning>> {
    let only_color = |context| {
        ColorLayout::only(schema, context)?;
        let has_index = schema.attributes().contains(&Attribute::palette_index());
        Ok((has_index && to != Format::Vox).then_some(Warning::PaletteIndexDropped))
    };
    let warning: Result<_> = match to {
        Format::Flvc | Format::Ply => Ok(None),
        Format::Csv => Ok(schema
            .attributes()
            .iter()
            .any(Attribute::is_rgba)
            .then_some(Warning::AlphaLastDropped)),
        Format::Vl32 => only_color(vl32::WRITING),
        Format::Vox => only_color(vox::WRITING),
        Format::Qef => only_color(qef::WRITING),
        Format::Qb | Format::Binvox | Format::Cub | Format::Npy => {
            Err(Error::unsupported(format!("{to} is read but not written"))
                .within("writing voxels"))
        }
    };
    warning.map(Vec::from_iter)
}

/// Writes a format that has passed [`check_target`].
fn write_whole(
    volume: &Volume,
    to: Format,
    out: &mut dyn Write,
    options: &WriteOptions,
    budget: &Budget,
    findings: &mut Findings,
) -> Result<()> {
    let schema = volume.schema();
    match to {
        Format::Vl32 => vl32::Writer::new(out, schema).write(volume),
        Format::Csv => csv::Writer::new(out, schema)?.write(volume),
        Format::Vox => vox::write(volume, out, options, budget, findings),
        Format::Qef => qef::write(volume, out, budget, findings),
        Format::Ply => ply::write(volume, out, options.ply_encoding, findings),
        _ => {
            let mut encoder = Encoder::new(schema.clone(), options);
            encoder.push(volume)?;
            encoder.finish_plain(out).map(drop)
        }
    }
}

impl<R: Read + Send> Reader<R> {
    /// Writes the voxels as [`write()`] does, keeping no more of them than the two formats need:
    /// from FLVC to VL32 or CSV, none. From `.vox` to `.vox`, the palette and the size are kept.
    pub fn convert(
        self,
        to: Format,
        writer: impl Write + Send,
        options: &WriteOptions,
    ) -> Result<Vec<Warning>> {
        let mut of_target = check_target(to, self.schema())?;
        let up_axes = self.format.up_axis().zip(to.up_axis());
        if !self.options.swap_up && up_axes.is_some_and(|(from, to)| from != to) {
            of_target.push(Warning::OtherAxisUp);
        }
        let mut output = options.sink(writer);
        let warnings = self.convert_plain(to, &mut output, options)?;
        output.finish().context("gzip")?;
        Ok([warnings, of_target].concat())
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
                let warnings = self.read_into(&mut encoder)?;
                encoder.finish_plain(writer)?;
                Ok(warnings)
            }
            Format::Vl32 => {
                let mut writer = vl32::Writer::new(writer, &schema);
                self.for_each_distinct_batch(|batch| writer.write(batch))
            }
            Format::Csv => {
                let mut writer = csv::Writer::new(writer, &schema)?;
                self.for_each_distinct_batch(|batch| writer.write(batch))
            }
            // A palette or a count comes before the voxels, so all are needed at once.
            _ => {
                if to == Format::Vox {
                    self.keep_palette_indices();
                }
                let (volume, mut findings) = self.read_with_findings()?;
                write_whole(&volume, to, &mut writer, options, &budget, &mut findings)?;
                Ok(findings.warnings)
            }
        }
    }
}
