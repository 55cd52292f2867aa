//! The voxel family.

mod preview;
mod report;

use std::io::{Read, Write};

use deltapack_core::message::counted;
use flvc::models::{Reader, Warning};

use self::report::Facts;
use crate::error::{Error, Result};
use crate::family::codec::Codec;
use crate::format::Format;
use crate::input::Input;
use crate::options::{DiffOptions, WriteOptions};
use crate::outcome::Report;
use crate::target::Target;

pub(crate) struct Voxel;

impl Codec for Voxel {
    fn convert(&self, input: &mut Input, target: Target, writing: &WriteOptions) -> Result<()> {
        let mut options = flvc::WriteOptions::default();
        options.level = writing.level.unwrap_or(options.level);
        options.bounds = writing.voxels.bounds.unwrap_or_default();
        let Target { out, to } = target;
        let warnings = open(input)?.convert(library_format(to.format)?, out, &options)?;
        warn(input, &warnings);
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
        warn(input, &summary.warnings);
        Ok(counted(
            summary.voxels.try_into().unwrap_or(usize::MAX),
            "voxel",
        ))
    }

    fn inspect(&self, input: &mut Input, preview: Option<&mut dyn Write>) -> Result<Report> {
        let (format, bytes) = (input.format, input.size());
        let reader = open(input)?;
        let (schema, header) = (reader.schema().clone(), reader.header().cloned());
        let (voxels, region, warnings) = if let Some(out) = preview {
            let model = reader.read_to_end()?;
            preview::write(&model.volume, format, out)?;
            (
                model.volume.len() as u64,
                model.volume.region(),
                model.warnings,
            )
        } else {
            let summary = reader.summarize()?;
            (summary.voxels, summary.region, summary.warnings)
        };
        warn(input, &warnings);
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
        let read = |input: &mut Input| -> Result<_> {
            let model = open(input)?.read_to_end()?;
            warn(input, &model.warnings);
            Ok(model.volume)
        };
        let (first, second) = (a.with(read)?, b.with(read)?);
        let mut options = flvc::DiffOptions::default();
        options.tolerance = comparing.tolerance;
        let diff = flvc::diff(&first, &second, &options)?;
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

fn library_format(format: Format) -> Result<flvc::Format> {
    (format.as_voxels()).ok_or_else(|| Error::usage(format!("{format} holds no voxels")))
}

fn open(input: &mut Input) -> Result<Reader<impl Read + Send>> {
    let mut options = flvc::ReadOptions::default();
    let limits = &mut options.limits;
    limits.max_memory = Some(input.memory_left());
    limits.max_voxels = input.options.limits.max_voxels.unwrap_or(limits.max_voxels);
    let format = library_format(input.format)?;
    Ok(Reader::new(input.reader(), format, &options)?)
}

fn warn(input: &mut Input, warnings: &[Warning]) {
    for warning in warnings {
        input.warn(warning);
    }
}
