//! The file formats, their names and their extensions.

mod detect;

use std::fmt;
use std::path::Path;

pub(crate) use detect::{detect, foreign_kind};

use crate::family::{self, Family};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Cif,
    Bcif,
    X3d,
    X3db,
    Flvc,
    Vl32,
    Vox,
    Qb,
    Qef,
    Binvox,
    Cub,
    Csv,
}

/// Each format with its extensions; the first is its name.
const EXTENSIONS: [(Format, &[&str]); 12] = [
    (Format::Cif, &["cif", "mmcif"]),
    (Format::Bcif, &["bcif"]),
    // Any XML: it is the text form of any Fast Infoset.
    (Format::X3d, &["x3d", "xml"]),
    (Format::X3db, &["x3db", "finf", "fi"]),
    (Format::Flvc, &["flvc"]),
    (Format::Vl32, &["vl32"]),
    (Format::Vox, &["vox"]),
    (Format::Qb, &["qb"]),
    (Format::Qef, &["qef"]),
    (Format::Binvox, &["binvox"]),
    (Format::Cub, &["cub"]),
    (Format::Csv, &["csv"]),
];

impl Format {
    pub(crate) fn family(self) -> &'static dyn Family {
        match self {
            Self::Cif | Self::Bcif => &family::Cif,
            Self::X3d | Self::X3db => &family::X3d,
            _ => &family::Voxel,
        }
    }

    pub(crate) fn same_family(self, other: Self) -> bool {
        self.family().name() == other.family().name()
    }

    pub(crate) fn is_readable(self) -> bool {
        self != Self::Csv
    }

    pub(crate) fn is_writable(self) -> bool {
        !matches!(self, Self::Qb | Self::Binvox | Self::Cub)
    }

    pub(crate) fn is_text(self) -> bool {
        matches!(self, Self::Cif | Self::X3d | Self::Qef | Self::Csv)
    }

    /// The names of the formats that `wanted` picks, for a message.
    pub(crate) fn names(wanted: impl Fn(Self) -> bool) -> String {
        let picked = EXTENSIONS.iter().filter(|(format, _)| wanted(*format));
        let names: Vec<_> = picked.map(|(_, extensions)| extensions[0]).collect();
        names.join(", ")
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Self::names(|format| format == *self))
    }
}

/// What an extension says: a format, perhaps gzipped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FileType {
    pub(crate) format: Format,
    pub(crate) gzip: bool,
}

impl FileType {
    /// A file's name without its extensions, and what they say, if they are ours.
    pub(crate) fn split(path: &(impl AsRef<Path> + ?Sized)) -> Option<(&Path, Self)> {
        let (name, gzip) = without_gz(path.as_ref());
        let extension = name.extension()?.to_str()?.to_ascii_lowercase();
        let (extension, gzip) = match extension.as_str() {
            "x3dz" => ("x3d", true),
            "x3dbz" => ("x3db", true),
            other => (other, gzip),
        };
        let &(format, _) = EXTENSIONS.iter().find(|row| row.1.contains(&extension))?;
        Some((name.file_stem()?.as_ref(), Self { format, gzip }))
    }

    pub(crate) fn of(path: &Path) -> Option<Self> {
        Self::split(path).map(|(_, file_type)| file_type)
    }
}

impl fmt::Display for FileType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.format, if self.gzip { ".gz" } else { "" })
    }
}

/// A file's name without `.gz`, and whether it had one.
pub(crate) fn without_gz(path: &Path) -> (&Path, bool) {
    let gzip = path
        .extension()
        .is_some_and(|last| last.eq_ignore_ascii_case("gz"));
    let name = if gzip {
        path.file_stem()
    } else {
        path.file_name()
    };
    (name.unwrap_or_default().as_ref(), gzip)
}
