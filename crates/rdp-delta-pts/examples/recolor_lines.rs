//! A proxy's task: turns every polyline green, and passes the orders that are no shapes through.
//!
//! Standard input and output have the `orderData` of one update on each line, in hex.
//!
//! ```sh
//! echo 3600000000091677030004000dff00000103000a05 | cargo run --example recolor_lines
//! ```

use std::error::Error;
use std::io;

use rdp_delta_pts::Point;
use rdp_delta_pts::order::{Decoder, Encoder, MAX_LEN, Shape, Style};
use rdp_delta_pts::update::Class;

/// Red, green and blue, in a session of 24 or 32 bits a pixel.
const GREEN: [u8; 3] = [0, 160, 0];

fn main() -> Result<(), Box<dyn Error>> {
    // The decoder follows what the server has sent, and the encoder what the client has seen.
    let mut decoder = Decoder::new();
    let mut encoder = Encoder::new().with_oversize(true);
    for line in io::stdin().lines() {
        let update = hex::decode(line?.replace(char::is_whitespace, ""))?;
        println!(
            "{}",
            hex::encode(recolor(&update, &mut decoder, &mut encoder)?)
        );
    }
    Ok(())
}

fn recolor(
    update: &[u8],
    decoder: &mut Decoder,
    encoder: &mut Encoder,
) -> rdp_delta_pts::Result<Vec<u8>> {
    let mut out = Vec::new();
    let mut points = [Point::default(); Shape::MAX_POINTS];
    for order in decoder.orders(update) {
        let order = order?;
        if let Some(shape) = &order.shape {
            let mut shape = shape.to_order(&mut points);
            if let Style::Polyline { pen_color, .. } = &mut shape.style {
                *pen_color = GREEN;
            }
            let mut bytes = [0; MAX_LEN];
            let len = encoder.encode(&shape, &mut bytes)?;
            out.extend_from_slice(&bytes[..len]);
            continue;
        }
        out.extend_from_slice(order.bytes);
        // The next shape's header is written against this order's type and bounds.
        if order.class == Class::Primary {
            let shared = encoder.shared_state_mut();
            shared.order_type = order.code;
            shared.bounds = order.bounds.unwrap_or(shared.bounds);
        }
    }
    Ok(out)
}
