//! The settings of the commands, with a part for each family.

use deltapack_core::builders;

use super::cif::{CifReading, CifWriting};
use super::voxel::{VoxelReading, VoxelWriting};
use super::x3d::X3dWriting;
use crate::error::{Error, Result};
use crate::format::{FileType, Format};
use crate::stop::Stop;

/// How to read an input.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The input's type. By default its content decides, then its name.
    pub format: Option<FileType>,
    /// Bounds on what it may expand into.
    pub limits: Limits,
    /// What only CIF takes.
    pub cif: CifReading,
    /// What only voxel models take.
    pub voxels: VoxelReading,
    /// What ends the reading early.
    pub stop: Stop,
}

impl ReadOptions {
    builders! {
        with_format => format: Some(FileType),
        with_limits => limits: Limits,
        with_cif => cif: CifReading,
        with_voxels => voxels: VoxelReading,
        with_stop => stop: Stop,
    }

    pub(crate) fn check(&self, format: Format) -> Result<()> {
        check_family(&self.cif.given(), Format::Cif, format)?;
        check_family(&self.voxels.given(), Format::Flvc, format)
    }
}

/// Bounds on what one input may expand into. A declared size is checked before it is used.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes of memory: 2 GiB by default, or 8 × the input's stored size if that is more.
    pub max_memory: Option<u64>,
    /// Voxels: 2<sup>32</sup> by default.
    pub max_voxels: Option<u64>,
    /// Nesting of elements, 4096 by default, or of MessagePack values, 32 by default.
    pub max_depth: Option<usize>,
}

impl Limits {
    builders! {
        with_max_memory => max_memory: Some(u64),
        with_max_voxels => max_voxels: Some(u64),
        with_max_depth => max_depth: Some(usize),
    }
}

/// How to write a target.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WriteOptions {
    /// Deflate effort, from 0 (none) to 9 (most).
    pub level: Option<u8>,
    /// What only CIF takes.
    pub cif: CifWriting,
    /// What only X3D takes.
    pub x3d: X3dWriting,
    /// What only voxel models take.
    pub voxels: VoxelWriting,
    /// What ends the writing early.
    pub stop: Stop,
}

impl WriteOptions {
    builders! {
        with_level => level: Some(u8),
        with_cif => cif: CifWriting,
        with_x3d => x3d: X3dWriting,
        with_voxels => voxels: VoxelWriting,
        with_stop => stop: Stop,
    }

    /// Checks that `format` can be written with these options, before any input is opened.
    ///
    /// # Errors
    /// If the format is only read, or if an option is for another family.
    pub fn check(&self, format: Format) -> Result<()> {
        if !format.is_writable() {
            let cause = format!("deltapack reads {format} but does not write it");
            return Err(Error::usage(cause));
        }
        check_family(&self.cif.given(), Format::Bcif, format)?;
        check_family(&self.x3d.given(), Format::X3db, format)?;
        check_family(&self.voxels.given(), Format::Flvc, format)
    }
}

/// How to compare two inputs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DiffOptions {
    /// How far apart two numbers may be and still be equal; 0 by default.
    pub tolerance: f64,
}

impl DiffOptions {
    builders! {
        with_tolerance => tolerance: f64,
    }
}

/// Fails if one of the `flags`, which belong to the family of `owner`, is given for another.
fn check_family(flags: &[(&str, bool)], owner: Format, format: Format) -> Result<()> {
    match flags.iter().find(|(_, is_given)| *is_given) {
        Some((flag, _)) if owner.family() != format.family() => Err(Error::usage(format_args!(
            "{flag} applies to {owner}, not to {format}"
        ))),
        _ => Ok(()),
    }
}
