//! The three order types, and the fields in which they differ.

/// An order that carries delta-encoded points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum OrderType {
    /// A polygon filled with a solid colour.
    PolygonSc = 0x14,
    /// A polygon filled with a brush.
    PolygonCb = 0x15,
    /// Connected lines.
    Polyline = 0x16,
}

impl OrderType {
    /// The type with this `orderType` byte, if it is one of the three.
    #[inline]
    pub const fn from_number(number: u8) -> Option<Self> {
        match number {
            _ if number == Self::PolygonSc as u8 => Some(Self::PolygonSc),
            _ if number == Self::PolygonCb as u8 => Some(Self::PolygonCb),
            _ if number == Self::Polyline as u8 => Some(Self::Polyline),
            _ => None,
        }
    }

    /// The most points that always stay within the order's size in the specification.
    pub const fn max_points(self) -> usize {
        match self {
            Self::Polyline => 32,
            Self::PolygonSc | Self::PolygonCb => 56,
        }
    }

    /// The name and size of each field between the start and the count.
    pub(super) fn paint_fields(self) -> &'static [(&'static str, usize)] {
        match self {
            Self::Polyline => &[("bRop2", 1), ("BrushCacheEntry", 2), ("PenColor", 3)],
            Self::PolygonSc => &[("bRop2", 1), ("FillMode", 1), ("BrushColor", 3)],
            Self::PolygonCb => &[
                ("bRop2", 1),
                ("FillMode", 1),
                ("BackColor", 3),
                ("ForeColor", 3),
                ("BrushOrgX", 1),
                ("BrushOrgY", 1),
                ("BrushStyle", 1),
                ("BrushHatch", 1),
                ("BrushExtra", 7),
            ],
        }
    }

    pub(super) fn field_flags_len(self) -> usize {
        match self {
            Self::Polyline | Self::PolygonSc => 1,
            Self::PolygonCb => 2,
        }
    }
}

/// How a shape is painted.
///
/// A colour is its three bytes on the wire: red, green and blue, a palette index, or a 16-bit
/// colour, as the session's colour depth has it. A fill mode is 1 (alternate) or 2 (winding), and 0
/// until one is sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// A Polyline order.
    Polyline {
        /// Unused; servers leave it 0.
        brush_cache_entry: u16,
        /// The colour of the lines.
        pen_color: [u8; 3],
    },
    /// A PolygonSC order.
    PolygonSc {
        /// The fill mode.
        fill_mode: u8,
        /// The colour of the inside.
        brush_color: [u8; 3],
    },
    /// A PolygonCB order.
    PolygonCb {
        /// The fill mode.
        fill_mode: u8,
        /// The brush's background colour.
        back_color: [u8; 3],
        /// The brush's foreground colour.
        fore_color: [u8; 3],
        /// The brush.
        brush: Brush,
    },
}

/// The brush of a PolygonCB order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Brush {
    /// The x and y at which the pattern is anchored.
    pub origin: [i8; 2],
    /// 0 solid, 1 hollow, 2 hatched, 3 pattern; or `0x80` plus a depth code for a cached brush.
    pub style: u8,
    /// The hatch, the pattern's bottom row, or the cached brush's index.
    pub hatch: u8,
    /// The pattern's other rows, going up.
    pub extra: [u8; 7],
}

/// The bytes of a type's [`OrderType::paint_fields`], back to back.
pub(super) type Paint = [u8; 19];

impl Style {
    /// The type of order that has these fields.
    pub fn order_type(&self) -> OrderType {
        match self {
            Self::Polyline { .. } => OrderType::Polyline,
            Self::PolygonSc { .. } => OrderType::PolygonSc,
            Self::PolygonCb { .. } => OrderType::PolygonCb,
        }
    }

    /// The raster operation and the style that `paint` holds.
    pub(super) fn from_paint(order_type: OrderType, paint: &Paint) -> (u8, Self) {
        let color = |at: usize| [paint[at], paint[at + 1], paint[at + 2]];
        let style = match order_type {
            OrderType::Polyline => Self::Polyline {
                brush_cache_entry: u16::from_le_bytes([paint[1], paint[2]]),
                pen_color: color(3),
            },
            OrderType::PolygonSc => Self::PolygonSc {
                fill_mode: paint[1],
                brush_color: color(2),
            },
            OrderType::PolygonCb => Self::PolygonCb {
                fill_mode: paint[1],
                back_color: color(2),
                fore_color: color(5),
                brush: Brush {
                    origin: [paint[8] as i8, paint[9] as i8],
                    style: paint[10],
                    hatch: paint[11],
                    extra: core::array::from_fn(|row| paint[12 + row]),
                },
            },
        };
        (paint[0], style)
    }

    pub(super) fn to_paint(self, rop2: u8) -> Paint {
        let join = |fields: &[&[u8]]| {
            let mut bytes = fields.iter().copied().flatten().copied();
            core::array::from_fn(|_| bytes.next().unwrap_or(0))
        };
        match self {
            Self::Polyline {
                brush_cache_entry,
                pen_color,
            } => join(&[&[rop2], &brush_cache_entry.to_le_bytes(), &pen_color]),
            Self::PolygonSc {
                fill_mode,
                brush_color,
            } => join(&[&[rop2, fill_mode], &brush_color]),
            Self::PolygonCb {
                fill_mode,
                back_color,
                fore_color,
                brush,
            } => {
                let [x, y] = brush.origin.map(|axis| axis as u8);
                let brush_fields = [x, y, brush.style, brush.hatch];
                join(&[
                    &[rop2, fill_mode],
                    &back_color,
                    &fore_color,
                    &brush_fields,
                    &brush.extra,
                ])
            }
        }
    }
}
