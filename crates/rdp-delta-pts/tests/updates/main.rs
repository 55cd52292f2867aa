//! Whole updates.

mod errors;
mod lengths;
mod shapes;

use rdp_delta_pts::order::Decoder;
use rdp_delta_pts::update::AnyOrder;

/// A red polyline from (3, 4) to (13, 9).
const LINE: &str = "09 16 77 0300 0400 0d ff0000 01 03 000a05";
const RECTANGLE: &str = "09 0a 0f 0100 0100 0500 0500";
const FRAME_MARKER: &str = "36 00000000";

fn bytes(orders: &[&str]) -> Vec<u8> {
    hex::decode(orders.concat().replace(' ', "")).unwrap()
}

#[track_caller]
fn walk<'a>(decoder: &mut Decoder, update: &'a [u8]) -> Vec<AnyOrder<'a>> {
    decoder.orders(update).collect::<Result<_, _>>().unwrap()
}

fn lengths(orders: &[AnyOrder<'_>]) -> Vec<usize> {
    orders.iter().map(|order| order.bytes.len()).collect()
}
