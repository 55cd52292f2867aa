//! An order as callers see it.

use super::header::Bounds;
use super::style::{OrderType, Style};
use crate::point::Point;

/// One order, with every field filled in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Order<'a> {
    /// The first vertex. On the wire it has 16 bits.
    pub start: Point,
    /// The vertices after the first, as absolute points. A polygon closes by itself.
    pub points: &'a [Point],
    /// The rectangle that the order is clipped to, if it is.
    pub bounds: Option<Bounds>,
    /// The binary raster operation, 1 to 16; in PolygonCB, `0x80` adds a transparent background.
    pub rop2: u8,
    /// The order's type, with the fields of that type.
    pub style: Style,
}

impl<'a> Order<'a> {
    /// Cuts a polyline into orders of legal size, each starting where the last one ended.
    ///
    /// A polygon cannot be cut, and comes back as it is.
    pub fn split(self) -> impl Iterator<Item = Order<'a>> {
        let most = match self.style.order_type() {
            OrderType::Polyline => OrderType::Polyline.max_points(),
            _ => usize::MAX,
        };
        let mut rest = Some(self);
        core::iter::from_fn(move || {
            let order = rest.take()?;
            let (points, later) = order.points.split_at(most.min(order.points.len()));
            if let (Some(&start), [_, ..]) = (points.last(), later) {
                rest = Some(Order {
                    start,
                    points: later,
                    ..order
                });
            }
            Some(Order { points, ..order })
        })
    }
}
