//! `deltapack convert --out-dir`.

mod claims;
mod plan;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use claims::Claims;
use deltapack_core::message::counted;
use plan::{Job, Plan};

use super::conversion::{Conversion, Converted};
use super::workers;
use crate::status::Status;
use crate::terminal::{self, progress};
use crate::{args, files};

pub(super) fn convert(
    args: &args::Convert,
    out_dir: &Path,
    conversion: &Conversion,
) -> Result<Status> {
    create_folder(out_dir)?;
    let plan = Plan::new(&args.paths, out_dir, conversion.to)?;
    let inputs: Vec<_> = plan.jobs.iter().map(|job| job.input.as_path()).collect();
    let mut claims = Claims::new(&inputs);
    let (mut read, mut written, mut failed) = (0, 0, Vec::new());
    progress::during(&inputs, || {
        let work = |(index, job)| (index, convert_one(job, conversion));
        workers::for_each(plan.jobs.iter().enumerate(), work, |(index, result)| {
            let commit = |(output, converted): (_, Converted)| {
                claims.take(index, output, || converted.commit())
            };
            match result.and_then(commit) {
                Ok(sizes) => {
                    read += sizes.read.unwrap_or(0);
                    written += sizes.written;
                }
                Err(error) => {
                    terminal::error(&error);
                    failed.push(format!("failed: {}", inputs[index].display()));
                }
            }
            Ok(())
        })
    })?;

    let converted = counted(plan.jobs.len() - failed.len(), "file");
    let mut summary = format!(
        "converted {converted} ({read} -> {written} bytes), {} failed",
        failed.len()
    );
    if plan.skipped > 0 {
        summary += &format!(", skipped {} of another kind", plan.skipped);
    }
    terminal::print_lines([summary].iter().chain(&failed))?;
    Ok(if failed.is_empty() {
        Status::Success
    } else {
        Status::Failure
    })
}

fn convert_one<'j>(job: &'j Job, conversion: &Conversion) -> Result<(&'j Path, Converted)> {
    let output = job.output.as_ref();
    let output = output.map_err(|cause| anyhow!("{}: {cause}", job.input.display()))?;
    let input = files::open(&job.input, &conversion.reading)?;
    output.parent().map_or(Ok(()), create_folder)?;
    Ok((output, conversion.run(input, output)?))
}

fn create_folder(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).with_context(|| folder.display().to_string())
}
