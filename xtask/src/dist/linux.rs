//! The systems that a release is built for, and the command for each.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, process::Command};

use anyhow::Result;

use super::tools::{self, Venv};
use super::trial::Trial;
use super::{VERSION, build_folder};
use crate::workspace;

/// That of RHEL 7 and of `manylinux2014`.
const GLIBC: &str = "2.17";

/// Linux on one kind of processor, with the oldest glibc and Python that we support.
pub(super) struct Linux {
    pub(super) processor: &'static str,
    system: PathBuf,
}

impl Linux {
    pub(super) fn all() -> Result<Vec<Self>> {
        let installed = |processor| {
            let system = tools::toolchain(&format!("linux-{processor}"))?;
            Ok(Self { processor, system })
        };
        ["x86_64", "aarch64"].into_iter().map(installed).collect()
    }

    pub(super) fn target(&self) -> String {
        format!("{}-unknown-linux-gnu", self.processor)
    }

    /// Runs a tool that calls cargo, so that it builds for this system.
    pub(super) fn build(&self, tool: &mut Command, folder: &Path) -> Result<()> {
        if self.processor != env::consts::ARCH {
            workspace::use_rustc(tool, &tools::toolchain("cross")?.join("bin/rustc"));
        }
        tool.env("CARGO_TARGET_DIR", folder);
        workspace::run(tool.current_dir(workspace::root()))
    }

    /// Runs `program` on this system's glibc. QEMU does that for the machine's own processor too.
    pub(super) fn emulated(&self, program: &Path) -> Command {
        let root = format!("{}-conda-linux-gnu/sysroot", self.processor);
        let root = self.system.join(root);
        let mut libraries = OsString::from("LD_LIBRARY_PATH=");
        libraries.push(root.join("lib64"));
        let mut qemu = Command::new(format!("qemu-{}", self.processor));
        qemu.arg("-L").arg(root).arg("-E").arg(libraries);
        qemu.arg(program);
        qemu
    }

    pub(super) fn python(&self) -> Command {
        self.emulated(&self.system.join("bin/python"))
    }
}

pub(super) fn make_binaries(out: &Path) -> Result<()> {
    let tools = Venv::for_building()?;
    for linux in Linux::all()? {
        let (target, built) = (linux.target(), build_folder(linux.processor));
        let args = format!(
            "zigbuild --quiet --locked --release --bin deltapack --target {target}.{GLIBC}"
        );
        let mut zigbuild = tools.command("cargo-zigbuild", &args);
        zigbuild.env("CARGO_PROFILE_RELEASE_STRIP", "true");
        linux.build(&mut zigbuild, &built)?;

        let name = format!("deltapack-{VERSION}-linux-{}", linux.processor);
        let folder = workspace::emptied(built.join(&name))?;
        workspace::copy(&built.join(target).join("release/deltapack"), &folder)?;
        workspace::copy(&workspace::root().join("crates/cli/README.md"), &folder)?;
        workspace::copy_licences(&folder)?;

        let trial = Trial::new()?;
        tools::unpack(&tools::pack(&folder, out)?, trial.folder())?;
        trial.command_converts(|| linux.emulated(&trial.path(&name).join("deltapack")))?;
    }
    Ok(())
}
