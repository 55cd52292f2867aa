use fastrand::Rng;
use rdp_delta_pts::ErrorKind;
use rdp_delta_pts::order::Brush;

use super::*;

#[test]
fn only_what_changed_is_sent() {
    let mut encoder = Encoder::new();
    let mut sends =
        |order: Order<'_>, hex| assert_eq!(encode(&mut encoder, &order), Ok(bytes(hex)));
    sends(
        polyline(300, 200, &points(&[(310, 200), (310, 220)])),
        CORNER,
    );
    let moved = points(&[(305, 200), (305, 220)]);
    let line = polyline(295, 200, &moved);
    sends(line, "11 01 fb");
    sends(line, "41");
    let clipped = Order {
        bounds: Some([0, 5, 640, 0].into()),
        ..line
    };
    sends(clipped, "45 24 05 8002");
    sends(clipped, "65");
    sends(polyline(295, 200, &moved[..1]), "01 60 01 02 40 0a");
    sends(polyline(295, 200, &[]), "01 20 00");
    sends(polyline(295, 200, &moved[..1]), "01 60 01 02 40 0a");
}

#[test]
fn a_relative_start_is_never_made_to_wrap() {
    let mut encoder = Encoder::new();
    encode(&mut encoder, &polyline(32767, 0, &[])).unwrap();
    assert_eq!(
        encode(&mut encoder, &polyline(-32768, 0, &[])),
        Ok(bytes("01 01 0080"))
    );
}

#[test]
fn a_long_polyline_is_cut_into_legal_orders() {
    let zigzag: Vec<_> = (1..=70)
        .map(|index| Point::new(100 * index, index % 2 * 900))
        .collect();
    let line = polyline(0, 0, &zigzag);
    let mut encoder = Encoder::new();
    let kind = |result: Result<_>| *result.unwrap_err().kind();
    assert_eq!(
        kind(encode(&mut encoder, &line)),
        ErrorKind::TooManyPoints {
            count: 70,
            limit: 32
        }
    );

    let parts: Vec<_> = line.split().collect();
    let expected = [
        (0, &zigzag[..32]),
        (3200, &zigzag[32..64]),
        (6400, &zigzag[64..]),
    ];
    assert_eq!(parts, expected.map(|(x, points)| polyline(x, 0, points)));
    for part in parts {
        assert!(encode(&mut encoder, &part).unwrap().len() <= 3 + 148);
    }
    assert_eq!(polyline(0, 0, &zigzag[..64]).split().count(), 2);
    assert_eq!(polyline(0, 0, &[]).split().count(), 1);

    let mut encoder = encoder.with_oversize(true);
    assert_eq!(
        kind(encode(&mut encoder, &line)),
        ErrorKind::TooManyPoints {
            count: 70,
            limit: 59
        }
    );
    assert_eq!(
        encode(&mut encoder, &polyline(0, 0, &zigzag[..60]))
            .unwrap()
            .len(),
        6 + 255
    );
}

#[test]
fn after_an_error_the_state_and_the_output_are_as_they_were() {
    let corner = points(&[(310, 200), (310, 220)]);
    let (mut encoder, mut out) = (Encoder::new(), [0; 12]);
    for bad in [
        polyline(300, 200, &corner),
        polyline(40_000, 0, &[]),
        polyline(-30_000, 0, &corner),
    ] {
        assert!(encoder.encode(&bad, &mut out).is_err());
    }
    assert_eq!(out, [0; 12]);
    assert_eq!(
        encode(&mut encoder, &polyline(300, 200, &corner)),
        Ok(bytes(CORNER))
    );
}

/// Few distinct values, so that fields often repeat.
fn random_style(rng: &mut Rng) -> Style {
    let kind = rng.u8(..3);
    let mut byte = || [0, 0, 0, 0x9c][rng.usize(..4)];
    let (fill_mode, color) = (byte(), [byte(), byte(), byte()]);
    match kind {
        0 => Style::Polyline {
            brush_cache_entry: u16::from_le_bytes([byte(), byte()]),
            pen_color: color,
        },
        1 => Style::PolygonSc {
            fill_mode,
            brush_color: color,
        },
        _ => Style::PolygonCb {
            fill_mode,
            back_color: color,
            fore_color: [byte(), byte(), byte()],
            brush: Brush {
                origin: [byte() as i8, byte() as i8],
                style: byte(),
                hatch: byte(),
                extra: [0; 7].map(|_| byte()),
            },
        },
    }
}

#[test]
fn every_accepted_sequence_decodes_to_the_same_orders() {
    let mut rng = Rng::with_seed(3);
    let (mut encoder, mut decoder, mut accepted) = (Encoder::new(), Decoder::new(), 0);
    let coordinate = |rng: &mut Rng| [0, 127, 128, -128, -129, 32767, -32768][rng.usize(..7)];
    for _ in 0..20_000 {
        let start = Point::new(coordinate(&mut rng).into(), coordinate(&mut rng).into());
        let (count, reach) = (
            [0, 1, 2, 32, 56, 113, 255, 256][rng.usize(..8)],
            [0, 1, 9000][rng.usize(..3)],
        );
        let near = |_| {
            Point::new(
                start.x + rng.i32(-reach..=reach),
                start.y + rng.i32(0..=reach),
            )
        };
        let points: Vec<_> = (0..count).map(near).collect();
        let bounds = rng
            .bool()
            .then(|| [0; 4].map(|_| coordinate(&mut rng)).into());
        let order = Order {
            start,
            points: &points,
            bounds,
            rop2: rng.u8(12..14),
            style: random_style(&mut rng),
        };

        encoder.allow_oversize(rng.bool());
        let mut out = [0; MAX_LEN];
        let (decoded, len) = if rng.bool() {
            let Ok(len) = encoder.encode(&order, &mut out) else {
                continue;
            };
            (decoder.decode(&out), len)
        } else {
            let Ok((header, len)) = encoder.encode_body(&order, &mut out) else {
                continue;
            };
            (decoder.decode_body(&header, &out), len)
        };
        assert_eq!(decoded, Ok((order, len)));
        accepted += 1;
    }
    assert!(accepted > 10_000, "{accepted}");
}
