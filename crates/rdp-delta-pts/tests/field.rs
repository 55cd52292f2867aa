//! The bare field.

use rdp_delta_pts::{
    Delta, ErrorKind, Field, Point, decode_into, encode_deltas_into, encode_into, encoded_len,
    max_encoded_len,
};

const ORIGIN: Point = Point::new(0, 0);

fn decode(bytes: &[u8], base: Point, count: usize) -> rdp_delta_pts::Result<(Vec<Point>, usize)> {
    let mut points = vec![ORIGIN; count];
    decode_into(bytes, base, &mut points).map(|used| (points, used))
}

#[test]
fn every_delta_takes_its_shortest_form_and_comes_back() {
    for step in Delta::MIN..=Delta::MAX {
        let form = match step {
            0 => vec![],
            -64..=63 => vec![step as u8 & 0x7f],
            _ => vec![(step >> 8) as u8 | 0x80, step as u8],
        };
        // One point takes the portable decoder, eight the vector one.
        for (count, zero_bits) in [(1_usize, &[0xc0][..]), (8, &[0xff, 0xff])] {
            let mut expected: Vec<u8> = zero_bits
                .iter()
                .map(|&bits| if step == 0 { bits } else { 0 })
                .collect();
            expected.extend(form.repeat(2 * count));
            let along = |index| i32::from(step) * index;
            let points: Vec<_> = (1..=count as i32)
                .map(|index| Point::new(along(index), along(index)))
                .collect();

            let mut out = vec![0; expected.len()];
            assert_eq!(encoded_len(ORIGIN, &points), Ok(expected.len()));
            assert_eq!(encode_into(ORIGIN, &points, &mut out), Ok(expected.len()));
            assert_eq!(out, expected);
            out.fill(0);
            encode_deltas_into(&vec![Delta::new(step, step); count], &mut out).unwrap();
            assert_eq!(out, expected);
            assert_eq!(
                decode(&expected, ORIGIN, count),
                Ok((points, expected.len()))
            );
        }
    }
}

#[test]
fn the_fast_decoder_and_the_iterator_agree_on_any_bytes() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..30_000 {
        let mut bytes = vec![0; rng.usize(..90)];
        rng.fill(&mut bytes);
        let (count, base) = (rng.usize(..45), Point::new(rng.i32(..), rng.i32(..)));
        let iterated = Field::parse(&bytes, count)
            .and_then(|field| Ok((field.points(base)?.collect(), field.as_bytes().len())));
        assert_eq!(decode(&bytes, base, count), iterated);
    }
}

#[test]
fn fields_of_any_length_round_trip_and_leave_the_rest_of_the_buffer() {
    let mut rng = fastrand::Rng::with_seed(2);
    for count in 0..300 {
        let mut last = ORIGIN;
        let mut step = || [0, rng.i32(-64..64), rng.i32(-16384..16384)][rng.usize(..3)];
        let next = |_| {
            last = Point::new(last.x + step(), last.y + step());
            last
        };
        let points: Vec<_> = (0..count).map(next).collect();
        let mut out = vec![0xee; max_encoded_len(count) + 9];
        let len = encode_into(ORIGIN, &points, &mut out).unwrap();
        assert_eq!(encoded_len(ORIGIN, &points), Ok(len));
        assert!(out[len..].iter().all(|&byte| byte == 0xee));
        assert_eq!(decode(&out, ORIGIN, count), Ok((points, len)));
        assert!(len == 0 || decode(&out[..len - 1], ORIGIN, count).is_err());
    }
}

#[test]
fn non_minimal_forms_are_read() {
    // Zero in one byte and in two, 5 and -1 in two bytes, and unused zero bits set at random.
    let bytes = [0x05, 0x00, 0x80, 0x00, 0x80, 0x05, 0xff, 0xff];
    assert_eq!(
        decode(&bytes, ORIGIN, 2),
        Ok((vec![ORIGIN, Point::new(5, -1)], 8))
    );
}

#[test]
fn errors_name_the_point() {
    let cut = decode(&[0x00, 1, 2, 3, 0x80], ORIGIN, 2).unwrap_err();
    assert_eq!(
        (cut.kind(), cut.point(), cut.offset()),
        (&ErrorKind::Truncated, Some(1), Some(5))
    );
    insta::assert_snapshot!(cut, @"points[1] at byte 0x5: the input ends early");

    let points = [Point::new(1, 1), Point::new(16385, 1)];
    let mut out = [0; 9];
    let far = encode_into(ORIGIN, &points, &mut out).unwrap_err();
    insta::assert_snapshot!(far, @"points[1]: the step (16384, 0) is outside -16384..=16383");
    let short = encode_into(ORIGIN, &[points[0], Point::new(300, 1)], &mut out[..4]).unwrap_err();
    insta::assert_snapshot!(short, @"points[1]: the output needs 5 bytes and has 4");
    assert_eq!(out, [0; 9]);
    assert!(encode_deltas_into(&[Delta::new(0, -16385)], &mut out).is_err());
}

#[test]
fn coordinates_never_wrap() {
    let edge = Point::new(i32::MAX - 1, 0);
    assert_eq!(
        decode(&[0x50, 1, 1], edge, 1),
        Ok((vec![Point::new(i32::MAX, 0)], 2))
    );
    let error = decode(&[0x50, 1, 1], edge, 2).unwrap_err();
    assert_eq!(
        (error.kind(), error.point()),
        (&ErrorKind::Overflow, Some(1))
    );
    let across = encode_into(edge, &[Point::new(i32::MIN, 0)], &mut [0; 5]).unwrap_err();
    assert!(matches!(across.kind(), ErrorKind::StepOutOfRange { .. }));
}

#[test]
fn a_huge_count_fails_at_once() {
    assert_eq!(
        Field::parse(&[0xff; 3], usize::MAX).unwrap_err().point(),
        Some(12)
    );
}
