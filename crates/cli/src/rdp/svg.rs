//! Drawing decoded shapes. Clipping, raster operations and brush patterns are not drawn.

use std::io::{self, Write};

use rdp_delta_pts::Point;
use rdp_delta_pts::order::{Order, Style};

use super::json::pair;

const MARGIN: i64 = 10;
/// The longer side of the picture, in pixels.
const SIZE: i64 = 800;
const WINDING: u8 = 2;

#[derive(Default)]
pub(super) struct Drawing {
    elements: String,
    /// The least and the greatest coordinates so far.
    extent: Option<[[i32; 2]; 2]>,
}

impl Drawing {
    pub(super) fn add_field(&mut self, base: Point, points: &[Point]) {
        self.add_line(base, points, [0; 3]);
    }

    pub(super) fn add_order(&mut self, order: &Order<'_>) {
        match order.style {
            Style::Polyline { pen_color, .. } => {
                self.add_line(order.start, order.points, pen_color)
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
                self.add("polygon", order.start, order.points, &paint);
            }
        }
    }

    fn add_line(&mut self, start: Point, points: &[Point], color: [u8; 3]) {
        let paint = format!(r##"fill="none" stroke="#{}""##, hex::encode(color));
        self.add("polyline", start, points, &paint);
    }

    fn add(&mut self, element: &str, start: Point, points: &[Point], paint: &str) {
        let mut vertices = Vec::new();
        for [x, y] in [start].iter().chain(points).copied().map(pair) {
            let [low, high] = self.extent.get_or_insert([[x, y]; 2]);
            *low = [low[0].min(x), low[1].min(y)];
            *high = [high[0].max(x), high[1].max(y)];
            vertices.push(format!("{x},{y}"));
        }
        self.elements += &format!("<{element} points=\"{}\" {paint}/>\n", vertices.join(" "));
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
