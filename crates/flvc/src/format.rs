//! The voxel file formats, and telling them by their first bytes.

use std::fmt;

use crate::encoding::container;

pub(crate) const VOX_MAGIC: &[u8] = b"VOX ";
pub(crate) const NPY_MAGIC: &[u8] = b"\x93NUMPY";
pub(crate) const QEF_MAGIC: &str = "Qubicle Exchange Format";
pub(crate) const BINVOX_MAGIC: &str = "#binvox";
/// What can stand between the cells of CSV.
pub(crate) const CSV_DELIMITERS: [char; 4] = [',', ';', '\t', '|'];
/// What a CSV file can call its position. ParaView has the last two.
pub(crate) const CSV_AXES: [[&str; 3]; 3] = [
    ["x", "y", "z"],
    ["Points:0", "Points:1", "Points:2"],
    ["Points_0", "Points_1", "Points_2"],
];

/// A voxel file format. All but FLVC need the `models` feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `.flvc`: read and written.
    Flvc,
    /// `.vl32`, a plain list of voxels: read and written.
    Vl32,
    /// MagicaVoxel's `.vox`: read and written.
    Vox,
    /// Qubicle's binary `.qb`: read.
    Qb,
    /// Qubicle's text `.qef`: read and written.
    Qef,
    /// `.binvox`: read.
    Binvox,
    /// Cube World's `.cub`: read.
    Cub,
    /// `.csv`, a row for each voxel: read and written.
    Csv,
    /// `.ply`, a vertex for each voxel: read and written.
    Ply,
    /// NumPy's `.npy`, rows or a dense grid: read and written.
    Npy,
}

impl Format {
    /// The axis that is up in this format's editors, if they agree: 1 for y, or 2 for z.
    pub fn up_axis(self) -> Option<usize> {
        match self {
            Self::Qb | Self::Qef | Self::Binvox => Some(1),
            Self::Vox | Self::Cub => Some(2),
            Self::Flvc | Self::Vl32 | Self::Csv | Self::Ply | Self::Npy => None,
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Flvc => "FLVC",
            Self::Vl32 => "VL32",
            Self::Vox => "MagicaVoxel",
            Self::Qb => "Qubicle Binary",
            Self::Qef => "Qubicle Exchange",
            Self::Binvox => "binvox",
            Self::Cub => "Cube World",
            Self::Csv => "CSV",
            Self::Ply => "PLY",
            Self::Npy => "NumPy",
        })
    }
}

/// Recognizes a format by a file's first bytes. VL32 and CUB have no signature, and CSV is
/// recognized only if its first line names the three axes.
pub fn sniff(head: &[u8]) -> Option<Format> {
    let text = deltapack_core::text::decode_head(head);
    let first_line = text
        .trim_start()
        .split(['\r', '\n'])
        .next()
        .unwrap_or_default();
    if head.starts_with(container::MAGIC) {
        Some(Format::Flvc)
    } else if head.starts_with(VOX_MAGIC) && head.get(8..12) == Some(b"MAIN") {
        Some(Format::Vox)
    } else if starts_with_any_case(&text, QEF_MAGIC) {
        Some(Format::Qef)
    } else if starts_with_any_case(&text, BINVOX_MAGIC) {
        Some(Format::Binvox)
    } else if head.starts_with(NPY_MAGIC) {
        Some(Format::Npy)
    } else if first_line.trim_end().eq_ignore_ascii_case("ply") {
        Some(Format::Ply)
    } else if names_the_axes(first_line) {
        Some(Format::Csv)
    } else {
        looks_like_qb(head).then_some(Format::Qb)
    }
}

fn starts_with_any_case(text: &str, prefix: &str) -> bool {
    let start = text.trim_start().get(..prefix.len());
    start.is_some_and(|start| start.eq_ignore_ascii_case(prefix))
}

fn names_the_axes(line: &str) -> bool {
    let cells = line
        .split(CSV_DELIMITERS)
        .map(|cell| cell.trim_matches([' ', '"']));
    let has = |axis| cells.clone().any(|cell| cell.eq_ignore_ascii_case(axis));
    CSV_AXES.into_iter().any(|axes| axes.into_iter().all(has))
}

/// A known version, four flags and a count of matrices.
fn looks_like_qb(head: &[u8]) -> bool {
    let Some(words) = head.as_chunks().0.first_chunk::<6>() else {
        return false;
    };
    let [version, flags @ .., matrices] = words.map(u32::from_le_bytes);
    matches!(version, 0x101 | 0x2_0103)
        && flags.iter().all(|&flag| flag <= 1)
        && (1..1 << 16).contains(&matrices)
}
