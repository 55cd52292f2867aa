//! X3D, on one large mesh and on many small ones.

mod boxes;
mod glb;
mod torus;

use anyhow::Result;

use super::{Bench, Report};

pub(super) fn run(bench: &Bench, report: &mut Report) -> Result<()> {
    torus::run(bench, report)?;
    boxes::run(bench, report)
}
