//! Which files a batch converts, and what their outputs are called.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use deltapack_convert::{FileType, ReadOptions};

use crate::files::{self, Identity, is_standard, is_temporary};

pub(super) struct Job {
    pub(super) input: PathBuf,
    /// Where to write, or why this input cannot be converted.
    pub(super) output: Result<PathBuf, String>,
}

pub(super) struct Plan {
    pub(super) jobs: Vec<Job>,
    /// Files in folders that are not of the target's family, or are no plain files.
    pub(super) skipped: usize,
    to: FileType,
    out_dir: Option<Identity>,
}

impl Plan {
    pub(super) fn new(paths: &[PathBuf], out_dir: &Path, to: FileType) -> Result<Self> {
        let mut plan = Self {
            jobs: Vec::new(),
            skipped: 0,
            to,
            out_dir: Identity::of(out_dir),
        };
        for path in paths {
            ensure!(
                !is_standard(path),
                "standard input has no name to give an output in --out-dir"
            );
            if path.is_dir() {
                plan.add_folder(path, out_dir);
            } else {
                plan.add_file(path.clone(), out_dir);
            }
        }
        let family = to.format.family();
        ensure!(!plan.jobs.is_empty(), "found no {family} file to convert");
        Ok(plan)
    }

    fn add_file(&mut self, input: PathBuf, out_dir: &Path) {
        let mut name = FileType::split(&input).0.as_os_str().to_owned();
        name.push(format!(".{}", self.to));
        let output = Ok(out_dir.join(name));
        self.jobs.push(Job { input, output });
    }

    /// Adds a folder's files, and mirrors its subfolders. Links to folders are not followed.
    fn add_folder(&mut self, folder: &Path, out_dir: &Path) {
        let listed = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
        let mut entries = match listed {
            Ok(entries) => entries,
            Err(error) => {
                let (input, output) = (folder.to_owned(), Err(error.to_string()));
                return self.jobs.push(Job { input, output });
            }
        };
        entries.sort_by_cached_key(fs::DirEntry::file_name);
        for entry in entries {
            let path = entry.path();
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                if Identity::of(&path) != self.out_dir {
                    self.add_folder(&path, &out_dir.join(entry.file_name()));
                }
            } else if self.is_wanted(&path) {
                self.add_file(path, out_dir);
            } else {
                self.skipped += 1;
            }
        }
    }

    fn is_wanted(&self, path: &Path) -> bool {
        // A named pipe would wait for a writer. A broken link goes on, to be reported.
        if is_temporary(path) || path.metadata().is_ok_and(|found| !found.is_file()) {
            return false;
        }
        let by_content = || Some(files::open(path, &ReadOptions::default()).ok()?.format());
        let named = FileType::of(path).map(|named| named.format);
        (named.or_else(by_content)).is_some_and(|format| {
            format.is_readable() && format.family() == self.to.format.family()
        })
    }
}
