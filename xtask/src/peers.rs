//! Other implementations. They are installed outside the checkout and reach us as paths.

use std::path::PathBuf;
use std::process::Command;

use crate::workspace;

#[derive(clap::Args)]
#[command(next_help_heading = "Peers")]
pub(crate) struct Peers {
    /// A Python that has the packages of xtask/peers/requirements.txt; for the benchmarks also vtk, polars and duckdb
    #[arg(long, value_name = "PATH", default_value = "python3")]
    python: PathBuf,
    /// A folder in which `npm install molstar` was run
    #[arg(long, value_name = "DIR")]
    molstar: Option<PathBuf>,
    /// A folder in which `npm install x_ite playwright-core` was run
    #[arg(long, value_name = "DIR")]
    x_ite: Option<PathBuf>,
    /// A folder in which `npm install gltf-validator` was run [default: that of X_ITE]
    #[arg(long, value_name = "DIR")]
    gltf_validator: Option<PathBuf>,
    /// assimp's command
    #[arg(long, value_name = "PATH", default_value = "assimp")]
    pub(crate) assimp: PathBuf,
    /// The program of the reference FLVC codec
    #[arg(long, value_name = "PATH")]
    pub(crate) flvc_reference: Option<PathBuf>,
}

impl Peers {
    /// Has Mol* do `task`, if its folder was given.
    pub(crate) fn molstar(&self, task: &str) -> Option<Command> {
        let mut command = self.script("molstar.mjs");
        command.arg(self.molstar.as_ref()?).arg(task);
        Some(command)
    }

    /// Has X_ITE do `task`, if its folder was given.
    pub(crate) fn x_ite(&self, task: &str) -> Option<Command> {
        let mut command = self.script("x_ite.mjs");
        command.arg(self.x_ite.as_ref()?).arg(task);
        Some(command)
    }

    /// Khronos's validator, if its folder or X_ITE's was given.
    pub(crate) fn gltf_validator(&self) -> Option<Command> {
        let mut command = self.script("validate_glb.mjs");
        command.arg(self.gltf_validator.as_ref().or(self.x_ite.as_ref())?);
        Some(command)
    }

    pub(crate) fn python(&self) -> Command {
        Command::new(&self.python)
    }

    /// Runs the script `xtask/peers/<script>`: `.py` with Python, others with Node.js.
    pub(crate) fn script(&self, script: &str) -> Command {
        let mut command = match script.ends_with(".py") {
            true => self.python(),
            false => Command::new("node"),
        };
        command.arg(workspace::root().join("xtask/peers").join(script));
        command
    }
}
