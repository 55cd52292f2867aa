//! The voxel family.

mod preview;
mod report;

use std::error::Error;
use std::io::{Read, Write};

use anyhow::{Context, Result};
use flvc::models::{Reader, Warning};

use self::report::Facts;
use super::{Family, MAX_MEMORY, MAX_VOXELS, Report};
use crate::args::{Bounds, Writing};
use crate::files::Input;
use crate::format::{FileType, Format};
use crate::terminal;

const FORMATS: [(Format, flvc::Format); 8] = [
    (Format::Flvc, flvc::Format::Flvc),
    (Format::Vl32, flvc::Format::Vl32),
    (Format::Vox, flvc::Format::Vox),
    (Format::Qb, flvc::Format::Qb),
    (Format::Qef, flvc::Format::Qef),
    (Format::Binvox, flvc::Format::Binvox),
    (Format::Cub, flvc::Format::Cub),
    (Format::Csv, flvc::Format::Csv),
];

pub(crate) struct Voxel;

impl Family for Voxel {
    fn name(&self) -> &'static str {
        "voxel"
    }

    fn sniff(&self, head: &[u8]) -> Option<Format> {
        let found = flvc::sniff(head)?;
        Some(FORMATS.iter().find(|pair| pair.1 == found)?.0)
    }

    fn limit_flag(&self, error: &(dyn Error + 'static)) -> Option<&'static str> {
        match error.downcast_ref::<flvc::Error>()?.kind() {
            flvc::ErrorKind::MemoryLimit { .. } => Some(MAX_MEMORY),
            flvc::ErrorKind::VoxelLimit { .. } => Some(MAX_VOXELS),
            _ => None,
        }
    }

    fn convert(
        &self,
        input: &mut Input,
        to: FileType,
        writing: &Writing,
        out: &mut (dyn Write + Send),
    ) -> Result<()> {
        let mut options = flvc::WriteOptions::default();
        options.level = writing.level.unwrap_or(options.level);
        options.bounds = match writing.bounds {
            None | Some(Bounds::Tight) => flvc::Bounds::Tight,
            Some(Bounds::Centred) => flvc::Bounds::Centred,
        };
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
            return Ok(terminal::counted(records, "voxel record"));
        }
        let summary = open(input)?.summarize()?;
        warn(input, &summary.warnings);
        Ok(terminal::counted(summary.voxels.try_into()?, "voxel"))
    }

    fn inspect(&self, input: &mut Input, preview: Option<&mut dyn Write>) -> Result<Report> {
        let (format, bytes) = (input.format, input.size);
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

    fn diff(&self, a: &mut Input, b: &mut Input, tolerance: f64) -> Result<Vec<String>> {
        let read = |input: &mut Input| -> Result<_> {
            let model = open(input)?.read_to_end()?;
            warn(input, &model.warnings);
            Ok(model.volume)
        };
        let first = read(a).with_context(|| a.name.clone())?;
        let second = read(b).with_context(|| b.name.clone())?;
        let mut options = flvc::DiffOptions::default();
        options.tolerance = tolerance;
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
    let pair = FORMATS.iter().find(|pair| pair.0 == format);
    Ok(pair.with_context(|| format!("{format} holds no voxels"))?.1)
}

fn open(input: &mut Input) -> Result<Reader<impl Read + Send + '_>> {
    let mut options = flvc::ReadOptions::default();
    let limits = &mut options.limits;
    limits.max_memory = input.limits.max_memory;
    limits.max_voxels = input.limits.max_voxels.unwrap_or(limits.max_voxels);
    let format = library_format(input.format)?;
    Ok(Reader::new(input.reader(), format, &options)?)
}

fn warn(input: &Input, warnings: &[Warning]) {
    for warning in warnings {
        terminal::warn(&input.name, warning);
    }
}
