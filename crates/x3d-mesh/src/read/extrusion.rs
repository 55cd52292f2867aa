//! `Extrusion`: a cross section that is carried along a spine.

use deltapack_core::Budget;
use glam::{DMat3, DQuat, DVec3, Vec2, Vec3};
use x3d_fi_encoders::Node;

use super::fields::Reader;
use super::properties::read_sides;
use crate::geometry::{By, Draft, END, Layer, Points, Topology, check_index};
use crate::list::Rows;
use crate::{Result, placement};

const SQUARE: [[f32; 2]; 5] = [
    [1.0, 1.0],
    [1.0, -1.0],
    [-1.0, -1.0],
    [-1.0, 1.0],
    [1.0, 1.0],
];
const UPWARDS: [[f32; 3]; 2] = [[0.0; 3], [0.0, 1.0, 0.0]];

pub(super) struct Extrusion<'a> {
    section: Rows<'a>,
    spine: Rows<'a>,
}

/// The corners of the faces. Where a seam is closed, a corner has one point and two places in the texture.
struct Corners {
    points: Vec<i32>,
    places: Vec<i32>,
}

impl Corners {
    fn add_face(&mut self, corners: impl IntoIterator<Item = [usize; 2]>) {
        for [point, place] in corners {
            self.points.push(point as i32);
            self.places.push(place as i32);
        }
        self.points.push(END);
        self.places.push(END);
    }
}

impl<'a> Extrusion<'a> {
    pub(super) fn read(node: Node<'a>, reader: &mut Reader<'a>) -> Result<Self> {
        Ok(Self {
            section: lengths(node, "crossSection", &SQUARE, reader)?,
            spine: lengths(node, "spine", &UPWARDS, reader)?,
        })
    }

    pub(super) fn points(&self) -> u64 {
        self.section.len() as u64 * self.spine.len() as u64
    }

    /// `None` if it has no face.
    pub(super) fn draft(
        &self,
        node: Node<'a>,
        reader: &mut Reader<'a>,
        wants_uv: bool,
        budget: &Budget,
    ) -> Result<Option<Draft<'a>>> {
        let (around, along) = (self.section.len(), self.spine.len());
        if around < 2 || along < 2 {
            return Ok(None);
        }
        let count = check_index(self.points() + 2 * around as u64)?;
        let mut points = budget.vec(count)?;
        self.sweep(node, reader, &mut points)?;
        let (body, last_ring) = (around * along, around * (along - 1));
        let section = self.section.tuples::<2>();
        let ring_len = around - usize::from(section.first() == section.last());
        let rings = along - usize::from(points[..around] == points[last_ring..]);

        let corner_count = (body as u64 * 8).try_into().unwrap_or(usize::MAX);
        let mut corners = Corners {
            points: budget.vec(corner_count)?,
            places: budget.vec(corner_count)?,
        };
        let corner =
            |ring: usize, at: usize| [ring % rings * around + at % ring_len, ring * around + at];
        for (ring, at) in (0..along - 1).flat_map(|ring| (0..around - 1).map(move |at| (ring, at)))
        {
            let (near, far) = (corner(ring, at), corner(ring + 1, at + 1));
            corners.add_face([near, corner(ring, at + 1), far]);
            corners.add_face([near, far, corner(ring + 1, at)]);
        }
        // A cap stays flat under any crease angle, so then it needs points of its own.
        let mut draft = Draft::new(Topology::Triangles, Vec::new().into(), Points::default());
        read_sides(node, &mut draft, reader);
        for (field, ring) in [("beginCap", 0), ("endCap", last_ring)] {
            if reader.switch(node, field, true) {
                let mut first = ring;
                if draft.crease_angle > 0.0 {
                    first = points.len();
                    points.extend_from_within(ring..ring + ring_len);
                }
                let order = (0..ring_len).map(|at| if ring == 0 { ring_len - 1 - at } else { at });
                corners.add_face(order.map(|at| [first + at, body + at]));
            }
        }
        (draft.index, draft.points) = (corners.points.into(), Points::of_singles(Rows::of(points)));
        if wants_uv {
            let by = By::Corner(corners.places.into(), "");
            draft.uv = Some(Layer {
                by,
                ..Layer::by_point(self.uv(budget)?)
            });
        }
        Ok(Some(draft))
    }

    /// Appends a ring of points for each point of the spine.
    fn sweep(
        &self,
        node: Node<'a>,
        reader: &mut Reader<'a>,
        points: &mut Vec<[f32; 3]>,
    ) -> Result<()> {
        let scales = reader.tuples::<f32>(node, "scale", 2)?;
        let orientations = reader.tuples::<f64>(node, "orientation", 4)?;
        let spine = Vec::from_iter(
            self.spine
                .tuples()
                .iter()
                .map(|&it| Vec3::from_array(it).as_dvec3()),
        );
        for (at, (center, frame)) in spine.iter().zip(frames(&spine)).enumerate() {
            let [width, depth] = nth_or_last(scales.tuples(), at).unwrap_or([1.0; 2]);
            let [x, y, z, angle] = nth_or_last(orientations.tuples(), at).unwrap_or_default();
            let turn = placement::rotation(DVec3::new(x, y, z), angle * reader.radians);
            let matrix = frame * DMat3::from_quat(turn);
            points.extend(self.section.tuples().iter().map(|&[x, z]| {
                let scaled = Vec3::new(x * width, 0.0, z * depth).as_dvec3();
                (center + matrix * scaled).as_vec3().to_array()
            }));
        }
        Ok(())
    }

    /// The place of each point of each ring, and then of each point of a cap.
    fn uv(&self, budget: &Budget) -> Result<Rows<'a>> {
        let (around, along) = (self.section.len(), self.spine.len());
        let mut uv = budget.vec(around * (along + 1))?;
        let share = |at: usize, of: usize| at as f32 / (of - 1) as f32;
        uv.extend(
            (0..around * along).map(|at| [share(at % around, around), share(at / around, along)]),
        );
        let section = self.section.tuples().iter().map(|&it| Vec2::from_array(it));
        let least = section.clone().fold(Vec2::INFINITY, Vec2::min);
        let size = (section.clone().fold(Vec2::NEG_INFINITY, Vec2::max) - least).max_element();
        uv.extend(section.map(|point| ((point - least) / size).to_array()));
        Ok(Rows::of(uv))
    }
}

fn lengths<'a, const N: usize>(
    node: Node<'a>,
    field: &str,
    default_in_metres: &[[f32; N]],
    reader: &mut Reader<'a>,
) -> Result<Rows<'a>> {
    if node.get(field).is_some() {
        return reader.tuples(node, field, N);
    }
    let in_units = |point: &[f32; N]| point.map(|length| length / reader.metres as f32);
    Ok(Rows::of(default_in_metres.iter().map(in_units).collect()))
}

fn nth_or_last<T: Copy>(values: &[T], at: usize) -> Option<T> {
    values.get(at).or(values.last()).copied()
}

/// The axes of the cross section at each point: X3D's "spine-aligned cross-section plane".
fn frames(spine: &[DVec3]) -> Vec<DMat3> {
    // Points that coincide share a plane.
    let runs = || spine.chunk_by(|a, b| a == b);
    let distinct = Vec::from_iter(runs().map(|run| run[0]));
    let steps = Vec::from_iter(
        distinct
            .windows(2)
            .map(|it| (it[1] - it[0]).normalize_or_zero()),
    );
    let is_closed = distinct.len() > 2 && distinct.first() == distinct.last();
    let beyond = |step: Option<&DVec3>| step.copied().filter(|_| is_closed).unwrap_or_default();
    let steps_at = |at: usize| {
        let into = at
            .checked_sub(1)
            .map_or(beyond(steps.last()), |before| steps[before]);
        (
            into,
            steps.get(at).copied().unwrap_or(beyond(steps.first())),
        )
    };
    // Points on a line are never quite on it in single precision.
    let bend = |(into, out): (DVec3, DVec3)| Some(into.cross(out)).filter(|it| it.length() > 1e-6);

    let mut y = steps.first().copied().unwrap_or(DVec3::Y);
    let mut z = match (0..distinct.len()).find_map(|at| bend(steps_at(at))) {
        Some(first_bend) => first_bend.normalize(),
        None if y.abs_diff_eq(DVec3::NEG_Y, 1e-6) => DVec3::Z,
        None => DQuat::from_rotation_arc(DVec3::Y, y.normalize_or(DVec3::Y)) * DVec3::Z,
    };
    let mut frames = Vec::with_capacity(spine.len());
    for (at, run) in runs().enumerate() {
        let (into, out) = steps_at(at);
        // As in X_ITE, the plane halves the bend. The spec's chord does that only between equal steps.
        y = (into + out).normalize_or(y);
        if let Some(across) = bend((into, out)) {
            z = across.normalize() * if across.dot(z) < 0.0 { -1.0 } else { 1.0 };
        }
        let is_end = is_closed && at + 1 == distinct.len();
        let frame = if is_end {
            frames[0]
        } else {
            DMat3::from_cols(y.cross(z), y, z)
        };
        frames.extend(run.iter().map(|_| frame));
    }
    frames
}
