//! Converting many files into a folder.

mod archive;
mod claims;
mod folders;
mod ledger;
mod plan;
mod task;

use std::iter;
use std::path::{Path, PathBuf};

use self::folders::Folders;
use self::ledger::Ledger;
pub use self::ledger::{Fate, Remark};
use self::plan::{Job, Plan};
use self::task::{Event, Step, Task};
use crate::conversion::Conversion;
use crate::error::{Error, Result};
use crate::memory::Pool;
use crate::workers;

/// Files, folders and archives that are about to be converted.
pub struct Batch<'c> {
    plan: Plan,
    conversion: &'c Conversion,
}

impl<'c> Batch<'c> {
    /// Creates `out_dir`, and lists the folders among `paths`.
    pub fn plan(paths: &[PathBuf], out_dir: &Path, conversion: &'c Conversion) -> Result<Self> {
        std::fs::create_dir_all(out_dir).map_err(Error::of(out_dir.display()))?;
        let plan = Plan::new(paths, out_dir, conversion)?;
        Ok(Self { plan, conversion })
    }

    /// The files and archives that it will read.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let jobs = self.plan.jobs.iter();
        jobs.map(|job| job.input().to_owned()).collect()
    }

    /// Converts the files in parallel. A bad one does not stop the rest.
    ///
    /// `remark` hears of each in order, as the work goes on. Only the result tells what is final,
    /// since the rest of an archive can take a member's output back.
    pub fn run(self, skip_existing: bool, remark: impl FnMut(Remark<'_>)) -> Result<Vec<Fate>> {
        let (inputs, Self { plan, conversion }) = (self.inputs(), self);
        let has_archive = (plan.jobs.iter()).any(|job| matches!(job, Job::Archive { .. }));
        let workers = workers::count(if has_archive {
            usize::MAX
        } else {
            inputs.len()
        });
        let (pool, folders) = (Pool::new(workers, &conversion.reading), Folders::default());
        let mut ledger = Ledger::new(&inputs, remark);

        let jobs = plan.jobs.into_iter().enumerate();
        let steps = jobs.flat_map(|(index, job)| steps(index, job, conversion));
        // Memory is reserved as each step is taken, so that only one member waits for it, already read.
        let reserved = steps.map(|step| step.map(|task| (task.reserve(&pool), task)));
        let work = |step: Step<(_, Task)>| match step {
            Step::Work((part, task)) => task.run(part, conversion, &folders, skip_existing),
            Step::Settled(event) => event,
        };
        workers::for_each(workers, reserved, work, |event| -> Result<()> {
            conversion.reading.stop.check()?;
            ledger.enter(event);
            Ok(())
        })?;
        if ledger.has_undone() {
            folders.remove_empty();
        }
        let mut fates = ledger.close();
        if fates
            .iter()
            .all(|it| matches!(it, Fate::Skipped | Fate::Link))
        {
            return Err(Error::NoInput(conversion.to.format.family()));
        }
        fates.extend(iter::repeat_with(|| Fate::Skipped).take(plan.skipped));
        Ok(fates)
    }
}

fn steps(index: usize, job: Job, conversion: &Conversion) -> Box<dyn Iterator<Item = Step> + Send> {
    let step = match job {
        Job::File { input, output } => Step::Work(Task::of_file(index, input, output)),
        Job::Failed { input, error } => Step::Settled(Event::Failed(input, error)),
        Job::Archive {
            input,
            opened,
            out_dir,
        } => return archive::members(input, opened, out_dir, conversion),
    };
    Box::new(iter::once(step))
}
