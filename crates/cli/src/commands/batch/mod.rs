//! Converting many files into a folder.

mod archive;
mod claims;
mod plan;
mod task;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use claims::Claims;
use plan::{Job, Plan};
pub use task::Fate;
use task::{Done, Step, Task};

use super::conversion::Conversion;
use super::memory::Pool;
use super::workers;
use crate::files;

/// Files, folders and archives that are about to be converted.
pub struct Batch<'c> {
    plan: Plan,
    conversion: &'c Conversion,
}

impl<'c> Batch<'c> {
    /// Creates `out_dir`, and lists the folders among `paths`.
    pub fn plan(paths: &[PathBuf], out_dir: &Path, conversion: &'c Conversion) -> Result<Self> {
        files::create_folder(out_dir)?;
        let plan = Plan::new(paths, out_dir, conversion)?;
        Ok(Self { plan, conversion })
    }

    pub(super) fn inputs(&self) -> Vec<PathBuf> {
        let jobs = self.plan.jobs.iter();
        jobs.map(|job| job.input().to_owned()).collect()
    }

    /// Converts the files in parallel, and reports each in order. A bad one does not stop the rest.
    pub fn run(self, skip_existing: bool, mut report: impl FnMut(Fate)) -> Result<()> {
        let (inputs, Self { plan, conversion }) = (self.inputs(), self);
        let has_archive = (plan.jobs.iter()).any(|job| matches!(job, Job::Archive { .. }));
        let workers = workers::count(if has_archive {
            usize::MAX
        } else {
            inputs.len()
        });
        let pool = Pool::new(workers, &conversion.reading);
        let (mut claims, mut has_input) = (Claims::new(&inputs), false);
        (0..plan.skipped).for_each(|_| report(Fate::Skipped));

        let jobs = plan.jobs.into_iter().enumerate();
        let steps = jobs.flat_map(|(index, job)| steps(index, job, conversion));
        // Memory is reserved as each step is taken, so that only one member waits for it, already read.
        let reserved = steps.map(|step| step.map(|task| (task.reserve(&pool), task)));
        let work = |step: Step<_>| {
            step.and_then(|(part, task)| Task::run(task, part, conversion, skip_existing))
        };
        workers::for_each(workers, reserved, work, |step: Step<Done>| {
            conversion.reading.stop.check()?;
            has_input |= !matches!(step, Step::Skipped);
            report(step.commit(&mut claims));
            Ok(())
        })?;
        let family = conversion.to.format.family();
        ensure!(has_input, "found no {family} file to convert");
        Ok(())
    }
}

fn steps(index: usize, job: Job, conversion: &Conversion) -> Box<dyn Iterator<Item = Step> + Send> {
    match job {
        Job::File { input, output } => Box::new([Task::of_file(index, input, output)].into_iter()),
        Job::Failed { input, error } => Box::new([Step::failed(input, error)].into_iter()),
        Job::Archive {
            input,
            opened,
            out_dir,
        } => archive::members(input, opened, out_dir, conversion),
    }
}
