//! Faults that users of FreeRDP reported, by their numbers in its tracker.

use rdp_delta_pts::{Delta, ErrorKind, Field};

use super::*;

#[test]
fn freerdp_78_the_count_sizes_the_points_not_the_list() {
    let hex = format!("09 16 60 ff 40 {}", "ff".repeat(64));
    assert_eq!(
        decode(&mut Decoder::new(), &hex).unwrap().points,
        [Point::new(0, 0); 255]
    );
}

#[test]
fn freerdp_1686_deltas_are_summed_from_the_start() {
    assert_eq!(
        decode(&mut Decoder::new(), CORNER).unwrap().points,
        points(&[(310, 200), (310, 220)])
    );
}

#[test]
fn freerdp_2141_one_delta_makes_two_vertices() {
    let mut decoder = Decoder::new();
    let order = decode(&mut decoder, "19 16 63 05 06 01 03 00 01 01").unwrap();
    assert_eq!(
        [&[order.start], order.points].concat(),
        points(&[(5, 6), (6, 7)])
    );
}

#[test]
fn freerdp_2215_deltas_and_points_are_different_things() {
    let field = Field::parse(&[0x60, 10, 20], 2).unwrap();
    assert!(field.deltas().eq([Delta::new(10, 0), Delta::new(0, 20)]));
    assert!(
        field
            .points(Point::new(1, 1))
            .unwrap()
            .eq(points(&[(11, 1), (11, 21)]))
    );
}

#[test]
fn freerdp_9402_the_stored_count_and_list_stay_usable_together() {
    let mut decoder = after_corner();
    assert_eq!(
        *decode(&mut decoder, "01 20 09").unwrap_err().kind(),
        ErrorKind::ListTooShort { count: 9 }
    );
    assert_eq!(
        decode(&mut decoder, "41").unwrap().points,
        points(&[(310, 200), (310, 220)])
    );
}

#[test]
fn freerdp_3595_solid_polygons_are_decoded() {
    let mut decoder = Decoder::new();
    let order = decode(&mut decoder, "09 14 7c 0d 02 102030 02 03 60 0a 14").unwrap();
    assert_eq!(
        order.style,
        Style::PolygonSc {
            fill_mode: 2,
            brush_color: [0x10, 0x20, 0x30]
        }
    );
    assert_eq!(order.points, points(&[(10, 0), (10, 20)]));
}
