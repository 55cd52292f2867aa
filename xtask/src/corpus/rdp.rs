//! The RDP corpus. Its orders are in the JSON of `deltapack rdp`, so they go through the binary.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use rdp_delta_pts::{Field, Point, decode_into, encode_into, encoded_len};
use serde_json::Value;

use super::Tally;
use crate::workspace;

pub(super) fn check(dir: &Path, tally: &mut Tally) -> Result<()> {
    let binary = workspace::build("deltapack", "dev")?;
    for file in ["fields.jsonl", "orders.jsonl", "irregular.jsonl"] {
        for case in json_lines(&workspace::read(&dir.join(file))?)? {
            let result = match file {
                "fields.jsonl" => check_field(&case),
                _ => check_orders(&case, &binary),
            };
            tally.record(format_args!("{file} {}", case["name"]), result);
        }
    }
    Ok(())
}

fn json_lines(bytes: &[u8]) -> serde_json::Result<Vec<Value>> {
    serde_json::Deserializer::from_slice(bytes)
        .into_iter()
        .collect()
}

fn hex_of(case: &Value) -> Result<&str> {
    case["hex"].as_str().context("the case has no hex")
}

fn check_field(case: &Value) -> Result<()> {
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

fn check_orders(case: &Value, binary: &Path) -> Result<()> {
    let decode = |hex: &str| Command::new(binary).args(["rdp", "decode", hex]).output();
    let expected = case["orders"]
        .as_array()
        .context("the case has no orders")?;
    let decoded = decode(hex_of(case)?)?;
    let printed = String::from_utf8_lossy(&decoded.stdout);
    ensure!(
        &json_lines(&decoded.stdout)? == expected,
        "decoded {printed}"
    );

    let (status, cause) = match case["error"].as_str() {
        None => (0, ""),
        Some("truncated") => (2, "ends early"),
        Some("list_too_short") => (2, "the list is too short"),
        Some("unsupported_type") => (2, "is not Polyline"),
        Some(other) => bail!("the case expects an unknown error, {other}"),
    };
    let message = String::from_utf8_lossy(&decoded.stderr);
    ensure!(
        decoded.status.code() == Some(status) && message.contains(cause),
        "{}: {message}",
        decoded.status
    );

    let lines = tempfile::NamedTempFile::new()?;
    fs::write(&lines, &decoded.stdout)?;
    let hex = workspace::output(
        Command::new(binary)
            .args(["rdp", "encode", "--oversize"])
            .arg(lines.path()),
    )?;
    ensure!(
        &json_lines(&decode(&hex)?.stdout)? == expected,
        "{hex} does not decode to the same orders"
    );
    Ok(())
}
