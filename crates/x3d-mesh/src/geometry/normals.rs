//! Normals for a surface that has none, or has bad ones.

use std::f32::consts::PI;

use deltapack_core::Budget;
use glam::Vec3;

use super::used::Used;
use super::{By, Draft, END, Geometry, Layer, Topology, face_normal, faces};
use crate::Result;
use crate::list::Rows;

/// The faces at a point that one normal is made of. With more, an even sample stands for them all.
const MAX_NEIGHBOURS: usize = 64;

/// At each corner, the mean of the faces there that lie within the crease angle of its own.
pub(super) fn generate<'a>(
    draft: &Draft<'_>,
    used: &Used<'a>,
    budget: &Budget,
) -> Result<Layer<'a>> {
    let (positions, count) = (draft.points.singles.tuples(), used.points.len());
    let side = if draft.ccw { 1.0 } else { -1.0 };
    // Each face with its normal, and with its points as `used` numbers them.
    let all = || {
        faces(&draft.index, Topology::Triangles).map(|face| {
            let normal = face_normal(positions, face.points).as_vec3() * side;
            (
                face.start,
                normal,
                &used.index[face.start..][..face.points.len()],
            )
        })
    };
    if draft.crease_angle >= PI {
        let mut sums: Vec<[f32; 3]> = budget.filled(count)?;
        for (_, normal, points) in all() {
            points
                .iter()
                .for_each(|&point| add(&mut sums[point as usize], normal));
        }
        let by = By::Corner(used.index.clone(), "");
        return Ok(Layer {
            by,
            ..Layer::by_point(Rows::of(sums))
        });
    }

    // The corners, sorted by their points. `ends` goes from where those of a point start to where they end.
    let mut ends: Vec<u32> = budget.filled(count + 1)?;
    for face in faces(&used.index, Topology::Triangles) {
        face.points
            .iter()
            .for_each(|&point| ends[point as usize + 1] += 1);
    }
    (0..count).for_each(|point| ends[point + 1] += ends[point]);
    let mut corners: Vec<(u32, Vec3)> = budget.filled(ends[count] as usize)?;
    for (start, normal, points) in all() {
        for (corner, &point) in (start as u32..).zip(points) {
            corners[ends[point as usize] as usize] = (corner, normal);
            ends[point as usize] += 1;
        }
    }

    let least_dot = libm::cosf(draft.crease_angle);
    let (mut normals, mut start) = (budget.vec::<[f32; 3]>(count)?, 0);
    let mut index = budget.collect(used.index.iter().map(|_| END))?;
    for &end in &ends[..count] {
        let here = &corners[std::mem::replace(&mut start, end as usize)..end as usize];
        let sample = here
            .iter()
            .step_by(here.len().div_ceil(MAX_NEIGHBOURS))
            .map(|it| it.1);
        for &(corner, own) in here {
            let is_near = |other: &Vec3| other.dot(own) >= least_dot || own == Vec3::ZERO;
            let sum: Vec3 = sample.clone().filter(is_near).sum();
            let normal = sum.normalize_or(own).to_array();
            if normals.last() != Some(&normal) {
                budget.push(&mut normals, normal)?;
            }
            index[corner as usize] = normals.len() as i32 - 1;
        }
    }
    budget.release(corners);
    let by = By::Corner(index.into(), "");
    Ok(Layer {
        by,
        ..Layer::by_point(Rows::of(normals))
    })
}

fn add(sum: &mut [f32; 3], normal: Vec3) {
    *sum = (Vec3::from_array(*sum) + normal).into();
}

/// Near enough to length 1 for glTF.
pub(crate) fn is_unit(normal: &[f32; 3]) -> bool {
    (Vec3::from_array(*normal).length_squared() - 1.0).abs() < 5e-4
}

/// Gives each normal length 1. One that has no direction takes that of its triangles.
pub(super) fn mend(geometry: &mut Geometry<'_>, budget: &Budget) -> Result<()> {
    let given = geometry.normals.as_ref().map_or(&[][..], Rows::tuples);
    if given.iter().fold(true, |all, normal| all & is_unit(normal)) {
        return Ok(());
    }
    let unit = |&normal: &[f32; 3]| {
        Vec3::from_array(normal)
            .as_dvec3()
            .normalize_or_zero()
            .as_vec3()
            .to_array()
    };
    let mut normals = budget.collect(given.iter().map(unit))?;
    if normals.contains(&[0.0; 3]) {
        let mut sums: Vec<[f32; 3]> = budget.filled(normals.len())?;
        if geometry.topology == Topology::Triangles {
            for triangle in geometry.indices.as_chunks::<3>().0 {
                let normal = face_normal(
                    geometry.points.singles.tuples(),
                    &triangle.map(|it| it as i32),
                );
                triangle
                    .iter()
                    .for_each(|&vertex| add(&mut sums[vertex as usize], normal.as_vec3()));
            }
        }
        for (normal, sum) in normals.iter_mut().zip(sums).filter(|it| *it.0 == [0.0; 3]) {
            *normal = Vec3::from_array(sum).normalize_or(Vec3::Z).into();
        }
    }
    geometry.normals = Some(Rows::of(normals));
    Ok(())
}
