//! Dense grids from Python, beside NumPy's own compressed files.

use std::path::Path;

use anyhow::{Context, Result};

use super::{Bench, Measurement, Report};

/// Each grid's key in the script's answer, and its name.
const GRIDS: [(&str, &str); 3] = [
    ("256 uint8", "256³ labels of uint8"),
    ("256 uint32", "256³ labels of uint32"),
    ("512 uint32", "512³ labels of uint32"),
];

/// A task, NumPy's function for it, and the most time that we may take over that.
const TASKS: [(&str, &str, f64); 2] = [
    ("write", "np.savez_compressed", 1.0),
    ("read", "np.load", 3.0),
];

pub(super) fn run(bench: &Bench, package: &Path, report: &mut Report) -> Result<()> {
    let answer = super::python::ask(bench, "time_grid.py", package, "NumPy")?;
    let found = |grid: &str, key: &str| answer[grid][key].as_f64().context("a figure is missing");
    for (grid, name) in GRIDS {
        for (task, peer, target) in TASKS {
            let (ours, theirs) = (found(grid, task)?, found(grid, &format!("numpy/{task}"))?);
            let what = format!("{name}: {task}");
            report.row(&what, "deltapack", Measurement::in_process(ours));
            report.row(&what, peer, Measurement::in_process(theirs));
            report.at_most(&format!("{what}: time over {peer}"), ours / theirs, target);
            let memory = found(grid, &format!("memory/{task}"))?;
            report.at_most(&format!("{what}: memory over the grid's"), memory, 2.0);
        }
        let size = found(grid, "bytes")? / found(grid, "numpy/bytes")?;
        report.figure(&format!("{name}: size over .npz"), size);
    }
    for (task, ..) in TASKS {
        let growth = found(GRIDS[2].0, task)? / found(GRIDS[1].0, task)? / 8.0;
        report.at_most(
            &format!("{task}: time per cell at 512³ over that at 256³"),
            growth,
            1.15,
        );
    }
    Ok(())
}
