//! Shapes among other orders, and the state that they share.

use rdp_delta_pts::Point;
use rdp_delta_pts::order::{Bounds, Shape};

use super::*;

fn vertices(order: &AnyOrder<'_>) -> Vec<(i32, i32)> {
    let shape = order.shape.as_ref().unwrap();
    let all = [shape.start()].into_iter().chain(shape.points());
    all.map(|point| (point.x, point.y)).collect()
}

#[test]
fn freerdp_4925_a_shape_outlasts_an_order_of_another_type() {
    let update = bytes(&[LINE, RECTANGLE, "09 16 01 0000"]);
    let orders = walk(&mut Decoder::new(), &update);
    assert_eq!(lengths(&orders), [16, 11, 5]);
    assert_eq!(vertices(&orders[0]), [(3, 4), (13, 9)]);
    assert_eq!(orders[1].shape, None);
    assert_eq!(vertices(&orders[2]), [(0, 4), (10, 9)]);
}

#[test]
fn the_other_classes_leave_the_type_and_the_bounds_alone() {
    let update = bytes(&[
        FRAME_MARKER,
        LINE,
        "45 04 0900",
        FRAME_MARKER,
        "03 f9ff 0000 03",
        "65",
    ]);
    let orders = walk(&mut Decoder::new(), &update);
    assert_eq!(lengths(&orders), [5, 16, 4, 5, 6, 1]);
    assert_eq!([orders[3].bounds, orders[4].bounds], [None; 2]);
    assert_eq!(orders[5].bounds, Some(Bounds::from([0, 0, 9, 0])));
    assert_eq!(orders[5].shape, orders[2].shape);
    assert_ne!(orders[5].shape, orders[1].shape);
}

#[test]
fn state_carries_to_the_next_update_and_to_decode() {
    let mut decoder = Decoder::new();
    walk(
        &mut decoder,
        &bytes(&[LINE, "4d 0a 0f 0100 0200 0300 0400"]),
    );
    let update = bytes(&["45 10 05", "4d 16 80 02"]);
    let orders = walk(&mut decoder, &update);
    assert_eq!(orders[0].type_name(), "opaque_rect");
    assert_eq!(orders[1].bounds, Some(Bounds::from([6, 2, 3, 6])));
    assert_eq!(vertices(&orders[1]), [(3, 4), (13, 9)]);

    let mut points = [Point::default(); Shape::MAX_POINTS];
    let repeated = orders[1].shape.as_ref().unwrap().to_order(&mut points);
    assert_eq!(decoder.decode(&[0x65]), Ok((repeated, 1)));
}

#[test]
fn each_shape_is_what_decode_gives() {
    let update = bytes(&[include_str!("../../../../fixtures/rdp/samples/shapes.hex").trim()]);
    let orders = walk(&mut Decoder::new(), &update);
    let names: Vec<_> = orders.iter().map(AnyOrder::type_name).collect();
    assert_eq!(names, ["polygon_sc", "polygon_cb", "polyline", "polyline"]);
    let (mut decoder, mut points) = (Decoder::new(), [Point::default(); Shape::MAX_POINTS]);
    for order in orders {
        let shape = order.shape.unwrap().to_order(&mut points);
        assert_eq!(order.bounds, shape.bounds);
        assert_eq!(decoder.decode(order.bytes), Ok((shape, order.bytes.len())));
    }
}
