//! The Python package.

use std::path::Path;

use anyhow::Result;

use super::linux::Linux;
use super::tools::Venv;
use super::trial::{PYTHON_SCRIPT, Trial};
use super::{VERSION, build_folder, made};
use crate::workspace;

/// The wheel that pip builds of it stays in `target/dist-build/from-sdist`, for the Python tests.
pub(super) fn make_sdist(out: &Path) -> Result<()> {
    let mut maturin = Venv::for_building()?.command("maturin", "sdist --out");
    workspace::output(maturin.arg(out).current_dir(workspace::root()))?;
    let sdist = made(out, &format!("deltapack-{VERSION}.tar.gz"))?;

    // An sdist's files have one fixed time, so cargo would not notice that they have changed.
    let built = build_folder("sdist");
    let mut clean = workspace::cargo("clean --quiet --release --workspace --target-dir");
    workspace::run(clean.arg(&built))?;

    let trial = Trial::new()?;
    let venv = Venv::new(trial.path("venv"))?;
    let wheels = workspace::emptied(build_folder("from-sdist"))?;
    let mut build = venv.pip("wheel --no-deps --no-cache-dir --wheel-dir");
    build.arg(&wheels).arg(sdist).env("CARGO_TARGET_DIR", built);
    workspace::run(build.current_dir(trial.folder()))?;
    workspace::run(venv.pip("install").args(workspace::files_below(&wheels)?))?;
    trial.command_converts(|| venv.command("deltapack", ""))?;
    trial.converts(|| {
        let mut python = venv.command("python", "-c");
        python.arg(PYTHON_SCRIPT);
        python
    })
}

pub(super) fn make_wheels(out: &Path) -> Result<()> {
    let tools = Venv::for_building()?;
    for linux in Linux::all()? {
        let (processor, target) = (linux.processor, linux.target());
        let args = format!(
            "build --quiet --locked --release --zig --compatibility manylinux2014 --target {target} --out"
        );
        let built = build_folder(&format!("{processor}-wheel"));
        linux.build(tools.command("maturin", &args).arg(out), &built)?;
        let platform = format!("manylinux2014_{processor}");
        let tags = format!("cp311-abi3-{platform}.manylinux_2_17_{processor}");
        let wheel = made(out, &format!("deltapack-{VERSION}-{tags}.whl"))?;

        // pip chooses as it would on that system, for NumPy too.
        let trial = Trial::new()?;
        let args = format!(
            "install --only-binary :all: --python-version 3.11 --platform {platform} --target"
        );
        workspace::run(tools.pip(&args).arg(trial.path("packages")).arg(wheel))?;
        trial.converts(|| {
            let mut python = linux.python();
            python.args(["-c", PYTHON_SCRIPT]);
            python.env("PYTHONPATH", trial.path("packages"));
            python
        })?;
    }
    Ok(())
}
