//! `deltapack convert`.

use std::io::{self, IsTerminal};

use anyhow::{Result, bail, ensure};
use deltapack_convert::FileType;
use deltapack_convert::options::Settings;
use deltapack_files::{Committed, Conversion, input_name, is_standard, is_standard_output};

use super::batch;
use crate::args;
use crate::status::Status;
use crate::terminal::{self, progress};

pub(crate) fn convert(args: &args::Convert, settings: Settings) -> Result<Status> {
    let conversion = |to| Conversion::new(to, settings.reading, settings.writing);
    if let (Some(out_dir), Some(to)) = (&args.out_dir, settings.to) {
        return batch::run(args, out_dir, &conversion(to)?);
    }
    let [from_path, to_path] = &args.paths[..] else {
        bail!("convert takes one input and one output; for many inputs give --to and --out-dir");
    };
    let to = FileType::for_output(to_path, settings.to)?;
    let conversion = conversion(to)?;
    let run = || conversion.stage(from_path, to_path);

    let converted = if is_standard_output(to_path) && io::stdout().is_terminal() {
        ensure!(
            !is_standard(to_path) || to.format.is_text() && !to.gzip,
            "{to} is binary: redirect standard output, or name a file"
        );
        run()?
    } else {
        progress::during(&[from_path], run)?
    };
    let is_file = converted.is_file();
    let Committed {
        read,
        written,
        outcome,
    } = converted.commit()?;
    terminal::remark(outcome);
    // A stream must get the data alone, and any of them may be standard output under another name.
    if is_file {
        let read = read.map_or(String::new(), |size| format!(" ({size} bytes)"));
        let (from_name, to_name) = (input_name(from_path), to_path.display());
        terminal::print_lines([format!("{from_name}{read} -> {to_name} ({written} bytes)")])?;
    }
    Ok(Status::Success)
}
