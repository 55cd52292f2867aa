//! Whole updates: the orders tile the input up to any error, each stands without what follows it,
//! and a shape is what `Decoder::decode` reads.

#![no_main]

use rdp_delta_pts::Point;
use rdp_delta_pts::order::{Decoder, Shape};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(orders) = Decoder::new().counted_orders(bytes) {
        let count = usize::from(u16::from_le_bytes([bytes[0], bytes[1]]));
        match orders.collect::<Result<Vec<_>, _>>() {
            Ok(orders) => assert_eq!(orders.len(), count),
            Err(error) => assert!(error.order_number().unwrap() <= count + 1),
        }
    }

    let (mut decoder, mut one_by_one) = (Decoder::new(), Decoder::new());
    let mut points = [Point::default(); Shape::MAX_POINTS];
    let mut update = bytes;
    while !update.is_empty() {
        let (mut read, mut end) = (0, update.len());
        for order in decoder.orders(update) {
            let order = match order {
                Ok(order) => order,
                Err(error) => {
                    end = error.order_offset().unwrap();
                    continue;
                }
            };
            assert!(update[read..].starts_with(order.bytes));
            read += order.bytes.len();
            match &order.shape {
                Some(shape) => assert_eq!(
                    one_by_one.decode(order.bytes),
                    Ok((shape.to_order(&mut points), order.bytes.len()))
                ),
                None => assert_eq!(one_by_one.orders(order.bytes).next(), Some(Ok(order))),
            }
        }
        assert_eq!(read, end);
        // An error must leave the state as it was, so go on at the next byte.
        update = update.get(end + 1..).unwrap_or_default();
    }
});
