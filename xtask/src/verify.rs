//! `cargo xtask verify`.

use std::fs;
use std::path::Path;

use anyhow::{Result, bail, ensure};

use crate::{corpus, snapshots, table, workspace};

const SPEC_TESTS: &str = "test --no-fail-fast --test spec_examples --no-run --message-format json";
const FORMAT_CRATES: [&str; 4] = ["binarycif", "flvc", "rdp-delta-pts", "x3d-fi-encoders"];

pub(crate) fn run(corpus: Option<&Path>) -> Result<()> {
    corpus.map_or(Ok(()), corpus::ensure_exists)?;
    if let Some(path) = snapshots::pending()?.first() {
        bail!(
            "{} is pending; run `cargo insta review --workspace`",
            path.display()
        );
    }

    let references = tempfile::NamedTempFile::new()?;
    let mut tests = workspace::all_tests();
    tests
        .env("INSTA_UPDATE", "no")
        .env_remove("INSTA_FORCE_PASS");
    let tested = workspace::run(tests.env("INSTA_SNAPSHOT_REFERENCES_FILE", references.path()));
    let listed = list_spec_examples();
    tested.and(listed)?;

    if let Some(path) = snapshots::unreferenced(&fs::read_to_string(references.path())?)?.first() {
        bail!("{} is stale: no test uses it", path.display());
    }
    ensure_formats_are_independent()?;
    crate::options::ensure_fresh()?;
    println!("All tests pass, and the snapshots are up to date.");
    corpus.map_or(Ok(()), |dir| corpus::run(dir, None))
}

/// Prints a row for each test of each crate's `tests/spec_examples.rs`.
fn list_spec_examples() -> Result<()> {
    let messages = workspace::output(&mut workspace::cargo(SPEC_TESTS))?;
    let mut rows = Vec::new();
    for line in messages.lines() {
        let message: serde_json::Value = serde_json::from_str(line)?;
        let (Some(program), Some(manifest), Some("spec_examples")) = (
            message["executable"].as_str(),
            message["manifest_path"].as_str(),
            message["target"]["name"].as_str(),
        ) else {
            continue;
        };
        let folder = Path::new(manifest).with_file_name("");
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        let mut test = std::process::Command::new(program);
        test.current_dir(&folder).env("INSTA_UPDATE", "no");
        let output = test
            .env("INSTA_WORKSPACE_ROOT", workspace::root())
            .output()?;
        for line in String::from_utf8_lossy(&output.stdout).lines() {
            if let Some((example, result)) = line
                .strip_prefix("test ")
                .and_then(|rest| rest.split_once(" ... "))
            {
                rows.push([
                    name.to_string(),
                    example.replace('_', " "),
                    result.to_owned(),
                ]);
            }
        }
    }
    rows.sort();
    table::print(["crate", "spec example", "result"], &rows);
    for name in FORMAT_CRATES {
        ensure!(
            rows.iter().any(|row| row[0] == name),
            "{name} has no spec examples"
        );
    }
    ensure!(
        rows.iter().all(|row| row[2] == "ok"),
        "a spec example does not hold"
    );
    Ok(())
}

/// Someone who depends on one format crate must compile nothing of the others.
fn ensure_formats_are_independent() -> Result<()> {
    for name in FORMAT_CRATES {
        let mut tree =
            workspace::cargo("tree --all-features --edges no-dev --prefix none --package");
        for line in workspace::output(tree.arg(name))?.lines().skip(1) {
            let dependency = line.split(' ').next().unwrap_or_default();
            ensure!(
                !FORMAT_CRATES.contains(&dependency),
                "{name} depends on {dependency}"
            );
        }
    }
    Ok(())
}
