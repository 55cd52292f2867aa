//! `bindgen-wasm MODULE.wasm NAME OUT_DIR`: generates a module's JavaScript, for `cargo xtask wasm`.
//!
//! It is a program apart, so that the other tasks need not compile the generator.

mod order;

use std::fs;
use std::path::Path;

use anyhow::{Result, bail};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let args = Vec::from_iter(std::env::args_os().skip(1));
    let [module, name, out_dir] = &args[..] else {
        bail!("usage: bindgen-wasm MODULE.wasm NAME OUT_DIR");
    };
    Bindgen::new()
        .input_path(module)
        .out_name(&name.to_string_lossy())
        .web(true)?
        .typescript(true)
        .reset_state_function(true)
        .omit_default_module_path(true)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(out_dir)?;
    let path = Path::new(out_dir).join(format!("{}_bg.wasm", name.display()));
    Ok(fs::write(&path, order::reordered(&fs::read(&path)?)?)?)
}
