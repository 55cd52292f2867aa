//! Runs of shapes. They are in the JSON of `deltapack rdp`, so they go through the binary.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use rdp_delta_pts::ErrorKind;
use rdp_delta_pts::order::Decoder;
use serde_json::Value;

use super::case::{hex_of, json_lines};
use crate::workspace;

pub(super) fn check(case: &Value, binary: &Path) -> Result<()> {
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
        Some("unsupported_type") => {
            // Only `decode` refuses other types. The binary reads on as PatBlt, and fails later.
            let error = Decoder::new().decode(&hex::decode(hex_of(case)?)?).err();
            ensure!(
                error
                    .is_some_and(|error| matches!(error.kind(), ErrorKind::UnsupportedType { .. })),
                "the decoder gave {error:?}"
            );
            (2, "names no type")
        }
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
