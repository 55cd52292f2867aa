//! Layout and metadata that do not carry over.

use std::fmt;

/// Something besides the voxels that was left out or changed. It prints as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// The file is an animation, of which the first frame was read.
    FirstFrameOnly,
    /// The file has materials such as glass or metal, of which only the colours were read.
    MaterialsDropped,
    /// Palette entries in use have alpha 0. Their voxels are there all the same, and read as opaque.
    TransparentPalette,
    /// The file maps its grid into the space of a mesh; positions are those of the grid.
    TransformDropped,
    /// Cells hold numbers other than 0 and 1; each was read as a voxel.
    LabelsDropped,
    /// Bytes after the end of the model were not read.
    TrailingBytes(u64),
    /// The target has no negative coordinates, so this was added to every position.
    Moved([u32; 3]),
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::FirstFrameOnly => {
                f.write_str("this is an animation; only its first frame is read")
            }
            Self::MaterialsDropped => f.write_str("materials are not read, only colours"),
            Self::TransparentPalette => {
                f.write_str("palette colours with alpha 0 are read as opaque")
            }
            Self::TransformDropped => f.write_str("translate and scale are not applied or kept"),
            Self::LabelsDropped => f.write_str("cell values above 1 are read as plain voxels"),
            Self::TrailingBytes(count) => write!(f, "{count} bytes after the model are ignored"),
            Self::Moved([x, y, z]) => write!(
                f,
                "the target has no negative coordinates; the model is moved by ({x}, {y}, {z})"
            ),
        }
    }
}
