//! Settings for reading, writing and comparing.

use crate::{Format, ItemType, Selection};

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
    /// Sets [`format`](Self::format).
    #[must_use]
    pub fn with_format(mut self, format: Format) -> Self {
        self.format = Some(format);
        self
    }

    /// Sets [`limits`](Self::limits).
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Sets [`selection`](Self::selection).
    #[must_use]
    pub fn with_selection(mut self, selection: Selection) -> Self {
        self.selection = selection;
        self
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
    /// Sets [`max_memory`](Self::max_memory).
    #[must_use]
    pub fn with_max_memory(mut self, max_memory: u64) -> Self {
        self.max_memory = Some(max_memory);
        self
    }

    /// Sets [`max_depth`](Self::max_depth).
    #[must_use]
    pub fn with_max_depth(mut self, max_depth: usize) -> Self {
        self.max_depth = max_depth;
        self
    }
}

/// How to write a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WriteOptions {
    /// BinaryCIF, the default, or text.
    pub format: Format,
    /// Whether the file ends up gzipped.
    pub gzip: Gzip,
    /// The gzip level, from 0 to 9; 6 by default.
    pub level: u8,
    /// What BinaryCIF keeps of a number.
    pub numbers: Numbers,
    /// Tags, in any letter case, with the types that BinaryCIF gives them in place of
    /// [the dictionary's](ItemType::of). The last entry for a tag counts.
    pub item_types: Vec<(String, ItemType)>,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self {
            format: Format::Binary,
            gzip: Gzip::No,
            level: 6,
            numbers: Numbers::Exact,
            item_types: Vec::new(),
        }
    }
}

impl WriteOptions {
    /// Sets [`format`](Self::format).
    #[must_use]
    pub fn with_format(mut self, format: Format) -> Self {
        self.format = format;
        self
    }

    /// Sets [`gzip`](Self::gzip).
    #[must_use]
    pub fn with_gzip(mut self, gzip: Gzip) -> Self {
        self.gzip = gzip;
        self
    }

    /// Sets [`level`](Self::level).
    #[must_use]
    pub fn with_level(mut self, level: u8) -> Self {
        self.level = level;
        self
    }

    /// Sets [`numbers`](Self::numbers).
    #[must_use]
    pub fn with_numbers(mut self, numbers: Numbers) -> Self {
        self.numbers = numbers;
        self
    }

    /// Adds to [`item_types`](Self::item_types).
    #[must_use]
    pub fn with_item_type(mut self, tag: impl Into<String>, item_type: ItemType) -> Self {
        self.item_types.push((tag.into(), item_type));
        self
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
    /// Sets [`tolerance`](Self::tolerance).
    #[must_use]
    pub fn with_tolerance(mut self, tolerance: f64) -> Self {
        self.tolerance = tolerance;
        self
    }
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
    /// Its value alone.
    Value,
}
