//! Where the tree lies.

use std::array::from_fn;

use super::context::CONTEXT;
use crate::encoding::container::MAX_DEPTH;
use crate::{Bounds, Error, Header, Region, Result, Schema, Type};

pub(crate) const MAX_SIZE: u64 = 1 << MAX_DEPTH;

/// Checks that a tree can hold `region`.
pub(super) fn check(region: Region, position_type: Type, bounds: Bounds) -> Result<()> {
    let representable = position_type.range();
    for (axis, name) in ["x", "y", "z"].into_iter().enumerate() {
        let (min, max) = (region.min[axis], region.max[axis]);
        let fault = if region.size()[axis] > MAX_SIZE {
            format!("a tree spans at most 2^21 = {MAX_SIZE} cells")
        } else if bounds == Bounds::Centred && centred_size([min, max]) > MAX_SIZE {
            "centred bounds reach only 2^20 from the origin; tight bounds can hold it".into()
        } else if !(representable.contains(&min.into()) && representable.contains(&max.into())) {
            format!("the position's type is {position_type}")
        } else {
            continue;
        };
        let cause = format!("{name} runs from {min} to {max}, but {fault}");
        return Err(Error::unrepresentable(cause).within(CONTEXT));
    }
    Ok(())
}

/// Headers for a region that passed [`check`], the likeliest to give a small file first.
pub(super) fn candidates(region: Option<Region>, bounds: Bounds, schema: &Schema) -> Vec<Header> {
    let header = |offset, size| Header::new(offset, size, region.is_none(), schema.clone());
    match (bounds, region) {
        (Bounds::Tight, Some(region)) => {
            let mut offsets = vec![aligned_offset(region), region.min];
            offsets.dedup();
            let place = |offset| header(offset, size_from(offset, region));
            offsets.into_iter().map(place).collect()
        }
        _ => {
            let corners = region.iter().flat_map(|it| [it.min, it.max]);
            let size = centred_size(corners.flatten()) as u32;
            vec![header([-(size as i32 / 2); 3], [size; 3])]
        }
    }
}

/// The side of the smallest cube `[-2^k, 2^k)`, k ≥ 1, that holds the coordinates.
fn centred_size(coordinates: impl IntoIterator<Item = i32>) -> u64 {
    let reach = coordinates.into_iter().map(|it| it.max(!it));
    2 * (reach.fold(1, i32::max) as u64 + 1).next_power_of_two()
}

/// The corner of the shallowest tree whose nodes, the root apart, are nodes of the centred tree
/// too. Models are often built on that grid.
fn aligned_offset(region: Region) -> [i32; 3] {
    let shallowest = (1..=MAX_DEPTH).map(|depth| (depth - 1, depth));
    // A region of nearly the full span fits only on a finer grid, at worst that of the voxels.
    let finer = (0..MAX_DEPTH).rev().map(|grid| (grid, MAX_DEPTH));
    let mut fitting = shallowest.chain(finer).filter_map(|(grid, depth)| {
        let offset = region.min.map(|it| it >> grid << grid);
        let size = size_from(offset, region);
        size.iter().all(|&it| it <= 1 << depth).then_some(offset)
    });
    fitting.next().unwrap_or(region.min)
}

fn size_from(offset: [i32; 3], region: Region) -> [u32; 3] {
    match from_fn(|axis| region.max[axis].abs_diff(offset[axis]) + 1) {
        // The reference decoder finds no voxel in a tree of depth 0.
        [1, 1, 1] => [2; 3],
        size => size,
    }
}
