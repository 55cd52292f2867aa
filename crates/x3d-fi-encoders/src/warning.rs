//! What a user should hear about a file that was read without an error.

use std::fmt;

use deltapack_core::message::counted;

/// A way in which a document may differ from what its file meant. It prints as one line.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// A single-precision field was given digits that it cannot hold, and that shows: values
    /// merge, move visibly, or become zero. There is one warning for all fields of one name.
    #[non_exhaustive]
    Rounded {
        /// Such as `Coordinate.point`.
        field: String,
        /// The farthest that a number moved.
        largest_change: f64,
    },
    /// An attribute's number stands for one name in an early Xj3D and for another in all other
    /// programs, and the file does not settle which is meant.
    #[non_exhaustive]
    UnsureName {
        /// The name that was taken, with its node, such as `Collision.visible`.
        field: String,
        /// The other name, such as `collide`.
        other: String,
    },
    /// The file is not well-formed, as VTK never ends the `PointSet` of vertex cells. The ends were put in.
    #[non_exhaustive]
    UnclosedPointSets {
        /// How many lacked one.
        count: usize,
    },
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rounded {
                field,
                largest_change,
            } => write!(
                f,
                "{field} has single precision, which changes its values by up to {}",
                three_digits(*largest_change)
            ),
            Self::UnsureName { field, other } => write!(
                f,
                "{field} could also be `{other}`: an early Xj3D numbers these names differently, and the file fits both"
            ),
            Self::UnclosedPointSets { count } => write!(
                f,
                "VTK has left {} open; each is taken to end with its shape",
                counted(*count, "PointSet node")
            ),
        }
    }
}

fn three_digits(number: f64) -> String {
    let rounded: f64 = format!("{number:.2e}").parse().unwrap_or(number);
    if (1e-4..1e9).contains(&rounded) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}
