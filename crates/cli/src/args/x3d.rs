//! The flags that only X3D takes.

use clap::{Args, ValueEnum};
use deltapack_convert::options::{self, X3dWriting};

use super::values;

#[derive(Args)]
#[group(id = "x3d-writing")]
pub(super) struct Writing {
    /// X3D: write for Xj3D, for XIOT, or to the letter of the spec [default: portable]
    #[arg(long)]
    dialect: Option<Dialect>,
    /// X3D: let numbers move by up to X for a smaller file; rounding to single precision counts
    #[arg(long, value_name = "X", value_parser = values::tolerance)]
    tolerance: Option<f64>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Dialect {
    Portable,
    Vtk,
    Standard,
}

impl Writing {
    pub(super) fn options(&self) -> X3dWriting {
        let dialect = self.dialect.map(|dialect| match dialect {
            Dialect::Portable => options::Dialect::Portable,
            Dialect::Vtk => options::Dialect::Vtk,
            Dialect::Standard => options::Dialect::Standard,
        });
        X3dWriting::default()
            .with_dialect(dialect)
            .with_tolerance(self.tolerance)
    }
}
