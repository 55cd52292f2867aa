//! Errors name their order, and come after the orders before it.

use rdp_delta_pts::update::Orders;
use rdp_delta_pts::{Error, ErrorKind};

use super::*;

/// The error that ends `orders`, after exactly one order of 16 bytes that starts at `start`.
#[track_caller]
fn second_fails(mut orders: Orders<'_, '_>, start: usize) -> Error {
    assert_eq!(orders.next().unwrap().unwrap().bytes.len(), 16);
    let error = orders.next().unwrap().unwrap_err();
    assert_eq!(orders.next(), None);
    assert_eq!(
        (error.order_number(), error.order_offset()),
        (Some(2), Some(start + 16))
    );
    error
}

#[test]
fn a_bad_order_ends_the_update_and_leaves_the_state_as_it_was() {
    let messages = [
        "00 36 00000000",
        "0d 17 00 01 0900",
        "09 ff",
        "3a 00000000",
        "03 f8ff 0000 03 ffff",
        "03 0080 0000 03",
        "03 ff7f 0000 03 ffff",
        "2e 0600 00000000",
        "0d 0a 01 01 0900 01",
        "01 10 ff",
        "01 20 03",
    ]
    .map(|bad| {
        let mut decoder = Decoder::new();
        let error = second_fails(decoder.orders(&bytes(&[LINE, bad])), 0);
        let mut untouched = Decoder::new();
        walk(&mut untouched, &bytes(&[LINE]));
        assert_eq!(walk(&mut decoder, &[0x65]), walk(&mut untouched, &[0x65]));
        error.to_string()
    });
    insta::assert_snapshot!(messages.join("\n"), @r"
    order 2 at byte 0x10: 0x00 does not start a drawing order
    order 2 at byte 0x10: no primary order has type 0x17
    order 2 at byte 0x10: no primary order has type 0xff
    order 2 at byte 0x10: no alternate secondary order has type 0x0e
    order 2 at byte 0x10: a length of 5 does not cover the order's header of 6 bytes
    order 2 at byte 0x10: a length of -32755 does not cover the order's header of 6 bytes
    order 2 at byte 0x10: data at byte 0x16: the input ends early
    order 2 at byte 0x10: a length of 6 does not cover the order's header of 7 bytes
    order 2 at byte 0x10: the input ends early
    order 2 at byte 0x10: PenColor at byte 0x12: the input ends early
    order 2 at byte 0x10: points[1] at byte 0x13: the list is too short for 3 points
    ");
}

#[test]
fn a_count_must_match() {
    let mut decoder = Decoder::new();
    let payload = bytes(&["0200", LINE, RECTANGLE]);
    let orders: Result<Vec<_>, _> = decoder.counted_orders(&payload).unwrap().collect();
    assert_eq!(lengths(&orders.unwrap()), [16, 11]);
    assert_eq!(decoder.counted_orders(&[0, 0]).unwrap().next(), None);

    let missing = second_fails(decoder.counted_orders(&payload[..18]).unwrap(), 2);
    assert_eq!(*missing.kind(), ErrorKind::MissingOrders { count: 2 });
    let extra = second_fails(decoder.orders(&payload[2..]).with_count(1), 0);
    assert_eq!(*extra.kind(), ErrorKind::ExtraBytes { count: 1 });
    insta::assert_snapshot!(
        extra.offset_by(0x100),
        @"order 2 at byte 0x110: the update goes on, but its count of orders is 1"
    );
    insta::assert_snapshot!(
        decoder.counted_orders(&[1]).unwrap_err(),
        @"numberOrders at byte 0x0: the input ends early"
    );
}

#[test]
fn every_changed_byte_gives_orders_that_tile_the_input_up_to_any_error() {
    let whole = bytes(
        &[include_str!("../../../../fixtures/rdp/samples/update.hex")
            .replace('\n', "")
            .as_str()],
    );
    for (index, value) in
        (0..whole.len()).flat_map(|index| (0..=255).map(move |value| (index, value)))
    {
        let mut update = whole.clone();
        update[index] = value;
        let (mut read, mut end) = (0, Some(update.len()));
        for order in Decoder::new().orders(&update) {
            match order {
                Ok(order) => read += order.bytes.len(),
                Err(error) => end = error.order_offset(),
            }
        }
        assert_eq!(Some(read), end);
    }
}
