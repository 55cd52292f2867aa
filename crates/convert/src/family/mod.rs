//! Each format crate, adapted to the commands.

pub(crate) mod cif;
mod codec;
pub(crate) mod voxel;
pub(crate) mod x3d;

use codec::Codec;

use crate::format::{Family, Format};

/// What handles `format` and the others of its family.
pub(crate) fn codec(format: Format) -> &'static dyn Codec {
    match format.family() {
        Family::Cif => &cif::Cif,
        Family::X3d => &x3d::X3d,
        Family::Voxel => &voxel::Voxel,
    }
}
