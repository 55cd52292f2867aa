//! The examples of MS-RDPEGDI, from `fixtures/rdp/spec`.

use rdp_delta_pts::order::{Brush, Decoder, Encoder, MAX_LEN, Order, Style};
use rdp_delta_pts::{Delta, Field, Point, decode_into, encode_deltas_into, encode_into};
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Example {
    base: [i32; 2],
    hex: String,
    deltas: Vec<[i16; 2]>,
    points: Vec<[i32; 2]>,
}

/// Asserts each example both ways, and describes what was decoded.
fn hold(fixture: &str) -> String {
    let mut described = String::new();
    for example in serde_json::from_str::<Vec<Example>>(fixture).unwrap() {
        let (bytes, base) = (
            hex::decode(&example.hex).unwrap(),
            Point::new(example.base[0], example.base[1]),
        );
        let points: Vec<_> = example
            .points
            .iter()
            .map(|&[x, y]| Point::new(x, y))
            .collect();
        let deltas: Vec<_> = example
            .deltas
            .iter()
            .map(|&[dx, dy]| Delta::new(dx, dy))
            .collect();

        let mut decoded = vec![base; points.len()];
        assert_eq!(decode_into(&bytes, base, &mut decoded), Ok(bytes.len()));
        assert_eq!(decoded, points);
        assert!(
            Field::parse(&bytes, deltas.len())
                .unwrap()
                .deltas()
                .eq(deltas.iter().copied())
        );

        let (mut from_points, mut from_deltas) = (vec![0; bytes.len()], vec![0; bytes.len()]);
        encode_into(base, &points, &mut from_points).unwrap();
        encode_deltas_into(&deltas, &mut from_deltas).unwrap();
        assert_eq!([&from_points, &from_deltas], [&bytes; 2]);
        described += &format!("{}: {decoded:?}\n", example.hex);
    }
    described
}

#[test]
fn zero_bits_of_the_first_point() {
    insta::assert_snapshot!(hold(include_str!(
        "../../../fixtures/rdp/spec/zero-bits.json"
    )));
}

#[test]
fn one_and_two_byte_deltas() {
    insta::assert_snapshot!(hold(include_str!(
        "../../../fixtures/rdp/spec/packed-forms.json"
    )));
}

#[test]
fn field_of_the_polygon_cb_dump() {
    insta::assert_snapshot!(hold(include_str!(
        "../../../fixtures/rdp/spec/polygon-field.json"
    )));
}

#[test]
fn polygon_cb_dump() {
    let fixture = include_str!("../../../fixtures/rdp/spec/polygon-cb-order.json");
    let dump = serde_json::from_str::<&str>(fixture).unwrap();
    let order = Order {
        start: Point::new(234, 326),
        points: &[
            Point::new(234, 335),
            Point::new(272, 344),
            Point::new(272, 335),
        ],
        bounds: None,
        rop2: 13,
        style: Style::PolygonCb {
            fill_mode: 1,
            back_color: [0; 3],
            fore_color: [8, 0, 0],
            brush: Brush {
                origin: [4, 3],
                style: 0x81,
                hatch: 8,
                extra: [0; 7],
            },
        },
    };
    let bytes = hex::decode(dump).unwrap();
    assert_eq!(Decoder::new().decode(&bytes), Ok((order, bytes.len())));
    let mut out = [0; MAX_LEN];
    let len = Encoder::new().encode(&order, &mut out).unwrap();
    assert_eq!(hex::encode(&out[..len]), dump);
    insta::assert_snapshot!(format!("{dump}: {order:?}"));
}
