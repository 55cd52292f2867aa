//! Numbering the colours of a volume.

use std::collections::HashMap;

use deltapack_core::Budget;

use crate::error::Context;
use crate::{Color, Error, Result, Volume, Voxel};

/// A generous figure for what one colour takes in the list and the map, as they grow.
const BYTES_PER_COLOR: u64 = 40;

/// The distinct colours in order of first use, and the number of each voxel's colour.
pub(super) struct Palette {
    pub(super) colors: Vec<Color>,
    pub(super) indices: Vec<u32>,
}

impl Palette {
    /// It is an error if a voxel's alpha is below `min_alpha`.
    pub(super) fn of(
        volume: &Volume,
        min_alpha: u8,
        context: &'static str,
        budget: &Budget,
    ) -> Result<Self> {
        let (mut colors, mut numbers) = (Vec::new(), HashMap::new());
        let mut indices = budget.vec(volume.len()).context(context)?;
        let mut latest = None;
        for voxel @ Voxel { color, .. } in volume.voxels() {
            let index = match latest {
                Some((same, index)) if same == color => index,
                _ => *numbers.entry(color.argb()).or_insert(colors.len() as u32),
            };
            if index as usize == colors.len() {
                if color.a < min_alpha {
                    return Err(too_transparent(voxel, context));
                }
                budget.charge(BYTES_PER_COLOR).context(context)?;
                colors.push(color);
            }
            latest = Some((color, index));
            indices.push(index);
        }
        Ok(Self { colors, indices })
    }
}

pub(super) fn too_transparent(voxel: Voxel, context: &'static str) -> Error {
    let ([x, y, z], alpha) = (voxel.position, voxel.color.a);
    let cause = format!("the format cannot hold alpha {alpha}, as of the voxel at ({x}, {y}, {z})");
    Error::unrepresentable(cause).within(context)
}
