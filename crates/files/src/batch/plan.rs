//! Which files a batch converts, and what their outputs are called.

use std::fs;
use std::path::{Path, PathBuf};

use deltapack_convert::{Archive, FileType, Limits, ReadOptions, Stop};

use super::task::{converts, is_resource_fork, output_path};
use crate::conversion::Conversion;
use crate::error::{Error, Result};
use crate::identity::Identity;
use crate::input::{open, source};
use crate::names::is_standard;
use crate::temporary::is_temporary;

pub(super) enum Job {
    File {
        input: PathBuf,
        output: PathBuf,
    },
    Archive {
        input: PathBuf,
        /// Standard input cannot be opened a second time.
        opened: Option<Box<Archive<'static>>>,
        out_dir: PathBuf,
    },
    Failed {
        input: PathBuf,
        error: Error,
    },
}

impl Job {
    pub(super) fn input(&self) -> &Path {
        match self {
            Self::File { input, .. } | Self::Archive { input, .. } | Self::Failed { input, .. } => {
                input
            }
        }
    }
}

pub(super) struct Plan {
    pub(super) jobs: Vec<Job>,
    /// Files in folders that are not of the target's family, or are no plain files.
    pub(super) skipped: usize,
    to: FileType,
    out_dir: Option<Identity>,
}

impl Plan {
    pub(super) fn new(paths: &[PathBuf], out_dir: &Path, conversion: &Conversion) -> Result<Self> {
        let mut plan = Self {
            jobs: Vec::new(),
            skipped: 0,
            to: conversion.to,
            out_dir: Identity::of(out_dir),
        };
        for path in paths {
            if is_standard(path) {
                let ReadOptions { limits, stop, .. } = &conversion.reading;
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

    fn add_file(&mut self, input: PathBuf, out_dir: &Path) {
        let output = output_path(out_dir, &input, self.to);
        self.jobs.push(Job::File { input, output });
    }

    fn add_archive(&mut self, input: &Path, opened: Option<Archive<'static>>, out_dir: PathBuf) {
        self.jobs.push(Job::Archive {
            input: input.to_owned(),
            opened: opened.map(Box::new),
            out_dir,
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
                if Identity::of(&path) != self.out_dir {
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
        let named = FileType::of(path).map(|named| named.format);
        named
            .or_else(by_content)
            .is_some_and(|format| converts(format, self.to))
    }
}

/// By its name, or by its content if the name tells nothing and it can be read twice.
fn is_archive(path: &Path) -> bool {
    let stored = || source(path, &Stop::default()).ok();
    let by_content = || Archive::open(stored()?, &Limits::default()).ok()?;
    Archive::stem(path).is_some()
        || FileType::of(path).is_none() && path.is_file() && by_content().is_some()
}
