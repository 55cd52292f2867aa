//! `deltapack convert --out-dir`.

mod archive;
mod claims;
mod plan;
mod summary;
mod task;

use std::path::Path;

use anyhow::{Result, ensure};
use claims::Claims;
use plan::{Job, Plan};
use summary::Summary;
use task::{Done, Step, Task};

use super::conversion::Conversion;
use super::memory::Pool;
use super::workers;
use crate::status::Status;
use crate::terminal::progress;
use crate::{args, files};

pub(super) fn convert(
    args: &args::Convert,
    out_dir: &Path,
    conversion: &Conversion,
) -> Result<Status> {
    files::create_folder(out_dir)?;
    let plan = Plan::new(&args.paths, out_dir, conversion)?;
    let inputs: Vec<_> = plan.jobs.iter().map(|job| job.input().to_owned()).collect();
    let has_archive = (plan.jobs.iter()).any(|job| matches!(job, Job::Archive { .. }));
    let workers = workers::count(if has_archive {
        usize::MAX
    } else {
        inputs.len()
    });
    let pool = Pool::new(workers, &conversion.reading);
    let (mut claims, mut summary) = (Claims::new(&inputs), Summary::new(plan.skipped));

    let steps = plan.jobs.into_iter().enumerate().flat_map(|(index, job)| {
        let steps: Box<dyn Iterator<Item = Step> + Send> = match job {
            Job::File { input, output } => {
                Box::new([Task::of_file(index, input, output)].into_iter())
            }
            Job::Failed { input, error } => Box::new([Step::failed(input, error)].into_iter()),
            Job::Archive {
                input,
                opened,
                out_dir,
            } => archive::members(input, opened, out_dir, conversion),
        };
        steps
    });
    // Memory is reserved as each step is taken, so that only one member waits for it, already read.
    let reserved = steps.map(|step| step.map(|task| (task.reserve(&pool), task)));
    progress::during(&inputs, || {
        let work = |step: Step<_>| {
            step.and_then(|(part, task)| Task::run(task, part, conversion, args.skip_existing))
        };
        workers::for_each(workers, reserved, work, |step: Step<Done>| {
            summary.add(step.and_then(|done| done.commit(&mut claims)));
            Ok(())
        })
    })?;
    let family = conversion.to.format.family();
    ensure!(!summary.is_empty(), "found no {family} file to convert");
    summary.print()
}
