//! The members of a tar archive as tasks.

use std::collections::HashSet;
use std::io::{self, Read};
use std::ops::ControlFlow;
use std::path::{Component, Path, PathBuf};
use std::sync::mpsc;
use std::{iter, panic, thread};

use deltapack_convert::{Archive, FileType, Member, ReadOptions};

use super::task::{Bytes, Event, Exactly, Step, Task, converts, is_resource_fork, output_path};
use crate::conversion::Conversion;
use crate::error::{Error, Refusal, Result};
use crate::input::source;
use crate::names::input_name;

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
    let mut reader = Reader {
        name: name.clone(),
        out_dir,
        to: conversion.to,
        sender,
        seen: HashSet::new(),
    };
    let options = conversion.reading.clone();
    let running = thread::Builder::new().spawn(move || reader.read(&path, opened, &options));
    let end = iter::once_with(move || {
        let result = running.map_err(Error::Threads).and_then(|running| {
            // A panic closes the channel too, and must not pass for the end of the archive.
            (running.join()).unwrap_or_else(|payload| panic::resume_unwind(payload))
        });
        Step::Settled(Event::ArchiveEnd(name, result))
    });
    let start = iter::once(Step::Settled(Event::ArchiveStart));
    Box::new(start.chain(steps).chain(end))
}

struct Reader {
    name: PathBuf,
    out_dir: PathBuf,
    to: FileType,
    sender: mpsc::SyncSender<Step>,
    /// The names of the tasks so far.
    seen: HashSet<PathBuf>,
}

impl Reader {
    fn read(
        &mut self,
        path: &Path,
        opened: Option<Box<Archive<'static>>>,
        options: &ReadOptions,
    ) -> Result<()> {
        let name = input_name(path);
        let archive = match opened {
            Some(archive) => Some(*archive),
            None => Archive::open(source(path, &options.stop)?, &options.limits)?,
        };
        let archive = archive.ok_or_else(|| Error::Refused(name.clone(), Refusal::NoArchive))?;
        let mut failure = Ok(());
        archive.for_each(|member| {
            self.pass_on(member).unwrap_or_else(|error| {
                failure = Err(deltapack_convert::Error::from(error).about(&name));
                ControlFlow::Break(())
            })
        })?;
        Ok(failure?)
    }

    /// An error is the archive's, and ends it.
    fn pass_on(&mut self, mut member: Member) -> io::Result<ControlFlow<()>> {
        let relative = member.relative_path();
        let mut name = self.name.clone().into_os_string();
        name.push("/");
        name.push(relative.as_deref().unwrap_or(member.name()));
        let name = PathBuf::from(name);
        let named = FileType::of(&name);
        if named.is_some_and(|named| !converts(named.format, self.to)) || is_resource_fork(&name) {
            return Ok(self.settle(Event::Skipped));
        }
        if let Some(why) = member.obstacle() {
            return Ok(self.refuse(name, Refusal::Unreadable(why)));
        }
        let Some(size) = member.size() else {
            return Ok(match member.link() {
                // That is how `tar` stores a file that it was given twice.
                Some(target) if is_same(target, member.name()) => ControlFlow::Continue(()),
                Some(target) => self.settle(Event::Link(name, target.to_owned())),
                None => self.settle(Event::Skipped),
            });
        };
        let Some(output) = relative.and_then(|relative| self.output(&relative)) else {
            return Ok(self.refuse(name, Refusal::Outside));
        };
        let is_repeated = !self.seen.insert(name.clone());
        let send = |bytes| {
            self.send(Step::Work(Task {
                name,
                bytes,
                output,
                is_repeated,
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

    fn settle(&self, event: Event) -> ControlFlow<()> {
        self.send(Step::Settled(event))
    }

    fn refuse(&self, name: PathBuf, why: Refusal) -> ControlFlow<()> {
        let error = Error::Refused(name.display().to_string(), why);
        self.settle(Event::Failed(name, error))
    }

    /// `None` if it would lie outside the output folder.
    fn output(&self, relative: &Path) -> Option<PathBuf> {
        let folder = self.out_dir.join(relative.parent()?);
        let output = output_path(&folder, relative, self.to);
        // The archive makes no links, but its names could use those that are there.
        let below = output.ancestors().take(relative.iter().count());
        for link in below.filter(|path| path.is_symlink()) {
            let inside = self.out_dir.canonicalize().ok()?;
            (link.canonicalize().ok()).filter(|real| real.starts_with(inside))?;
        }
        Some(output)
    }
}

fn is_same(a: &Path, b: &Path) -> bool {
    let counts = |part: &Component| *part != Component::CurDir;
    a.components()
        .filter(counts)
        .eq(b.components().filter(counts))
}
