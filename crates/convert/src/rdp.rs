//! RDP fields and orders as JSON lines, for the command and the Python package. It is no stable API.

use deltapack_core::Place;
use rdp_delta_pts::Point;
use rdp_delta_pts::order::{Brush, Order, Shape, Style};
use rdp_delta_pts::update::{AnyOrder, Class};
use serde::{Deserialize, Serialize};

use crate::error::{Error, ErrorKind, Result};

pub fn point([x, y]: [i32; 2]) -> Point {
    Point::new(x, y)
}

pub fn pair(point: Point) -> [i32; 2] {
    [point.x, point.y]
}

/// One line: an order, or without `type` a bare field. Keys that its type lacks are `None`.
#[derive(Default, Serialize, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "an object such as {\"points\":[[1,2]]}"
)]
pub struct Line {
    #[serde(skip_serializing_if = "Option::is_none")]
    class: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    code: Option<u8>,
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    kind: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    length: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<[i32; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    points: Option<Vec<[i32; 2]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rop2: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    brush_cache_entry: Option<u16>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pen_color: Option<[u8; 3]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fill_mode: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    brush_color: Option<[u8; 3]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    back_color: Option<[u8; 3]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fore_color: Option<[u8; 3]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    brush_org: Option<[i8; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    brush_style: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    brush_hatch: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    brush_extra: Option<Rows>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bounds: Option<[i16; 4]>,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct Rows(#[serde(with = "hex")] [u8; 7]);

const POLYLINE: &str = "polyline";
const POLYGON_SC: &str = "polygon_sc";
const POLYGON_CB: &str = "polygon_cb";

const COPY_PEN: u8 = 13;
const ALTERNATE: u8 = 1;

impl Line {
    pub fn of_field(points: &[Point]) -> Self {
        Self {
            points: Some(points.iter().copied().map(pair).collect()),
            ..Self::default()
        }
    }

    pub fn of_order(order: &Order<'_>) -> Self {
        let common = Self {
            start: Some(pair(order.start)),
            rop2: Some(order.rop2),
            bounds: order.bounds.map(Into::into),
            ..Self::of_field(order.points)
        };
        match order.style {
            Style::Polyline {
                brush_cache_entry,
                pen_color,
            } => Self {
                kind: Some(POLYLINE.into()),
                brush_cache_entry: Some(brush_cache_entry),
                pen_color: Some(pen_color),
                ..common
            },
            Style::PolygonSc {
                fill_mode,
                brush_color,
            } => Self {
                kind: Some(POLYGON_SC.into()),
                fill_mode: Some(fill_mode),
                brush_color: Some(brush_color),
                ..common
            },
            Style::PolygonCb {
                fill_mode,
                back_color,
                fore_color,
                brush,
            } => Self {
                kind: Some(POLYGON_CB.into()),
                fill_mode: Some(fill_mode),
                back_color: Some(back_color),
                fore_color: Some(fore_color),
                brush_org: Some(brush.origin),
                brush_style: Some(brush.style),
                brush_hatch: Some(brush.hatch),
                brush_extra: Some(Rows(brush.extra)),
                ..common
            },
        }
    }

    /// What `--all` prints for `order`.
    pub fn of_any_order(order: &AnyOrder<'_>) -> Self {
        let mut points = [Point::default(); Shape::MAX_POINTS];
        let of_shape = |shape: &Shape| Self::of_order(&shape.to_order(&mut points));
        let line = order.shape.as_ref().map(of_shape).unwrap_or_default();
        line.with_summary(order)
    }

    /// Adds what `--all` says of every order.
    fn with_summary(self, order: &AnyOrder<'_>) -> Self {
        let class = match order.class {
            Class::Primary => "primary",
            Class::Secondary => "secondary",
            Class::Alternate => "alternate",
        };
        Self {
            class: Some(class.into()),
            code: Some(order.code),
            kind: Some(order.type_name().into()),
            length: Some(order.bytes.len()),
            bounds: order.bounds.map(Into::into),
            ..self
        }
    }

    /// Whether this is what `--all` prints for an order that is no shape.
    pub fn is_other_order(&self) -> bool {
        let is_shape = matches!(
            self.kind.as_deref(),
            Some(POLYLINE | POLYGON_SC | POLYGON_CB)
        );
        self.class.is_some() && self.points.is_none() && !is_shape
    }

    pub fn take_points(&mut self) -> Result<Vec<Point>> {
        let pairs = self
            .points
            .take()
            .ok_or_else(|| invalid("the key `points` is missing"))?;
        Ok(pairs.into_iter().map(point).collect())
    }

    /// The order with these `points`, or `None` for a bare field. No key may go unused.
    pub fn into_order(mut self, points: &[Point]) -> Result<Option<Order<'_>>> {
        let order = self
            .kind
            .take()
            .map(|kind| self.take_order(&kind, points))
            .transpose()?;
        let left = serde_json::to_value(&self).map_err(invalid)?;
        match left.as_object().and_then(|keys| keys.keys().next()) {
            Some(key) if order.is_some() => {
                Err(invalid(format_args!("this type of order has no `{key}`")))
            }
            Some(key) => Err(invalid(format_args!(
                "`{key}` belongs to an order, which needs a `type`"
            ))),
            None => Ok(order),
        }
    }

    fn take_order<'a>(&mut self, kind: &str, points: &'a [Point]) -> Result<Order<'a>> {
        fn or_zero<T: Default>(key: &mut Option<T>) -> T {
            key.take().unwrap_or_default()
        }
        let style = match kind {
            POLYLINE => Style::Polyline {
                brush_cache_entry: or_zero(&mut self.brush_cache_entry),
                pen_color: or_zero(&mut self.pen_color),
            },
            POLYGON_SC => Style::PolygonSc {
                fill_mode: self.fill_mode.take().unwrap_or(ALTERNATE),
                brush_color: or_zero(&mut self.brush_color),
            },
            POLYGON_CB => Style::PolygonCb {
                fill_mode: self.fill_mode.take().unwrap_or(ALTERNATE),
                back_color: or_zero(&mut self.back_color),
                fore_color: or_zero(&mut self.fore_color),
                brush: Brush {
                    origin: or_zero(&mut self.brush_org),
                    style: or_zero(&mut self.brush_style),
                    hatch: or_zero(&mut self.brush_hatch),
                    extra: or_zero(&mut self.brush_extra).0,
                },
            },
            other => {
                return Err(invalid(format_args!(
                    "`type` is {other:?}, not {POLYLINE}, {POLYGON_SC} or {POLYGON_CB}"
                )));
            }
        };
        // These describe the bytes that the shape was read from.
        (self.class, self.code, self.length) = (None, None, None);
        Ok(Order {
            start: point(
                self.start
                    .take()
                    .ok_or_else(|| invalid("an order needs a `start`"))?,
            ),
            points,
            bounds: self.bounds.take().map(Into::into),
            rop2: self.rop2.take().unwrap_or(COPY_PEN),
            style,
        })
    }
}

fn invalid(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Invalid, cause)
}

impl From<rdp_delta_pts::Error> for Error {
    fn from(error: rdp_delta_pts::Error) -> Self {
        let kind = match error.kind() {
            rdp_delta_pts::ErrorKind::Truncated => ErrorKind::Truncated,
            rdp_delta_pts::ErrorKind::StepOutOfRange { .. } => ErrorKind::Unrepresentable,
            _ => ErrorKind::Invalid,
        };
        let place = error.offset().map(|offset| Place::Byte(offset as u64));
        Self::new(kind, error.kind())
            .within(error.context())
            .at(place)
    }
}
