//! `Box`, `Sphere`, `Cone` and `Cylinder`.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3};
use libm::sincosf;
use x3d_fi_encoders::Node;

use super::fields::Reader;
use crate::geometry::{Draft, END, Layer, Points, Topology};
use crate::list::Rows;

/// The faces around the axis. With these, a sphere lacks less than 1% of its area.
const SLICES: i32 = 32;
const STACKS: i32 = 16;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Primitive {
    kind: Kind,
    /// The bits of the box's sizes, or of a radius and a height.
    sizes: [u32; 3],
    solid: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Box,
    Sphere,
    Cone { side: bool, bottom: bool },
    Cylinder { side: bool, bottom: bool, top: bool },
}

impl Primitive {
    pub(super) fn read<'a>(node: Node<'a>, reader: &mut Reader<'a>) -> Option<Self> {
        let mut has = |part| reader.switch(node, part, true);
        let kind = match () {
            () if node.is("Box") => Kind::Box,
            () if node.is("Sphere") => Kind::Sphere,
            () if node.is("Cone") => Kind::Cone {
                side: has("side"),
                bottom: has("bottom"),
            },
            () if node.is("Cylinder") => Kind::Cylinder {
                side: has("side"),
                bottom: has("bottom"),
                top: has("top"),
            },
            () => return None,
        };
        let mut length = |field, default| reader.lengths(node, field, [default])[0];
        let sizes = match kind {
            Kind::Sphere => [length("radius", 1.0), 0.0, 0.0],
            Kind::Cone { .. } => [length("bottomRadius", 1.0), length("height", 2.0), 0.0],
            Kind::Cylinder { .. } => [length("radius", 1.0), length("height", 2.0), 0.0],
            Kind::Box => reader.lengths(node, "size", [2.0; 3]),
        };
        Some(Self {
            kind,
            sizes: sizes.map(|size| size.abs().to_bits()),
            solid: reader.switch(node, "solid", true),
        })
    }

    pub(super) fn points(self) -> u64 {
        match self.kind {
            Kind::Box => 8,
            Kind::Sphere => (SLICES * STACKS) as u64,
            _ => SLICES as u64,
        }
    }

    pub(super) fn draft<'a>(self, wants_uv: bool) -> Draft<'a> {
        let sizes = self.sizes.map(f32::from_bits);
        let (radius, half) = (sizes[0], sizes[1] / 2.0);
        let mut surface = Surface::default();
        match self.kind {
            Kind::Box => surface.cuboid(Vec3::from(sizes) / 2.0),
            Kind::Sphere => surface.sphere(radius),
            Kind::Cone { side, bottom } => {
                if side {
                    surface.wall([radius, 0.0], half);
                }
                if bottom {
                    surface.cap(radius, half, -1.0);
                }
            }
            Kind::Cylinder { side, bottom, top } => {
                if side {
                    surface.wall([radius; 2], half);
                }
                for (_, up) in [(bottom, -1.0), (top, 1.0)].into_iter().filter(|cap| cap.0) {
                    surface.cap(radius, half, up);
                }
            }
        }
        let points = Points::of_singles(Rows::of(surface.points));
        let mut draft = Draft::new(Topology::Triangles, surface.index.into(), points);
        draft.normals = Some(Layer::by_point(Rows::of(surface.normals)));
        draft.uv = wants_uv.then(|| Layer::by_point(Rows::of(surface.uv)));
        draft.solid = self.solid;
        draft
    }
}

#[derive(Default)]
struct Surface {
    points: Vec<[f32; 3]>,
    normals: Vec<[f32; 3]>,
    uv: Vec<[f32; 2]>,
    index: Vec<i32>,
}

/// A circle about the y axis.
struct Ring {
    radius: f32,
    y: f32,
    /// Outwards and upwards.
    normal: Vec2,
}

impl Surface {
    fn add(&mut self, point: Vec3, normal: Vec3, uv: Vec2) {
        self.points.push(point.into());
        self.normals.push(normal.into());
        self.uv.push(uv.into());
    }

    fn cuboid(&mut self, half: Vec3) {
        // Each face, with the way that is up in its texture.
        let walls = [Vec3::Z, Vec3::X, Vec3::NEG_Z, Vec3::NEG_X].map(|normal| (normal, Vec3::Y));
        for (normal, up) in walls
            .into_iter()
            .chain([(Vec3::Y, Vec3::NEG_Z), (Vec3::NEG_Y, Vec3::Z)])
        {
            let first = self.points.len() as i32;
            self.index.extend((first..first + 4).chain([END]));
            for uv in [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y] {
                let along = 2.0 * uv - 1.0;
                self.add(
                    (normal + up.cross(normal) * along.x + up * along.y) * half,
                    normal,
                    uv,
                );
            }
        }
    }

    fn sphere(&mut self, radius: f32) {
        let rings = Vec::from_iter((0..=STACKS).map(|stack| {
            let (sin, cos) = sincosf(PI * stack as f32 / STACKS as f32);
            let normal = Vec2::new(if stack == STACKS { 0.0 } else { sin }, -cos);
            let [radius, y] = (normal * radius).into();
            Ring { radius, y, normal }
        }));
        self.revolve(&rings, |wrapped, _| wrapped);
    }

    /// The side of a cone or a cylinder, from its lower radius to its upper.
    fn wall(&mut self, [lower, upper]: [f32; 2], half: f32) {
        let normal = Vec2::new(2.0 * half, lower - upper).normalize_or(Vec2::X);
        let rings = [(lower, -half), (upper, half)].map(|(radius, y)| Ring { radius, y, normal });
        self.revolve(&rings, |wrapped, _| wrapped);
    }

    /// A disc that faces `up`, which is 1 or −1.
    fn cap(&mut self, radius: f32, half: f32, up: f32) {
        let (y, normal) = (up * half, up * Vec2::Y);
        let radii = if up > 0.0 {
            [radius, 0.0]
        } else {
            [0.0, radius]
        };
        let flat = |_, point: Vec3| 0.5 + Vec2::new(point.x, -up * point.z) / (2.0 * radius);
        self.revolve(&radii.map(|radius| Ring { radius, y, normal }), flat);
    }

    /// Joins `rings` from the bottom up. A texture is wrapped from the back, counter-clockwise from above.
    fn revolve(&mut self, rings: &[Ring], uv: impl Fn(Vec2, Vec3) -> Vec2) {
        let first = self.points.len() as i32;
        for (level, ring) in rings.iter().enumerate() {
            for slice in 0..=SLICES {
                // The seam's two sides must be the very same points.
                let (sin, cos) = sincosf(TAU * (slice % SLICES) as f32 / SLICES as f32);
                let outwards = Vec3::new(-sin, 0.0, -cos);
                let point = outwards * ring.radius + Vec3::Y * ring.y;
                let wrapped = Vec2::new(
                    slice as f32 / SLICES as f32,
                    level as f32 / (rings.len() - 1) as f32,
                );
                self.add(
                    point,
                    outwards * ring.normal.x + Vec3::Y * ring.normal.y,
                    uv(wrapped, point),
                );
            }
        }
        for (level, pair) in (0..).zip(rings.windows(2)) {
            for slice in 0..SLICES {
                let below = first + level * (SLICES + 1) + slice;
                let above = below + SLICES + 1;
                match (pair[0].radius, pair[1].radius) {
                    (0.0, _) => self.index.extend([below, above + 1, above, END]),
                    (_, 0.0) => self.index.extend([below, below + 1, above, END]),
                    _ => self.index.extend([below, below + 1, above + 1, above, END]),
                }
            }
        }
    }
}
