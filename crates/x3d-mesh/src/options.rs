//! The options of reading a scene's meshes, and of making a scene of meshes.

use deltapack_core::builders;

use crate::Limits;

/// How to read the meshes of a scene.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// `max_memory` bounds the vertices, and all that `USE` multiplies. It is 2 GiB by default.
    pub limits: Limits,
}

impl ReadOptions {
    builders! {
        with_limits => limits: Limits,
    }
}

/// How to make a scene of meshes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WriteOptions {
    /// How far single precision may move a position; 0 keeps every digit.
    ///
    /// In any case it moves by no more than 0.001, or than a millionth of its mesh's size.
    pub tolerance: Option<f64>,
}

impl WriteOptions {
    builders! {
        with_tolerance => tolerance: Some(f64),
    }
}
