//! XML and Fast Infoset as documents.

use x3d_fi_encoders::Document;

use crate::error::Result;
use crate::family::x3d;
use crate::format::Family;
use crate::input::Input;
use crate::outcome::Outcome;

/// Reads the whole document.
pub fn read(input: Input<'_>) -> Result<Outcome<Document>> {
    input.read_as(Family::X3d, x3d::read)
}
