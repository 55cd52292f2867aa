//! `deltapack convert --out-dir`.

use std::path::Path;

use anyhow::Result;
use deltapack_core::message::counted;
use deltapack_files::{Batch, Conversion, Fate, Remark};

use crate::args;
use crate::status::Status;
use crate::terminal::{self, progress};

pub(super) fn run(args: &args::Convert, out_dir: &Path, conversion: &Conversion) -> Result<Status> {
    let batch = Batch::plan(&args.paths, out_dir, conversion)?;
    let fates = progress::during(&batch.inputs(), || batch.run(args.skip_existing, print))?;
    sum_up(&fates)
}

fn print(remark: Remark<'_>) {
    match remark {
        Remark::Converted(outcome) => terminal::remark(outcome),
        Remark::Warning(name, text) => terminal::warn(name.display(), text),
        Remark::Failed(error) => terminal::error(error),
        Remark::Forgiven(name) => {
            let text = "its error does not count, as a later member has the same name";
            terminal::warn(name.display(), text);
        }
    }
}

fn sum_up(fates: &[Fate]) -> Result<Status> {
    let (mut converted, mut all_read, mut all_written) = (0usize, 0, 0);
    let (mut existing, mut skipped, mut links, mut failed) = (0, 0, 0usize, Vec::new());
    for fate in fates {
        match fate {
            Fate::Converted { read, written, .. } => {
                converted += 1;
                all_read += read.unwrap_or(0);
                all_written += written;
            }
            Fate::Existing(_) => existing += 1,
            Fate::Skipped => skipped += 1,
            Fate::Link => links += 1,
            Fate::Failed(name, _) => failed.push(format!("failed: {}", name.display())),
        }
    }
    let (converted, failures) = (counted(converted, "file"), failed.len());
    let mut line =
        format!("converted {converted} ({all_read} -> {all_written} bytes), {failures} failed");
    if existing > 0 {
        line += &format!(", {existing} already there");
    }
    if links > 0 {
        line += &format!(", skipped {}", counted(links, "link"));
    }
    if skipped > 0 {
        line += &format!(", skipped {skipped} of another kind");
    }
    terminal::print_lines([line].iter().chain(&failed))?;
    Ok(match failures {
        0 => Status::Success,
        _ => Status::Failure,
    })
}
