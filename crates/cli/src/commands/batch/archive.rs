//! The members of a tar archive as tasks.

use std::io::{self, Read};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::thread;

use anyhow::{Context, Result, anyhow, ensure};
use deltapack_convert::{Archive, FileType, Limits, Member};

use super::task::{Bytes, Exactly, Step, Task, converts, output_path};
use crate::commands::conversion::Conversion;
use crate::files::{self, input_name};

/// A member up to this size is read ahead, so that the next can be converted beside it.
const MAX_HELD: u64 = 16 << 20;

/// Reads the archive at `path` on a thread of its own, a member ahead of whoever takes them.
pub(super) fn members(
    path: PathBuf,
    opened: Option<Box<Archive<'static>>>,
    out_dir: PathBuf,
    conversion: &Conversion,
) -> Box<dyn Iterator<Item = Step> + Send> {
    let (sender, steps) = mpsc::sync_channel(0);
    let name = PathBuf::from(input_name(&path));
    let reader = Reader {
        name: name.clone(),
        out_dir,
        to: conversion.to,
        sender,
    };
    let limits = conversion.reading.limits.clone();
    let read = move || {
        if let Err(error) = reader.read(&path, opened, &limits) {
            let _ = reader.sender.send(Step::failed(reader.name.clone(), error));
        }
    };
    match thread::Builder::new().spawn(read) {
        Ok(running) => {
            // A panic closes the channel too, and must not pass for the end of the archive.
            let end = std::iter::once_with(move || match running.join() {
                Ok(()) => None,
                Err(panic) => std::panic::resume_unwind(panic),
            });
            Box::new(steps.into_iter().chain(end.flatten()))
        }
        Err(error) => {
            let error = anyhow!(
                "{}: cannot start the thread that reads it: {error}",
                name.display()
            );
            Box::new([Step::failed(name, error)].into_iter())
        }
    }
}

struct Reader {
    name: PathBuf,
    out_dir: PathBuf,
    to: FileType,
    sender: mpsc::SyncSender<Step>,
}

impl Reader {
    fn read(
        &self,
        path: &Path,
        opened: Option<Box<Archive<'static>>>,
        limits: &Limits,
    ) -> Result<()> {
        let archive = match opened {
            Some(archive) => Some(*archive),
            None => Archive::open(files::source(path)?, limits)?,
        };
        let archive =
            archive.with_context(|| format!("{}: this is no tar archive", path.display()))?;
        let mut failure = Ok(());
        archive.for_each(|member| match self.pass_on(member) {
            Ok(flow) => flow,
            Err(error) => {
                failure = Err(error);
                ControlFlow::Break(())
            }
        })?;
        failure.with_context(|| self.name.display().to_string())
    }

    /// An error is the archive's, and ends it.
    fn pass_on(&self, mut member: Member) -> io::Result<ControlFlow<()>> {
        let relative = member.relative_path();
        let mut name = self.name.clone().into_os_string();
        name.push("/");
        name.push(relative.as_deref().unwrap_or(member.name()));
        let name = PathBuf::from(name);
        let named = FileType::of(&name);
        let is_wanted =
            named.is_none_or(|named| converts(named.format, self.to)) && !is_resource_fork(&name);
        let Some(size) = member.size().filter(|_| is_wanted) else {
            return Ok(self.send(Step::Skipped));
        };
        let output = match self.output(relative) {
            Ok(output) => output,
            Err(error) => {
                let error = error.context(name.display().to_string());
                return Ok(self.send(Step::failed(name, error)));
            }
        };
        let send = |bytes| {
            self.send(Step::Next(Task {
                name,
                bytes,
                output,
            }))
        };
        if size <= MAX_HELD {
            let mut bytes = Vec::with_capacity(size as usize);
            member.read_to_end(&mut bytes)?;
            return Ok(send(Bytes::Held(bytes)));
        }
        let (pipe, mut inlet) = io::pipe()?;
        let flow = send(Bytes::Piped(Some(Exactly { pipe, left: size })));
        match io::copy(&mut member, &mut inlet) {
            // A pipe breaks when its task has ended without reading all.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error),
            _ => Ok(flow),
        }
    }

    fn send(&self, step: Step) -> ControlFlow<()> {
        match self.sender.send(step) {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(()),
        }
    }

    fn output(&self, relative: Option<PathBuf>) -> Result<PathBuf> {
        const OUTSIDE: &str = "not converted: its name leads outside the output folder";
        let relative = relative.context(OUTSIDE)?;
        let folder = self
            .out_dir
            .join(relative.parent().unwrap_or(Path::new("")));
        let output = output_path(&folder, &relative, self.to);
        // The archive makes no links, but its names could use those that are there.
        let below = output.ancestors().take(relative.iter().count());
        for link in below.filter(|path| path.is_symlink()) {
            let inside = self.out_dir.canonicalize()?;
            ensure!(
                link.canonicalize()
                    .is_ok_and(|real| real.starts_with(inside)),
                OUTSIDE
            );
        }
        Ok(output)
    }
}

/// The tar of macOS puts a file's extended attributes before it, as `._` and its name.
fn is_resource_fork(name: &Path) -> bool {
    (name.file_name()).is_some_and(|name| name.as_encoded_bytes().starts_with(b"._"))
}
