//! Swapping the axis that is up.
//!
//! (x, y, z) → (−x, z, y) is half a turn about the diagonal between y and z. It mirrors nothing, and
//! undoes itself, so it serves in both directions.

use crate::{Attribute, Error, Region, Result, Schema, Type, Volume};

/// The schema of the turned voxels, whose x may not fit a narrow or unsigned type.
pub(super) fn schema(schema: &Schema) -> Schema {
    let widen = |attribute: &Attribute| match attribute.is_position() && attribute.ty() != Type::I64
    {
        true => Attribute::position().with_modifiers(attribute.modifiers()),
        false => attribute.clone(),
    };
    Schema::unchecked(schema.attributes().iter().map(widen).collect())
}

pub(super) fn volume(volume: &mut Volume) -> Result<()> {
    for position in &mut volume.positions {
        let [x, y, z] = *position;
        let Some(x) = x.checked_neg() else {
            let cause = format!("x = {x} has no opposite in 32 bits");
            return Err(Error::unrepresentable(cause).within("swapping the up axis"));
        };
        *position = [x, z, y];
    }
    volume.schema = schema(&volume.schema);
    Ok(())
}

pub(super) fn region(Region { min, max }: Region) -> Region {
    Region {
        min: [max[0].saturating_neg(), min[2], min[1]],
        max: [min[0].saturating_neg(), max[2], max[1]],
    }
}
