use rdp_delta_pts::ErrorKind;
use rdp_delta_pts::order::{Bounds, Header, OrderType};

use super::*;

#[test]
fn a_new_start_moves_the_stored_shape() {
    let moved = points(&[(305, 200), (305, 220)]);
    assert_eq!(
        decode(&mut after_corner(), "11 01 fb"),
        Ok(polyline(295, 200, &moved))
    );
}

#[test]
fn count_and_list_change_independently() {
    let mut decoder = after_corner();
    assert_eq!(
        decode(&mut decoder, "01 20 01").unwrap().points,
        points(&[(310, 200)])
    );
    assert_eq!(
        decode(&mut decoder, "01 20 02").unwrap().points,
        points(&[(310, 200), (310, 220)])
    );
    // The list is longer than the stored count needs; the rest is skipped.
    assert_eq!(
        decode(&mut decoder, "01 40 05 90 01 02 ee ee")
            .unwrap()
            .points,
        points(&[(300, 201), (302, 201)])
    );
}

#[test]
fn bounds_are_shared_and_outlast_an_unclipped_order() {
    let mut decoder = after_corner();
    let mut bounds = |hex| {
        decode(&mut decoder, hex)
            .unwrap()
            .bounds
            .map(<[i16; 4]>::from)
    };
    assert_eq!(bounds("45 2d 0100 ff 0302 0500"), Some([1, -1, 515, 5]));
    assert_eq!(bounds("61"), None);
    assert_eq!(bounds("6d 14"), Some([1, -1, 515, 5]));
    assert_eq!(bounds("45 11 02"), Some([3, -1, 515, 5]));
}

#[test]
fn a_relative_start_wraps_in_16_bits() {
    let mut decoder = after_corner();
    decode(&mut decoder, "01 01 ff7f").unwrap();
    assert_eq!(decode(&mut decoder, "11 01 01").unwrap().start.x, -32768);
}

#[test]
fn spare_flag_bits_and_zero_byte_counts_are_ignored() {
    let corner = points(&[(310, 200), (310, 220)]);
    for hex in ["c1", "01 80"] {
        assert_eq!(
            decode(&mut after_corner(), hex),
            Ok(polyline(300, 200, &corner))
        );
    }
}

#[test]
fn other_orders_are_reported_with_their_number() {
    let kind = |hex| *decode(&mut Decoder::new(), hex).unwrap_err().kind();
    assert_eq!(
        kind("01 00"),
        ErrorKind::UnsupportedType { order_type: 0x01 }
    );
    assert_eq!(
        kind("09 0a 00"),
        ErrorKind::UnsupportedType { order_type: 0x0a }
    );
    assert_eq!(
        kind("03 00"),
        ErrorKind::NotPrimary {
            control_flags: 0x03
        }
    );
}

#[test]
fn after_an_error_the_state_is_as_it_was() {
    let changes_all = bytes("0d 16 7f 01 0900 0100 0200 06 0700 010203 01 02 80 05");
    let cuts = (0..changes_all.len()).map(|len| changes_all[..len].to_vec());
    for bad in cuts.chain(
        [
            "0d 14 27 01 0900 0100 0200 06 09",
            "05 21 01 0900 0100 09",
            "09 0a",
        ]
        .map(bytes),
    ) {
        let (mut decoder, mut untouched) = (after_corner(), after_corner());
        assert!(decoder.decode(&bad).is_err());
        for probe in ["65", "6d 14"] {
            assert_eq!(decode(&mut decoder, probe), decode(&mut untouched, probe));
        }
    }
}

#[test]
fn errors_say_what_was_being_read() {
    let message = |hex| decode(&mut after_corner(), hex).unwrap_err().to_string();
    insta::assert_snapshot!(message("01 10 ff"), @"PenColor at byte 0x2: the input ends early");
    insta::assert_snapshot!(message("01 20 03"), @"points[2] at byte 0x3: the list is too short for 3 points");
}

#[test]
fn a_stack_can_hand_over_the_body_or_keep_the_shared_state() {
    let bounds = Some(Bounds::from([1, 2, 3, 4]));
    let header = Header {
        order_type: OrderType::Polyline,
        field_flags: 0x02,
        delta_coordinates: true,
        bounds,
    };
    let mut decoder = after_corner();
    let (order, len) = decoder.decode_body(&header, &[7, 0xee]).unwrap();
    assert_eq!(
        (order.start, order.bounds, len),
        (Point::new(300, 207), bounds, 1)
    );

    decoder.shared_state_mut().order_type = 0x0a;
    decoder.shared_state_mut().bounds.left = 9;
    assert!(decode(&mut decoder, "41").is_err());
    assert_eq!(
        decode(&mut decoder, "6d 16").unwrap().bounds,
        Some([9, 2, 3, 4].into())
    );
}
