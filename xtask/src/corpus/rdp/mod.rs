//! The RDP corpus.

mod case;
mod fields;
mod orders;
pub(crate) mod updates;

use std::path::Path;

use anyhow::Result;

use super::Tally;
use crate::workspace;

pub(super) fn check(dir: &Path, tally: &mut Tally) -> Result<()> {
    let binary = workspace::build("deltapack", "dev")?;
    for file in ["fields.jsonl", "orders.jsonl", "irregular.jsonl"] {
        for case in case::json_lines(&workspace::read(&dir.join(file))?)? {
            let result = match file {
                "fields.jsonl" => fields::check(&case),
                _ => orders::check(&case, &binary),
            };
            tally.record(format_args!("{file} {}", case["name"]), result);
        }
    }
    for name in ["captured", "recorded", "generated"] {
        for (connection, number) in updates::read_connections(dir, name)?.iter().zip(1..) {
            let place = format!("{name} updates, connection {number}");
            tally.record(&place, updates::check_library(connection));
            tally.record(
                format_args!("{place}, by the binary"),
                updates::check_binary(connection, &binary),
            );
        }
    }
    Ok(())
}
