//! Layout and metadata that do not carry over.

use std::fmt;

use deltapack_core::message::excerpt;

use crate::Type;

/// Something besides the voxels that was left out or changed. It prints as one line.
#[derive(Clone, Debug, PartialEq)]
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
    /// A `.vox` file has hidden objects, which were read. See [`Hidden`](crate::Hidden).
    HiddenKept,
    /// Another axis is up in the target, so the model lies on its side there. See
    /// [`swap_up`](crate::ReadOptions::swap_up).
    OtherAxisUp,
    /// A binvox file gives another model in the other [`BinvoxOrder`](crate::BinvoxOrder).
    BinvoxOrderGuessed,
    /// The target has no place for the attribute `palette_index`, or its values make no palette.
    PaletteIndexDropped,
    /// Similar colours were merged, as [`reduce_colours`](crate::WriteOptions::reduce_colours) allows.
    #[non_exhaustive]
    ColoursReduced {
        /// How many there were.
        from: u64,
        /// The most that a channel changed, of 255.
        largest_change: u8,
    },
    /// Points were moved onto a grid of the [`cell_size`](crate::ReadOptions::cell_size).
    #[non_exhaustive]
    Snapped {
        /// The longest way that a point went, in the file's units.
        largest_move: f64,
        /// How many points gave way to a later one in the same cell.
        merged: u64,
    },
    /// So many points gave way to a later one at the same position.
    Repeated(u64),
    /// The PLY element of this name, such as `face`, was not read.
    ElementDropped(String),
    /// The vertices of a PLY file have a list of this name, which was not read.
    ListDropped(String),
    /// PLY cannot spell this name, and has `_` in it for each space or character outside ASCII.
    Renamed(String),
    /// PLY lacks the type of this attribute, and has the same values in this other type.
    Retyped(String, Type),
    /// The colours are RGBA, which CSV cannot say; they would be read back as ARGB.
    AlphaLastDropped,
    /// A `.npy` array was read as a grid, and could as well be points. See [`Npy`](crate::Npy).
    NpyGridGuessed,
    /// So many points have a coordinate that is NaN or infinite, and were left out.
    PointsDropped(u64),
    /// The target has no place for the shape of the grid, which has so many cells along each axis.
    ShapeDropped([u32; 3]),
    /// So many voxels have the value 0, which in a grid is an empty cell.
    ZerosDropped(u64),
    /// So many cells of a grid have a colour but alpha 0, and were left out.
    InvisibleDropped(u64),
    /// The labels of a grid became indices into the default palette of `.vox`.
    LabelsAsIndices,
    /// Colours were rounded to bytes, as [`reduce_colours`](crate::WriteOptions::reduce_colours) allows.
    #[non_exhaustive]
    ColoursRounded {
        /// The value that became 255.
        white: u16,
        /// The most that a channel changed, of 255.
        largest_change: f64,
    },
    /// This name in [`only`](crate::ReadOptions::only) or [`drop`](crate::ReadOptions::drop) matches nothing.
    NoSuchAttribute(String),
    /// A CSV file has no header, so its first three columns were taken for x, y and z.
    HeaderMissing,
    /// The target holds cells, so [`to_units`](crate::WriteOptions::to_units) and the origin do nothing.
    UnitsUnused,
}

// The floats are distances, which are never NaN.
impl Eq for Warning {}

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
            Self::HiddenKept => f.write_str("hidden objects are read too, except where a visible voxel is"),
            Self::OtherAxisUp => f.write_str(
                "y is up in one of these formats and z in the other, so the model lies on its side",
            ),
            Self::BinvoxOrderGuessed => f.write_str(
                "the sizes are read as x, z, y; if the writer meant x, y, z, the model is scrambled",
            ),
            Self::PaletteIndexDropped => f.write_str("palette indices are not written, only colours"),
            Self::ColoursReduced { from, largest_change } => write!(
                f,
                "{from} colours are reduced to 255; the largest change in a channel is {largest_change} of 255"
            ),
            Self::Snapped { largest_move, merged } => write!(
                f,
                "points are snapped to the grid; the largest move is {:?}, and {merged} merged with another",
                *largest_move as f32
            ),
            Self::Repeated(count) => write!(
                f,
                "positions repeat, and the last point at each stays; {count} merged with another"
            ),
            Self::ElementDropped(name) if name == "face" => f.write_str("faces are left out; only the vertices are read"),
            Self::ElementDropped(name) => {
                write!(f, "the element \"{}\" is left out; only the vertices are read", excerpt(name))
            }
            Self::ListDropped(name) => write!(f, "the vertices' list \"{}\" is left out", excerpt(name)),
            Self::Renamed(name) => write!(f, "PLY cannot spell the name {name:?}, and has `_` in it"),
            Self::Retyped(name, ty) => write!(f, "PLY lacks the type of {name:?}, and holds its values as {ty}"),
            Self::AlphaLastDropped => f.write_str(
                "the colour's columns are R, G, B, A, but would be read back as A, R, G, B",
            ),
            Self::NpyGridGuessed => f.write_str(
                "the array is read as a grid, but its last axis could as well hold the x, y and z of points",
            ),
            Self::PointsDropped(count) => write!(
                f,
                "points with a coordinate that is NaN or infinite are left out: {count} of them"
            ),
            Self::ShapeDropped([x, y, z]) => {
                write!(f, "the grid's shape, {x} × {y} × {z}, is not written, only its voxels")
            }
            Self::ZerosDropped(count) => {
                write!(f, "voxels with the value 0 are empty cells in a grid: {count} of them")
            }
            Self::InvisibleDropped(count) => {
                write!(f, "cells with a colour but alpha 0 are left out: {count} of them")
            }
            Self::LabelsAsIndices => f.write_str("the labels become indices into MagicaVoxel's default palette"),
            Self::ColoursRounded { white, largest_change } => write!(
                f,
                "colours from 0 to {white} are rounded to bytes; the largest change in a channel is {:?} of 255",
                (largest_change * 100.0).round() / 100.0
            ),
            Self::NoSuchAttribute(name) => {
                write!(f, "no attribute or column besides the position is named \"{}\"", excerpt(name))
            }
            Self::HeaderMissing => f.write_str("there is no header, so the first three columns are read as x, y and z"),
            Self::UnitsUnused => f.write_str("the target holds cells, not points, so it has no units and no origin"),
        }
    }
}
