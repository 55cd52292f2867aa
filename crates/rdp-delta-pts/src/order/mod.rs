//! The Polyline, PolygonSC and PolygonCB primary drawing orders (MS-RDPEGDI 2.2.2.2.1.1.2).
//!
//! A field that an order leaves out keeps its last value, so one [`Decoder`] or [`Encoder`] serves
//! one direction of one connection. Start a new one when the connection is reactivated.

mod decoder;
mod encoder;
mod header;
mod state;
mod style;
mod wire;

pub use decoder::Decoder;
pub use encoder::Encoder;
pub use header::{Bounds, Header, SharedState};
pub use style::{Brush, OrderType, Style};

use crate::Point;

/// A buffer of this size holds any order.
pub const MAX_LEN: usize = header::MAX_LEN + state::MAX_BODY_LEN;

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
