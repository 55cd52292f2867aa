//! Whole updates, through the library and through the binary.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use rdp_delta_pts::Point;
use rdp_delta_pts::order::Decoder;
use rdp_delta_pts::update::{AnyOrder, Class};
use serde_json::{Value, json};

use super::case::{hex_of, json_lines};
use crate::workspace;

pub(crate) struct Update {
    pub(crate) bytes: Vec<u8>,
    expected: Vec<Value>,
}

/// Updates that share their state.
pub(crate) type Connection = Vec<Update>;

/// The connections in the set of updates called `name`, from the RDP corpus in `dir`.
pub(crate) fn read_connections(dir: &Path, name: &str) -> Result<Vec<Connection>> {
    let stored = workspace::read(&dir.join(format!("updates/{name}.jsonl.gz")))?;
    let budget = zlib::Budget::for_file(None, stored.len() as u64);
    let lines = json_lines(&zlib::gunzip_if_needed(&stored, &budget)?)?;
    let update = |line: &Value| {
        Ok(Update {
            bytes: hex::decode(hex_of(line)?)?,
            expected: line["orders"]
                .as_array()
                .context("the update has no orders")?
                .clone(),
        })
    };
    let connections = lines.split(|line| line["reset"] == true);
    connections
        .filter(|lines| !lines.is_empty())
        .map(|lines| lines.iter().map(update).collect())
        .collect()
}

pub(super) fn check_library(connection: &Connection) -> Result<()> {
    let mut decoder = Decoder::new();
    for (update, number) in connection.iter().zip(1..) {
        let orders = decoder
            .orders(&update.bytes)
            .with_count(update.expected.len().try_into()?);
        let found = orders
            .map(|order| Ok(describe(&order?)))
            .collect::<Result<Vec<_>>>();
        found
            .and_then(|found| compare(&found, update.expected.iter()))
            .with_context(|| format!("update {number}"))?;
    }
    Ok(())
}

/// The binary starts from a new connection, so it gets all the updates as one.
pub(super) fn check_binary(connection: &Connection, binary: &Path) -> Result<()> {
    let file = tempfile::NamedTempFile::new()?;
    let lines = connection
        .iter()
        .map(|update| hex::encode(&update.bytes) + "\n");
    fs::write(&file, lines.collect::<String>())?;
    let printed = workspace::output(
        Command::new(binary)
            .args(["rdp", "decode", "--all"])
            .arg(file.path()),
    )?;
    let expected = connection.iter().flat_map(|update| &update.expected);
    compare(&json_lines(printed.as_bytes())?, expected)
}

/// The order in the keys of `deltapack rdp decode --all`.
fn describe(order: &AnyOrder<'_>) -> Value {
    let pair = |point: Point| [point.x, point.y];
    let shape = order.shape.as_ref();
    json!({
        "class": match order.class {
            Class::Primary => "primary",
            Class::Secondary => "secondary",
            Class::Alternate => "alternate",
        },
        "code": order.code,
        "length": order.bytes.len(),
        "bounds": order.bounds.map(<[i16; 4]>::from),
        "start": shape.map(|shape| pair(shape.start())),
        "points": shape.map(|shape| shape.points().map(pair).collect::<Vec<_>>()),
    })
}

fn compare<'a>(found: &[Value], expected: impl Iterator<Item = &'a Value> + Clone) -> Result<()> {
    for ((found, expected), number) in found.iter().zip(expected.clone()).zip(1..) {
        // Only the generated updates list their points.
        let same = found["code"] == expected["type"]
            && ["class", "length", "bounds", "start"]
                .iter()
                .all(|key| found[key] == expected[key])
            && (expected["points"].is_null() || found["points"] == expected["points"]);
        ensure!(same, "order {number} is {found}, not {expected}");
    }
    let count = expected.count();
    ensure!(found.len() == count, "{} orders, not {count}", found.len());
    Ok(())
}
