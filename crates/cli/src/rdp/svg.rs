//! Drawing decoded shapes. Raster operations and brush patterns are not drawn.

use std::collections::HashMap;
use std::io::{self, Write};
use std::iter;

use deltapack_convert::rdp::pair;
use rdp_delta_pts::Point;
use rdp_delta_pts::order::{Bounds, Order, Style};

const MARGIN: i64 = 10;
/// The longer side of the picture, in pixels.
const SIZE: i64 = 800;
const WINDING: u8 = 2;

type Extent = [[i32; 2]; 2];

#[derive(Default)]
pub(super) struct Drawing {
    elements: String,
    /// The number of the clip path for each rectangle so far.
    clips: HashMap<[i16; 4], usize>,
    /// The least and the greatest coordinates that show so far.
    extent: Option<Extent>,
}

impl Drawing {
    pub(super) fn add_field(&mut self, base: Point, points: &[Point]) {
        self.add_line(base, points, [0; 3], None);
    }

    pub(super) fn add_order(&mut self, order: &Order<'_>) {
        match order.style {
            Style::Polyline { pen_color, .. } => {
                self.add_line(order.start, order.points, pen_color, order.bounds)
            }
            Style::PolygonSc {
                fill_mode,
                brush_color: color,
            }
            | Style::PolygonCb {
                fill_mode,
                fore_color: color,
                ..
            } => {
                let rule = if fill_mode == WINDING {
                    "nonzero"
                } else {
                    "evenodd"
                };
                let paint = format!(r##"fill="#{}" fill-rule="{rule}""##, hex::encode(color));
                self.add("polygon", order.start, order.points, &paint, order.bounds);
            }
        }
    }

    fn add_line(&mut self, start: Point, points: &[Point], color: [u8; 3], bounds: Option<Bounds>) {
        // A line runs through the centres of pixels; polygons and bounds follow their edges.
        let paint = format!(
            r##"fill="none" stroke="#{}" transform="translate(.5 .5)""##,
            hex::encode(color)
        );
        self.add("polyline", start, points, &paint, bounds);
    }

    fn add(
        &mut self,
        name: &str,
        start: Point,
        points: &[Point],
        paint: &str,
        bounds: Option<Bounds>,
    ) {
        let vertices = || iter::once(start).chain(points.iter().copied()).map(pair);
        let whole = vertices()
            .map(|vertex| [vertex; 2])
            .fold([pair(start); 2], union);
        if let Some(visible) = bounds.map_or(Some(whole), |bounds| clipped(whole, bounds)) {
            self.extent = Some(self.extent.map_or(visible, |extent| union(extent, visible)));
        }
        let list: Vec<_> = vertices().map(|[x, y]| format!("{x},{y}")).collect();
        let element = format!(r#"<{name} points="{}" {paint}/>"#, list.join(" "));
        let line = match bounds.map(|bounds| self.clip_path(bounds)) {
            // On a group, so that a line's shift does not move its clip too.
            Some(id) => format!("<g clip-path=\"url(#clip{id})\">{element}</g>\n"),
            None => element + "\n",
        };
        self.elements += &line;
    }

    /// The number of the clip path for `bounds`, which is written when it is first needed.
    fn clip_path(&mut self, bounds: Bounds) -> usize {
        let id = self.clips.len();
        *self.clips.entry(bounds.into()).or_insert_with(|| {
            let [x, y, right, bottom] = <[i16; 4]>::from(bounds).map(i32::from);
            // The right and bottom pixels are inside. Crossed sides leave nothing.
            let (width, height) = ((right + 1 - x).max(0), (bottom + 1 - y).max(0));
            self.elements += &format!(
                "<clipPath id=\"clip{id}\"><rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\"/></clipPath>\n"
            );
            id
        })
    }

    pub(super) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let [low, high] = self
            .extent
            .unwrap_or_default()
            .map(|corner| corner.map(i64::from));
        let [x, y] = low.map(|least| least - MARGIN);
        let (width, height) = (high[0] + MARGIN - x, high[1] + MARGIN - y);
        let longer = width.max(height);
        let [shown_width, shown_height] = [width, height].map(|side| (side * SIZE / longer).max(1));
        // One device pixel, unless that would be too thin to see.
        let stroke = (longer / SIZE).max(1);
        writeln!(
            out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{shown_width}\" height=\"{shown_height}\" \
             viewBox=\"{x} {y} {width} {height}\" stroke-width=\"{stroke}\">"
        )?;
        // Grey, so that both white and black shapes show.
        writeln!(
            out,
            r##"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="#d8dce0"/>"##
        )?;
        writeln!(out, "{}</svg>", self.elements)
    }
}

fn union([low, high]: Extent, [other_low, other_high]: Extent) -> Extent {
    [
        [0, 1].map(|axis| low[axis].min(other_low[axis])),
        [0, 1].map(|axis| high[axis].max(other_high[axis])),
    ]
}

/// The part of an extent that lies within `bounds`, if any does.
fn clipped([low, high]: Extent, bounds: Bounds) -> Option<Extent> {
    let [left, top, right, bottom] = <[i16; 4]>::from(bounds).map(i32::from);
    let low = [low[0].max(left), low[1].max(top)];
    let high = [high[0].min(right), high[1].min(bottom)];
    (low[0] <= high[0] && low[1] <= high[1]).then_some([low, high])
}
