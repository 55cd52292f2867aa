//! Settings for reading and writing.

use deltapack_core::builders;

use crate::Region;

/// How to read. [`Decoder`](crate::Decoder), [`read_grid`](crate::read_grid) and the calls around them take only the limits and the
/// region; the rest is for the readers in `models`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// What one file may expand into.
    pub limits: Limits,
    /// Gives only the voxels in this box. The whole file is still read and verified, but of FLVC the
    /// parts outside are stepped over, and do not count towards the limits.
    pub region: Option<Region>,
    /// Turns a model whose y is up into one whose z is up, or back: (x, y, z) becomes (−x, z, y).
    /// The region is then one of the turned model.
    pub swap_up: bool,
    /// What becomes of the hidden objects of a `.vox` file. `None` keeps them, with a warning.
    pub hidden: Option<Hidden>,
    /// Gives the voxels of a `.vox` file their place in its palette, as a `u8` attribute named
    /// `palette_index`. A `.vox` file that is written from them has those indices again.
    pub palette_index: bool,
    /// Divides the positions of PLY, CSV and `.npy` by this size, and rounds them. Without one, they
    /// must be whole numbers.
    pub cell_size: Option<f64>,
    /// The order of the sizes of a binvox file. `None` takes x, z, y, with a warning where it matters.
    pub binvox_order: Option<BinvoxOrder>,
    /// What a `.npy` array holds. `None` takes numbers in three or four dimensions for a grid, with a warning
    /// where they could as well be points.
    pub npy: Option<Npy>,
    /// Like [`npy`](Self::npy), but only for a shape that could be either.
    pub npy_if_unclear: Option<Npy>,
    /// The point of PLY, CSV or `.npy` that becomes the cell (0, 0, 0).
    pub origin: Option<[f64; 3]>,
    /// Takes the points of PLY, CSV and `.npy` for a look even if they lie on no grid, and there is
    /// no [`cell_size`](Self::cell_size). They are snapped to one that is 256 cells across, and
    /// `Reader::cloud` tells where they were.
    pub survey: bool,
    /// The attributes, such as `color`, and columns, such as `alpha` or `wind[0]`, to read. If there
    /// are none, all are read. The position always is.
    pub only: Vec<String>,
    /// The attributes and columns to leave out.
    pub drop: Vec<String>,
}

impl ReadOptions {
    builders! {
        with_limits => limits: Limits,
        with_region => region: Some(Region),
        with_swap_up => swap_up: bool,
        with_hidden => hidden: Some(Hidden),
        with_palette_index => palette_index: bool,
        with_cell_size => cell_size: Some(f64),
        with_binvox_order => binvox_order: Some(BinvoxOrder),
        with_npy => npy: Some(Npy),
        with_npy_if_unclear => npy_if_unclear: Some(Npy),
        with_origin => origin: Some([f64; 3]),
        with_survey => survey: bool,
        with_only => only: Vec<String>,
        with_drop => drop: Vec<String>,
    }
}

/// What becomes of the objects and layers that a `.vox` file hides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hidden {
    /// Their voxels are read, except where a visible one is.
    Keep,
    /// They are left out.
    Skip,
}

/// The axes that a binvox file's `dim` line lists. Writers disagree, and the file does not say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BinvoxOrder {
    /// x, z and y, the order of the data, as vengi reads them.
    Xzy,
    /// x, y and z, as trimesh and cuda_voxelizer write them.
    Xyz,
}

/// What a `.npy` array holds. The shape H × W × 3 fits both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Npy {
    /// One or more numbers for each cell, indexed `[x, y, z]`.
    Grid,
    /// Points, as records or as rows along the last axis. The other axes only arrange them, as the
    /// pixels of a depth camera do.
    Points,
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
    builders! {
        with_max_memory => max_memory: Some(u64),
        with_max_voxels => max_voxels: u64,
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
    /// Lets `.vox` merge similar colours, if the model has more than the 255 that it holds. Lets
    /// `.vox`, VL32 and QEF round colours of a wider type to bytes.
    pub reduce_colours: bool,
    /// How PLY stores its values.
    pub ply_encoding: PlyEncoding,
    /// What a `.npy` array is to hold. `None` gives a grid if the voxels come from one.
    pub npy: Option<Npy>,
    /// Multiplies the positions in PLY, CSV and the points of `.npy` by this size of a cell.
    pub to_units: Option<f64>,
    /// Is then added to them.
    pub origin: Option<[f64; 3]>,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self {
            level: 6,
            bounds: Bounds::default(),
            gzip: Gzip::default(),
            reduce_colours: false,
            ply_encoding: PlyEncoding::default(),
            npy: None,
            to_units: None,
            origin: None,
        }
    }
}

impl WriteOptions {
    builders! {
        with_level => level: u8,
        with_bounds => bounds: Bounds,
        with_gzip => gzip: Gzip,
        with_reduce_colours => reduce_colours: bool,
        with_ply_encoding => ply_encoding: PlyEncoding,
        with_npy => npy: Some(Npy),
        with_to_units => to_units: Some(f64),
        with_origin => origin: Some([f64; 3]),
    }

    pub(crate) fn sink<W: std::io::Write>(&self, out: W) -> zlib::Sink<W> {
        zlib::Sink::new(out, (self.gzip == Gzip::Yes).then_some(self.level))
    }
}

/// How a PLY file stores its values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlyEncoding {
    /// As text.
    Ascii,
    /// In binary, lowest byte first.
    #[default]
    LittleEndian,
    /// In binary, highest byte first.
    BigEndian,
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
