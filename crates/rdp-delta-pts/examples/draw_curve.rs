//! A server's task: sends a long curve as Polyline orders, and prints their update as hex.
//!
//! ```sh
//! cargo run --example draw_curve | deltapack rdp decode --svg curve.svg -
//! ```

use rdp_delta_pts::Point;
use rdp_delta_pts::order::{Bounds, Encoder, MAX_LEN, Order, Style};

const COPY_PEN: u8 = 13;

fn main() -> rdp_delta_pts::Result<()> {
    let wave = |x: i32| Point::new(x, 240 + (200.0 * (f64::from(x) / 40.0).sin()) as i32);
    let vertices: Vec<Point> = (0..640).step_by(4).map(wave).collect();
    let curve = Order {
        start: vertices[0],
        points: &vertices[1..],
        bounds: Some(Bounds::from([0, 60, 639, 419])),
        rop2: COPY_PEN,
        style: Style::Polyline {
            brush_cache_entry: 0,
            pen_color: [0, 0, 255],
        },
    };

    // One encoder serves the whole connection, so only the first order carries the pen and bounds.
    let mut encoder = Encoder::new();
    let mut update = Vec::new();
    for part in curve.split() {
        let mut bytes = [0; MAX_LEN];
        let len = encoder.encode(&part, &mut bytes)?;
        update.extend_from_slice(&bytes[..len]);
    }
    println!("{}", hex::encode(update));
    Ok(())
}
