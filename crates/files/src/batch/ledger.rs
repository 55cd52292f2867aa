//! Putting the outputs of a batch in place, in order, and taking back those that turn out wrong.
//!
//! A checksum comes only at the end of a compressed archive. Holding all outputs back until then
//! would leave nothing of a stopped batch to go on from, so each can be undone until then instead.

use std::collections::HashMap;
use std::mem;
use std::path::{Path, PathBuf};

use deltapack_convert::{ErrorKind, Outcome};

use super::claims::Claims;
use super::task::{Done, is_finished};
use crate::error::{Error, Refusal, Result};
use crate::inputs::Event;
use crate::temporary::Undo;

/// What became of a file of a batch.
#[derive(Debug)]
pub enum Fate {
    /// It was converted.
    Converted {
        /// Where to.
        output: PathBuf,
        /// The input's bytes as stored, if that is known.
        read: Option<u64>,
        /// The output's.
        written: u64,
    },
    /// This output of it was there already.
    Existing(PathBuf),
    /// It is no file of the target's family.
    Skipped,
    /// It is a link in an archive.
    Link,
    /// The file of this name could not be converted. A member's name follows that of its archive.
    Failed(PathBuf, Error),
}

/// What there is to say while a batch runs.
#[derive(Debug)]
pub enum Remark<'a> {
    /// The warnings and notes of a conversion.
    Converted(Outcome<()>),
    /// A warning about the member of this name.
    Warning(&'a Path, &'a str),
    /// A file could not be converted.
    Failed(&'a Error),
    /// The failure of the member of this name does not count, as a later one has the same name.
    Forgiven(&'a Path),
}

struct Entry {
    fate: Fate,
    undo: Option<Undo>,
}

/// The members so far of the archive that is being read.
#[derive(Default)]
struct Members {
    /// `None` for one that a later member has replaced.
    entries: Vec<Option<Entry>>,
    by_name: HashMap<PathBuf, usize>,
}

pub(super) struct Ledger<R> {
    fates: Vec<Fate>,
    members: Option<Members>,
    claims: Claims,
    has_undone: bool,
    remark: R,
}

impl<R: FnMut(Remark<'_>)> Ledger<R> {
    pub(super) fn new(inputs: &[PathBuf], remark: R) -> Self {
        Self {
            fates: Vec::new(),
            members: None,
            claims: Claims::new(inputs),
            has_undone: false,
            remark,
        }
    }

    pub(super) fn enter(&mut self, event: Event<Box<Done>>) {
        match event {
            Event::ArchiveStart => self.members = Some(Members::default()),
            Event::ArchiveEnd(name, result) => self.end_archive(name, result),
            Event::Skipped => self.fates.push(Fate::Skipped),
            Event::Link(name, target) => self.record(name, |ledger, name| {
                let text = format!("not converted: it is a link to {}", target.display());
                (ledger.remark)(Remark::Warning(name, &text));
                Ok((Fate::Link, None))
            }),
            Event::Failed(name, error) => self.record(name, |_, _| Err(error)),
            Event::Item(done) => self.record(done.name.clone(), |ledger, _| ledger.commit(*done)),
        }
    }

    pub(super) fn has_undone(&self) -> bool {
        self.has_undone
    }

    pub(super) fn close(self) -> Vec<Fate> {
        self.fates
    }

    fn record(
        &mut self,
        name: PathBuf,
        settle: impl FnOnce(&mut Self, &Path) -> Result<(Fate, Option<Undo>)>,
    ) {
        self.withdraw_older(&name);
        let (fate, undo) = settle(self, &name).unwrap_or_else(|error| {
            (self.remark)(Remark::Failed(&error));
            (Fate::Failed(name.clone(), error), None)
        });
        match &mut self.members {
            Some(members) => {
                members.by_name.insert(name, members.entries.len());
                members.entries.push(Some(Entry { fate, undo }));
            }
            None => self.fates.push(fate),
        }
    }

    fn commit(&mut self, done: Done) -> Result<(Fate, Option<Undo>)> {
        let Done {
            name,
            input,
            output,
            converted,
        } = done;
        let is_member = self.members.is_some();
        let committed = self
            .claims
            .take(&name, input, &output, || match converted {
                Some(converted) => {
                    let undo = is_member.then(|| converted.prepare_undo()).flatten();
                    Ok(Some((converted.commit()?, undo)))
                }
                None if is_finished(&output) => Ok(None),
                None => Err(Error::Refused(
                    name.display().to_string(),
                    Refusal::Vanished,
                )),
            })?;
        let Some((committed, undo)) = committed else {
            return Ok((Fate::Existing(output), None));
        };
        let (read, written) = (committed.read, committed.written);
        (self.remark)(Remark::Converted(committed.outcome));
        Ok((
            Fate::Converted {
                output,
                read,
                written,
            },
            undo,
        ))
    }

    /// As in `tar`, the last member of a name is the one that counts.
    fn withdraw_older(&mut self, name: &Path) {
        let older = |members: &mut Members| members.entries[*members.by_name.get(name)?].take();
        let Some(older) = self.members.as_mut().and_then(older) else {
            return;
        };
        if matches!(older.fate, Fate::Failed(..)) {
            (self.remark)(Remark::Forgiven(name));
        }
        self.take_back(older.undo, &older.fate);
    }

    /// Returns whether the output is as it was before.
    fn take_back(&mut self, undo: Option<Undo>, fate: &Fate) -> bool {
        if let Fate::Converted { output, .. } | Fate::Existing(output) = fate {
            self.claims.release(output);
        }
        self.has_undone |= undo.is_some();
        undo.is_some_and(|undo| undo.run().is_ok())
    }

    fn end_archive(&mut self, name: PathBuf, result: Result<()>) {
        let members = mem::take(&mut self.members).unwrap_or_default();
        let entries = members.entries.into_iter().flatten();
        let result = match result {
            Err(Error::Content(fault)) if fault.kind() == ErrorKind::Invalid => {
                Err(self.discard(entries, fault))
            }
            other => {
                self.fates.extend(entries.map(|entry| entry.fate));
                other
            }
        };
        if let Err(error) = result {
            self.enter(Event::Failed(name, error));
        }
    }

    fn discard(
        &mut self,
        entries: impl Iterator<Item = Entry>,
        fault: deltapack_convert::Error,
    ) -> Error {
        let (mut removed, mut left) = (0, 0);
        for Entry { fate, undo } in entries {
            if self.take_back(undo, &fate) {
                removed += 1;
            } else {
                left += usize::from(matches!(fate, Fate::Converted { .. } | Fate::Existing(_)));
                self.fates.push(fate);
            }
        }
        match removed + left {
            0 => Error::Content(fault),
            _ => Error::Damaged {
                fault,
                removed,
                left,
            },
        }
    }
}
