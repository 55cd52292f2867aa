//! One file of a batch, from its input to an output that waits for its place.

use std::path::{Path, PathBuf};

use deltapack_convert::{FileType, ReadOptions};

use super::folders::Folders;
use crate::conversion::{Conversion, Converted};
use crate::error::{Error, Refusal, Result};
use crate::input::plain_len;
use crate::inputs::{Event, Item, Origin};
use crate::memory::{Part, Pool};

pub(super) struct Task {
    item: Item,
    output: PathBuf,
}

/// A task whose output waits to be put in place, or was there already.
pub(super) struct Done {
    pub(super) name: PathBuf,
    /// Its index among the batch's inputs. A member has none.
    pub(super) input: Option<usize>,
    pub(super) output: PathBuf,
    pub(super) converted: Option<Converted>,
}

impl Task {
    pub(super) fn of(item: Item, to: FileType) -> Event<Self> {
        let output = match &item.origin {
            Origin::File(_) => Some(output_path(&item.folder, &item.name, to)),
            Origin::Member { relative, .. } => {
                (relative.as_deref()).and_then(|relative| output_inside(&item.folder, relative, to))
            }
        };
        let Some(output) = output else {
            let error = Error::Refused(item.name.display().to_string(), Refusal::Outside);
            return Event::Failed(item.name, error);
        };
        Event::Item(Self { item, output })
    }

    pub(super) fn reserve<'p>(&self, pool: &'p Pool) -> Part<'p> {
        // What a stream has been sent cannot be taken back for a second attempt.
        let is_stream = self.output.metadata().is_ok_and(|found| !found.is_file());
        pool.reserve(&self.item.name, self.item.len().filter(|_| !is_stream))
    }

    pub(super) fn run(
        mut self,
        part: Part,
        conversion: &Conversion,
        folders: &Folders,
        skip_existing: bool,
    ) -> Event<Box<Done>> {
        let (input, is_repeated) = match self.item.origin {
            Origin::File(index) => (Some(index), false),
            Origin::Member { is_repeated, .. } => (None, is_repeated),
        };
        // An output that is there may be that of an earlier member of the same name.
        let is_there = skip_existing && !is_repeated && is_finished(&self.output);
        let convert = |options: &_| self.convert(conversion, options, folders);
        let converted = match is_there {
            true => None,
            false => match part.run(&conversion.reading, convert) {
                Ok(None) => return Event::Skipped,
                Ok(converted) => converted,
                Err(error) => return Event::Failed(self.item.name, error),
            },
        };
        Event::Item(Box::new(Done {
            name: self.item.name,
            input,
            output: self.output,
            converted,
        }))
    }

    /// `None` if the input turns out to be of another kind.
    fn convert(
        &mut self,
        conversion: &Conversion,
        options: &ReadOptions,
        folders: &Folders,
    ) -> Result<Option<Converted>> {
        let Some(input) = self.item.open(conversion.to.format.family(), options)? else {
            return Ok(None);
        };
        self.output
            .parent()
            .map_or(Ok(()), |it| folders.create(it))?;
        conversion.run(input, &self.output).map(Some)
    }
}

/// An empty file is what a power cut can leave of a finished one.
pub(super) fn is_finished(output: &Path) -> bool {
    plain_len(output).is_some_and(|len| len > 0)
}

/// The output in `out_dir` for an input called `name`.
fn output_path(out_dir: &Path, name: &Path, to: FileType) -> PathBuf {
    let mut name = FileType::split(name).0.as_os_str().to_owned();
    name.push(format!(".{to}"));
    out_dir.join(name)
}

/// The output of a member; `None` if it would lie outside `out_dir`.
fn output_inside(out_dir: &Path, relative: &Path, to: FileType) -> Option<PathBuf> {
    let output = output_path(&out_dir.join(relative.parent()?), relative, to);
    // The archive makes no links, but its names could use those that are there.
    let below = output.ancestors().take(relative.iter().count());
    for link in below.filter(|path| path.is_symlink()) {
        let inside = out_dir.canonicalize().ok()?;
        (link.canonicalize().ok()).filter(|real| real.starts_with(inside))?;
    }
    Some(output)
}
