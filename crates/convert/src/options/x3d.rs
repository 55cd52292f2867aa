//! The settings that only X3D takes.

use deltapack_core::builders;
pub use x3d_fi_encoders::Dialect;

/// How to write binary X3D.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct X3dWriting {
    /// Which programs the file is for.
    pub dialect: Option<Dialect>,
    /// How far a position may move, if that makes the file smaller.
    pub tolerance: Option<f64>,
}

impl X3dWriting {
    builders! {
        with_dialect => dialect: Some(Dialect),
        with_tolerance => tolerance: Some(f64),
    }
}
