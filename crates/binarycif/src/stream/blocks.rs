//! The blocks of a stream, one after another.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::fmt;
use std::io::{Read, Seek, Write};

use deltapack_core::{Budget, parallel};

use super::buffer::{Allowance, Buffer};
use super::pieces::Pieces;
use super::rounds::{Done, Rounds, are_small};
use super::writer::{Packed, Writer};
use crate::selection::Filter;
use crate::text::Notes;
use crate::{Block, Error, ReadOptions, Result, Totals};

/// The data blocks of BinaryCIF or CIF text, gzipped or not, from any reader.
///
/// Only a few blocks are in memory at a time, and [`Limits::max_memory`](crate::Limits::max_memory)
/// bounds those, not the whole file. The blocks before a fault are delivered, then its error, then
/// nothing more.
///
/// ```
/// use binarycif::{Blocks, ReadOptions};
///
/// let text = "data_ALA _chem_comp.name ALANINE  data_GLY _chem_comp.name GLYCINE";
/// let mut names = Vec::new();
/// for block in Blocks::new(text.as_bytes(), &ReadOptions::default())? {
///     names.push(block?.name().to_owned());
/// }
/// assert_eq!(names, ["ALA", "GLY"]);
/// # Ok::<(), binarycif::Error>(())
/// ```
pub struct Blocks<R> {
    pieces: Pieces<R>,
    max_memory: Option<u64>,
    rounds: Rounds,
    /// What the iterator has parsed, and not yet given out.
    queue: VecDeque<Block<'static>>,
    failure: Option<Error>,
    has_ended: bool,
}

impl<R: Read> Blocks<R> {
    /// Starts to read. `reader` needs no buffer of its own.
    ///
    /// # Errors
    ///
    /// If the first bytes cannot be read. All other errors come with the blocks.
    pub fn new(reader: R, options: &ReadOptions) -> Result<Self> {
        let max_memory = options.limits.max_memory;
        let allowance = Allowance {
            limit: Budget::for_file(max_memory, 0).limit(),
            free: 0,
        };
        Ok(Self {
            pieces: Pieces::new(Buffer::new(reader)?, allowance, options),
            max_memory,
            rounds: Rounds {
                filter: Filter::new(&options.selection),
                notes: Notes::default(),
                is_complete: false,
            },
            queue: VecDeque::new(),
            failure: None,
            has_ended: false,
        })
    }

    /// Gives the length of the stream, as of a file. As for [`decode`](crate::decode), the default
    /// limit then grows with it, and the bytes of an input that is not gzipped do not count.
    #[must_use]
    pub fn with_len(mut self, len: u64) -> Self {
        self.pieces.allowance = Allowance {
            limit: Budget::for_file(self.max_memory, len).limit(),
            free: if self.pieces.buffer.is_gzip() { 0 } else { len },
        };
        self
    }

    /// Like [`File::warnings`](crate::File::warnings). They are complete after the last block.
    pub fn warnings(&self) -> Vec<String> {
        let rounds = &self.rounds;
        let unmatched = rounds.filter.warnings().filter(|_| rounds.is_complete);
        rounds.notes.messages().chain(unmatched).collect()
    }

    /// Like [`File::encoder`](crate::File::encoder). A file may name it after its last block.
    pub fn encoder(&self) -> Option<&str> {
        self.pieces.outline.encoder.as_deref()
    }

    /// Like [`File::version`](crate::File::version). A file may name it after its last block.
    pub fn version(&self) -> Option<&str> {
        self.pieces.outline.version.as_deref()
    }
}

impl<R: Read + Send> Blocks<R> {
    /// Decodes every value of the remaining blocks, several at a time, and counts what they hold.
    pub fn check(&mut self) -> Result<Totals> {
        let check = |block: Block<'_>, totals: &mut Totals| {
            block.check().map(|()| *totals += block.totals())
        };
        let mut totals = Totals::default();
        self.drain(
            |block, totals, _| check(block, totals),
            |done| match done {
                Done::Gathered(more) => {
                    totals += more;
                    Ok(())
                }
                Done::Alone(block) => check(block, &mut totals),
            },
        )?;
        Ok(totals)
    }

    /// Writes the remaining blocks, and encodes several at a time.
    pub fn write_to<W: Write, S: Read + Write + Seek>(
        &mut self,
        writer: &mut Writer<W, S>,
    ) -> Result<()> {
        let options = writer.options().clone();
        self.drain(
            |block, packed: &mut Packed, budget| packed.add(Cow::Owned(block), &options, budget),
            |done| match done {
                Done::Gathered(packed) => writer.append(packed),
                Done::Alone(block) => writer.put(Cow::Owned(block)),
            },
        )
    }

    fn drain<P: Default + Send>(
        &mut self,
        gather: impl Fn(Block<'_>, &mut P, &Budget) -> Result<()> + Sync,
        mut deliver: impl FnMut(Done<'_, P>) -> Result<()>,
    ) -> Result<()> {
        let has_ended = std::mem::replace(&mut self.has_ended, true);
        let mut queue = std::mem::take(&mut self.queue).into_iter();
        queue.try_for_each(|block| deliver(Done::Alone(block)))?;
        if has_ended {
            return self.failure.take().map_or(Ok(()), Err);
        }
        let (pieces, rounds) = (&mut self.pieces, &mut self.rounds);
        let (allowance, mut ahead) = (pieces.allowance, None);
        while !rounds.is_complete {
            let round = ahead.take().unwrap_or_else(|| pieces.round());
            let attempt = || rounds.attempt(&round.pieces, allowance, &gather);
            // Reading ahead of a large block could put two of them in memory.
            let attempts;
            (attempts, ahead) = if round.end.is_none() && are_small(&round.pieces, allowance) {
                parallel::join(attempt, || Some(pieces.round()))
            } else {
                (attempt(), None)
            };
            rounds.finish(round, attempts, allowance, &mut deliver)?;
        }
        Ok(())
    }
}

impl<R: Read> Iterator for Blocks<R> {
    type Item = Result<Block<'static>>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.queue.is_empty() && !self.has_ended {
            let (round, allowance) = (self.pieces.round(), self.pieces.allowance);
            let gather = |block: Block<'_>, blocks: &mut Vec<_>, _: &Budget| {
                block.try_into_owned().map(|block| blocks.push(block))
            };
            let attempts = self.rounds.attempt(&round.pieces, allowance, &gather);
            let finished = self.rounds.finish(round, attempts, allowance, &mut |done| {
                match done {
                    Done::Gathered(blocks) => self.queue.extend(blocks),
                    Done::Alone(block) => self.queue.push_back(block.try_into_owned()?),
                }
                Ok(())
            });
            self.has_ended = finished.is_err() || self.rounds.is_complete;
            self.failure = finished.err();
        }
        (self.queue.pop_front().map(Ok)).or_else(|| self.failure.take().map(Err))
    }

    /// The lower bound is how many blocks come without reading.
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.queue.len(), None)
    }
}

impl<R> fmt::Debug for Blocks<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Blocks").finish_non_exhaustive()
    }
}
