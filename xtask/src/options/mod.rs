//! What is made from the table of options: Python's and TypeScript's types, and the page's form.

mod form;
mod python;
mod typescript;

use std::fs;

use anyhow::{Result, ensure};
use deltapack_convert::Family;
use deltapack_convert::options::{Setting, Stage, Task};
pub(crate) use form::with_form;

use crate::workspace;

/// They are committed, so that each package builds with its own language's tools alone.
fn files() -> [(&'static str, String); 2] {
    [
        (
            "crates/python/python/deltapack/_options.py",
            python::types(),
        ),
        ("crates/wasm/package/options.ts", typescript::types()),
    ]
}

pub(crate) fn write() -> Result<()> {
    for (path, text) in files() {
        fs::write(workspace::root().join(path), text)?;
    }
    Ok(())
}

/// Fails if the types or the manual have not kept up with the table.
pub(crate) fn ensure_fresh() -> Result<()> {
    let read = |path| fs::read_to_string(workspace::root().join(path));
    for (path, text) in files() {
        let is_fresh = read(path)?.lines().eq(text.lines());
        ensure!(is_fresh, "{path} is stale: run `cargo xtask options`");
    }
    let manual = read("docs/cli.md")?;
    for flag in Task::Convert.options().map(|it| format!("--{}", it.name)) {
        ensure!(manual.contains(&flag), "docs/cli.md lacks {flag}");
    }
    Ok(())
}

/// The options of `stage`.
fn of_stage(stage: Stage) -> impl Iterator<Item = &'static Setting> {
    let task = match stage {
        Stage::Comparing => Task::Diff,
        _ => Task::Convert,
    };
    task.options().filter(move |option| option.stage == stage)
}

fn is_for_all(option: &Setting) -> bool {
    option.formats.is_empty()
}

/// Whether it is for `family`, and not for all.
fn is_for(family: Family, option: &Setting) -> bool {
    !is_for_all(option) && option.applies_to(family)
}

/// What holds in JavaScript without it. The module has a lower memory limit than the command.
fn default_in_javascript(option: &Setting) -> &'static str {
    match option.name {
        "max-memory" => "1G",
        "to" => "",
        _ => option.default,
    }
}
