//! Writing: one model where the positions fit in its bytes, else a grid of them in a scene.

use std::array::from_fn;
use std::collections::BTreeMap;
use std::io::{BufWriter, Write};

use deltapack_core::Budget;
use dot_vox::{Dict, DotVoxData, Frame, Layer, Model, SceneNode, ShapeModel, Size, Voxel};

use super::model::MAX_SIDE;
use crate::error::Context;
use crate::models::Warning;
use crate::models::palette::Palette;
use crate::{Color, Error, Region, Result, Volume};

pub(in crate::models) const WRITING: &str = "writing VOX";

const MAX_COLORS: usize = 255;

/// Generous figures for what dot_vox holds of a voxel and of a model with its nodes.
const BYTES_PER_VOXEL: u64 = 24;
const BYTES_PER_MODEL: u64 = 1536;
/// More than a model's chunks take in the file besides its voxels.
const FILE_BYTES_PER_MODEL: u64 = 192;

pub(in crate::models) fn write(
    volume: &Volume,
    out: &mut dyn Write,
    budget: &Budget,
) -> Result<Option<Warning>> {
    let palette = Palette::of(volume, 1, WRITING, budget)?;
    if palette.colors.len() > MAX_COLORS {
        let count = palette.colors.len();
        let cause = format!("the model has {count} colours, and the format holds {MAX_COLORS}");
        return Err(Error::unrepresentable(cause).within(WRITING));
    }
    let fits_one = |it: &Region| {
        [it.min, it.max]
            .as_flattened()
            .iter()
            .all(|&at| u8::try_from(at).is_ok())
    };
    let grid_origin = volume.region().filter(|it| !fits_one(it)).map(|it| it.min);
    let mut models = split(volume, &palette, grid_origin.unwrap_or_default(), budget)?;
    if models.is_empty() {
        models.push(([0; 3], model(Vec::new())));
    }
    let mut colors = palette.colors;
    colors.resize(MAX_COLORS + 1, Color::rgb(0, 0, 0));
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
        .context(WRITING)?;
    Ok(None)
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
