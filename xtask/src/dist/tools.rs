//! The programs that build and pack a release.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::Result;

use super::build_folder;
use crate::workspace;

/// The folder of a toolchain of `.ci/toolchain`, which installs it if it is missing.
pub(super) fn toolchain(name: &str) -> Result<PathBuf> {
    let mut script = Command::new(workspace::root().join(".ci/toolchain"));
    let folder = workspace::output(script.arg(name).stderr(Stdio::inherit()))?;
    Ok(folder.trim_end().into())
}

/// A virtual environment of Python.
pub(super) struct Venv(PathBuf);

impl Venv {
    pub(super) fn new(folder: PathBuf) -> Result<Self> {
        if !folder.join("bin/pip").exists() {
            workspace::run(Command::new("python3").args(["-m", "venv"]).arg(&folder))?;
        }
        Ok(Self(folder))
    }

    /// The one with the programs of `requirements.txt`.
    pub(super) fn for_building() -> Result<Self> {
        let venv = Self::new(build_folder("python"))?;
        let list = workspace::root().join("xtask/src/dist/requirements.txt");
        workspace::run(venv.pip("install --requirement").arg(list))?;
        Ok(venv)
    }

    /// One of its programs with `args`, which are split at spaces. It finds the others.
    pub(super) fn command(&self, program: &str, args: &str) -> Command {
        let bin = self.0.join("bin");
        let mut command = Command::new(bin.join(program));
        command.args(args.split_whitespace());
        let mut path = bin.into_os_string();
        path.push(":");
        path.push(env::var_os("PATH").unwrap_or_default());
        command.env("PATH", path);
        command
    }

    pub(super) fn pip(&self, args: &str) -> Command {
        self.command(
            "pip",
            &format!("--quiet --disable-pip-version-check {args}"),
        )
    }
}

/// Packs `folder` under its own name, as `NAME.tar.gz` in `out`.
pub(super) fn pack(folder: &Path, out: &Path) -> Result<PathBuf> {
    let name = folder.file_name().unwrap_or_default();
    let archive = out.join(format!("{}.tar.gz", name.display()));
    let mut tar = Command::new("tar");
    tar.args(["--owner=0", "--group=0", "--sort=name", "-czf"]);
    tar.arg(&archive).arg(name).current_dir(folder.join(".."));
    workspace::run(&mut tar)?;
    Ok(archive)
}

/// The files get the time of now, as cargo would take older ones for those that it has built before.
pub(super) fn unpack(archive: &Path, folder: &Path) -> Result<()> {
    let mut tar = Command::new("tar");
    workspace::run(
        tar.args(["--touch", "-xzf"])
            .arg(archive)
            .current_dir(folder),
    )
}
