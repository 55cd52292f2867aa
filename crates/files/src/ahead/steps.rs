//! What to do about each input, for a reader that cannot take back what it has handed on.

use std::path::Path;

use deltapack_convert::{ErrorKind, Family, FileType, ReadOptions};
use deltapack_core::parallel;

use super::Next;
use crate::error::{Error, Result};
use crate::inputs::{Event, Item, Job, Origin, Survey};

/// A file to read, or what is known without reading.
pub(super) enum Step<T> {
    Read(Item),
    Known(Result<Next<T>>),
}

impl<T> Step<T> {
    fn warning(name: &Path, text: &str) -> Self {
        Self::Known(Ok(Next::Warning(format!("{}: {text}", name.display()))))
    }
}

pub(super) fn steps<T: Send>(
    mut job: Job,
    options: &ReadOptions,
) -> impl Iterator<Item = Step<T>> + Send + use<T> {
    let mut members = Members::default();
    if let Job::Archive { input, .. } = &job {
        match Survey::of(input, options) {
            Ok(survey) => members.survey = survey,
            Err(error) => {
                let input = input.clone();
                job = Job::Failed { input, error };
            }
        }
    }
    // A file takes less time than the thread that reads an archive may wait for a core.
    let spare = 2 * parallel::threads();
    let events = job.events(0, Family::Cif, options, spare);
    events.flat_map(move |event| members.steps(event))
}

#[derive(Default)]
struct Members {
    survey: Option<Survey>,
    /// Whether there was one for which only the archive's checksum vouches.
    has_unchecked: bool,
}

impl Members {
    fn steps<T>(&mut self, event: Event) -> Vec<Step<T>> {
        match event {
            Event::Item(item) => self.steps_of(item),
            Event::Link(name, target) => {
                let text = format!("not read: it is a link to {}", target.display());
                vec![Step::warning(&name, &text)]
            }
            Event::ArchiveEnd(_, Err(Error::Content(fault)))
                if fault.kind() == ErrorKind::Invalid && self.has_unchecked =>
            {
                vec![Step::Known(Err(Error::Tainted(fault)))]
            }
            Event::Failed(name, error) | Event::ArchiveEnd(name, Err(error)) => {
                vec![Step::Known(Ok(Next::Failed(name, error)))]
            }
            Event::Skipped | Event::ArchiveStart | Event::ArchiveEnd(_, Ok(())) => Vec::new(),
        }
    }

    fn steps_of<T>(&mut self, item: Item) -> Vec<Step<T>> {
        let Origin::Member {
            relative,
            is_repeated,
        } = &item.origin
        else {
            return vec![Step::Read(item)];
        };
        if let Some(survey) = &mut self.survey {
            let is_superseded = relative.as_ref().is_some_and(|it| survey.is_superseded(it));
            return Vec::from_iter((!is_superseded).then_some(Step::Read(item)));
        }
        self.has_unchecked |= !FileType::of(&item.name).is_some_and(|it| it.gzip);
        let text = "an earlier member has the same name, and both are read";
        let warning = is_repeated.then(|| Step::warning(&item.name, text));
        warning.into_iter().chain([Step::Read(item)]).collect()
    }
}
