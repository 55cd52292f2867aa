//! Shapes. Their geometries are only listed at first, so that all can be refused before any is built.

use deltapack_core::Budget;
use foldhash::HashMap;
use x3d_fi_encoders::Node;

use super::appearance::Looks;
use super::extrusion::Extrusion;
use super::fields::{Reader, describe, holds_name, text};
use super::grid::Grid;
use super::primitives::Primitive;
use super::sets::Set;
use crate::geometry::{Draft, Geometry};
use crate::look::Look;
use crate::model::Shape;
use crate::omitted::Role;
use crate::{Error, Result};

/// What a point takes at the least, with its two triangles.
const POINT_LEN: u64 = 36;

#[derive(Default)]
pub(super) struct Shapes<'a> {
    looks: Looks<'a>,
    jobs: Vec<Job<'a>>,
    /// The job and the name of each node that stands in a shape, if it is a geometry.
    by_node: HashMap<usize, Option<(usize, Option<&'a str>)>>,
    /// A molecule has thousands of equal spheres.
    by_primitive: HashMap<Primitive, usize>,
}

struct Job<'a> {
    node: Node<'a>,
    recipe: Recipe<'a>,
    wants_uv: bool,
}

enum Recipe<'a> {
    Set(Set),
    Primitive(Primitive),
    Grid(Grid),
    Extrusion(Box<Extrusion<'a>>),
}

impl<'a> Shapes<'a> {
    /// `None` if it has no geometry that we build.
    pub(super) fn read(
        &mut self,
        shape: Node<'a>,
        reader: &mut Reader<'a>,
    ) -> Result<Option<Shape<'a>>> {
        let (mut appearance, mut found) = (None, None);
        for (_, child) in reader.children(shape) {
            if child.is("Appearance") {
                appearance = Some(child);
            } else if let Some(job) = self.job(child, reader)? {
                found = Some((child.index(), job));
            } else if !holds_name(child) {
                reader.omit(child);
            }
        }
        let Some((index, (geometry, name))) = found else {
            return Ok(None);
        };
        let look = self.looks.read(appearance, reader)?;
        self.jobs[geometry].wants_uv |= self.looks.all[look].wants_uv;
        let node = (index, name);
        Ok(Some(Shape {
            node,
            geometry,
            look,
        }))
    }

    fn job(
        &mut self,
        node: Node<'a>,
        reader: &mut Reader<'a>,
    ) -> Result<Option<(usize, Option<&'a str>)>> {
        if let Some(&known) = self.by_node.get(&node.index()) {
            return Ok(known);
        }
        let recipe =
            Recipe::read(node, reader).map_err(|it| it.within(describe(reader.scene, node)))?;
        let (next, wants_uv) = (self.jobs.len(), false);
        let job = recipe.as_ref().map(|recipe| match recipe {
            Recipe::Primitive(primitive) => *self.by_primitive.entry(*primitive).or_insert(next),
            _ => next,
        });
        if let Some(recipe) = recipe.filter(|_| job == Some(next)) {
            reader.budget.push(
                &mut self.jobs,
                Job {
                    node,
                    recipe,
                    wants_uv,
                },
            )?;
        }
        let found = job.map(|job| (job, text(node, "DEF")));
        self.by_node.insert(node.index(), found);
        Ok(found)
    }

    pub(super) fn build(
        self,
        reader: &mut Reader<'a>,
    ) -> Result<(Vec<Geometry<'a>>, Vec<Look<'a>>)> {
        let (scene, planned) = (reader.scene, reader.budget.fork());
        for job in &self.jobs {
            let charged = planned.charge(job.recipe.points().saturating_mul(POINT_LEN));
            charged.map_err(|error| Error::from(error).within(describe(scene, job.node)))?;
        }
        let mut geometries = reader.budget.vec(self.jobs.len())?;
        let effort = reader.budget.fork();
        for job in &self.jobs {
            let built = job.build(reader, &effort);
            geometries.push(built.map_err(|error| error.within(describe(scene, job.node)))?);
        }
        Ok((geometries, self.looks.all))
    }
}

impl<'a> Job<'a> {
    fn build(&self, reader: &mut Reader<'a>, effort: &Budget) -> Result<Geometry<'a>> {
        let scratch = reader.budget.fork();
        let draft: Option<Draft<'a>> = match &self.recipe {
            Recipe::Set(set) => set.draft(self.node, reader, &scratch)?,
            Recipe::Primitive(primitive) => Some(primitive.draft(self.wants_uv)),
            Recipe::Grid(grid) => grid.draft(self.node, reader, self.wants_uv, &scratch)?,
            Recipe::Extrusion(it) => it.draft(self.node, reader, self.wants_uv, &scratch)?,
        };
        let Some(draft) = draft else {
            return Ok(Geometry::default());
        };
        // Even what is borrowed, or dropped on the way, takes its time.
        let least_len = draft.work_len();
        let (geometry, unplaced) = draft.finish(self.wants_uv, &scratch, effort)?;
        reader
            .budget
            .charge_len(geometry.byte_len().max(least_len))?;
        if unplaced > 0 {
            reader
                .omitted
                .add(Role::Content, "NaN or infinite point", unplaced);
        }
        Ok(geometry)
    }
}

impl<'a> Recipe<'a> {
    fn read(node: Node<'a>, reader: &mut Reader<'a>) -> Result<Option<Self>> {
        Ok(if let Some(set) = Set::of(node) {
            Some(Self::Set(set))
        } else if node.is("ElevationGrid") {
            Some(Self::Grid(Grid::read(node, reader)))
        } else if node.is("Extrusion") {
            Some(Self::Extrusion(Extrusion::read(node, reader)?.into()))
        } else {
            Primitive::read(node, reader).map(Self::Primitive)
        })
    }

    /// The points that it makes, which the file does not list.
    fn points(&self) -> u64 {
        match self {
            Self::Set(_) => 0,
            Self::Primitive(primitive) => primitive.points(),
            Self::Grid(grid) => grid.points(),
            Self::Extrusion(extrusion) => extrusion.points(),
        }
    }
}
