//! `deltapack convert`.

use std::io::{self, IsTerminal};
use std::path::Path;

use anyhow::{Result, bail, ensure};
use deltapack_convert::FileType;

use super::batch::Batch;
use super::conversion::{Committed, Conversion};
use super::summary::Summary;
use crate::args;
use crate::files::{self, input_name, is_standard, is_standard_output};
use crate::status::Status;
use crate::terminal::{self, progress};

pub(crate) fn convert(args: &args::Convert) -> Result<Status> {
    let conversion = |to| Conversion::new(to, args.reading.options(), args.writing.options());
    if let (Some(out_dir), Some(to)) = (&args.out_dir, args.to) {
        return convert_batch(args, out_dir, &conversion(to)?);
    }
    let [from_path, to_path] = &args.paths[..] else {
        bail!("convert takes one input and one output; for many inputs give --to and --out-dir");
    };
    let to = FileType::for_output(to_path, args.to)?;
    let conversion = conversion(to)?;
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

fn convert_batch(args: &args::Convert, out_dir: &Path, conversion: &Conversion) -> Result<Status> {
    let batch = Batch::plan(&args.paths, out_dir, conversion)?;
    let mut summary = Summary::default();
    progress::during(&batch.inputs(), || {
        batch.run(args.skip_existing, |fate| summary.add(fate))
    })?;
    summary.print()
}
