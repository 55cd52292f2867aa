//! Converting many files into a folder.

mod claims;
mod folders;
mod ledger;
mod task;

use std::iter;
use std::path::{Path, PathBuf};

use self::folders::Folders;
use self::ledger::Ledger;
pub use self::ledger::{Fate, Remark};
use self::task::Task;
use crate::conversion::Conversion;
use crate::error::{Error, Result};
use crate::inputs::{Event, Plan};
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
        let plan = Plan::new(
            paths,
            Some(out_dir),
            conversion.to.format.family(),
            &conversion.reading,
        )?;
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
        let (workers, family) = (plan.workers(), conversion.to.format.family());
        let (pool, folders) = (Pool::new(workers, &conversion.reading), Folders::default());
        let mut ledger = Ledger::new(&inputs, remark);

        let jobs = plan.jobs.into_iter().enumerate();
        let events =
            jobs.flat_map(|(index, job)| job.events(index, family, &conversion.reading, 0));
        let tasks = events.map(|event| event.and_then(|item| Task::of(item, conversion.to)));
        // Memory is reserved as each task is taken, so that only one member waits for it, already read.
        let reserve = |task: Task| Event::Item((task.reserve(&pool), task));
        let reserved = tasks.map(|event| event.and_then(reserve));
        let work = |event: Event<(_, Task)>| {
            event.and_then(|(part, task)| task.run(part, conversion, &folders, skip_existing))
        };
        workers::for_each(
            workers,
            workers::FAR_AHEAD,
            reserved,
            work,
            |event| -> Result<()> {
                conversion.reading.stop.check()?;
                ledger.enter(event);
                Ok(())
            },
        )?;
        if ledger.has_undone() {
            folders.remove_empty();
        }
        let mut fates = ledger.close();
        if fates
            .iter()
            .all(|it| matches!(it, Fate::Skipped | Fate::Link))
        {
            return Err(Error::NoInput(family));
        }
        fates.extend(iter::repeat_with(|| Fate::Skipped).take(plan.skipped));
        Ok(fates)
    }
}
