//! Trying a package as a user would: in a new folder, on a file of each family.

use std::path::{Path, PathBuf};
use std::{fs, process::Command};

use anyhow::{Context, Result, ensure};
use deltapack_convert::{Format, Input, Source};

use super::VERSION;
use crate::workspace;

/// A fixture, and the format that it is converted to, with its extension.
const SAMPLES: [(&str, Format, &str); 3] = [
    ("binarycif/helix.cif", Format::Bcif, "bcif"),
    ("x3d/samples/scene.x3d", Format::X3db, "x3db"),
    ("flvc/samples/flag.vox", Format::Flvc, "flvc"),
];

/// Converts its first argument into its second, with the package that is installed.
pub(super) const PYTHON_SCRIPT: &str = concat!(
    "import sys, deltapack\n",
    "assert deltapack.__version__ == '",
    env!("CARGO_PKG_VERSION"),
    "'\n",
    "deltapack.convert(*sys.argv[1:])\n",
);

/// A folder outside the checkout, which is deleted afterwards.
pub(super) struct Trial(tempfile::TempDir);

impl Trial {
    pub(super) fn new() -> Result<Self> {
        Ok(Self(tempfile::tempdir()?))
    }

    pub(super) fn folder(&self) -> &Path {
        self.0.path()
    }

    pub(super) fn path(&self, name: &str) -> PathBuf {
        self.folder().join(name)
    }

    /// Runs `program` with the names of an input and an output, which must then have the same content.
    pub(super) fn converts(&self, program: impl Fn() -> Command) -> Result<()> {
        for (sample, format, extension) in SAMPLES {
            let name = sample.rsplit('/').next().unwrap_or(sample);
            let (from, to) = (self.path(name), self.path(name).with_extension(extension));
            let original = workspace::read(&workspace::root().join("fixtures").join(sample))?;
            fs::write(&from, &original)?;
            workspace::output(program().args([&from, &to]).current_dir(self.folder()))?;
            ensure_converted(&original, &workspace::read(&to)?, format).context(sample)?;
            fs::remove_file(to)?;
        }
        Ok(())
    }

    /// The same for the command `deltapack`, which must also be of this version.
    pub(super) fn command_converts(&self, deltapack: impl Fn() -> Command) -> Result<()> {
        let version = workspace::output(deltapack().arg("--version"))?;
        ensure!(
            version == format!("deltapack {VERSION}\n"),
            "the command calls itself {version}"
        );
        self.converts(|| {
            let mut command = deltapack();
            command.arg("convert");
            command
        })
    }
}

fn ensure_converted(original: &[u8], converted: &[u8], format: Format) -> Result<()> {
    let open = |name, bytes| Input::open(Source::bytes(name, bytes), &Default::default());
    let (original, converted) = (open("the input", original)?, open("the output", converted)?);
    let found = converted.format();
    ensure!(found == format, "the output is {found}, not {format}");
    let differences = deltapack_convert::diff(original, converted, &Default::default())?.value;
    ensure!(differences.is_empty(), "{}", differences.join("\n"));
    Ok(())
}
