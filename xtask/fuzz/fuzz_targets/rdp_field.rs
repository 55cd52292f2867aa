//! The point field: the fast decoder against the iterator, and the round trip.

#![no_main]

use rdp_delta_pts::{Field, Point, decode_into, encode_into, encoded_len};

libfuzzer_sys::fuzz_target!(|input: (u16, i32, i32, &[u8])| {
    let (count, x, y, bytes) = input;
    let (count, base) = (usize::from(count % 600), Point::new(x, y));
    let mut points = vec![base; count];
    let decoded = decode_into(bytes, base, &mut points).map(|used| (used, points));
    let iterate = |bytes| {
        let field = Field::parse(bytes, count)?;
        Ok((field.as_bytes().len(), field.points(base)?.collect()))
    };
    assert_eq!(decoded, iterate(bytes));
    if let Ok((used, points)) = decoded {
        let mut canonical = vec![0; encoded_len(base, &points).unwrap()];
        let len = encode_into(base, &points, &mut canonical).unwrap();
        assert!(len <= used);
        assert_eq!(iterate(&canonical), Ok((len, points)));
    }
});
