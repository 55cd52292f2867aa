//! A viewpoint. A player's own sees only what is a few metres large and lies at the origin.

use glam::DVec3;
use x3d_fi_encoders::NodeBuilder;

use crate::Mesh;
use crate::geometry::bounds;

/// In radii of the sphere around all meshes. The default field of view needs 2.6.
const DISTANCE: f64 = 3.0;

pub(super) fn nodes(meshes: &[Mesh]) -> Vec<NodeBuilder> {
    let points = meshes.iter().flat_map(|mesh| &mesh.positions);
    let [least, most] = bounds(points.map(|&it| DVec3::from_array(it)));
    let center = least.midpoint(most);
    let radius = Some(least.distance(most) / 2.0)
        .filter(|&it| it > 0.0)
        .unwrap_or(1.0);
    let position = (center + DVec3::Z * DISTANCE * radius).as_vec3();
    let far = (1000.0 * radius) as f32;
    if !position.is_finite() || !far.is_finite() {
        return Vec::new();
    }
    // A player clips what is nearer than half the avatar's first size.
    let avatar = (DVec3::new(0.02, 0.16, 0.08) * radius).as_vec3();
    vec![
        NodeBuilder::new("NavigationInfo")
            .with_field("avatarSize", avatar.to_array())
            .with_field("visibilityLimit", far),
        NodeBuilder::new("Viewpoint")
            .with_field("position", position.to_array())
            .with_field("centerOfRotation", center.as_vec3().to_array()),
    ]
}
