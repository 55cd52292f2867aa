//! Reading the values of a loop: into the index, or straight into columns.
//!
//! A stream is about to use every column, so it builds those of a long loop in one pass over the text.

use std::ops::Range;

use deltapack_core::memory::with_capacity;
use deltapack_core::{Budget, Lease, parallel};

use super::builder::Builder;
use super::fill::{BATCH, Batch};
use super::index::{Index, Search};
use super::lexer::Lexer;
use super::word::Head;
use crate::cells::Cells;
use crate::threads::map_if;
use crate::{Mask, Result};

/// The most values that are listed before they go into columns. They stay in the processor's caches.
const ROUND: usize = if cfg!(fuzzing) { 64 } else { 1 << 18 };
/// A loop of fewer bytes stays there too. A pass for each column then costs less than the memory for
/// all of them would.
const LONG_LEN: usize = if cfg!(fuzzing) { 256 } else { 1 << 22 };

/// Rows of the [`Index`].
pub(super) struct Loop {
    pub(super) stretches: Range<usize>,
    pub(super) width: usize,
    pub(super) row_count: usize,
    /// The bytes of its text.
    pub(super) len: usize,
}

pub(super) enum Rows {
    Indexed(Loop),
    Built(Vec<Cells>),
}

/// Reads the values of a loop, up to the first token that is not one.
///
/// If the positions of the columns are `wanted` at once, a long loop gives those. They are then built
/// side by side, in one pass over the text, and the loop never has a whole index.
pub(super) fn read(
    lexer: &mut Lexer<'_>,
    index: &mut Index,
    search: &mut Search,
    wanted: Option<&[usize]>,
    budget: &Budget,
) -> Result<Rows> {
    // The index of a round takes a small part of the budget.
    let affordable = (budget.remaining() / 64).clamp(1, ROUND as u64) as usize;
    let most = wanted.map_or(usize::MAX, |_| affordable);
    let (text, width) = (
        &lexer.text.as_bytes()[search.origin..],
        search.numeric.len(),
    );
    let mut next_round = |index: &mut Index| -> Result<_> {
        let start = lexer.at;
        let (stretches, has_ended) = index.add_rows(lexer, search, most, budget)?;
        let round = Loop {
            row_count: (index.stretches[stretches.clone()].iter().map(|it| it.rows)).sum(),
            stretches,
            width,
            len: lexer.at - start,
        };
        Ok((round, has_ended, lexer.text.len() - lexer.at))
    };
    let (mut round, mut has_ended, ahead) = next_round(index)?;
    let Some(positions) = wanted.filter(|_| !has_ended || round.len >= LONG_LEN) else {
        return Ok(Rows::Indexed(round));
    };
    let mut lease = Lease::new(budget);
    lease.charge(positions.len() * size_of::<(usize, Builder<'_>)>())?;
    let mut columns = Vec::from_iter(positions.iter().map(|&at| (at, Builder::new(budget))));
    let mut room = round.row_count;
    if !has_ended {
        room += rows_ahead(&round, ahead, columns.len(), budget);
    }
    // The next round is listed while this one goes into the columns.
    let mut second = Index::default();
    let (mut index, mut spare) = (index, &mut second);
    loop {
        let (extended, next) = parallel::join(
            || round.extend(text, index, &mut columns, room),
            || (!has_ended).then(|| next_round(spare)),
        );
        extended?;
        index.truncate(round.stretches.start);
        let Some(next) = next else { break };
        (round, has_ended, _) = next?;
        (index, spare, room) = (spare, index, round.row_count);
    }
    second.trim(budget);
    // On other threads, a column of doubles could not take the room that the one before has freed.
    let finished = columns.into_iter().map(|(_, mut column)| column.finish());
    finished.collect::<Result<_>>().map(Rows::Built)
}

/// The rows that a loop would gain if it went on like its `first` round for the bytes `ahead`, as the
/// atoms of an entry nearly do. Growing step by step would copy each column many times.
fn rows_ahead(first: &Loop, ahead: usize, columns: usize, budget: &Budget) -> usize {
    const MAX_FORESIGHT: usize = 1 << 26;
    // A row takes up to five bytes in each column, and a guess gets only a small part of the budget.
    let affordable = budget.remaining() / 8 / (5 * columns as u64);
    let rows = ahead.min(MAX_FORESIGHT) as u64 * first.row_count as u64 / first.len as u64;
    rows.min(affordable) as usize
}

impl Loop {
    /// The column at `position`.
    pub(super) fn column(
        &self,
        text: &[u8],
        index: &Index,
        position: usize,
        budget: &Budget,
    ) -> Result<Cells> {
        let mut builder = Builder::new(budget);
        builder.reserve(self.row_count)?;
        self.fill(text, index, &mut [(position, &mut builder)])?;
        builder.finish()
    }

    /// The masks of the column at `position`, for which no value need be parsed.
    pub(super) fn masks(&self, text: &[u8], index: &Index, position: usize) -> Result<Vec<Mask>> {
        let mut masks = with_capacity(self.row_count)?;
        for stretch in &index.stretches[self.stretches.clone()] {
            let starts = index.column(stretch, self.width, position);
            masks.extend((0..stretch.rows).map(|row| Head::at(text, starts.get(row)).mask()));
        }
        Ok(masks)
    }

    /// Reserves `room` for rows, and adds them to `columns`, which the threads divide.
    fn extend(
        &self,
        text: &[u8],
        index: &Index,
        columns: &mut [(usize, Builder<'_>)],
        room: usize,
    ) -> Result<()> {
        // A thread that has listed the next round should still find a share.
        let count = (2 * parallel::threads() - 1).min(columns.len());
        let mut shares = Vec::from_iter((0..count).map(|_| Vec::new()));
        // Costly columns, such as the coordinates, are neighbours.
        for (at, (position, builder)) in columns.iter_mut().enumerate() {
            builder.reserve(room)?;
            shares[at % count].push((*position, builder));
        }
        map_if(true, shares, |mut share| self.fill(text, index, &mut share)).map(drop)
    }

    /// Adds the rows a batch at a time, whose text stays in the cache.
    fn fill(
        &self,
        text: &[u8],
        index: &Index,
        columns: &mut [(usize, &mut Builder<'_>)],
    ) -> Result<()> {
        let mut heads = [Head::default(); BATCH];
        for stretch in &index.stretches[self.stretches.clone()] {
            for first in (0..stretch.rows).step_by(BATCH) {
                for (position, builder) in columns.iter_mut() {
                    let starts = index.column(stretch, self.width, *position).skip(first);
                    let rows = BATCH.min(stretch.rows - first);
                    if first == 0 || !stretch.is_constant(*position) || !builder.repeat(rows)? {
                        builder.extend(Batch::load(text, starts, &mut heads[..rows]))?;
                    }
                }
            }
        }
        Ok(())
    }
}
