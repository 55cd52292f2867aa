//! Files, folders and archives as one sequence of inputs, in a fixed order.

mod archive;
mod item;
mod plan;
mod survey;

use std::iter;
use std::path::PathBuf;

use deltapack_convert::{Family, ReadOptions};

pub(crate) use self::item::{Item, Origin};
pub(crate) use self::plan::{Job, Plan};
pub(crate) use self::survey::Survey;
use crate::error::{Error, Result};

/// What comes next among the inputs. A path is the name of one.
pub(crate) enum Event<T = Item> {
    /// A file to work on, or what has become of it.
    Item(T),
    /// It is no file of the family.
    Skipped,
    /// It is a member that stands for the second path.
    Link(PathBuf, PathBuf),
    Failed(PathBuf, Error),
    /// All from here to the archive's end are its members.
    ArchiveStart,
    ArchiveEnd(PathBuf, Result<()>),
}

impl<T> Event<T> {
    pub(crate) fn and_then<U>(self, next: impl FnOnce(T) -> Event<U>) -> Event<U> {
        match self {
            Self::Item(item) => next(item),
            Self::Skipped => Event::Skipped,
            Self::Link(name, target) => Event::Link(name, target),
            Self::Failed(name, error) => Event::Failed(name, error),
            Self::ArchiveStart => Event::ArchiveStart,
            Self::ArchiveEnd(name, result) => Event::ArchiveEnd(name, result),
        }
    }
}

impl Job {
    /// `index` is its place in the plan. An archive is read from here on, up to `spare` members
    /// further ahead than the next.
    pub(crate) fn events(
        self,
        index: usize,
        family: Family,
        options: &ReadOptions,
        spare: usize,
    ) -> Box<dyn Iterator<Item = Event> + Send> {
        let event = match self {
            Self::File { input, folder } => Event::Item(Item::of_file(index, input, folder)),
            Self::Failed { input, error } => Event::Failed(input, error),
            Self::Archive {
                input,
                opened,
                folder,
            } => return archive::members(input, opened, folder, family, options.clone(), spare),
        };
        Box::new(iter::once(event))
    }
}
