//! The Rust packages.

use std::path::Path;
use std::{fs, process::Command};

use anyhow::Result;

use super::trial::Trial;
use super::{VERSION, build_folder, tools};
use crate::workspace;

/// Packs each crate, and builds the command from the packed ones alone. It depends on all the others.
pub(super) fn make(out: &Path) -> Result<()> {
    let (packed, trial) = (tempfile::tempdir()?, Trial::new()?);
    let mut package = workspace::cargo("package --quiet --locked --allow-dirty --no-verify");
    workspace::run(package.arg("--target-dir").arg(packed.path()))?;

    let mut manifest = String::from("[workspace]\nresolver = \"3\"\nmembers = [\"crates/*\"]\n");
    manifest += "[profile.dev]\ndebug = false\nincremental = false\n[patch.crates-io]\n";
    let unpacked = workspace::emptied(trial.path("crates"))?;
    for entry in fs::read_dir(packed.path().join("package"))? {
        let entry = entry?;
        let file = entry.file_name().display().to_string();
        if let Some(name) = file.strip_suffix(&format!("-{VERSION}.crate")) {
            workspace::copy(&entry.path(), out)?;
            tools::unpack(&entry.path(), &unpacked)?;
            manifest += &format!("{name}.path = \"crates/{name}-{VERSION}\"\n");
        }
    }
    fs::write(trial.path("Cargo.toml"), manifest)?;
    workspace::copy(&workspace::root().join("Cargo.lock"), trial.folder())?;

    let built = build_folder("crates");
    let mut build = workspace::cargo("build --quiet --workspace --target-dir");
    workspace::run(build.arg(&built).current_dir(trial.folder()))?;
    trial.command_converts(|| Command::new(built.join("debug/deltapack")))
}
