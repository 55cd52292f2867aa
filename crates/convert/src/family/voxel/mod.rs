//! The voxel family.

mod advice;
mod preview;
mod report;
mod settings;

use std::io::{Read, Write};

use deltapack_core::message::counted;
use flvc::models::{Reader, Warning};
use flvc::{Grid, GridView, Scalar, Volume};

use self::advice::{explain, remarks, tell};
use self::report::Facts;
pub(crate) use self::settings::warn_of_unused_options;
use self::settings::{is_table, library_format, read_options, write_options};
use crate::error::Result;
use crate::family::codec::Codec;
use crate::format::Format;
use crate::input::Input;
use crate::options::{DiffOptions, ReadOptions, WriteOptions};
use crate::outcome::{Outcome, Report};
use crate::target::Target;

pub(crate) struct Voxel;

impl Codec for Voxel {
    fn convert(&self, input: &mut Input, target: Target, writing: &WriteOptions) -> Result<()> {
        let Target { out, to, .. } = target;
        let (reading, writing) = settings::of_conversion(input, to.format, writing)?;
        warn_of_unused_options(input);
        let warnings = open_with(input, reading)?
            .convert(library_format(to.format)?, out, &writing)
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
        let reader = survey(input)?;
        let (cloud, summary) = (reader.cloud(), reader.summarize()?);
        tell(input, &summary.warnings);
        let (count, what) = cloud.map_or((summary.voxels, "voxel"), |it| (it.points, "point"));
        Ok(counted(count.try_into().unwrap_or(usize::MAX), what))
    }

    fn inspect(&self, input: &mut Input, preview: Option<&mut dyn Write>) -> Result<Report> {
        let (format, bytes) = (input.format, input.size());
        let is_turned = input.options.voxels.swap_up;
        let reader = survey(input)?;
        let (grid, cloud) = (reader.grid_size(), reader.cloud());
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
            voxels: cloud.map_or(voxels, |it| it.points),
            region: region.filter(|_| cloud.is_none()),
            grid,
            cloud,
            bytes,
        };
        Ok(facts.report())
    }

    fn diff(&self, a: &mut Input, b: &mut Input, comparing: &DiffOptions) -> Result<Vec<String>> {
        // The first is turned, as `convert` would turn it into the second.
        b.options.voxels.swap_up = false;
        let ((first, first_size), (second, second_size)) = match a.format {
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
        let shapes = match first_size.zip(second_size) {
            Some((first, second)) if first != second && a.options.voxels.region.is_none() => {
                Some(format!("grid: the shape is {first:?} against {second:?}"))
            }
            _ => None,
        };
        let listed = diff.listed.iter().map(ToString::to_string);
        Ok(shapes.into_iter().chain(listed).chain(more).collect())
    }
}

pub(crate) fn read(input: &mut Input) -> Result<Volume> {
    read_with_size(input).map(|(volume, _)| volume)
}

/// A file's voxels, and its size if it is a grid.
type Content = (Volume, Option<[u32; 3]>);

fn read_with_size(input: &mut Input) -> Result<Content> {
    let reader = open(input)?;
    let (size, model) = (reader.grid_size(), reader.read_to_end().map_err(explain)?);
    tell(input, &model.warnings);
    Ok((model.volume, size))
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

pub(crate) fn read_grid(input: &mut Input) -> Result<Grid> {
    let (grid, warnings) = open(input)?.read_grid().map_err(explain)?;
    tell(input, &warnings);
    Ok(grid)
}

pub(crate) fn write_grid(
    grid: &GridView,
    target: Target,
    writing: &WriteOptions,
) -> Result<Vec<String>> {
    let (format, options) = (library_format(target.to.format)?, write_options(writing));
    let warnings = flvc::models::write_grid(grid, format, target.out, &options).map_err(explain)?;
    Ok(warnings.iter().map(ToString::to_string).collect())
}

pub(crate) fn snap<T: Scalar>(
    points: &[[T; 3]],
    volume: &Volume,
    reading: &ReadOptions,
) -> Result<Outcome<Volume>> {
    let model = flvc::models::snap(points, volume, &read_options(reading)).map_err(explain)?;
    Ok(Outcome::new(model.volume).and(remarks("positions", &model.warnings, &reading.voxels)))
}

/// Reads both. If the first has palette indices and the second is `.vox`, its indices are read too.
fn read_pair(first: &mut Input, second: &mut Input) -> Result<(Content, Content)> {
    let content = first.with(read_with_size)?;
    second.options.voxels.palette_index |= content.0.view::<u8>("palette_index").is_ok();
    Ok((content, second.with(read_with_size)?))
}

fn open(input: &mut Input) -> Result<Reader<impl Read + Send>> {
    open_with(input, read_options(&input.options))
}

/// Opens `input` for a look, which needs no cell size. A region is one of cells, and so does.
fn survey(input: &mut Input) -> Result<Reader<impl Read + Send>> {
    let is_whole = input.options.voxels.region.is_none();
    open_with(input, read_options(&input.options).with_survey(is_whole))
}

fn open_with(
    input: &mut Input,
    mut options: flvc::ReadOptions,
) -> Result<Reader<impl Read + Send>> {
    options.limits.max_memory = Some(input.memory_left());
    let format = library_format(input.format)?;
    Reader::new(input.reader(), format, &options).map_err(explain)
}
