//! A file that has been opened, in the form that its format allows.

use std::io::Read;

use super::emitter::Emitter;
use super::findings::Findings;
use super::selection::Projection;
use super::table::snap_within;
use super::{binvox, csv, cub, dense, npy, ply, qb, qef, turn, vox};
use crate::error::Context;
use crate::quota::Quota;
use crate::{Decoder, Format, ReadOptions, Result, Schema, Volume};

pub(super) enum Source<R> {
    Flvc(Box<Decoder<R>>),
    Vl32(R),
    Whole(R, fn(&[u8], &mut Emitter) -> Result<()>),
    /// PLY, CSV or `.npy`, which are read to the end before their attributes are known.
    Table(Volume),
    /// A `.npy` file with a grid.
    Grid(Vec<u8>, npy::Layout),
}

impl<R: Read> Source<R> {
    pub(super) fn open(
        reader: R,
        format: Format,
        quota: &Quota,
        options: &ReadOptions,
        findings: &mut Findings,
    ) -> Result<Self> {
        Ok(match format {
            Format::Flvc => {
                let stored = |region| {
                    if options.swap_up {
                        turn::region(region)
                    } else {
                        region
                    }
                };
                let region = options.region.map(stored);
                Self::Flvc(Box::new(Decoder::with_quota(
                    reader,
                    quota.clone(),
                    region,
                )?))
            }
            Format::Vl32 => Self::Vl32(reader),
            Format::Vox => Self::Whole(reader, vox::read),
            Format::Qb => Self::Whole(reader, qb::read),
            Format::Qef => Self::Whole(reader, qef::read),
            Format::Binvox => Self::Whole(reader, binvox::read),
            Format::Cub => Self::Whole(reader, cub::read),
            Format::Csv | Format::Ply | Format::Npy => {
                open_table(reader, format, quota, options, findings)?
            }
        })
    }
}

/// The attributes of a format that holds only colours.
pub(super) fn model_schema(format: Format, options: &ReadOptions) -> Schema {
    match format {
        Format::Vox if options.palette_index => vox::indexed_schema(),
        _ => Schema::color(),
    }
}

/// Reads all of PLY, CSV or `.npy`.
fn open_table<R: Read>(
    reader: R,
    format: Format,
    quota: &Quota,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Source<R>> {
    let file = quota.budget.read_to_end(reader, 0).context("the file")?;
    let mut volume = match format {
        Format::Csv => csv::read(&file, quota, options, findings)?,
        Format::Ply => ply::read(&file, quota, options, findings)?,
        _ => match npy::read(&file, quota, options, findings)? {
            npy::Content::Points(volume) => volume,
            npy::Content::Grid(layout)
                if options.cell_size.is_none() && options.origin.is_none() =>
            {
                return Ok(Source::Grid(file, layout));
            }
            // The indices of its cells are taken for points.
            npy::Content::Grid(layout) => {
                let mut cells = dense::to_volume(&layout.view(&file)?, quota)?;
                if let Some(projection) = Projection::new(cells.schema(), options, findings)? {
                    cells = projection.apply(&cells);
                }
                snap_within(cells.positions(), &cells, quota, options, findings)?
            }
        },
    };
    quota.budget.release(file);
    adjust(&mut volume, options).map(|()| Source::Table(volume))
}

/// Turns and crops voxels as `options` ask.
pub(super) fn adjust(volume: &mut Volume, options: &ReadOptions) -> Result<()> {
    if options.swap_up {
        turn::volume(volume)?;
    }
    if let Some(region) = options.region {
        volume.crop(region);
    }
    Ok(())
}
