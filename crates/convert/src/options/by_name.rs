//! What the table answers: which options a task takes, and which go with a format.

use deltapack_core::message::excerpt;

use super::common::{ReadOptions, Settings, Task, WriteOptions};
use super::setting::{IsGiven, Setting, Stage};
use super::table::TABLE;
use super::value::{Value, is_spelled};
use crate::error::{Error, ErrorKind, Result};
use crate::format::Format;
use crate::wording::{Advice, Wording};

impl Task {
    /// The options that it takes.
    pub fn options(self) -> impl Iterator<Item = &'static Setting> {
        TABLE.iter().filter(move |option| match option.stage {
            Stage::Reading | Stage::Limiting => {
                self != Self::Write
                    || (option.is_given.iter()).any(|it| matches!(it, IsGiven::Writing(_)))
            }
            Stage::Writing => matches!(self, Self::Write | Self::Convert),
            Stage::Comparing => self == Self::Diff,
            Stage::Running => true,
        })
    }

    /// Its option of this name, which is that of the flag without the `--`.
    pub fn option(self, name: &str) -> Option<&'static Setting> {
        self.options().find(|option| is_spelled(option.name, name))
    }
}

impl Settings {
    /// Whether the task has an option of this name, apart from those that the front end applies.
    pub fn takes(&self, name: &str) -> bool {
        (self.task.option(name)).is_some_and(|option| option.stage != Stage::Running)
    }

    /// Sets an option, or adds to one that is a list.
    ///
    /// # Errors
    /// If the option has no such value.
    pub fn apply(&mut self, option: &Setting, value: &Value) -> Result<()> {
        (option.store)(self, value).map_err(|expected| {
            let rest = format!(" cannot be `{}`: {expected}", excerpt(&value.to_string()));
            misuse(option, rest)
        })
    }
}

impl ReadOptions {
    pub(crate) fn check(&self, format: Format) -> Result<()> {
        if !format.is_readable() {
            let cause = format!("deltapack writes {format} but does not read it");
            return Err(Error::usage(cause));
        }
        check_family(format, |it| matches!(it, IsGiven::Reading(is) if is(self)))
    }
}

impl WriteOptions {
    /// Checks that `format` can be written with these options, before any input is opened.
    ///
    /// # Errors
    /// If the format is only read, or if an option is for another family.
    pub fn check(&self, format: Format) -> Result<()> {
        if !format.is_writable() {
            let cause = format!("deltapack reads {format} but does not write it");
            return Err(Error::usage(cause));
        }
        check_family(format, |it| matches!(it, IsGiven::Writing(is) if is(self)))
    }
}

fn check_family(format: Format, is_given: impl Fn(&IsGiven) -> bool) -> Result<()> {
    let is_misplaced =
        |it: &&Setting| !it.applies_to(format.family()) && it.is_given.iter().any(&is_given);
    TABLE.iter().find(is_misplaced).map_or(Ok(()), |option| {
        let formats = Format::names(|it| option.formats.contains(&it));
        let rest = format!(" applies to {formats}, not to {format}");
        Err(misuse(option, rest))
    })
}

fn misuse(option: &Setting, rest: String) -> Error {
    let cause = Wording::default().advise(Advice::of(option.name), rest);
    Error::worded(ErrorKind::Usage, cause)
}
