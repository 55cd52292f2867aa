//! `cargo xtask dist`: what a release ships, in `target/dist`. Each file is tried outside the checkout.

mod crates;
mod javascript;
mod linux;
mod python;
mod tools;
mod trial;

use std::path::{Path, PathBuf};
use std::{fs, process::Command};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use sha2::{Digest, Sha256};

use crate::{table, workspace};

const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(crate) enum Part {
    /// The Rust packages
    Crates,
    /// The Python package as source
    Sdist,
    /// The Python package for Linux, on x86-64 and aarch64
    Wheels,
    /// The command for Linux, on x86-64 and aarch64
    Binaries,
    /// The npm package and the page
    Javascript,
}

pub(crate) fn run(only: &[Part]) -> Result<()> {
    let is_wanted = |part: &&Part| only.is_empty() || only.contains(part);
    let parts = Vec::from_iter(Part::value_variants().iter().filter(is_wanted));
    for part in &parts {
        part.ensure_programs()?;
    }
    // Until all has passed, nothing lies where it could be taken for a release.
    let (dist, staged) = (workspace::built("dist"), build_folder("staged"));
    workspace::remove_folder(&dist)?;
    let staged = workspace::emptied(staged)?;
    for part in parts {
        let name = format!("{part:?}").to_lowercase();
        println!("## {name}");
        part.make(&staged).context(name)?;
    }
    list_with_checksums(&staged)?;
    fs::rename(staged, dist)?;
    println!("Version {VERSION} is in target/dist. Each file was tried, and none was published.");
    Ok(())
}

impl Part {
    /// Builds this part's files into `out`, and tries them.
    fn make(self, out: &Path) -> Result<()> {
        match self {
            Self::Crates => crates::make(out),
            Self::Sdist => python::make_sdist(out),
            Self::Wheels => python::make_wheels(out),
            Self::Binaries => linux::make_binaries(out),
            Self::Javascript => javascript::make(out),
        }
    }

    /// The builds take minutes, so a missing program is reported before them.
    fn ensure_programs(self) -> Result<()> {
        let programs: &[&str] = match self {
            Self::Crates => &["tar"],
            Self::Sdist => &["python3"],
            Self::Wheels | Self::Binaries => &[
                "tar",
                "python3",
                "micromamba",
                "qemu-aarch64",
                "qemu-x86_64",
            ],
            Self::Javascript => &["tar", "micromamba", "npm", "chromium"],
        };
        let is_missing = |program: &&str| Command::new(program).arg("--version").output().is_err();
        let missing = Vec::from_iter(programs.iter().copied().filter(is_missing));
        ensure!(
            missing.is_empty(),
            "cannot start {}; \"Making a release\" in xtask/README.md says what to install",
            missing.join(", ")
        );
        Ok(())
    }
}

/// A folder that is kept between runs, so that dependencies are built once.
fn build_folder(name: &str) -> PathBuf {
    workspace::built("dist-build").join(name)
}

/// The file of this release with that name. It is an error if a tool has called it something else.
fn made(out: &Path, name: &str) -> Result<PathBuf> {
    let path = out.join(name);
    ensure!(path.is_file(), "{name} was not made");
    Ok(path)
}

fn list_with_checksums(out: &Path) -> Result<()> {
    let (mut rows, mut sums) = (Vec::new(), String::new());
    for file in workspace::files_below(out)? {
        let (name, bytes) = (file.strip_prefix(out)?.display(), workspace::read(&file)?);
        sums += &format!("{}  {name}\n", hex::encode(Sha256::digest(&bytes)));
        rows.push([name.to_string(), bytes.len().to_string()]);
    }
    table::print(["file", "bytes"], &rows);
    Ok(fs::write(out.join("SHA256SUMS"), sums)?)
}
