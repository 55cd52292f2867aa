//! Spotting an update that is not what the flags say. Almost any bytes read as some orders, so the
//! error that follows, if one does, is far from its cause.

use rdp_delta_pts::order::Decoder;
use rdp_delta_pts::update::Orders;
use rdp_delta_pts::{ErrorKind, Result};

/// The orders in `bytes`, which start with their number if `counted`.
pub(super) fn orders<'d, 'a>(
    decoder: &'d mut Decoder,
    bytes: &'a [u8],
    counted: bool,
) -> Result<Orders<'d, 'a>> {
    match counted {
        true => decoder.counted_orders(bytes),
        false => Ok(decoder.orders(bytes)),
    }
}

/// Why `bytes` may have been misread, although they gave no error.
pub(super) fn of_success(bytes: &[u8], counted: bool) -> Option<&'static str> {
    if !counted && walk(Decoder::new(), bytes, true).is_ok() {
        return Some("the input seems to start with its numberOrders, which needs --counted");
    }
    inherits_first_type(bytes, counted).then_some(
        "the first primary order names no type, so the connection's earlier updates may be missing",
    )
}

/// The likely cause of an error in `bytes`.
pub(super) fn of_failure(bytes: &[u8], counted: bool) -> Option<&'static str> {
    let reads_uncounted =
        || !inherits_first_type(bytes, false) && walk(Decoder::new(), bytes, false).is_ok();
    if counted && !bytes.is_empty() && reads_uncounted() {
        return Some("the input seems to have no numberOrders, so leave out --counted");
    }
    of_success(bytes, counted)
}

fn inherits_first_type(bytes: &[u8], counted: bool) -> bool {
    // A decoder that starts from a type that does not exist fails on it. Two of them tell that
    // from an order that names such a type.
    [0xfe, 0xff].into_iter().all(|code| {
        let mut decoder = Decoder::new();
        decoder.shared_state_mut().order_type = code;
        walk(decoder, bytes, counted)
            .is_err_and(|error| *error.kind() == ErrorKind::UnknownPrimary { code })
    })
}

fn walk(mut decoder: Decoder, bytes: &[u8], counted: bool) -> Result<()> {
    orders(&mut decoder, bytes, counted)?.try_for_each(|order| order.map(drop))
}
