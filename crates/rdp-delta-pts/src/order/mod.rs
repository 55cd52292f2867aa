//! The Polyline, PolygonSC and PolygonCB primary drawing orders (MS-RDPEGDI 2.2.2.2.1.1.2).
//!
//! A field that an order leaves out keeps its last value, so one [`Decoder`] or [`Encoder`] serves
//! one direction of one connection. Start a new one when the connection is reactivated.

mod decoder;
mod encoder;
pub(crate) mod header;
mod shape;
mod sizes;
mod state;
mod style;
mod value;
pub(crate) mod wire;

pub use decoder::Decoder;
pub use encoder::Encoder;
pub use header::{Bounds, Header, SharedState};
pub use shape::Shape;
pub use sizes::MAX_LEN;
pub use style::{Brush, OrderType, Style};
pub use value::Order;
