//! An order that owns its points.

use core::fmt;

use super::header::Bounds;
use super::sizes::MAX_LIST;
use super::state::Fields;
use super::style::{OrderType, Style};
use super::value::Order;
use crate::field::{Field, Points};
use crate::point::Point;

/// A Polyline, PolygonSC or PolygonCB order from an update, with every field filled in.
///
/// Unlike an [`Order`] it borrows nothing, so it can be kept while later orders are read.
#[derive(Clone)]
pub struct Shape {
    pub(super) order_type: OrderType,
    pub(crate) bounds: Option<Bounds>,
    /// The points stay encoded, in an eighth of the room.
    pub(super) fields: Fields,
}

impl Shape {
    /// The most [`points`](Self::points) that a shape can have.
    pub const MAX_POINTS: usize = MAX_LIST;

    /// The first vertex.
    pub fn start(&self) -> Point {
        self.fields.start_point()
    }

    /// The vertices after the first, as absolute points. A polygon closes by itself.
    pub fn points(&self) -> Points<'_> {
        Field::parse(self.fields.list(), self.fields.count.into())
            .and_then(|field| field.points(self.start()))
            .expect("the decoder has read these points")
    }

    /// The shape with its style and bounds, as an [`Encoder`](super::Encoder) takes it.
    /// The points are written to `buffer`.
    pub fn to_order<'a>(&self, buffer: &'a mut [Point; Self::MAX_POINTS]) -> Order<'a> {
        let points = &mut buffer[..self.fields.count.into()];
        for (slot, point) in points.iter_mut().zip(self.points()) {
            *slot = point;
        }
        let (rop2, style) = Style::from_paint(self.order_type, &self.fields.paint);
        Order {
            start: self.start(),
            points,
            bounds: self.bounds,
            rop2,
            style,
        }
    }
}

impl fmt::Debug for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_order(&mut [Point::default(); Self::MAX_POINTS])
            .fmt(f)
    }
}

/// Shapes are equal if their orders are, however their points were encoded.
impl PartialEq for Shape {
    fn eq(&self, other: &Self) -> bool {
        let [ours, theirs] = &mut [[Point::default(); Self::MAX_POINTS]; 2];
        self.to_order(ours) == other.to_order(theirs)
    }
}

impl Eq for Shape {}
