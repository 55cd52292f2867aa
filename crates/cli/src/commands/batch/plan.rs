//! Which files a batch converts, and what their outputs are called.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::args;
use crate::files::{Input, is_standard};
use crate::format::{FileType, without_gz};

pub(super) struct Job {
    pub(super) input: PathBuf,
    /// Where to write, or why this input cannot be converted.
    pub(super) output: Result<PathBuf, String>,
}

pub(super) struct Plan {
    pub(super) jobs: Vec<Job>,
    /// Files in folders that are not of the target's family.
    pub(super) skipped: usize,
    to: FileType,
    real_out_dir: PathBuf,
}

impl Plan {
    pub(super) fn new(args: &args::Convert, out_dir: &Path, to: FileType) -> Result<Self> {
        let (jobs, skipped, real_out_dir) = (Vec::new(), 0, real(out_dir));
        let mut plan = Self {
            jobs,
            skipped,
            to,
            real_out_dir,
        };
        for path in &args.paths {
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
        let family = to.format.family().name();
        ensure!(!plan.jobs.is_empty(), "found no {family} file to convert");
        plan.refuse_collisions();
        Ok(plan)
    }

    fn add_file(&mut self, input: PathBuf, out_dir: &Path) {
        let stem = FileType::split(&input).map_or(without_gz(&input).0, |(stem, _)| stem);
        let mut name = stem.as_os_str().to_owned();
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
                if real(&path) != self.real_out_dir {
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
        let by_content = || {
            let input = path
                .is_file()
                .then(|| Input::open(path, &args::Reading::default()));
            Some(input?.ok()?.format)
        };
        let format = FileType::of(path)
            .map(|named| named.format)
            .or_else(by_content);
        format.is_some_and(|format| format.is_readable() && format.same_family(self.to.format))
    }

    /// No output may replace another output, or an input other than its own.
    fn refuse_collisions(&mut self) {
        let mut owners: HashMap<_, _> = (self.jobs.iter().enumerate().rev())
            .map(|(index, job)| (real(&job.input), index))
            .collect();
        for index in 0..self.jobs.len() {
            let Ok(output) = &self.jobs[index].output else {
                continue;
            };
            let owner = *owners.entry(real(output)).or_insert(index);
            if owner != index {
                let (output, other) = (output.display(), self.jobs[owner].input.display());
                let cause = format!("not converted: its output, {output}, is taken by {other}");
                self.jobs[index].output = Err(cause);
            }
        }
    }
}

/// One spelling for a path, as far as it exists.
fn real(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
