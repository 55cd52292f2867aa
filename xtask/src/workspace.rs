//! The checkout, and cargo within it.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

/// The four formats, named as their corpus folders are.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    Binarycif,
    Flvc,
    X3d,
    Rdp,
}

impl Format {
    /// `only`, or all four.
    pub(crate) fn selected(only: Option<Self>) -> impl Iterator<Item = Self> {
        let all = [Self::Binarycif, Self::Flvc, Self::X3d, Self::Rdp];
        all.into_iter()
            .filter(move |&format| only.is_none_or(|only| only == format))
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Binarycif => "binarycif",
            Self::Flvc => "flvc",
            Self::X3d => "x3d",
            Self::Rdp => "rdp",
        }
    }
}

pub(crate) fn root() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().expect("xtask is inside the workspace")
}

/// A folder in `target`.
pub(crate) fn built(folder: &str) -> PathBuf {
    root().join("target").join(folder)
}

/// Cargo with `args`, which are split at spaces, on this workspace.
pub(crate) fn cargo(args: &str) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.args(args.split(' ')).current_dir(root());
    command
}

/// Has the cargo of `command` use another rustc.
pub(crate) fn use_rustc(command: &mut Command, rustc: &Path) {
    // Conda's rustc looks for a linker of its own, which build scripts can do without.
    let linker = format!(
        "CARGO_TARGET_{}_UNKNOWN_LINUX_GNU_LINKER",
        env::consts::ARCH
    );
    command.env("RUSTC", rustc).env(linker.to_uppercase(), "cc");
}

/// Tests the default members: all but xtask and the two packages whose tests are in other languages.
pub(crate) fn all_tests() -> Command {
    cargo("test --no-fail-fast --quiet")
}

/// Runs `command` to its end, which must be a success.
pub(crate) fn run(command: &mut Command) -> Result<()> {
    let status = command
        .status()
        .with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}

/// The standard output of `command`, which must succeed.
pub(crate) fn output(command: &mut Command) -> Result<String> {
    let output = command
        .output()
        .with_context(|| format!("cannot start {command:?}"))?;
    let errors = String::from_utf8_lossy(&output.stderr);
    ensure!(
        output.status.success(),
        "{command:?} ended with {}:\n{errors}",
        output.status
    );
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// Builds a package's program in a profile and returns its path.
pub(crate) fn build(package: &str, profile: &str) -> Result<PathBuf> {
    let build = format!(
        "build --message-format json-render-diagnostics --profile {profile} --package {package}"
    );
    let messages = output(cargo(&build).stderr(std::process::Stdio::inherit()))?;
    let executable = |line| {
        let message: serde_json::Value = serde_json::from_str(line).ok()?;
        message["executable"].as_str().map(PathBuf::from)
    };
    messages
        .lines()
        .rev()
        .find_map(executable)
        .context("cargo built no program")
}

/// Every file below `folder`, sorted, without what npm has installed there.
pub(crate) fn files_below(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).with_context(|| folder.display().to_string())? {
        let path = entry?.path();
        if path.ends_with("node_modules") {
            continue;
        }
        if path.is_dir() {
            files.extend(files_below(&path)?);
        } else {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}

/// A file's bytes; an error names it.
pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).with_context(|| path.display().to_string())
}

pub(crate) fn remove_folder(folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    Ok(())
}

pub(crate) fn emptied(folder: PathBuf) -> Result<PathBuf> {
    remove_folder(&folder)?;
    fs::create_dir_all(&folder)?;
    Ok(folder)
}

pub(crate) fn copy(file: &Path, folder: &Path) -> Result<()> {
    fs::create_dir_all(folder)?;
    let copied = fs::copy(file, folder.join(file.file_name().unwrap_or_default()));
    copied.map(drop).with_context(|| file.display().to_string())
}

/// Copies the files below `from` whose names are `wanted`.
pub(crate) fn copy_folder(from: &Path, to: &Path, wanted: impl Fn(&str) -> bool) -> Result<()> {
    for file in files_below(from)? {
        if file
            .file_name()
            .and_then(OsStr::to_str)
            .is_some_and(&wanted)
        {
            copy(&file, &to.join(file.strip_prefix(from)?).with_file_name(""))?;
        }
    }
    Ok(())
}

pub(crate) fn copy_licences(folder: &Path) -> Result<()> {
    copy(&root().join("LICENSE-APACHE"), folder)?;
    copy(&root().join("LICENSE-MIT"), folder)
}
