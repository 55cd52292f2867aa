//! Settings for reading and writing.

use crate::Region;

/// How to read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// What one file may expand into.
    pub limits: Limits,
    /// Gives only the voxels in this box. The whole file is still read and verified, but of FLVC the
    /// parts outside are stepped over, and do not count towards the limits.
    pub region: Option<Region>,
}

impl ReadOptions {
    /// Sets [`limits`](Self::limits).
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Sets [`region`](Self::region).
    #[must_use]
    pub fn with_region(self, region: Region) -> Self {
        let region = Some(region);
        Self { region, ..self }
    }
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

impl Limits {
    /// Sets [`max_memory`](Self::max_memory).
    #[must_use]
    pub fn with_max_memory(self, bytes: u64) -> Self {
        let max_memory = Some(bytes);
        Self { max_memory, ..self }
    }

    /// Sets [`max_voxels`](Self::max_voxels).
    #[must_use]
    pub fn with_max_voxels(self, max_voxels: u64) -> Self {
        Self { max_voxels, ..self }
    }
}

/// How to write.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WriteOptions {
    /// The zlib level, from 0 (stored) to 9 (smallest): 6 by default.
    pub level: u8,
    /// Where the tree of an FLVC file lies.
    pub bounds: Bounds,
    /// Whether to gzip the file. FLVC is compressed already, and gains nothing.
    pub gzip: Gzip,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self {
            level: 6,
            bounds: Bounds::default(),
            gzip: Gzip::default(),
        }
    }
}

impl WriteOptions {
    /// Sets [`level`](Self::level).
    #[must_use]
    pub fn with_level(self, level: u8) -> Self {
        Self { level, ..self }
    }

    /// Sets [`bounds`](Self::bounds).
    #[must_use]
    pub fn with_bounds(self, bounds: Bounds) -> Self {
        Self { bounds, ..self }
    }

    /// Sets [`gzip`](Self::gzip).
    #[must_use]
    pub fn with_gzip(self, gzip: Gzip) -> Self {
        Self { gzip, ..self }
    }
}

/// Whether a file is gzipped as it is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Gzip {
    /// It stays as it is.
    #[default]
    No,
    /// This crate gzips it.
    Yes,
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
