//! Where a group puts its children.

use glam::{DAffine3, DMat3, DQuat, DVec3};

/// From the inside out: `inner_rotation`, `scale`, `rotation`, `translation`.
///
/// That gives any affine map. A glTF node has only the last three, so a shear takes two nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Placement {
    pub(crate) translation: DVec3,
    pub(crate) rotation: DQuat,
    pub(crate) scale: DVec3,
    pub(crate) inner_rotation: DQuat,
}

impl Placement {
    pub(crate) const IDENTITY: Self = Self {
        translation: DVec3::ZERO,
        rotation: DQuat::IDENTITY,
        scale: DVec3::ONE,
        inner_rotation: DQuat::IDENTITY,
    };

    /// Scales along the axes that `orientation` gives, then rotates; both about `center`.
    pub(crate) fn of_transform(
        translation: DVec3,
        center: DVec3,
        rotation: DQuat,
        scale: DVec3,
        orientation: DQuat,
    ) -> Self {
        let is_uniform = scale == DVec3::splat(scale.x);
        let orientation = if is_uniform {
            DQuat::IDENTITY
        } else {
            orientation
        };
        let mut placement = Self {
            translation: DVec3::ZERO,
            rotation: rotation * orientation,
            scale,
            inner_rotation: orientation.conjugate(),
        };
        placement.translation =
            translation + (center - placement.affine().transform_point3(center));
        placement
    }

    /// The singular value decomposition, by Jacobi's rotations of pairs of columns.
    pub(crate) fn of_affine(affine: DAffine3) -> Self {
        const SWEEPS: usize = 12;
        let (mut matrix, mut turned) = (affine.matrix3, DQuat::IDENTITY);
        for axis in (0..3).cycle().take(3 * SWEEPS) {
            let (a, b) = (matrix.col((axis + 1) % 3), matrix.col((axis + 2) % 3));
            // A matrix of single precision is never quite free of shear.
            if a.dot(b).abs() > 1e-6 * a.length() * b.length() {
                let tangent = 2.0 * a.dot(b) / (a.length_squared() - b.length_squared());
                let angle = libm::atan(tangent) / 2.0;
                let step = DQuat::from_axis_angle(DVec3::AXES[axis], angle);
                (matrix, turned) = (matrix * DMat3::from_quat(step), turned * step);
            }
        }
        // A flat matrix lacks some axes, so they are built from the longest column on.
        let lengths = DVec3::from_array([0, 1, 2].map(|at| matrix.col(at).length()));
        let [first, second, third] = [0, 1, 2].map(|step| (lengths.max_position() + step) % 3);
        let mut axes = [DVec3::ZERO; 3];
        axes[first] = matrix.col(first).normalize_or(DVec3::X);
        let across = match lengths[second] >= lengths[third] {
            true => axes[first].cross(matrix.col(second)),
            false => matrix.col(third),
        };
        axes[second] = match across.cross(axes[first]) {
            // Less is only what rounding has left of a column.
            side if side.length() > 1e-9 * lengths[first] => side.normalize(),
            _ => axes[first].any_orthonormal_vector(),
        };
        axes[third] = axes[first].cross(axes[second]);
        Self {
            translation: affine.translation,
            rotation: DQuat::from_rotation_axes(axes[0], axes[1], axes[2]).normalize(),
            scale: DVec3::from_array([0, 1, 2].map(|at| matrix.col(at).dot(axes[at]))),
            inner_rotation: turned.conjugate(),
        }
    }

    pub(crate) fn affine(&self) -> DAffine3 {
        DAffine3::from_scale_rotation_translation(self.scale, self.rotation, self.translation)
            * DAffine3::from_quat(self.inner_rotation)
    }
}

/// X3D's rotation about an axis, which may have any length. About none, it is none.
pub(crate) fn rotation(axis: DVec3, angle: f64) -> DQuat {
    (axis.try_normalize()).map_or(DQuat::IDENTITY, |axis| DQuat::from_axis_angle(axis, angle))
}
