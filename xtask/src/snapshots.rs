//! The insta snapshots.

use std::fs;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::workspace;

pub(crate) fn regenerate(accept: bool) -> Result<()> {
    pending()?.iter().try_for_each(fs::remove_file)?;
    let mut tests = workspace::all_tests();
    tests.env("INSTA_UPDATE", if accept { "always" } else { "new" });
    // Only snapshots are let through: a value that a spec prints is asserted and still fails.
    workspace::run(tests.env("INSTA_FORCE_PASS", "1"))?;
    let pending = pending()?;
    for path in &pending {
        println!("pending: {}", path.display());
    }
    ensure!(
        !accept || pending.is_empty(),
        "snapshots inside source files are accepted by `cargo insta accept --workspace`"
    );
    match pending.len() {
        0 => println!("The snapshots are up to date."),
        _ => println!("Review them with `cargo insta review --workspace`."),
    }
    Ok(())
}

/// The snapshots that wait for review.
pub(crate) fn pending() -> Result<Vec<PathBuf>> {
    with_suffix(&[".snap.new", ".pending-snap"])
}

/// The snapshot files that are not among `referenced`, which has a path on each line.
pub(crate) fn unreferenced(referenced: &str) -> Result<Vec<PathBuf>> {
    let referenced: Vec<_> = referenced.lines().flat_map(fs::canonicalize).collect();
    let mut snapshots = with_suffix(&[".snap"])?;
    snapshots.retain(|path| {
        path.canonicalize()
            .is_ok_and(|path| !referenced.contains(&path))
    });
    Ok(snapshots)
}

fn with_suffix(suffixes: &[&str]) -> Result<Vec<PathBuf>> {
    let mut files = workspace::files_below(&workspace::root().join("crates"))?;
    files.retain(|path| {
        suffixes
            .iter()
            .any(|end| path.to_string_lossy().ends_with(end))
    });
    Ok(files)
}
