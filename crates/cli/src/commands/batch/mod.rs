//! `deltapack convert --out-dir`.

mod plan;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use plan::{Job, Plan};

use super::convert::convert_file;
use super::workers;
use crate::format::FileType;
use crate::terminal::{self, counted, progress};
use crate::{Status, args};

pub(super) fn convert(args: &args::Convert, out_dir: &Path, to: FileType) -> Result<Status> {
    let create = |folder: &Path| fs::create_dir_all(folder).context(folder.display().to_string());
    create(out_dir)?;
    let plan = Plan::new(args, out_dir, to)?;
    let convert_one = |job: &Job| {
        let output = job.output.as_ref();
        let output = output.map_err(|cause| anyhow!("{}: {cause}", job.input.display()))?;
        output.parent().map_or(Ok(()), create)?;
        convert_file(&job.input, output, to, args)
    };

    let (mut read, mut written, mut failed) = (0, 0, Vec::new());
    let inputs: Vec<_> = plan.jobs.iter().map(|job| &job.input).collect();
    progress::during(&inputs, || {
        workers::for_each(&plan.jobs, convert_one, |job, result| {
            match result {
                Ok(sizes) => {
                    read += sizes.read.unwrap_or(0);
                    written += sizes.written;
                }
                Err(error) => {
                    terminal::error(&error);
                    failed.push(format!("failed: {}", job.input.display()));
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
