//! Fitting voxels into the formats that hold a colour of bytes and nothing else.

use deltapack_core::Budget;

use super::findings::Findings;
use super::vox;
use super::warning::Warning;
use crate::color::misfit;
use crate::error::Context;
use crate::schema::{COLOR, Field, PALETTE_INDEX, VALUE};
use crate::{Attribute, Error, Format, Remedy, Result, Schema, Type, Volume, WriteOptions};

const CONTEXT: &str = "colouring the voxels";

/// How an attribute becomes a colour.
#[derive(Clone, Copy)]
pub(super) enum Recolouring {
    /// Its values are places in the default palette of `.vox`.
    Labels,
    /// Its channels are rounded to bytes. In a grid, alpha 0 is an empty cell.
    Channels,
}

impl Recolouring {
    /// `None` if the voxels fit as they are.
    pub(super) fn plan(
        schema: &Schema,
        is_grid: bool,
        to: Format,
        options: &WriteOptions,
    ) -> Result<Option<Self>> {
        let attributes = Vec::from_iter(schema.fields().map(|field| field.attribute));
        if let (Format::Vox, [sole]) = (to, &attributes[..])
            && [VALUE, PALETTE_INDEX].contains(&sole.name())
            && sole.cardinality() == 1
            && sole.ty().is_integer()
        {
            return Ok(Some(Self::Labels));
        }
        let is_colour = |it: &Attribute| {
            matches!(it.cardinality(), 3 | 4)
                && (it.name() == COLOR || is_grid && attributes.len() == 1)
        };
        let colour = attributes.iter().find(|it| is_colour(it));
        let fits =
            |it: &Attribute| is_colour(it) || colour.is_some() && *it == Attribute::palette_index();
        let mut others = attributes.iter().filter(|it| !fits(it)).peekable();
        if let Some(first) = others.peek() {
            let error = misfit(first);
            return Err(error.mended_by(Remedy::Drop(
                others.map(|it| it.name().to_owned()).collect(),
            )));
        }
        match colour {
            Some(wide) if wide.ty() != Type::U8 && !options.reduce_colours => {
                Err(misfit(wide).mended_by(Remedy::RoundColours))
            }
            Some(it) if is_grid || it.ty() != Type::U8 => Ok(Some(Self::Channels)),
            _ => Ok(None),
        }
    }

    pub(super) fn apply(
        self,
        volume: &Volume,
        budget: &Budget,
        findings: &mut Findings,
    ) -> Result<Volume> {
        let mut coloured = Volume::empty(match self {
            Self::Labels => vox::indexed_schema(),
            Self::Channels => Schema::color(),
        });
        coloured.positions = budget.vec(volume.len()).context(CONTEXT)?;
        coloured.records = budget
            .vec(volume.len() * coloured.schema.stride())
            .context(CONTEXT)?;
        for field in volume.schema().fields() {
            match (self, field.attribute.cardinality()) {
                (Self::Labels, _) => labels(volume, field, &mut coloured, findings)?,
                (Self::Channels, 1) => findings.warn(Warning::PaletteIndexDropped),
                (Self::Channels, _) => channels(volume, field, &mut coloured, findings)?,
            }
        }
        Ok(coloured)
    }
}

fn labels(volume: &Volume, field: Field, out: &mut Volume, findings: &mut Findings) -> Result<()> {
    let (ty, palette) = (field.attribute.ty(), vox::default_palette());
    for (index, &[x, y, z]) in volume.positions().iter().enumerate() {
        let label = ty.number(ty.load(volume.record(index)));
        let Some(place @ 1..) = label.as_integer().and_then(|it| u8::try_from(it).ok()) else {
            let cause = format!(
                "the palette's indices run from 1 to 255, and the voxel at ({x}, {y}, {z}) has the label {label}"
            );
            return Err(Error::unrepresentable(cause).within(vox::WRITING));
        };
        out.positions.push([x, y, z]);
        out.records.extend(palette[usize::from(place - 1)].argb());
        out.records.push(place);
    }
    findings.palette = Some(Box::new(palette));
    findings.warn(Warning::LabelsAsIndices);
    Ok(())
}

fn channels(
    volume: &Volume,
    field: Field,
    out: &mut Volume,
    findings: &mut Findings,
) -> Result<()> {
    let attribute = field.attribute;
    let ty = attribute.ty();
    let values = |index| {
        field
            .values(volume.record(index))
            .map(|bits| ty.number(bits).to_f64())
    };
    let highest = (0..volume.len()).flat_map(values).fold(0.0, f64::max);
    // No format says what full brightness is. Floats may overshoot it a little.
    let white = match highest {
        ..2.0 if !ty.is_integer() => 1,
        ..256.0 => 255,
        _ => u16::MAX,
    };
    let is_argb = attribute.name() == COLOR && attribute.cardinality() == 4 && !attribute.is_rgba();
    let (mut largest_change, mut invisible) = (0.0, 0);
    for (index, &[x, y, z]) in volume.positions().iter().enumerate() {
        let mut argb = [u8::MAX; 4];
        for (element, value) in values(index).enumerate() {
            if !value.is_finite() {
                let cause = format!("the voxel at ({x}, {y}, {z}) has {value} in its colour");
                return Err(Error::unrepresentable(cause).within(CONTEXT));
            }
            let exact = value * 255.0 / f64::from(white);
            let byte = (exact + 0.5) as u8;
            largest_change = f64::max(largest_change, (exact - f64::from(byte)).abs());
            argb[(element + usize::from(!is_argb)) % 4] = byte;
        }
        if argb[0] == 0 && findings.form.is_some() {
            invisible += 1;
        } else {
            out.positions.push([x, y, z]);
            out.records.extend(argb);
        }
    }
    if ty != Type::U8 {
        findings.warn(Warning::ColoursRounded {
            white,
            largest_change,
        });
    }
    if invisible > 0 {
        findings.warn(Warning::InvisibleDropped(invisible));
    }
    Ok(())
}
