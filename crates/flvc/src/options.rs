//! Settings for reading and writing.

/// How to read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// What one file may expand into.
    pub limits: Limits,
}

/// Bounds on what one file may expand into. A declared size is checked before it is used.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes of memory. `None` allows 2 GiB, or 8 × the input's length if that is known and more.
    pub max_memory: Option<u64>,
    /// Voxels, whether they are kept or only streamed: 2<sup>32</sup> by default.
    pub max_voxels: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_memory: None,
            max_voxels: 1 << 32,
        }
    }
}

/// How to write FLVC.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WriteOptions {
    /// The zlib level, from 0 (stored) to 9 (smallest): 6 by default.
    pub level: u8,
    /// Where the tree lies.
    pub bounds: Bounds,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self {
            level: 6,
            bounds: Bounds::default(),
        }
    }
}

/// Where the octree lies around the voxels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bounds {
    /// A small tree close to the voxels: the single-octant optimization, or a better placement.
    #[default]
    Tight,
    /// The smallest cube `[-2^k, 2^k)`, which gives the header and the inflated stream of the
    /// reference encoder byte for byte. Coordinates must lie within ±2<sup>20</sup>.
    Centred,
}
