//! An order of any class and type.

use super::{alternate, layout, secondary};
use crate::order::{Bounds, Shape};

/// One order of an update.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AnyOrder<'a> {
    /// The order's class.
    pub class: Class,
    /// The number of its type within that class, named or inherited.
    pub code: u8,
    /// The whole order, from its control flags on.
    pub bytes: &'a [u8],
    /// The rectangle that a primary order is clipped to, if it is.
    pub bounds: Option<Bounds>,
    /// The order decoded, if it is a Polyline, PolygonSC or PolygonCB.
    pub shape: Option<Shape>,
}

/// The three classes of order (MS-RDPEGDI 2.2.2.2.1). The wire has room for no other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    /// An order that draws.
    Primary,
    /// An order that fills a cache of bitmaps, glyphs, colours or brushes.
    Secondary,
    /// An alternate secondary order: surfaces, frames, windows, GDI+ and the like.
    Alternate,
}

impl AnyOrder<'_> {
    /// The name of the order's type, such as `opaque_rect`.
    ///
    /// It is `unknown` for a secondary order of a type that no specification has.
    pub fn type_name(&self) -> &'static str {
        let name = match self.class {
            Class::Primary => layout::name(self.code),
            Class::Secondary => secondary::name(self.code),
            Class::Alternate => alternate::name(self.code),
        };
        name.unwrap_or("unknown")
    }
}
