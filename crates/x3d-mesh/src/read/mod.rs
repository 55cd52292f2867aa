//! From a scene's nodes to a [`Model`].

mod appearance;
mod extrusion;
mod fields;
mod grid;
mod groups;
mod kinds;
mod primitives;
mod properties;
mod sets;
mod shapes;
mod texture;

use deltapack_core::Budget;
use x3d_fi_encoders::Scene;

use crate::model::Part;
use crate::{Model, Result};
use fields::Reader;
use groups::Hierarchy;
use shapes::Shapes;

pub(crate) fn model(scene: &Scene, budget: Budget) -> Result<Model<'_>> {
    let (mut reader, mut shapes) = (Reader::new(scene, budget), Shapes::default());
    let parts = Hierarchy::read(&mut reader, &mut shapes)?;
    let (geometries, looks) = shapes.build(&mut reader)?;
    let is_shown = |part: &Part<'_>| {
        part.shape
            .is_some_and(|it| !geometries[it.geometry].is_empty())
    };
    Ok(Model {
        parts: pruned(parts, is_shown),
        geometries,
        looks,
        omitted: reader.omitted,
        budget: reader.budget,
    })
}

/// Without the parts that have nothing to show.
fn pruned<'a>(mut parts: Vec<Part<'a>>, is_shown: impl Fn(&Part<'_>) -> bool) -> Vec<Part<'a>> {
    let (mut places, mut kept) = (Vec::with_capacity(parts.len()), 0);
    parts.retain_mut(|part| {
        let moved =
            |child: &mut usize| Option::map(places[*child], |place| *child = place).is_some();
        part.children.retain_mut(moved);
        let stays = is_shown(part) || !part.children.is_empty();
        places.push(stays.then_some(kept));
        kept += usize::from(stays);
        stays
    });
    parts
}
