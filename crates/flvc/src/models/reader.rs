//! Reading any format.

use std::borrow::Cow;
use std::fmt;
use std::io::Read;
use std::ops::ControlFlow;

use super::emitter::Emitter;
use super::{Warning, binvox, cub, qb, qef, vl32, vox};
use crate::error::Context;
use crate::quota::Quota;
use crate::visit::{self, Visit};
use crate::{
    Decoder, Error, Format, Header, ReadOptions, Region, Result, Schema, Volume, is_gzipped,
};

/// All of a file's voxels.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Model {
    /// The voxels, each position once, in no particular order.
    pub volume: Volume,
    /// What else the file held.
    pub warnings: Vec<Warning>,
}

/// How many voxels a file has, and where.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Summary {
    /// The number of distinct positions.
    pub voxels: u64,
    /// The box around them, if there are any.
    pub region: Option<Region>,
    /// What else the file held.
    pub warnings: Vec<Warning>,
}

/// The voxels of a file, which may be gzipped.
pub fn decode(bytes: &[u8], format: Format) -> Result<Model> {
    decode_with(bytes, format, &ReadOptions::default())
}

/// Like [`decode`], with options.
pub fn decode_with(bytes: &[u8], format: Format, options: &ReadOptions) -> Result<Model> {
    let quota = Quota::new(&options.limits, bytes.len());
    let content = if is_gzipped(bytes, Some(format)) {
        zlib::gunzip_if_needed(bytes, &quota.budget).context("gzip")?
    } else {
        bytes.into()
    };
    Reader::with_quota(&*content, format, quota, options)?.read_to_end()
}

/// Reads a file of any format. FLVC and VL32 are streamed; the others are read whole.
pub struct Reader<R> {
    source: Source<R>,
    schema: Schema,
    /// Whether the format can name a position twice.
    may_repeat: bool,
    pub(super) quota: Quota,
    options: ReadOptions,
}

impl<R> fmt::Debug for Reader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader")
            .field("schema", &self.schema)
            .finish_non_exhaustive()
    }
}

enum Source<R> {
    Flvc(Box<Decoder<R>>),
    Vl32(R),
    Whole(R, fn(&[u8], &mut Emitter) -> Result<()>),
}

impl<R: Read + Send> Reader<R> {
    /// Starts to read a file that is not gzipped. `reader` needs no buffer of its own.
    pub fn new(reader: R, format: Format, options: &ReadOptions) -> Result<Self> {
        Self::with_quota(reader, format, Quota::new(&options.limits, 0), options)
    }

    fn with_quota(reader: R, format: Format, quota: Quota, options: &ReadOptions) -> Result<Self> {
        let source = match format {
            Format::Flvc => Source::Flvc(Box::new(Decoder::with_quota(
                reader,
                quota.clone(),
                options.region,
            )?)),
            Format::Vl32 => Source::Vl32(reader),
            Format::Vox => Source::Whole(reader, vox::read),
            Format::Qb => Source::Whole(reader, qb::read),
            Format::Qef => Source::Whole(reader, qef::read),
            Format::Binvox => Source::Whole(reader, binvox::read),
            Format::Cub => Source::Whole(reader, cub::read),
            Format::Csv => {
                return Err(Error::unsupported("it is written but not read").within("CSV"));
            }
        };
        Ok(Self {
            schema: match &source {
                Source::Flvc(decoder) => decoder.header().schema().clone(),
                _ => Schema::color(),
            },
            source,
            may_repeat: !matches!(format, Format::Flvc | Format::Binvox | Format::Cub),
            quota,
            options: options.clone(),
        })
    }

    /// The attributes of the voxels.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    /// The header, if the file is FLVC.
    pub fn header(&self) -> Option<&Header> {
        match &self.source {
            Source::Flvc(decoder) => Some(decoder.header()),
            _ => None,
        }
    }

    /// Hands the voxels to `visit` in the file's order. If a position repeats, its last voxel counts.
    pub fn for_each_batch(
        self,
        mut visit: impl FnMut(&Volume) -> Result<()> + Send,
    ) -> Result<Vec<Warning>> {
        let mut warnings = Vec::new();
        self.read(&mut visit, &mut warnings)?;
        Ok(warnings)
    }

    /// Like [`for_each_batch`](Self::for_each_batch), but `visit` can fail with an error of its
    /// own, or stop early. After a stop, the rest of the file has not been verified.
    pub fn try_for_each_batch<E: From<Error> + Send>(
        self,
        visit: impl FnMut(&Volume) -> std::result::Result<ControlFlow<()>, E> + Send,
    ) -> std::result::Result<Vec<Warning>, E> {
        let mut warnings = Vec::new();
        visit::until_stopped(visit, |visit| self.read(visit, &mut warnings))?;
        Ok(warnings)
    }

    fn read(self, visit: Visit, warnings: &mut Vec<Warning>) -> Result<()> {
        let mut visit = |batch: &Volume| {
            let mut batch = Cow::Borrowed(batch);
            if let Some(region) = self.options.region {
                batch.to_mut().crop(region);
            }
            if batch.is_empty() {
                Ok(())
            } else {
                visit(&batch)
            }
        };
        match self.source {
            Source::Flvc(mut decoder) => {
                decoder.set_quota(self.quota);
                decoder.for_each_batch(visit)
            }
            Source::Vl32(reader) => vl32::read(reader, &self.quota, visit),
            Source::Whole(reader, parse) => {
                let budget = &self.quota.budget;
                let bytes = budget.read_to_end(reader, 0).context("the file")?;
                let mut emitter = Emitter::new(&self.quota, &mut visit, warnings);
                parse(&bytes, &mut emitter)?;
                budget.release(bytes);
                emitter.flush()
            }
        }
    }

    /// All the voxels.
    pub fn read_to_end(mut self) -> Result<Model> {
        self.quota.bytes_per_voxel = Volume::bytes_per_voxel(&self.schema) as u64;
        let (budget, may_repeat) = (self.quota.budget.clone(), self.may_repeat);
        let mut volume = Volume::empty(self.schema.clone());
        let warnings = self.for_each_batch(|batch| volume.append(batch, &budget))?;
        if may_repeat {
            volume.normalize_within(&budget)?;
        }
        Ok(Model { volume, warnings })
    }

    /// Counts the voxels. They are kept in memory only if the format can repeat a position.
    pub fn summarize(self) -> Result<Summary> {
        let mut summary = Summary::default();
        summary.warnings = self.for_each_distinct_batch(|batch| {
            summary.voxels += batch.len() as u64;
            summary.region = Region::around(summary.region, batch.positions());
            Ok(())
        })?;
        Ok(summary)
    }

    /// Like [`for_each_batch`](Self::for_each_batch), with each position once.
    pub(super) fn for_each_distinct_batch(
        self,
        mut visit: impl FnMut(&Volume) -> Result<()> + Send,
    ) -> Result<Vec<Warning>> {
        if !self.may_repeat {
            return self.for_each_batch(visit);
        }
        let model = self.read_to_end()?;
        visit(&model.volume)?;
        Ok(model.warnings)
    }
}
