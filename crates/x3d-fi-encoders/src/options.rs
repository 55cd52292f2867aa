//! The options of reading and writing whole documents.

use std::fmt;

use deltapack_core::builders;

use crate::Limits;

/// How to read a document.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Bounds on what it may expand into.
    pub limits: Limits,
}

impl ReadOptions {
    builders! {
        with_limits => limits: Limits,
    }
}

/// How to write a document. XML heeds only `gzip`, and `level` for it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WriteOptions {
    /// zlib's level, from 0 to 9; 7 by default.
    pub level: u8,
    /// Which programs the file is for. A document that is not X3D is always plain Fast Infoset.
    pub dialect: Dialect,
    /// How far a number in a list of positions or heights may move, if that makes the file smaller.
    ///
    /// Lists of colours, normals and texture coordinates move by at most 1/1024, or by this if it is
    /// less. Single values and all other lists stay exact.
    ///
    /// What a number lost when it was read into single precision counts toward this.
    pub tolerance: Option<f64>,
    /// Whether the whole file is gzipped.
    pub gzip: Gzip,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self {
            // Below 7, zlib-rs triples the size of a regular mesh's indices.
            level: 7,
            dialect: Dialect::default(),
            tolerance: None,
            gzip: Gzip::default(),
        }
    }
}

impl WriteOptions {
    builders! {
        with_level => level: u8,
        with_dialect => dialect: Dialect,
        with_tolerance => tolerance: Some(f64),
        with_gzip => gzip: Gzip,
    }

    pub(crate) fn sink<W: std::io::Write>(&self, out: W) -> zlib::Sink<W> {
        zlib::Sink::new(out, (self.gzip == Gzip::Yes).then_some(self.level))
    }
}

/// Whether a file is gzipped as it is written. Gzipped input is always read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Gzip {
    /// It stays as it is.
    #[default]
    No,
    /// It is gzipped, as a `.x3db.gz` or a `.x3dz` is.
    Yes,
}

/// A form of `.x3db`. No one form opens in every program. It prints as its name in lower case.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// Opens in both generations of Xj3D.
    #[default]
    Portable,
    /// What VTK writes and XIOT reads. It has no comments, processing instructions, DOCTYPE or
    /// namespaces.
    Vtk,
    /// The spec to the letter, with all eight encoders. No other program is known to read it.
    Standard,
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Portable => "portable",
            Self::Vtk => "vtk",
            Self::Standard => "standard",
        })
    }
}
