//! Writing: one model where the positions fit in its bytes, else a grid of them in a scene.

use std::array::from_fn;
use std::collections::BTreeMap;
use std::io::{BufWriter, Write};

use deltapack_core::Budget;
use dot_vox::{Dict, DotVoxData, Frame, Layer, Model, SceneNode, ShapeModel, Size, Voxel};

use super::model::MAX_SIDE;
use crate::error::Context;
use crate::models::findings::Findings;
use crate::models::palette::{Palette, too_transparent};
use crate::models::reduce::reduce;
use crate::models::warning::Warning;
use crate::{Attribute, Color, Error, Region, Result, Volume, WriteOptions};

pub(in crate::models) const WRITING: &str = "writing VOX";

const MAX_COLORS: usize = 255;
/// The colour of the entries that no voxel has.
const UNUSED: Color = Color::rgb(0, 0, 0);

/// Generous figures for what dot_vox holds of a voxel and of a model with its nodes.
const BYTES_PER_VOXEL: u64 = 24;
const BYTES_PER_MODEL: u64 = 1536;
/// More than a model's chunks take in the file besides its voxels.
const FILE_BYTES_PER_MODEL: u64 = 192;

pub(in crate::models) fn write(
    volume: &Volume,
    out: &mut dyn Write,
    options: &WriteOptions,
    budget: &Budget,
    findings: &mut Findings,
) -> Result<()> {
    let palette = palette(volume, options, budget, findings)?;
    // The size that the source declared is kept where it makes one model.
    let declared = findings.canvas.filter(|it| it.contains(it.min));
    let corners = declared.iter().flat_map(|it| [it.min, it.max]);
    let canvas = Region::around(volume.region(), &Vec::from_iter(corners));
    let canvas = canvas.filter(|it| it.size().iter().all(|&side| side <= MAX_SIDE.into()));
    let fits_bytes = |it: &Region| {
        [it.min, it.max]
            .as_flattened()
            .iter()
            .all(|&at| u8::try_from(at).is_ok())
    };
    let grid_origin = canvas
        .or(volume.region())
        .filter(|it| !fits_bytes(it))
        .map(|it| it.min);
    let origin = grid_origin.unwrap_or_default();
    let mut models = split(volume, &palette, origin, budget)?;
    if models.is_empty() {
        models.push((origin, model(Vec::new())));
    }
    if let Some(Region { max, .. }) = canvas {
        let [x, y, z] = from_fn(|axis| max[axis].abs_diff(origin[axis]) + 1);
        models[0].1.size = Size { x, y, z };
    }
    let mut colors = palette.colors;
    colors.resize(MAX_COLORS + 1, UNUSED);
    let data = DotVoxData {
        version: 150,
        index_map: dot_vox::DEFAULT_INDEX_MAP.to_vec(),
        palette: colors
            .iter()
            .map(|&Color { a, r, g, b }| dot_vox::Color { r, g, b, a })
            .collect(),
        materials: Vec::new(),
        // Without a scene, readers take the positions as they are stored.
        scenes: grid_origin.map_or_else(Vec::new, |_| scene(&models)),
        layers: Vec::from_iter(grid_origin.map(|_| Layer {
            attributes: Dict::new(),
        })),
        models: models.into_iter().map(|(_, model)| model).collect(),
    };
    let mut out = BufWriter::new(out);
    data.write_vox(&mut out)
        .and_then(|()| out.flush())
        .context(WRITING)
}

fn palette(
    volume: &Volume,
    options: &WriteOptions,
    budget: &Budget,
    findings: &mut Findings,
) -> Result<Palette> {
    if volume
        .schema()
        .attributes()
        .contains(&Attribute::palette_index())
    {
        let unused = findings.palette.as_deref().copied();
        match indexed_palette(volume, unused.unwrap_or([UNUSED; 256]), budget)? {
            Some(palette) => return Ok(palette),
            None => findings.warn(Warning::PaletteIndexDropped),
        }
    }
    let mut palette = Palette::of(volume, 1, WRITING, budget)?;
    let count = palette.colors.len();
    if count > MAX_COLORS && options.reduce_colours {
        let largest_change = reduce(&mut palette, MAX_COLORS, budget).context(WRITING)?;
        let from = count as u64;
        findings.warn(Warning::ColoursReduced {
            from,
            largest_change,
        });
    } else if count > MAX_COLORS {
        return Err(Error::too_many_colours(count, MAX_COLORS).within("writing the VOX palette"));
    }
    Ok(palette)
}

/// `colors`, with each voxel's colour at its own index; or `None` if an index is 0 or has two colours.
fn indexed_palette(
    volume: &Volume,
    mut colors: [Color; 256],
    budget: &Budget,
) -> Result<Option<Palette>> {
    let mut indices = budget.vec(volume.len()).context(WRITING)?;
    let mut used = [false; 256];
    let stored = volume.view::<u8>(Attribute::palette_index().name())?;
    for (voxel, index) in volume.voxels().zip(stored.iter()) {
        let entry = usize::from(index.wrapping_sub(1));
        if voxel.color.a == 0 {
            return Err(too_transparent(voxel, WRITING));
        } else if index == 0 || used[entry] && colors[entry] != voxel.color {
            budget.release(indices);
            return Ok(None);
        }
        (used[entry], colors[entry]) = (true, voxel.color);
        indices.push(entry as u32);
    }
    let colors = colors.to_vec();
    Ok(Some(Palette { colors, indices }))
}

/// The model in each cell of a grid that has voxels, with the cell's lowest corner.
fn split(
    volume: &Volume,
    palette: &Palette,
    origin: [i32; 3],
    budget: &Budget,
) -> Result<Vec<([i32; 3], Model)>> {
    budget
        .charge(BYTES_PER_VOXEL * volume.len() as u64)
        .context(WRITING)?;
    let mut cells = BTreeMap::<[i32; 3], Vec<Voxel>>::new();
    for (position, &index) in volume.positions().iter().zip(&palette.indices) {
        let local @ [x, y, z] =
            from_fn(|axis| (position[axis].abs_diff(origin[axis]) % MAX_SIDE) as u8);
        let voxels = cells
            .entry(from_fn(|axis| position[axis] - i32::from(local[axis])))
            .or_default();
        if voxels.is_empty() {
            budget.charge(BYTES_PER_MODEL).context(WRITING)?;
        }
        voxels.push(Voxel {
            x,
            y,
            z,
            i: index as u8,
        });
    }
    // Two more models' worth stands for the header, the root and the palette.
    let file_bytes =
        4 * (volume.len() as u64 + 256) + FILE_BYTES_PER_MODEL * (cells.len() as u64 + 2);
    if u32::try_from(file_bytes).is_err() {
        return Err(Error::unrepresentable("a file holds at most 4 GiB").within(WRITING));
    }
    Ok(cells
        .into_iter()
        .map(|(corner, voxels)| (corner, model(voxels)))
        .collect())
}

fn model(voxels: Vec<Voxel>) -> Model {
    let side = |axis: fn(&Voxel) -> u8| u32::from(voxels.iter().map(axis).max().unwrap_or(0)) + 1;
    let size = Size {
        x: side(|voxel| voxel.x),
        y: side(|voxel| voxel.y),
        z: side(|voxel| voxel.z),
    };
    Model { size, voxels }
}

/// A transform, a group, and then a transform and a shape for each model, as MagicaVoxel writes.
fn scene(models: &[([i32; 3], Model)]) -> Vec<SceneNode> {
    let transform = |frame, child, layer_id| SceneNode::Transform {
        attributes: Dict::new(),
        frames: vec![Frame::new(frame)],
        child,
        layer_id,
    };
    let group = SceneNode::Group {
        attributes: Dict::new(),
        children: (2..).step_by(2).take(models.len()).collect(),
    };
    let mut nodes = vec![transform(Dict::new(), 1, u32::MAX), group];
    for (model_id, (corner, Model { size, .. })) in (0..).zip(models) {
        let [x, y, z] = from_fn(|axis| corner[axis] + ([size.x, size.y, size.z][axis] / 2) as i32);
        let frame = Dict::from([("_t".to_owned(), format!("{x} {y} {z}"))]);
        nodes.push(transform(frame, nodes.len() as u32 + 1, 0));
        nodes.push(SceneNode::Shape {
            attributes: Dict::new(),
            models: vec![ShapeModel {
                model_id,
                attributes: Dict::new(),
            }],
        });
    }
    nodes
}
