//! Reading any format.

use std::fmt;
use std::io::Read;
use std::ops::ControlFlow;

use super::emitter::Emitter;
use super::findings::Findings;
use super::selection::Projection;
use super::source::{Source, adjust, model_schema};
use super::table::Cloud;
use super::warning::Warning;
use super::{dense, turn, vl32, vox};
use crate::error::Context;
use crate::grid::Window;
use crate::quota::Quota;
use crate::sink::Sink;
use crate::visit;
use crate::{
    Error, Format, Grid, GridView, Header, ReadOptions, Region, Result, Schema, Volume, is_gzipped,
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
    pub(super) format: Format,
    pub(super) quota: Quota,
    pub(super) options: ReadOptions,
    /// What is left of the stored attributes, if not all is.
    projection: Option<Projection>,
    /// What was found while the file was opened.
    pub(super) findings: Findings,
}

impl<R> fmt::Debug for Reader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader")
            .field("schema", &self.schema)
            .finish_non_exhaustive()
    }
}

impl<R: Read + Send> Reader<R> {
    /// Starts to read a file that is not gzipped. `reader` needs no buffer of its own.
    ///
    /// # Errors
    /// If the header of FLVC is faulty, or any part of PLY, CSV or `.npy`, which are read at once.
    pub fn new(reader: R, format: Format, options: &ReadOptions) -> Result<Self> {
        Self::with_quota(reader, format, Quota::new(&options.limits, 0), options)
    }

    fn with_quota(reader: R, format: Format, quota: Quota, options: &ReadOptions) -> Result<Self> {
        let mut findings = Findings::default();
        let source = Source::open(reader, format, &quota, options, &mut findings)?;
        let (stored, form) = match &source {
            Source::Flvc(decoder) => (decoder.header().schema().clone(), decoder.header().form),
            Source::Table(volume) => (volume.schema().clone(), None),
            Source::Grid(file, layout) => layout
                .view(file)
                .map(|grid| (grid.schema, Some(grid.form)))?,
            _ => (model_schema(format, options), None),
        };
        findings.set_form(form);
        let projection = match source {
            Source::Table(_) => None,
            _ => Projection::new(&stored, options, &mut findings)?,
        };
        let mut schema = projection.as_ref().map_or(stored, |it| it.schema.clone());
        if options.swap_up {
            schema = turn::schema(&schema);
            findings.canvas = findings.canvas.map(turn::region);
        }
        Ok(Self {
            source,
            schema,
            format,
            quota,
            options: options.clone(),
            projection,
            findings,
        })
    }

    /// Sets [`ReadOptions::palette_index`] for a `.vox` file, unless its colours are left out.
    pub(super) fn keep_palette_indices(&mut self) {
        if self.format == Format::Vox && self.projection.is_none() {
            (self.options.palette_index, self.schema) = (true, vox::indexed_schema());
        }
    }

    /// Whether the voxels are given as the file has them, all but for a region.
    fn is_as_stored(&self) -> bool {
        self.projection.is_none() && !self.options.swap_up
    }

    /// The array of a `.npy` file, if that is a grid and all of it is wanted as it is.
    pub(super) fn whole_grid(&self) -> Result<Option<GridView<'_>>> {
        let Source::Grid(file, layout) = &self.source else {
            return Ok(None);
        };
        // Only a list counts the voxels, which is needless if there are fewer cells than the limit.
        let fits = |window: Window| self.quota.admit("", window.cells()).is_ok();
        let is_whole = self.is_as_stored()
            && self.options.region.is_none()
            && self.findings.window(None).is_some_and(fits);
        is_whole.then(|| layout.view(file)).transpose()
    }

    /// Whether a position can come twice.
    fn may_repeat(&self) -> bool {
        matches!(
            self.format,
            Format::Vl32 | Format::Vox | Format::Qb | Format::Qef
        )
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

    /// The cells along x, y and z, if the file is a grid: a `.npy` array, or FLVC that was written from one.
    pub fn grid_size(&self) -> Option<[u32; 3]> {
        self.findings.form.map(|form| form.size)
    }

    /// Where the points lie, if a [`survey`](ReadOptions::survey) has found them on no grid.
    pub fn cloud(&self) -> Option<Cloud> {
        self.findings.cloud
    }

    /// Hands the voxels to `visit` in batches. If a position repeats, its last voxel counts.
    pub fn for_each_batch(
        self,
        mut visit: impl FnMut(&Volume) -> Result<()> + Send,
    ) -> Result<Vec<Warning>> {
        self.read_into(&mut visit)
    }

    /// Like [`for_each_batch`](Self::for_each_batch), but `visit` can fail with an error of its
    /// own, or stop early. After a stop, the rest of the file has not been verified.
    pub fn try_for_each_batch<E: From<Error> + Send>(
        self,
        visit: impl FnMut(&Volume) -> std::result::Result<ControlFlow<()>, E> + Send,
    ) -> std::result::Result<Vec<Warning>, E> {
        let mut findings = Findings::default();
        visit::until_stopped(visit, |mut visit| self.read(&mut visit, &mut findings))?;
        Ok(findings.warnings)
    }

    pub(super) fn read_into(self, sink: &mut dyn Sink) -> Result<Vec<Warning>> {
        let mut findings = Findings::default();
        self.read(sink, &mut findings)?;
        Ok(findings.warnings)
    }

    fn read(self, sink: &mut dyn Sink, findings: &mut Findings) -> Result<()> {
        let options = &self.options;
        *findings = self.findings;
        let is_adjusted = matches!(self.source, Source::Table(_))
            || self.projection.is_none() && !options.swap_up && options.region.is_none();
        let mut adjusting;
        let sink: &mut dyn Sink = if is_adjusted {
            sink
        } else {
            adjusting = |batch: &Volume| {
                let mut batch =
                    (self.projection.as_ref()).map_or_else(|| batch.clone(), |it| it.apply(batch));
                adjust(&mut batch, options)?;
                push_if_any(sink, &batch)
            };
            &mut adjusting
        };
        match self.source {
            Source::Flvc(mut decoder) => {
                decoder.set_quota(self.quota);
                decoder.for_each_batch(|batch| sink.push(batch))
            }
            Source::Vl32(reader) => {
                vl32::read(reader, &self.quota, |batch| push_if_any(sink, batch))
            }
            Source::Whole(reader, parse) => {
                let (quota, budget) = (&self.quota, &self.quota.budget);
                let bytes = budget.read_to_end(reader, 0).context("the file")?;
                let schema = model_schema(self.format, options);
                let mut emitter = Emitter::new(schema, quota, options, findings, sink);
                parse(&bytes, &mut emitter)?;
                budget.release(bytes);
                emitter.flush()?;
                if options.swap_up {
                    findings.canvas = findings.canvas.map(turn::region);
                }
                Ok(())
            }
            Source::Grid(file, layout) => {
                // Voxels that are cropped away are not kept.
                let mut quota = self.quota;
                quota.bytes_per_voxel *= u64::from(options.region.is_none());
                dense::for_each_batch(&layout.view(&file)?, &quota, |batch| sink.push(batch))?;
                quota.budget.release(file);
                Ok(())
            }
            Source::Table(volume) => {
                push_if_any(sink, &volume)?;
                self.quota.budget.release(volume.positions);
                self.quota.budget.release(volume.records);
                Ok(())
            }
        }
    }

    /// All the voxels.
    pub fn read_to_end(self) -> Result<Model> {
        let (volume, Findings { warnings, .. }) = self.read_with_findings()?;
        Ok(Model { volume, warnings })
    }

    pub(super) fn read_with_findings(mut self) -> Result<(Volume, Findings)> {
        let mut findings = Findings::default();
        if let Source::Table(volume) = self.source {
            return Ok((volume, self.findings));
        }
        self.quota.bytes_per_voxel = Volume::bytes_per_voxel(&self.schema) as u64;
        let (budget, may_repeat) = (self.quota.budget.clone(), self.may_repeat());
        let mut volume = Volume::empty(self.schema.clone());
        self.read(
            &mut |batch: &Volume| volume.append(batch, &budget),
            &mut findings,
        )?;
        if may_repeat {
            volume.normalize_within(&budget)?;
        }
        Ok((volume, findings))
    }

    /// All the voxels as a dense array, as from [`read_grid`](crate::read_grid).
    pub fn read_grid(mut self) -> Result<(Grid, Vec<Warning>)> {
        let (wanted, budget) = (self.options.region, self.quota.budget.clone());
        let (is_as_stored, mut findings) = (self.is_as_stored(), Findings::default());
        let window = self.findings.window(wanted).filter(|_| !self.may_repeat());
        let grid = match (self.source, window) {
            (Source::Flvc(decoder), _) if is_as_stored => {
                findings = self.findings;
                decoder.read_grid()?
            }
            (source, Some(window)) => {
                self.source = source;
                let mut grid = Grid::new(&self.schema, self.findings.form, window, &budget)?;
                self.read(&mut |batch: &Volume| grid.scatter(batch), &mut findings)?;
                grid.finish()
            }
            (source, None) => {
                self.source = source;
                let volume;
                (volume, findings) = self.read_with_findings()?;
                dense::to_grid(&volume, wanted, &budget, &findings)?
            }
        };
        dense::warn_of_losses(&grid, wanted, &mut findings);
        Ok((grid, findings.warnings))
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
        if !self.may_repeat() {
            return self.for_each_batch(visit);
        }
        let model = self.read_to_end()?;
        visit(&model.volume)?;
        Ok(model.warnings)
    }
}

fn push_if_any(sink: &mut dyn Sink, batch: &Volume) -> Result<()> {
    if batch.is_empty() {
        Ok(())
    } else {
        sink.push(batch)
    }
}
