//! Geometry as X3D has it: faces of any size, and layers with indices of their own.

use deltapack_core::Budget;

use super::used::Used;
use super::weld::{Welded, weld};
use super::{Geometry, Layer, Points, Topology, check_index, faces, normals, triangulate};
use crate::Result;
use crate::list::List;

/// Every kind of geometry becomes one of these, which is an `IndexedFaceSet` or an `IndexedLineSet`.
pub(crate) struct Draft<'a> {
    pub(crate) topology: Topology,
    /// Numbers of `points`, which must be there, with a mark after each face or line.
    pub(crate) index: List<'a, i32>,
    pub(crate) points: Points<'a>,
    pub(crate) normals: Option<Layer<'a>>,
    pub(crate) colors: Option<Layer<'a>>,
    pub(crate) uv: Option<Layer<'a>>,
    pub(crate) ccw: bool,
    pub(crate) convex: bool,
    pub(crate) solid: bool,
    pub(crate) crease_angle: f32,
}

impl<'a> Draft<'a> {
    pub(crate) fn new(topology: Topology, index: List<'a, i32>, points: Points<'a>) -> Self {
        Self {
            topology,
            index,
            points,
            normals: None,
            colors: None,
            uv: None,
            ccw: true,
            convex: true,
            solid: false,
            crease_angle: 0.0,
        }
    }

    /// The bytes that finishing it goes through.
    pub(crate) fn work_len(&self) -> usize {
        size_of_val(&*self.index)
    }

    /// The geometry, and how many points it has lost for being nowhere.
    pub(crate) fn finish(
        mut self,
        wants_uv: bool,
        budget: &Budget,
        effort: &Budget,
    ) -> Result<(Geometry<'a>, usize)> {
        let topology = self.topology;
        check_index(self.index.len() as u64)?;
        let used = Used::of(&self.index, topology, self.points.len(), budget)?;
        // A flat surface needs no normals, and without them its vertices stay joined.
        if self.normals.is_none() && self.crease_angle > 0.0 {
            self.normals = Some(normals::generate(&self, &used, budget)?);
        }
        let layers = [self.normals, self.colors, self.uv];
        let Welded {
            index,
            points,
            layers,
        } = weld(used, topology, layers, budget)?;
        let points = self.points.pick(&points, budget)?;
        let indices = match topology {
            Topology::Points => Vec::new(),
            Topology::Lines => segments(&index, budget)?,
            Topology::Triangles => {
                let positions = points.singles.tuples();
                let mut triangles =
                    triangulate::triangles(&index, positions, self.convex, budget, effort)?;
                if !self.ccw {
                    triangles
                        .iter_mut()
                        .for_each(|triangle| triangle.swap(1, 2));
                }
                triangles.into_flattened()
            }
        };
        let [normals, colors, uv] = layers;
        let with_alpha = colors.as_ref().filter(|colors| colors.width == 4);
        let is_translucent =
            with_alpha.is_some_and(|it| it.tuples::<4>().iter().any(|color| color[3] < 1.0));
        let mut geometry = Geometry {
            topology,
            indices,
            points,
            normals,
            colors,
            uv,
            solid: self.solid,
            is_translucent,
        };
        let unplaced = geometry.drop_unplaced(budget)?;
        normals::mend(&mut geometry, budget)?;
        if wants_uv && geometry.uv.is_none() && topology == Topology::Triangles {
            geometry.project_uv(budget)?;
        }
        Ok((geometry, unplaced))
    }
}

fn segments(index: &[i32], budget: &Budget) -> Result<Vec<u32>> {
    let lines = || faces(index, Topology::Lines).map(|line| line.points);
    let mut ends = budget.vec(lines().map(|line| 2 * (line.len() - 1)).sum())?;
    ends.extend(
        lines()
            .flat_map(|line| line.windows(2))
            .flatten()
            .map(|&end| end as u32),
    );
    Ok(ends)
}
