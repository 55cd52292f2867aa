//! `deltapack convert`.

use std::io::{self, IsTerminal};

use anyhow::{Result, bail, ensure};
use deltapack_convert::FileType;

use super::batch;
use super::conversion::Conversion;
use crate::args;
use crate::files::{self, input_name, is_standard, is_standard_output};
use crate::status::Status;
use crate::terminal::{self, progress};

pub(crate) fn convert(args: &args::Convert) -> Result<Status> {
    if let (Some(out_dir), Some(to)) = (&args.out_dir, args.to) {
        return batch::convert(args, out_dir, &Conversion::new(args, to)?);
    }
    let [from_path, to_path] = &args.paths[..] else {
        bail!("convert takes one input and one output; for many inputs give --to and --out-dir");
    };
    let to = FileType::for_output(to_path, args.to)?;
    let conversion = Conversion::new(args, to)?;
    let run = || conversion.run(files::open(from_path, &conversion.reading)?, to_path);

    let converted = if is_standard_output(to_path) && io::stdout().is_terminal() {
        ensure!(
            !is_standard(to_path) || to.format.is_text() && !to.gzip,
            "{to} is binary: redirect standard output, or name a file"
        );
        run()?
    } else {
        progress::during(&[from_path], run)?
    };
    let is_file = converted.output.is_file();
    let sizes = converted.commit()?;
    // A stream must get the data alone, and any of them may be standard output under another name.
    if is_file {
        let read = (sizes.read).map_or(String::new(), |size| format!(" ({size} bytes)"));
        let (from_name, to_name) = (input_name(from_path), to_path.display());
        let written = sizes.written;
        terminal::print_lines([format!("{from_name}{read} -> {to_name} ({written} bytes)")])?;
    }
    Ok(Status::Success)
}
