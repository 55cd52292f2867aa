//! The voxel family.

mod advice;
mod preview;
mod report;

use std::io::{Read, Write};

use deltapack_core::message::counted;
use flvc::Volume;
use flvc::models::{Reader, Warning};

use self::advice::{explain, tell};
use self::report::Facts;
use crate::error::{Error, Result};
use crate::family::codec::Codec;
use crate::format::Format;
use crate::input::Input;
use crate::options::{DiffOptions, WriteOptions};
use crate::outcome::Report;
use crate::target::Target;
use crate::wording::{Advice, Wording};

pub(crate) struct Voxel;

impl Codec for Voxel {
    fn convert(&self, input: &mut Input, target: Target, writing: &WriteOptions) -> Result<()> {
        let Target { out, to, .. } = target;
        warn_of_unused_cell_size(input);
        let warnings = open(input)?
            .convert(library_format(to.format)?, out, &write_options(writing))
            .map_err(explain)?;
        tell(input, &warnings);
        Ok(())
    }

    fn check(&self, input: &mut Input) -> Result<String> {
        if input.format == Format::Vl32 {
            // Telling repeated positions apart would take memory for the whole file.
            let mut records = 0;
            open(input)?.for_each_batch(|batch| {
                records += batch.len();
                Ok(())
            })?;
            return Ok(counted(records, "voxel record"));
        }
        let summary = open(input)?.summarize()?;
        tell(input, &summary.warnings);
        Ok(counted(
            summary.voxels.try_into().unwrap_or(usize::MAX),
            "voxel",
        ))
    }

    fn inspect(&self, input: &mut Input, preview: Option<&mut dyn Write>) -> Result<Report> {
        let (format, bytes) = (input.format, input.size());
        let is_turned = input.options.voxels.swap_up;
        let reader = open(input)?;
        let (schema, header) = (reader.schema().clone(), reader.header().cloned());
        let (voxels, region, warnings) = if let Some(out) = preview {
            let model = reader.read_to_end()?;
            preview::write(&model.volume, library_format(format)?, is_turned, out)?;
            (
                model.volume.len() as u64,
                model.volume.region(),
                model.warnings,
            )
        } else {
            let summary = reader.summarize()?;
            (summary.voxels, summary.region, summary.warnings)
        };
        tell(input, &warnings);
        let facts = Facts {
            schema,
            header,
            voxels,
            region,
            bytes,
        };
        Ok(facts.report())
    }

    fn diff(&self, a: &mut Input, b: &mut Input, comparing: &DiffOptions) -> Result<Vec<String>> {
        // The first is turned, as `convert` would turn it into the second.
        b.options.voxels.swap_up = false;
        let (first, second) = match a.format {
            Format::Vox => read_pair(b, a).map(|(second, first)| (first, second))?,
            _ => read_pair(a, b)?,
        };
        let options = flvc::DiffOptions::default()
            .with_tolerance(comparing.tolerance)
            .with_ignore_types(is_table(a.format) || is_table(b.format));
        let diff = flvc::diff(&first, &second, &options)?;
        let up_axes = library_format(a.format)?
            .up_axis()
            .zip(library_format(b.format)?.up_axis());
        if diff.count > 0 && !a.options.voxels.swap_up && up_axes.is_some_and(|(a, b)| a != b) {
            tell(a, &[Warning::OtherAxisUp]);
        }
        let unlisted = diff.count - diff.listed.len() as u64;
        let more = (unlisted > 0).then(|| format!("and {unlisted} more"));
        Ok(diff
            .listed
            .iter()
            .map(ToString::to_string)
            .chain(more)
            .collect())
    }
}

pub(crate) fn read(input: &mut Input) -> Result<Volume> {
    let model = open(input)?.read_to_end().map_err(explain)?;
    tell(input, &model.warnings);
    Ok(model.volume)
}

pub(crate) fn write(
    volume: &Volume,
    target: Target,
    writing: &WriteOptions,
) -> Result<Vec<String>> {
    let (format, options) = (library_format(target.to.format)?, write_options(writing));
    let mut warnings =
        flvc::models::write(volume, format, target.out, &options).map_err(explain)?;
    let repeats = volume.count_repeats()?;
    warnings.extend((repeats > 0).then_some(Warning::Repeated(repeats)));
    Ok(warnings.iter().map(ToString::to_string).collect())
}

fn write_options(writing: &WriteOptions) -> flvc::WriteOptions {
    let mut options = flvc::WriteOptions::default();
    options.level = writing.level.unwrap_or(options.level);
    options.bounds = writing.voxels.bounds.unwrap_or_default();
    options.reduce_colours = writing.voxels.reduce_colours;
    options.ply_encoding = writing.voxels.ply_encoding.unwrap_or_default();
    options
}

pub(crate) fn warn_of_unused_cell_size(input: &mut Input) {
    if input.options.voxels.cell_size.is_some() && !is_table(input.format) {
        let rest = format!(
            " is for ply, csv and npy; {} has whole positions",
            input.format
        );
        input.advise(Wording::default().advise(Advice::of("cell-size"), rest));
    }
}

/// Reads both. If the first has palette indices and the second is `.vox`, its indices are read too.
fn read_pair(first: &mut Input, second: &mut Input) -> Result<(Volume, Volume)> {
    let volume = first.with(read)?;
    second.options.voxels.palette_index |= volume.view::<u8>("palette_index").is_ok();
    Ok((volume, second.with(read)?))
}

/// Whether `format` holds points with columns of numbers, whose types may not be the voxels' own.
fn is_table(format: Format) -> bool {
    matches!(format, Format::Ply | Format::Csv | Format::Npy)
}

fn library_format(format: Format) -> Result<flvc::Format> {
    (format.as_voxels()).ok_or_else(|| Error::usage(format!("{format} holds no voxels")))
}

fn open(input: &mut Input) -> Result<Reader<impl Read + Send>> {
    let voxels = &input.options.voxels;
    let mut options = flvc::ReadOptions::default()
        .with_swap_up(voxels.swap_up)
        .with_hidden(voxels.hidden)
        .with_palette_index(voxels.palette_index)
        .with_cell_size(voxels.cell_size)
        .with_binvox_order(voxels.binvox_order)
        .with_npy(voxels.npy);
    let limits = &mut options.limits;
    limits.max_memory = Some(input.memory_left());
    limits.max_voxels = input.options.limits.max_voxels.unwrap_or(limits.max_voxels);
    let format = library_format(input.format)?;
    Reader::new(input.reader(), format, &options).map_err(explain)
}
