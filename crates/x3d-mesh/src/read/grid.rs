//! `ElevationGrid`.

use deltapack_core::Budget;
use x3d_fi_encoders::Node;

use super::fields::Reader;
use super::properties::{Properties, read_sides};
use crate::geometry::{By, Draft, END, Layer, Points, Topology, check_index};
use crate::list::Rows;
use crate::{Error, Result};

/// Its points along x and along z.
pub(super) struct Grid([u32; 2]);

impl Grid {
    pub(super) fn read(node: Node<'_>, reader: &mut Reader<'_>) -> Self {
        Self(["xDimension", "zDimension"].map(|field| reader.number(node, field, 0.0) as u32))
    }

    pub(super) fn points(&self) -> u64 {
        match self.0 {
            [columns @ (2..), rows @ (2..)] => u64::from(columns) * u64::from(rows),
            _ => 0,
        }
    }

    /// `None` if it has no cell.
    pub(super) fn draft<'a>(
        &self,
        node: Node<'a>,
        reader: &mut Reader<'a>,
        wants_uv: bool,
        budget: &Budget,
    ) -> Result<Option<Draft<'a>>> {
        if self.points() == 0 {
            return Ok(None);
        }
        let count = check_index(self.points())?;
        let [columns, rows] = self.0.map(|dimension| dimension as usize);
        let heights = reader.tuples::<f32>(node, "height", 1)?.numbers;
        if (1..count).contains(&heights.len()) {
            let found = heights.len();
            return Err(Error::invalid(format!(
                "height has {found} of its {columns} × {rows} values"
            )));
        }
        let [[dx], [dz]] = ["xSpacing", "zSpacing"].map(|field| reader.lengths(node, field, [1.0]));
        let places = || (0..count).map(|at| [(at % columns) as f32, (at / columns) as f32]);
        let height = |at: usize| heights.get(at).copied().unwrap_or(0.0);
        let points = places()
            .enumerate()
            .map(|(at, [x, z])| [x * dx, height(at), z * dz]);
        let points = Points::of_singles(Rows::of(budget.collect(points)?));

        let cells = (0..(columns - 1) * (rows - 1)).map(|cell| {
            let (near, columns) = ((cell + cell / (columns - 1)) as i32, columns as i32);
            [near, near + columns, near + columns + 1, near + 1, END]
        });
        let index = budget.collect(cells)?.into_flattened().into();
        let mut draft = Draft::new(Topology::Triangles, index, points);
        read_sides(node, &mut draft, reader);
        draft.convex = true;

        let Properties {
            colors,
            normals,
            mut uv,
            ..
        } = Properties::read(node, reader)?;
        if uv.is_none() && wants_uv {
            let [width, depth] = [columns, rows].map(|points| (points - 1) as f32);
            uv = Some(Rows::of(
                budget.collect(places().map(|[x, z]| [x / width, z / depth]))?,
            ));
        }
        let layer = |rows, noun, per_vertex| Layer {
            rows,
            noun,
            by: if per_vertex { By::Point } else { By::Face },
        };
        let is_smooth = reader.switch(node, "normalPerVertex", true);
        if !is_smooth {
            draft.crease_angle = 0.0;
        }
        draft.colors =
            colors.map(|it| layer(it, "colour", reader.switch(node, "colorPerVertex", true)));
        draft.normals = normals.map(|it| layer(it, "normal", is_smooth));
        draft.uv = uv.map(|it| layer(it, "texture coordinate", true));
        Ok(Some(draft))
    }
}
