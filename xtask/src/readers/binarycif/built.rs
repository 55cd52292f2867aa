//! The structures that other programs build.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde_json::Value;

use crate::peers::Peers;
use crate::workspace;

pub(super) const NEEDS_MOLSTAR: &str = "Mol* needs --molstar DIR";

/// Has `program` build each of `paths`, for [`built`] to read.
pub(super) fn load(program: &str, paths: &[&PathBuf], peers: &Peers) -> Result<()> {
    let mut command = peers.script("read_structure.py");
    match program {
        "Mol*" => command = peers.molstar("build").context(NEEDS_MOLSTAR)?,
        _ => _ = command.arg(program),
    }
    workspace::output(command.args(paths)).map(drop)
}

/// What `program` made of `path`, in the form that `read_structure.py` describes.
pub(super) fn built(program: &str, path: &Path) -> Result<Value> {
    let name = format!("{}.{}.json", path.display(), program.replace('*', "star"));
    Ok(serde_json::from_slice(&workspace::read(Path::new(&name))?)?)
}

/// For each property, how `found` differs from `expected` in value or in type.
pub(super) fn faults(expected: &Value, found: &Value) -> Vec<String> {
    let (Value::Object(expected), Value::Object(_)) = (expected, found) else {
        return vec![found.to_string()];
    };
    let fault = |(name, expected): (&String, &Value)| {
        let [expected, found] =
            [expected, &found[name]].map(|values| values.as_array().map_or(&[][..], Vec::as_slice));
        if expected.len() != found.len() {
            return Some(format!(
                "{} values of {name}, not {}",
                found.len(),
                expected.len()
            ));
        }
        // An integer is not equal to a float here, nor to a string.
        let mut wrong = (0..found.len()).filter(|&at| found[at] != expected[at]);
        let at = wrong.next()?;
        Some(format!(
            "{name} {at} is {}, not {}, and {} more differ",
            found[at],
            expected[at],
            wrong.count()
        ))
    };
    expected.iter().filter_map(fault).collect()
}
