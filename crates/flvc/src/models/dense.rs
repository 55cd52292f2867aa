//! Between a dense grid and a list of its voxels.

use super::findings::Findings;
use super::warning::Warning;
use crate::grid::{CONTEXT, Window, is_zero};
use crate::quota::Quota;
use crate::{Grid, GridView, Region, Result, Volume};
use deltapack_core::Budget;

/// Hands the voxels to `visit`, in order of x, then y, then z.
pub(super) fn for_each_batch(
    grid: &GridView,
    quota: &Quota,
    mut visit: impl FnMut(&Volume) -> Result<()>,
) -> Result<()> {
    let ([width, depth, height], len) = (grid.form.size, grid.cell.len());
    if grid.form.size.contains(&0) {
        return Ok(());
    }
    let (stride, batch_len) = (grid.schema.stride(), Volume::batch_len(&grid.schema));
    let (mut batch, mut copy, mut count) = (Volume::empty(grid.schema.clone()), Vec::new(), 0);
    let mut flush = |batch: &mut Volume| {
        count += batch.len() as u64;
        quota.admit(CONTEXT, count)?;
        visit(batch)?;
        batch.positions.clear();
        batch.records.clear();
        Result::Ok(())
    };
    for (x, y) in (0..width).flat_map(|x| (0..depth).map(move |y| (x, y))) {
        for first in (0..height).step_by(batch_len) {
            let row = grid.block(
                [x, y, first],
                [1, 1, batch_len as u32],
                &mut copy,
                &quota.budget,
            )?;
            for z in 0..row.size[2] {
                let cell = &row.bytes[row.offset([0, 0, z])..][..len];
                if !is_zero(cell) {
                    batch
                        .positions
                        .push([x, y, first + z].map(u32::cast_signed));
                    let end = batch.records.len();
                    batch.records.resize(end + stride, 0);
                    grid.cell.load(&cell[..stride], &mut batch.records[end..]);
                }
            }
            if batch.len() >= batch_len {
                flush(&mut batch)?;
            }
        }
    }
    quota.budget.release(copy);
    if batch.is_empty() {
        Ok(())
    } else {
        flush(&mut batch)
    }
}

pub(super) fn to_volume(grid: &GridView, quota: &Quota) -> Result<Volume> {
    let mut volume = Volume::empty(grid.schema.clone());
    for_each_batch(grid, quota, |batch| volume.append(batch, &quota.budget))?;
    Ok(volume)
}

/// The grid of the `wanted` cells, or else of all that the voxels' file covers.
pub(super) fn to_grid(
    volume: &Volume,
    wanted: Option<Region>,
    budget: &Budget,
    findings: &Findings,
) -> Result<Grid> {
    let window = findings.window(wanted).unwrap_or_else(|| {
        let corners = Vec::from_iter(findings.canvas.iter().flat_map(|it| [it.min, it.max]));
        Window::around(Region::around(volume.region(), &corners))
    });
    let mut grid = Grid::new(volume.schema(), findings.form, window, budget)?;
    grid.scatter(volume)?;
    Ok(grid.finish())
}

/// Says what `grid` does not keep of its voxels.
pub(super) fn warn_of_losses(grid: &Grid, wanted: Option<Region>, findings: &mut Findings) {
    if wanted.is_none() && grid.offset().iter().any(|&it| it < 0) {
        findings.warn(Warning::Moved(grid.offset().map(i32::unsigned_abs)));
    }
    if grid.zero_voxels() > 0 {
        findings.warn(Warning::ZerosDropped(grid.zero_voxels()));
    }
}
