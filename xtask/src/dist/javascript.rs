//! The npm package and the page.

use std::path::Path;
use std::{fs, process::Command};

use anyhow::Result;

use super::trial::Trial;
use super::{VERSION, build_folder, made, tools};
use crate::{wasm, workspace};

/// Converts its first argument into its second, with the package that is installed.
const NODE_SCRIPT: &str = r#"
import { readFileSync, writeFileSync } from "node:fs";
import { convert } from "deltapack";

const [from, to] = process.argv.slice(2);
writeFileSync(to, (await convert(readFileSync(from), { to: to.split(".").pop() })).bytes);
"#;

pub(super) fn make(out: &Path) -> Result<()> {
    let wasm_rustc = Some(tools::toolchain("wasm")?.join("bin/rustc"));
    wasm::run(&wasm::Toolchain { wasm_rustc })?;
    make_package(out)?;
    make_page(out)
}

fn make_package(out: &Path) -> Result<()> {
    let mut pack = wasm::npm("pack --silent");
    workspace::output(pack.arg(workspace::built("npm")).current_dir(out))?;
    let package = made(out, &format!("deltapack-{VERSION}.tgz"))?;

    let trial = Trial::new()?;
    fs::write(trial.path("package.json"), r#"{ "type": "module" }"#)?;
    fs::write(trial.path("convert.js"), NODE_SCRIPT)?;
    let mut install = wasm::npm("install --silent --offline --no-audit");
    workspace::run(install.arg(package).current_dir(trial.folder()))?;
    trial.converts(|| node(&trial.path("convert.js")))
}

fn make_page(out: &Path) -> Result<()> {
    let name = format!("deltapack-{VERSION}-page");
    let folder = workspace::emptied(build_folder(&name))?;
    workspace::copy_folder(&workspace::built("web"), &folder, |_| true)?;
    workspace::copy_licences(&folder)?;

    let trial = Trial::new()?;
    tools::unpack(&tools::pack(&folder, out)?, trial.folder())?;
    trial.converts(|| {
        let mut browser = node(&workspace::root().join("crates/wasm/tests/convert_in_page.js"));
        browser.arg(trial.path(&name));
        browser
    })
}

fn node(script: &Path) -> Command {
    let mut node = Command::new("node");
    node.arg(script);
    node
}
