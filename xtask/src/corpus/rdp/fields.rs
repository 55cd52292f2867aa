//! Bare fields, through the library.

use anyhow::{Result, ensure};
use rdp_delta_pts::{Field, Point, decode_into, encode_into, encoded_len};
use serde_json::Value;

use super::case::hex_of;

pub(super) fn check(case: &Value) -> Result<()> {
    let point = |[x, y]: [i32; 2]| Point::new(x, y);
    let bytes = hex::decode(hex_of(case)?)?;
    let base = point(serde_json::from_value(case["base"].clone())?);
    let count = serde_json::from_value(case["count"].clone())?;
    let expected: Vec<[i32; 2]> = serde_json::from_value(case["points"].clone())?;
    let expected: Vec<_> = expected.into_iter().map(point).collect();

    let mut points = vec![base; count];
    ensure!(
        decode_into(&bytes, base, &mut points)? == bytes.len(),
        "bytes are left over"
    );
    ensure!(points == expected, "decoded {points:?}");
    ensure!(
        Field::parse(&bytes, count)?.points(base)?.eq(expected),
        "the iterator differs"
    );

    let mut encoded = vec![0; encoded_len(base, &points)?];
    encode_into(base, &points, &mut encoded)?;
    ensure!(
        (encoded == bytes) == (case["canonical"] == true),
        "encoded {}",
        hex::encode(&encoded)
    );
    ensure!(
        Field::parse(&encoded, count)?.points(base)?.eq(points),
        "the round trip differs"
    );
    Ok(())
}
