//! Writing any format.

use std::io::{Read, Write};

use deltapack_core::Budget;

use super::findings::Findings;
use super::reader::Reader;
use super::recolour::Recolouring;
use super::units::Units;
use super::warning::Warning;
use super::{csv, dense, npy, ply, qef, vl32, vox};
use crate::encode::{MAX_SIZE, write_plain_grid};
use crate::error::Context;
use crate::grid::Form;
use crate::quota::Quota;
use crate::{
    Attribute, Bounds, Encoder, Error, Format, GridView, Limits, Npy, Result, Schema, Volume,
    WriteOptions,
};

/// Writes `volume` as FLVC, VL32, `.vox`, QEF, PLY, CSV or `.npy`. `writer` needs no buffer of its own.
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
    let plan = Plan::new(to, volume.schema(), None, options)?;
    plan.run(writer, |out| {
        plan.write(volume, out, &Budget::unlimited(), Findings::default())
    })
}

/// Like [`write()`], for a dense array. FLVC and `.npy` keep its shape, and so does `.vox` up to
/// 256 cells a side.
pub fn write_grid(
    grid: &GridView,
    to: Format,
    writer: impl Write,
    options: &WriteOptions,
) -> Result<Vec<Warning>> {
    let plan = Plan::new(to, &grid.schema, Some(grid.form), options)?;
    let limits = Limits::default()
        .with_max_memory(u64::MAX)
        .with_max_voxels(u64::MAX);
    let quota = Quota::new(&limits, 0);
    plan.run(writer, |out| {
        if to == Format::Flvc && plan.form.is_some() {
            return write_plain_grid(grid, out, options.level, &quota.budget).map(|_| Vec::new());
        }
        let mut findings = Findings::default();
        findings.set_form(Some(grid.form));
        plan.write(
            &dense::to_volume(grid, &quota)?,
            out,
            &quota.budget,
            findings,
        )
    })
}

/// How voxels of one schema go into a format.
struct Plan<'a> {
    to: Format,
    options: &'a WriteOptions,
    recolouring: Option<Recolouring>,
    units: Option<Units>,
    is_npy_grid: bool,
    /// The array that the voxels come from, if the target keeps its shape.
    form: Option<Form>,
    /// What the target does not keep.
    warnings: Vec<Warning>,
}

impl<'a> Plan<'a> {
    /// Fails at once if `to` cannot hold voxels of `schema`.
    fn new(
        to: Format,
        schema: &Schema,
        form: Option<Form>,
        options: &'a WriteOptions,
    ) -> Result<Self> {
        let (units, attributes) = (Units::of(options)?, schema.attributes());
        let recolour =
            |context| Recolouring::plan(schema, form.is_some(), to, options).context(context);
        let recolouring = match to {
            Format::Flvc | Format::Ply | Format::Csv | Format::Npy => None,
            Format::Vl32 => recolour(vl32::WRITING)?,
            Format::Vox => recolour(vox::WRITING)?,
            Format::Qef => recolour(qef::WRITING)?,
            Format::Qb | Format::Binvox | Format::Cub => {
                let cause = format!("{to} is read but not written");
                return Err(Error::unsupported(cause).within("writing voxels"));
            }
        };
        let is_npy_grid = to == Format::Npy
            && match options.npy {
                Some(npy) => npy == Npy::Grid,
                None => form.is_some() && units.is_none(),
            };
        let longest_side = match to {
            Format::Flvc if options.bounds == Bounds::Tight => MAX_SIZE,
            Format::Vox => vox::MAX_SIDE.into(),
            _ => u64::from(is_npy_grid) * u64::MAX,
        };
        let kept = form.filter(|it| {
            longest_side > 0 && it.size.iter().all(|&side| u64::from(side) <= longest_side)
        });
        let has_points = matches!(to, Format::Ply | Format::Csv | Format::Npy) && !is_npy_grid;
        let warnings = [
            (matches!(to, Format::Vl32 | Format::Qef)
                && attributes.contains(&Attribute::palette_index()))
            .then_some(Warning::PaletteIndexDropped),
            (to == Format::Csv && attributes.iter().any(Attribute::is_rgba))
                .then_some(Warning::AlphaLastDropped),
            form.filter(|_| kept.is_none())
                .map(|it| Warning::ShapeDropped(it.size)),
            (units.is_some() && !has_points).then_some(Warning::UnitsUnused),
        ];
        Ok(Self {
            to,
            options,
            recolouring,
            units,
            is_npy_grid,
            form: kept,
            warnings: warnings.into_iter().flatten().collect(),
        })
    }

    /// Has `produce` write the file, and adds the target's warnings to its own.
    fn run<W: Write>(
        &self,
        writer: W,
        produce: impl FnOnce(&mut zlib::Sink<W>) -> Result<Vec<Warning>>,
    ) -> Result<Vec<Warning>> {
        let mut output = self.options.sink(writer);
        let mut warnings = produce(&mut output)?;
        output.finish().context("gzip")?;
        for warning in &self.warnings {
            if !warnings.contains(warning) {
                warnings.push(warning.clone());
            }
        }
        Ok(warnings)
    }

    fn write(
        &self,
        volume: &Volume,
        out: &mut dyn Write,
        budget: &Budget,
        mut findings: Findings,
    ) -> Result<Vec<Warning>> {
        let recoloured = self
            .recolouring
            .map(|it| it.apply(volume, budget, &mut findings))
            .transpose()?;
        let (volume, options) = (recoloured.as_ref().unwrap_or(volume), self.options);
        let schema = volume.schema();
        match self.to {
            Format::Vl32 => vl32::Writer::new(out, schema).write(volume)?,
            Format::Csv => csv::Writer::new(out, schema, self.units)?.write(volume)?,
            Format::Vox => vox::write(volume, out, options, budget, &mut findings)?,
            Format::Qef => qef::write(volume, out, budget, &mut findings)?,
            Format::Ply => {
                ply::write(volume, out, options.ply_encoding, self.units, &mut findings)?
            }
            Format::Npy if self.is_npy_grid => {
                let grid = dense::to_grid(volume, None, budget, &findings)?;
                dense::warn_of_losses(&grid, None, &mut findings);
                npy::write_grid(&grid, out)?;
            }
            Format::Npy => npy::write_points(volume, out, self.units)?,
            _ => {
                let mut encoder = Encoder::new(schema.clone(), options);
                encoder.push(volume)?;
                encoder.finish_plain(out)?;
            }
        }
        Ok(findings.warnings)
    }
}

impl<R: Read + Send> Reader<R> {
    /// Writes the voxels as [`write()`] does, keeping no more of them than the two formats need:
    /// from FLVC to VL32 or CSV, none. From `.vox` to `.vox`, the palette and the size are kept,
    /// and a grid keeps its shape as in [`write_grid`].
    pub fn convert(
        self,
        to: Format,
        writer: impl Write + Send,
        options: &WriteOptions,
    ) -> Result<Vec<Warning>> {
        let form = self
            .findings
            .form
            .map(|form| form.up_to(self.options.region));
        let mut plan = Plan::new(to, self.schema(), form, options)?;
        // FLVC's grids start at 0, and a turned one lies below that.
        if let Some(form) = plan
            .form
            .take_if(|_| to == Format::Flvc && self.options.swap_up)
        {
            plan.warnings.push(Warning::ShapeDropped(form.size));
        }
        let up_axes = self.format.up_axis().zip(to.up_axis());
        if !self.options.swap_up && up_axes.is_some_and(|(from, to)| from != to) {
            plan.warnings.push(Warning::OtherAxisUp);
        }
        plan.run(writer, |out| self.convert_plain(&plan, out))
    }

    fn convert_plain(mut self, plan: &Plan, out: &mut (dyn Write + Send)) -> Result<Vec<Warning>> {
        let (schema, budget) = (self.schema().clone(), self.quota.budget.clone());
        match plan.to {
            Format::Flvc => {
                if let Some(grid) = self.whole_grid()?.filter(|_| plan.form.is_some()) {
                    write_plain_grid(&grid, out, plan.options.level, &budget)?;
                    return Ok(self.findings.warnings);
                }
                let mut encoder = Encoder::with_budget(schema, plan.options, budget);
                encoder.form = plan.form;
                self.quota.bytes_per_voxel = encoder.bytes_per_voxel() as u64;
                let warnings = self.read_into(&mut encoder)?;
                encoder.finish_plain(out)?;
                Ok(warnings)
            }
            Format::Vl32 if plan.recolouring.is_none() => {
                let mut writer = vl32::Writer::new(out, &schema);
                self.for_each_distinct_batch(|batch| writer.write(batch))
            }
            Format::Csv => {
                let mut writer = csv::Writer::new(out, &schema, plan.units)?;
                self.for_each_distinct_batch(|batch| writer.write(batch))
            }
            Format::Npy if plan.is_npy_grid => {
                let (grid, warnings) = self.read_grid()?;
                npy::write_grid(&grid, out).map(|()| warnings)
            }
            // A palette or a count comes before the voxels, so all are needed at once.
            to => {
                if to == Format::Vox {
                    self.keep_palette_indices();
                }
                let (volume, findings) = self.read_with_findings()?;
                plan.write(&volume, out, &budget, findings)
            }
        }
    }
}
