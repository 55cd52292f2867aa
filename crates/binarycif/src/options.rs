//! Settings for reading, writing and comparing.

use crate::{Decimals, Format, ItemType, Selection};

/// How to read a file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format to expect. By default the content decides, and empty input is text.
    pub format: Option<Format>,
    /// Bounds on what a file may demand.
    pub limits: Limits,
    /// The parts to read: all of them by default.
    pub selection: Selection,
}

impl ReadOptions {
    deltapack_core::builders! {
        with_format => format: Some(Format),
        with_limits => limits: Limits,
        with_selection => selection: Selection,
    }
}

/// Bounds on what a file may demand.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// The bytes that a file may expand into, as arrays or as text. By default 2 GiB, or eight
    /// times the file's size if that is more. For [`Blocks`](crate::Blocks) it bounds what is held at once.
    pub max_memory: Option<u64>,
    /// How deeply MessagePack maps and arrays may nest: 32 by default, and never more than 256.
    /// Real files need 12.
    pub max_depth: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_memory: None,
            max_depth: 32,
        }
    }
}

impl Limits {
    deltapack_core::builders! {
        with_max_memory => max_memory: Some(u64),
        with_max_depth => max_depth: usize,
    }
}

/// How to write a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WriteOptions {
    /// BinaryCIF, the default, or text.
    pub format: Format,
    /// The programs that text is written for.
    pub dialect: Dialect,
    /// Whether the file ends up gzipped.
    pub gzip: Gzip,
    /// The gzip level, from 0 to 9; 6 by default.
    pub level: u8,
    /// What BinaryCIF keeps of a number.
    pub numbers: Numbers,
    /// Tags, in any letter case, with the types that BinaryCIF gives them in place of
    /// [the dictionary's](ItemType::of). The last entry for a tag counts.
    pub item_types: Vec<(String, ItemType)>,
    /// The items to round: none by default. [`Writer::rounding`](crate::Writer::rounding) tells
    /// what that has cost.
    pub decimals: Decimals,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self {
            format: Format::Binary,
            dialect: Dialect::Cif,
            gzip: Gzip::No,
            level: 6,
            numbers: Numbers::Exact,
            item_types: Vec::new(),
            decimals: Decimals::default(),
        }
    }
}

impl WriteOptions {
    deltapack_core::builders! {
        with_format => format: Format,
        with_dialect => dialect: Dialect,
        with_gzip => gzip: Gzip,
        with_level => level: u8,
        with_numbers => numbers: Numbers,
        with_decimals => decimals: Decimals,
    }

    /// Adds to [`item_types`](Self::item_types).
    #[must_use]
    pub fn with_item_type(mut self, tag: impl Into<String>, item_type: ItemType) -> Self {
        self.item_types.push((tag.into(), item_type));
        self
    }

    pub(crate) fn sink<W: std::io::Write>(&self, out: W) -> zlib::Sink<W> {
        zlib::Sink::new(out, (self.gzip == Gzip::Yes).then_some(self.level))
    }
}

/// How to compare two files.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DiffOptions {
    /// How far apart two numbers may be and still be equal; 0 by default.
    pub tolerance: f64,
}

impl DiffOptions {
    deltapack_core::builders! {
        with_tolerance => tolerance: f64,
    }
}

/// The programs that text is written for. Each dialect has the same content, and is read unasked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// CIF 1.1, with save frames and `stop_` where the content has them.
    #[default]
    Cif,
    /// For RELION and its kin, as `.star`: a row is one line of any length, the tags of a loop are
    /// numbered, and a loop may have no rows.
    Star,
    /// For NMR-STAR and NEF, as `.str` and `.nef`: `stop_` ends every loop, and a reference to a
    /// frame, such as `$sample_1`, has no quotes.
    NmrStar,
}

/// Whether a file ends up gzipped. The encodings that are smallest then are different ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Gzip {
    /// It stays as it is.
    #[default]
    No,
    /// This crate gzips it.
    Yes,
    /// Something else will, such as a web server.
    Later,
}

/// What BinaryCIF keeps of a number in text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Numbers {
    /// Its spelling too. Where the stored number does not give that back, as for `-0.000`, `+1`, or
    /// `1.50` beside `1.5`, it is kept under a key that other programs skip.
    #[default]
    Exact,
    /// Its value alone, so `-0.000` becomes 0.
    Value,
}
