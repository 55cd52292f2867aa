//! How much of a tolerance each field may use. The writer and `diff` both go by this.

use crate::field::Scalar;
use crate::{Element, FieldType};

/// A quarter of a step of an 8-bit colour, and a texel of a texture of 1024.
const MAX_FRACTION_ERROR: f64 = 1.0 / 1024.0;

/// Lists of positions and heights.
///
/// Some only look like them. A `PositionInterpolator` often drives a scale, and 2D keys and curves
/// may lie in a texture or in a surface's parameters. An `Extrusion` scales its cross section, and
/// turns it with each bend of the spine, so the slightest kink twists the whole shape.
const LENGTHS: [(&str, &str); 14] = [
    ("Coordinate", "point"),
    ("CoordinateChaser", "initialDestination"),
    ("CoordinateChaser", "initialValue"),
    ("CoordinateDamper", "initialDestination"),
    ("CoordinateDamper", "initialValue"),
    ("CoordinateDouble", "point"),
    ("CoordinateInterpolator", "keyValue"),
    ("ElevationGrid", "height"),
    ("GaussianSplats", "positions"),
    ("GeoElevationGrid", "height"),
    ("HAnimHumanoid", "jointBindingPositions"),
    ("Polyline2D", "lineSegments"),
    ("Polypoint2D", "point"),
    ("TriangleSet2D", "vertices"),
];

/// Lists of normals and texture coordinates. Colours are known by their type.
const FRACTIONS: [(&str, &str); 10] = [
    ("Normal", "vector"),
    ("NormalInterpolator", "keyValue"),
    ("NurbsTextureCoordinate", "controlPoint"),
    ("TexCoordChaser2D", "initialDestination"),
    ("TexCoordChaser2D", "initialValue"),
    ("TexCoordDamper2D", "initialDestination"),
    ("TexCoordDamper2D", "initialValue"),
    ("TextureCoordinate", "point"),
    ("TextureCoordinate3D", "point"),
    ("TextureCoordinate4D", "point"),
];

/// What a field's numbers stand for.
#[derive(Clone, Copy)]
pub(crate) enum Quantity {
    Length,
    /// Of a size near 1 in any scene, however large.
    Fraction,
    /// Anything else, which stays exact.
    Other,
}

impl Quantity {
    /// That of the attribute `field` of `element`, whose type the scope has given.
    pub(crate) fn of(element: &Element, field: &str, field_type: Option<FieldType>) -> Self {
        let is_list = |known: &FieldType| {
            known.is_multiple() && matches!(known.scalar(), Scalar::Float | Scalar::Double)
        };
        let Some(field_type) = field_type.filter(is_list) else {
            return Self::Other;
        };
        let is = |(node, name): (&str, &str)| {
            node.eq_ignore_ascii_case(element.name.local()) && name.eq_ignore_ascii_case(field)
        };
        if LENGTHS.into_iter().any(is) || is(("GeoCoordinate", "point")) && is_in_metres(element) {
            Self::Length
        } else if field_type.is_color() || FRACTIONS.into_iter().any(is) {
            Self::Fraction
        } else {
            Self::Other
        }
    }

    /// How far its numbers may move, if at all.
    pub(crate) fn allowance(self, tolerance: f64) -> Option<f64> {
        match self {
            Self::Length => Some(tolerance),
            Self::Fraction => Some(tolerance.min(MAX_FRACTION_ERROR)),
            Self::Other => None,
        }
    }
}

/// Whether a geospatial node has geocentric or UTM coordinates. By default it has degrees.
fn is_in_metres(element: &Element) -> bool {
    let system = element.field("geoSystem").and_then(|value| value.as_str());
    let mut words = system
        .unwrap_or_default()
        .split(|c: char| !c.is_ascii_alphanumeric());
    matches!(
        words.find(|word| !word.is_empty()),
        Some("GC" | "GCC" | "UTM")
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_row_names_a_list_of_the_standard() {
        for (node, field) in LENGTHS.into_iter().chain(FRACTIONS) {
            let found = FieldType::of(node, field);
            assert!(found.is_some_and(FieldType::is_multiple), "{node}.{field}");
        }
    }
}
