//! The three orders and their state.

mod decoding;
mod encoding;
mod reports;

use rdp_delta_pts::order::{Decoder, Encoder, MAX_LEN, Order, Style};
use rdp_delta_pts::{Point, Result};

/// A polyline from (300, 200) through two points, in copy mode.
const CORNER: &str = "09 16 67 2c01 c800 0d 02 03 60 0a 14";

fn bytes(hex: &str) -> Vec<u8> {
    hex::decode(hex.replace(' ', "")).unwrap()
}

/// Decodes `hex`, which must be exactly one order.
fn decode<'a>(decoder: &'a mut Decoder, hex: &str) -> Result<Order<'a>> {
    let bytes = bytes(hex);
    let (order, len) = decoder.decode(&bytes)?;
    assert_eq!(len, bytes.len());
    Ok(order)
}

fn after_corner() -> Decoder {
    let mut decoder = Decoder::new();
    decode(&mut decoder, CORNER).unwrap();
    decoder
}

fn encode(encoder: &mut Encoder, order: &Order<'_>) -> Result<Vec<u8>> {
    let mut out = [0; MAX_LEN];
    encoder
        .encode(order, &mut out)
        .map(|len| out[..len].to_vec())
}

fn points(pairs: &[(i32, i32)]) -> Vec<Point> {
    pairs.iter().map(|&(x, y)| Point::new(x, y)).collect()
}

fn polyline(x: i32, y: i32, points: &[Point]) -> Order<'_> {
    let style = Style::Polyline {
        brush_cache_entry: 0,
        pen_color: [0; 3],
    };
    Order {
        start: Point::new(x, y),
        points,
        bounds: None,
        rop2: 13,
        style,
    }
}
