//! `cargo xtask wasm`: the JavaScript package in `target/npm`, and the page in `target/web`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::workspace::{self, built, copy, copy_folder, emptied};
use crate::{options, table};

const TARGET: &str = "wasm32-unknown-unknown";
/// Each module's name, its flags, and the most bytes that it may take gzipped.
const MODULES: [(&str, &str, usize); 2] = [
    ("full", "--features=full", 850_000),
    ("x3d", "--no-default-features", 300_000),
];
/// Inlining, unrolling, copying branches and strength reduction at link time would add about 50 kB
/// to the download, and no speed.
const LINK_FOR_SIZE: &str = "-Cllvm-args=-inline-threshold=5 -inlinehint-threshold=50 \
    -unroll-threshold=0 -unroll-runtime=false -jump-threading-threshold=2 \
    -rotation-max-header-size=4 -tail-dup-size=0 -disable-lsr";
const SAMPLES: [&str; 3] = [
    "binarycif/helix.cif",
    "x3d/knot.x3db",
    "flvc/samples/lighthouse.flvc",
];

#[derive(clap::Args)]
pub(crate) struct Toolchain {
    /// A rustc that has the target wasm32-unknown-unknown, if cargo's own has not
    #[arg(long, value_name = "PATH")]
    pub(crate) wasm_rustc: Option<PathBuf>,
}

fn source() -> PathBuf {
    workspace::root().join("crates/wasm")
}

pub(crate) fn run(toolchain: &Toolchain) -> Result<()> {
    workspace::run(&mut npm(
        "install --silent --no-package-lock --no-audit --no-fund",
    ))?;
    let generated = emptied(source().join("package/generated"))?;
    let mut sizes = Vec::new();
    for (name, flags, most) in MODULES {
        sizes.push((
            name,
            build_module(toolchain, name, flags, &generated)?,
            most,
        ));
    }
    let compiled = emptied(built("wasm/js"))?;
    workspace::run(&mut npm("run --silent compile"))?;
    assemble_package(&compiled, &generated)?;
    assemble_page(&compiled, &generated)?;

    let row = |&(name, size, most): &(&str, usize, usize)| {
        [name.into(), size.to_string(), most.to_string()]
    };
    table::print(
        ["module", "gzipped bytes", "at most"],
        &Vec::from_iter(sizes.iter().map(row)),
    );
    ensure!(
        sizes.iter().all(|(_, size, most)| size <= most),
        "a module is too large"
    );
    println!("The package is in target/npm, and the page in target/web.");
    Ok(())
}

/// Returns the module's gzipped size.
fn build_module(toolchain: &Toolchain, name: &str, flags: &str, out_dir: &Path) -> Result<usize> {
    let mut build = workspace::cargo(&format!(
        "rustc --profile wasm --package deltapack-wasm --target {TARGET} {flags}"
    ));
    // A folder of its own keeps another rustc from spoiling the usual builds.
    build.arg("--target-dir").arg(built("wasm"));
    build.args(["--", LINK_FOR_SIZE]);
    if let Some(rustc) = &toolchain.wasm_rustc {
        workspace::use_rustc(&mut build, rustc);
    }
    workspace::run(&mut build)
        .with_context(|| format!("if the target is missing, run `rustup target add {TARGET}`"))?;
    let module = built("wasm").join(TARGET).join("wasm/deltapack_wasm.wasm");
    let mut bindgen = workspace::cargo("run --quiet --package bindgen-wasm --");
    workspace::run(bindgen.arg(module).arg(name).arg(out_dir))?;
    let bytes = workspace::read(&out_dir.join(format!("{name}_bg.wasm")))?;
    let mut gzip = zlib::Sink::new(Vec::new(), Some(6));
    std::io::Write::write_all(&mut gzip, &bytes)?;
    Ok(gzip.finish()?.len())
}

fn assemble_package(compiled: &Path, generated: &Path) -> Result<()> {
    let (from, to) = (source().join("package"), emptied(built("npm"))?);
    copy_folder(&compiled.join("package"), &to, |_| true)?;
    copy_folder(generated, &to.join("generated"), |name| {
        !name.ends_with(".wasm.d.ts")
    })?;
    copy(&from.join("README.md"), &to)?;
    workspace::copy_licences(&to)?;
    let mut manifest: serde_json::Value =
        serde_json::from_slice(&workspace::read(&from.join("manifest.json"))?)?;
    manifest["version"] = env!("CARGO_PKG_VERSION").into();
    Ok(fs::write(
        to.join("package.json"),
        format!("{manifest:#}\n"),
    )?)
}

fn assemble_page(compiled: &Path, generated: &Path) -> Result<()> {
    let to = emptied(built("web"))?;
    let runs = |name: &str| !name.ends_with(".ts");
    copy_folder(&source().join("page"), &to, runs)?;
    let page = to.join("index.html");
    fs::write(&page, options::with_form(&fs::read_to_string(&page)?)?)?;
    copy_folder(compiled, &to, runs)?;
    copy_folder(generated, &to.join("package/generated"), runs)?;
    for sample in SAMPLES {
        copy(
            &workspace::root().join("fixtures").join(sample),
            &to.join("samples"),
        )?;
    }
    let libraries = source().join("node_modules");
    fs::create_dir(to.join("licences"))?;
    for (library, licence) in [("three", "LICENSE"), ("client-zip", "LICENSE.txt")] {
        let kept = to.join(format!("licences/{library}.txt"));
        fs::copy(libraries.join(library).join(licence), kept)?;
    }
    assemble_player(&libraries, &to.join("x_ite"))
}

fn assemble_player(libraries: &Path, to: &Path) -> Result<()> {
    let player = libraries.join("x_ite/dist");
    for name in ["x_ite.min.js", "x_ite.css", "LICENSE.md"] {
        copy(&player.join(name), to)?;
    }
    // Each component is there twice, and the minified player loads the minified one.
    let is_loaded = |name: &str| !name.ends_with("Component.js");
    copy_folder(&player.join("assets"), &to.join("assets"), is_loaded)?;
    // X_ITE's decoder of WOFF2 needs `eval`, which the page forbids. It tells a font by its content.
    for font in workspace::files_below(&to.join("assets/fonts"))? {
        if font.extension() == Some("woff2".as_ref()) {
            let decoder = libraries.join("wawoff2/bin/woff2_decompress.js");
            workspace::run(Command::new("node").args([&decoder, &font, &font]))?;
        }
    }
    Ok(())
}

/// npm with `args`, which are split at spaces, in the package's source.
pub(crate) fn npm(args: &str) -> Command {
    let mut npm = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
    npm.args(args.split(' ')).current_dir(source());
    npm
}
