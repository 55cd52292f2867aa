//! Which files and archives some paths stand for.

use std::fs;
use std::path::{Path, PathBuf};

use deltapack_convert::{Archive, Family, FileType, Limits, ReadOptions, Stop};

use super::item::is_resource_fork;
use crate::error::{Error, Result};
use crate::identity::Identity;
use crate::input::{open, source};
use crate::names::is_standard;
use crate::temporary::is_temporary;
use crate::workers;

/// `folder` is where the outputs of a job go.
pub(crate) enum Job {
    File {
        input: PathBuf,
        folder: PathBuf,
    },
    Archive {
        input: PathBuf,
        /// Standard input cannot be opened a second time.
        opened: Option<Box<Archive<'static>>>,
        folder: PathBuf,
    },
    Failed {
        input: PathBuf,
        error: Error,
    },
}

impl Job {
    pub(crate) fn input(&self) -> &Path {
        match self {
            Self::File { input, .. } | Self::Archive { input, .. } | Self::Failed { input, .. } => {
                input
            }
        }
    }
}

pub(crate) struct Plan {
    pub(crate) jobs: Vec<Job>,
    /// Files in folders that are not of the family, or are no plain files.
    pub(crate) skipped: usize,
    family: Family,
    out_dir: Option<Identity>,
}

impl Plan {
    /// Folders are mirrored in `out_dir`, which is no input itself.
    pub(crate) fn new(
        paths: &[PathBuf],
        out_dir: Option<&Path>,
        family: Family,
        options: &ReadOptions,
    ) -> Result<Self> {
        let mut plan = Self {
            jobs: Vec::new(),
            skipped: 0,
            family,
            out_dir: out_dir.and_then(Identity::of),
        };
        let out_dir = out_dir.unwrap_or(Path::new(""));
        for path in paths {
            if is_standard(path) {
                let ReadOptions { limits, stop, .. } = options;
                let archive = Archive::open(source(path, stop)?, limits)?.ok_or(Error::Nameless)?;
                plan.add_archive(path, Some(archive), out_dir.to_owned());
            } else if path.is_dir() {
                plan.add_folder(path, out_dir);
            } else if is_archive(path) {
                plan.add_archive(path, None, out_dir.to_owned());
            } else {
                plan.add_file(path.clone(), out_dir);
            }
        }
        Ok(plan)
    }

    /// How many threads have work.
    pub(crate) fn workers(&self) -> usize {
        match self
            .jobs
            .iter()
            .any(|job| matches!(job, Job::Archive { .. }))
        {
            true => workers::count(usize::MAX),
            false => workers::count(self.jobs.len()),
        }
    }

    fn add_file(&mut self, input: PathBuf, out_dir: &Path) {
        let folder = out_dir.to_owned();
        self.jobs.push(Job::File { input, folder });
    }

    fn add_archive(&mut self, input: &Path, opened: Option<Archive<'static>>, folder: PathBuf) {
        self.jobs.push(Job::Archive {
            input: input.to_owned(),
            opened: opened.map(Box::new),
            folder,
        });
    }

    /// Adds a folder's files, and mirrors its subfolders and archives. Links to folders are not followed.
    fn add_folder(&mut self, folder: &Path, out_dir: &Path) {
        let listed = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
        let mut entries = match listed {
            Ok(entries) => entries,
            Err(error) => {
                let error = Error::of(folder.display())(error);
                let input = folder.to_owned();
                return self.jobs.push(Job::Failed { input, error });
            }
        };
        entries.sort_by_cached_key(fs::DirEntry::file_name);
        for entry in entries {
            let path = entry.path();
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                if self.out_dir.is_none() || Identity::of(&path) != self.out_dir {
                    self.add_folder(&path, &out_dir.join(entry.file_name()));
                }
            } else if is_temporary(&path) || is_resource_fork(&path) {
                self.skipped += 1;
            } else if let Some(stem) = Archive::stem(&path).filter(|_| path.is_file()) {
                self.add_archive(&path, None, out_dir.join(stem));
            } else if self.is_wanted(&path) {
                self.add_file(path, out_dir);
            } else {
                self.skipped += 1;
            }
        }
    }

    fn is_wanted(&self, path: &Path) -> bool {
        // A named pipe would wait for a writer. A broken link goes on, to be reported.
        if path.metadata().is_ok_and(|found| !found.is_file()) {
            return false;
        }
        let by_content = || Some(open(path, &ReadOptions::default()).ok()?.format());
        let named = FileType::of_input(path).map(|named| named.format);
        named
            .or_else(by_content)
            .is_some_and(|format| format.family() == self.family)
    }
}

/// By its name, or by its content if the name tells nothing and it can be read twice.
fn is_archive(path: &Path) -> bool {
    let stored = || source(path, &Stop::default()).ok();
    let by_content = || Archive::open(stored()?, &Limits::default()).ok()?;
    Archive::stem(path).is_some()
        || FileType::of_input(path).is_none() && path.is_file() && by_content().is_some()
}
