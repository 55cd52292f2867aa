//! The file formats, their names and their extensions.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::error::{Error, ErrorKind, Result};
use crate::wording::{Advice, Wording};

/// A file format. It prints as its usual extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// CIF text.
    Cif,
    /// BinaryCIF.
    Bcif,
    /// X3D's XML, or any XML.
    X3d,
    /// Binary X3D, or any Fast Infoset.
    X3db,
    /// FLVC.
    Flvc,
    /// VL32, a plain list of voxels.
    Vl32,
    /// MagicaVoxel.
    Vox,
    /// Qubicle Binary.
    Qb,
    /// Qubicle Exchange.
    Qef,
    /// binvox.
    Binvox,
    /// Cube World.
    Cub,
    /// A table with a row for each voxel.
    Csv,
    /// PLY, with a vertex for each voxel.
    Ply,
    /// A NumPy array: rows, or a dense grid.
    Npy,
    /// CIF text for RELION and its kin. As an input, this and the next three are [`Cif`](Self::Cif).
    Star,
    /// CIF text for the readers of NEF.
    Nef,
    /// CIF text for the readers of NMR-STAR.
    NmrStar,
    /// CIF text under the name of a dictionary.
    Dic,
    /// Binary glTF, with the meshes of an X3D scene. It is only written.
    Glb,
}

/// Formats that convert to one another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// CIF text and BinaryCIF.
    Cif,
    /// XML and Fast Infoset.
    X3d,
    /// Voxel models.
    Voxel,
}

/// A wrapper that an input may come in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Compression {
    /// gzip.
    Gzip,
    /// Zstandard, which is read with the `zstd` feature.
    Zstd,
}

/// Each format with its extensions; the first is its name.
const EXTENSIONS: &[(Format, &[&str])] = &[
    (Format::Cif, &["cif", "mmcif"]),
    (Format::Bcif, &["bcif"]),
    (Format::Star, &["star"]),
    (Format::Nef, &["nef"]),
    (Format::NmrStar, &["str"]),
    (Format::Dic, &["dic"]),
    // Any XML: it is the text form of any Fast Infoset.
    (Format::X3d, &["x3d", "xml"]),
    (Format::X3db, &["x3db", "finf", "fi"]),
    (Format::Glb, &["glb"]),
    (Format::Flvc, &["flvc"]),
    (Format::Vl32, &["vl32"]),
    (Format::Vox, &["vox"]),
    (Format::Qb, &["qb"]),
    (Format::Qef, &["qef"]),
    (Format::Binvox, &["binvox"]),
    (Format::Cub, &["cub"]),
    (Format::Csv, &["csv"]),
    (Format::Ply, &["ply"]),
    (Format::Npy, &["npy"]),
];

impl Format {
    /// Every format.
    pub fn all() -> impl Iterator<Item = Self> {
        EXTENSIONS.iter().map(|row| row.0)
    }

    /// The formats that this one converts to and from.
    pub fn family(self) -> Family {
        match self.as_input() {
            Self::Cif | Self::Bcif => Family::Cif,
            Self::X3d | Self::X3db | Self::Glb => Family::X3d,
            _ => Family::Voxel,
        }
    }

    /// Whether it can be an input.
    pub fn is_readable(self) -> bool {
        self != Self::Glb
    }

    /// Whether it can be a target.
    pub fn is_writable(self) -> bool {
        !matches!(self, Self::Qb | Self::Binvox | Self::Cub)
    }

    /// Whether what is written in it is text.
    pub fn is_text(self) -> bool {
        matches!(
            self.as_input(),
            Self::Cif | Self::X3d | Self::Qef | Self::Csv
        )
    }

    /// What an input of this name is. One reader takes all dialects of CIF text.
    #[doc(hidden)]
    pub fn as_input(self) -> Self {
        match self {
            Self::Star | Self::Nef | Self::NmrStar | Self::Dic => Self::Cif,
            other => other,
        }
    }

    /// The axis, from 0 for x, that the programs of a voxel format take for up, if they agree.
    #[doc(hidden)]
    pub fn up_axis(self) -> Option<usize> {
        self.as_voxels()?.up_axis()
    }

    /// What the `flvc` crate calls it.
    pub(crate) fn as_voxels(self) -> Option<flvc::Format> {
        Some(match self {
            Self::Cif | Self::Bcif | Self::X3d | Self::X3db | Self::Glb => return None,
            Self::Star | Self::Nef | Self::NmrStar | Self::Dic => return None,
            Self::Flvc => flvc::Format::Flvc,
            Self::Vl32 => flvc::Format::Vl32,
            Self::Vox => flvc::Format::Vox,
            Self::Qb => flvc::Format::Qb,
            Self::Qef => flvc::Format::Qef,
            Self::Binvox => flvc::Format::Binvox,
            Self::Cub => flvc::Format::Cub,
            Self::Csv => flvc::Format::Csv,
            Self::Ply => flvc::Format::Ply,
            Self::Npy => flvc::Format::Npy,
        })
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

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Cif => "CIF",
            Self::X3d => "X3D",
            Self::Voxel => "voxel",
        })
    }
}

/// What an extension says: a format, perhaps gzipped. It prints and parses as `bcif.gz` and the like.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct FileType {
    /// The format.
    pub format: Format,
    /// Whether it is gzipped.
    pub gzip: bool,
}

impl FileType {
    /// The same format, gzipped or not.
    #[must_use]
    pub fn with_gzip(self, gzip: bool) -> Self {
        Self { gzip, ..self }
    }

    /// What the extension of `path` says, in any letter case, if it is one of ours.
    pub fn of(path: impl AsRef<Path>) -> Option<Self> {
        Self::split(path.as_ref()).1
    }

    /// Like [`of`](Self::of), for the formats that are read.
    pub fn of_input(path: impl AsRef<Path>) -> Option<Self> {
        Self::of(path).filter(|named| named.format.is_readable())
    }

    /// A file's name without the extensions that are ours, and what they say. An input may also
    /// end in `.zst`.
    pub fn split(path: &Path) -> (&Path, Option<Self>) {
        Self::split_writable(without(without(path, "zst").0, "zstd").0)
    }

    fn split_writable(path: &Path) -> (&Path, Option<Self>) {
        let (name, gzip) = without(path, "gz");
        let extension = name.extension().unwrap_or_default().to_ascii_lowercase();
        let (extension, gzip) = match extension.to_str().unwrap_or_default() {
            "x3dz" => ("x3d", true),
            "x3dbz" => ("x3db", true),
            other => (other, gzip),
        };
        let row = EXTENSIONS.iter().find(|row| row.1.contains(&extension));
        match row.zip(name.file_stem()) {
            Some((&(format, _), stem)) => (stem.as_ref(), Some(Self { format, gzip })),
            None => (name, None),
        }
    }

    /// What to write to `path`: the type that was `asked` for, or else the one that its name says.
    /// A name that ends in `.gz` is gzipped in either case.
    ///
    /// # Errors
    /// If nothing was asked for and the name does not tell.
    pub fn for_output(path: &Path, asked: Option<Self>) -> Result<Self> {
        let (_, named) = Self::split_writable(path);
        let Some(to) = asked.or(named) else {
            let start = format!(
                "{}: the name does not tell the format; give ",
                path.display()
            );
            let rest = format!(" with one of {}", Format::names(Format::is_writable));
            let cause = Wording::new(start).advise(Advice::of("to"), rest);
            return Err(Error::worded(ErrorKind::Usage, cause));
        };
        Ok(to.with_gzip(to.gzip || without(path, "gz").1 || named.is_some_and(|named| named.gzip)))
    }
}

impl From<Format> for FileType {
    fn from(format: Format) -> Self {
        let gzip = false;
        Self { format, gzip }
    }
}

impl FromStr for FileType {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = format!("name.{}", text.trim_start_matches('.'));
        (Self::split_writable(name.as_ref()).1)
            .ok_or_else(|| Error::usage(format!("the formats are {}", Format::names(|_| true))))
    }
}

impl fmt::Display for FileType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.format, if self.gzip { ".gz" } else { "" })
    }
}

/// A file's name without `extension`, and whether it had that.
fn without<'p>(path: &'p Path, extension: &str) -> (&'p Path, bool) {
    let has = (path.extension()).is_some_and(|last| last.eq_ignore_ascii_case(extension));
    let name = if has {
        path.file_stem()
    } else {
        path.file_name()
    };
    (name.unwrap_or_default().as_ref(), has)
}
