//! The corpus's files hold a JSON object for each case.

use anyhow::{Context, Result};
use serde_json::Value;

pub(super) fn json_lines(bytes: &[u8]) -> serde_json::Result<Vec<Value>> {
    serde_json::Deserializer::from_slice(bytes)
        .into_iter()
        .collect()
}

pub(super) fn hex_of(case: &Value) -> Result<&str> {
    case["hex"].as_str().context("the case has no hex")
}
