//! A scene as a player shows it before anything moves.

use std::borrow::Cow;

use deltapack_core::Budget;
use x3d_fi_encoders::Scene;

use crate::geometry::Geometry;
use crate::look::Look;
use crate::placement::Placement;
use crate::{Omitted, ReadOptions, Result, read};

/// The meshes of a [`Scene`], in their hierarchy. What the scene uses twice is built once.
///
/// It borrows the scene's arrays where it can.
#[derive(Debug)]
pub struct Model<'a> {
    /// Each comes after its children, so the last is the root. None is without a shape below it.
    pub(crate) parts: Vec<Part<'a>>,
    pub(crate) geometries: Vec<Geometry<'a>>,
    pub(crate) looks: Vec<Look<'a>>,
    pub(crate) omitted: Omitted,
    /// With the above charged to it.
    pub(crate) budget: Budget,
}

/// A group or a shape. It can be the child of many.
#[derive(Debug)]
pub(crate) struct Part<'a> {
    pub(crate) name: Option<Cow<'a, str>>,
    pub(crate) placement: Placement,
    pub(crate) shape: Option<Shape<'a>>,
    pub(crate) children: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape<'a> {
    /// The position and the name of the geometry's node. Equal spheres and the like share a `geometry`.
    pub(crate) node: (usize, Option<&'a str>),
    pub(crate) geometry: usize,
    pub(crate) look: usize,
}

impl<'a> Model<'a> {
    /// Builds the meshes of `scene`.
    ///
    /// # Errors
    ///
    /// If an index lies past its array, or a list holds no numbers; the error names the node.
    /// Or if the vertices exceed the [`Limits`](crate::Limits).
    pub fn new(scene: &'a Scene) -> Result<Self> {
        Self::new_with(scene, &ReadOptions::default())
    }

    /// Like [`new`](Self::new), with options.
    pub fn new_with(scene: &'a Scene, options: &ReadOptions) -> Result<Self> {
        read::model(scene, Budget::for_file(options.limits.max_memory, 0))
    }

    /// Whether it has no triangle, line or point.
    pub fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    /// What the scene has besides, such as prototypes, text, linked textures and animation.
    pub fn omitted(&self) -> &Omitted {
        &self.omitted
    }

    /// What is left of the budget once each visit to a part is charged its `cost`.
    ///
    /// A few dozen nested `USE`s can stand for billions of visits, so they are summed, not made.
    pub(crate) fn budget_after_visits(&self, cost: impl Fn(&Part<'_>) -> usize) -> Result<Budget> {
        let mut totals: Vec<u64> = Vec::with_capacity(self.parts.len());
        for part in &self.parts {
            let below = part.children.iter().map(|&child| totals[child]);
            totals.push(below.fold(cost(part) as u64, u64::saturating_add));
        }
        let budget = self.budget.fork();
        let charged = budget.charge(totals.pop().unwrap_or(0));
        charged.map_err(|error| {
            crate::Error::from(error).within("the scene, with each USE in place")
        })?;
        Ok(budget)
    }
}
