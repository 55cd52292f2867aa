//! The settings of the commands, with a part for each family.

use std::num::NonZeroU16;

use deltapack_core::builders;

use super::cif::{CifReading, CifWriting};
use super::voxel::{VoxelReading, VoxelWriting};
use super::x3d::X3dWriting;
use crate::format::FileType;
use crate::stop::Stop;

/// The options of one command.
///
/// ```
/// use deltapack_convert::options::{Settings, Task, Value};
///
/// let mut settings = Settings::new(Task::Convert);
/// let option = Task::Convert.option("max-memory").unwrap();
/// settings.apply(option, &Value::Text("512M".into()))?;
/// assert_eq!(settings.reading.limits.max_memory, Some(512 << 20));
/// # Ok::<(), deltapack_convert::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Settings {
    pub(super) task: Task,
    /// The type to write.
    pub to: Option<FileType>,
    /// How many threads the front end is to give the work.
    pub threads: Option<NonZeroU16>,
    /// How to read.
    pub reading: ReadOptions,
    /// How to write.
    pub writing: WriteOptions,
    /// How to compare.
    pub comparing: DiffOptions,
}

impl Settings {
    /// The defaults.
    pub fn new(task: Task) -> Self {
        Self {
            task,
            to: None,
            threads: None,
            reading: ReadOptions::default(),
            writing: WriteOptions::default(),
            comparing: DiffOptions::default(),
        }
    }
}

/// What a command does, which decides the options that it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Task {
    /// It only reads.
    Read,
    /// It only writes.
    Write,
    /// It does both.
    Convert,
    /// It reads two inputs and compares them.
    Diff,
}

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
