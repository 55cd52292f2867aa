//! The members of a tar archive as inputs.

use std::collections::HashSet;
use std::io::{self, Read};
use std::ops::ControlFlow;
use std::path::{Component, Path, PathBuf};
use std::sync::mpsc;
use std::{iter, panic, thread};

use deltapack_convert::{Archive, Family, FileType, Member, ReadOptions};

use super::Event;
use super::item::{Bytes, Exactly, Held, Item, Origin, is_resource_fork};
use crate::error::{Error, Refusal, Result};
use crate::input::source;
use crate::names::input_name;

/// A member up to this size is read ahead, so that the next can be worked on beside it.
const MAX_HELD: u64 = 16 << 20;

/// Reads the archive at `path` on a thread of its own, a member and `spare` more ahead of whoever
/// takes them.
pub(super) fn members(
    path: PathBuf,
    opened: Option<Box<Archive<'static>>>,
    folder: PathBuf,
    family: Family,
    options: ReadOptions,
    spare: usize,
) -> Box<dyn Iterator<Item = Event> + Send> {
    let (sender, events) = mpsc::sync_channel(spare);
    let name = PathBuf::from(input_name(&path));
    let mut reader = Reader {
        name: name.clone(),
        folder,
        family,
        sender,
        seen: HashSet::new(),
    };
    let running = thread::Builder::new().spawn(move || reader.read(&path, opened, &options));
    let end = iter::once_with(move || {
        let result = running.map_err(Error::Threads).and_then(|running| {
            // A panic closes the channel too, and must not pass for the end of the archive.
            (running.join()).unwrap_or_else(|payload| panic::resume_unwind(payload))
        });
        Event::ArchiveEnd(name, result)
    });
    let start = iter::once(Event::ArchiveStart);
    Box::new(start.chain(events).chain(end))
}

struct Reader {
    name: PathBuf,
    folder: PathBuf,
    family: Family,
    sender: mpsc::SyncSender<Event>,
    /// The names of the items so far.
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
        let named = FileType::of_input(&name);
        if named.is_some_and(|named| named.format.family() != self.family)
            || is_resource_fork(&name)
        {
            return Ok(self.send(Event::Skipped));
        }
        if let Some(why) = member.obstacle() {
            let error = Error::Refused(name.display().to_string(), Refusal::Unreadable(why));
            return Ok(self.send(Event::Failed(name, error)));
        }
        let Some(size) = member.size() else {
            return Ok(match member.link() {
                // That is how `tar` stores a file that it was given twice.
                Some(target) if is_same(target, member.name()) => ControlFlow::Continue(()),
                Some(target) => self.send(Event::Link(name, target.to_owned())),
                None => self.send(Event::Skipped),
            });
        };
        let is_repeated = !self.seen.insert(name.clone());
        let send = |bytes| {
            self.send(Event::Item(Item {
                name,
                folder: self.folder.clone(),
                origin: Origin::Member {
                    relative,
                    is_repeated,
                },
                bytes,
            }))
        };
        if size <= MAX_HELD {
            let mut bytes = Vec::with_capacity(size as usize);
            member.read_to_end(&mut bytes)?;
            return Ok(send(Bytes::Held(Held(bytes.into()))));
        }
        let (pipe, mut inlet) = io::pipe()?;
        let flow = send(Bytes::Piped(Some(Exactly { pipe, left: size })));
        match io::copy(&mut member, &mut inlet) {
            // A pipe breaks when its reader has ended without reading all.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error),
            _ => Ok(flow),
        }
    }

    fn send(&self, event: Event) -> ControlFlow<()> {
        match self.sender.send(event) {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(()),
        }
    }
}

fn is_same(a: &Path, b: &Path) -> bool {
    let counts = |part: &Component| *part != Component::CurDir;
    a.components()
        .filter(counts)
        .eq(b.components().filter(counts))
}
