//! Working on the pieces of a round, within one memory limit.
//!
//! All are tried side by side, each with a share of the limit. One that fails, for whatever reason,
//! is parsed again alone, with the whole limit and block by block. So what is delivered, and which
//! error ends it, never depends on the number of threads.

use deltapack_core::{Budget, parallel};

use super::buffer::Allowance;
use super::piece::Piece;
use super::pieces::Round;
use crate::selection::Filter;
use crate::text::Notes;
use crate::{Block, Result};

/// The most that a piece may take beside others. A larger one gives all threads work by itself.
const MAX_SHARE: u64 = 64 << 20;

/// Work that is delivered in the order of the file.
pub(super) enum Done<'a, P> {
    /// What the blocks of one piece became, on another thread.
    Gathered(P),
    /// A block that the caller has yet to work on.
    Alone(Block<'a>),
}

/// For each piece of a round, what it became, unless it must be parsed alone.
pub(super) struct Attempts<P>(Vec<Option<(P, Notes)>>);

pub(super) struct Rounds {
    pub(super) filter: Filter,
    pub(super) notes: Notes,
    /// Whether the stream has been read to its end, without a fault.
    pub(super) is_complete: bool,
}

/// Whether `pieces` are so small that the next round can be read meanwhile.
pub(super) fn are_small(pieces: &[Piece], allowance: Allowance) -> bool {
    let share = share(pieces, allowance);
    pieces.iter().all(|piece| fits(piece, share))
}

/// What a piece may take while it is parsed, and once more for what it becomes.
fn share(pieces: &[Piece], allowance: Allowance) -> u64 {
    match pieces.len() as u64 {
        0 | 1 => 0,
        count => MAX_SHARE.min(allowance.limit / (3 * count)),
    }
}

fn fits(piece: &Piece, share: u64) -> bool {
    piece.bytes.len() as u64 * 8 < share
}

impl Rounds {
    /// `gather` adds a block to what its piece becomes, and charges that to the budget it is given.
    pub(super) fn attempt<P: Default + Send>(
        &self,
        pieces: &[Piece],
        allowance: Allowance,
        gather: &(impl Fn(Block<'_>, &mut P, &Budget) -> Result<()> + Sync),
    ) -> Attempts<P> {
        let share = share(pieces, allowance);
        Attempts(parallel::map(pieces.iter().collect(), |piece| {
            if !fits(piece, share) {
                return None;
            }
            let [working, kept] = [share; 2].map(|share| Budget::for_file(Some(share), 0));
            let mut gathered = P::default();
            let visit =
                |block: Block<'_>| gather(block.limited_to(allowance.limit), &mut gathered, &kept);
            let notes = piece
                .parse(&self.filter, &working, allowance.limit, visit)
                .ok()?;
            Some((gathered, notes))
        }))
    }

    pub(super) fn finish<P>(
        &mut self,
        round: Round,
        attempts: Attempts<P>,
        allowance: Allowance,
        deliver: &mut impl FnMut(Done<'_, P>) -> Result<()>,
    ) -> Result<()> {
        for (piece, attempt) in round.pieces.into_iter().zip(attempts.0) {
            self.notes.merge(match attempt {
                Some((gathered, notes)) => deliver(Done::Gathered(gathered)).map(|()| notes)?,
                None => {
                    let budget = Budget::for_file(Some(allowance.limit), 0);
                    budget.charge((piece.bytes.len() as u64).saturating_sub(allowance.free))?;
                    let visit =
                        |block: Block<'_>| deliver(Done::Alone(block.limited_to(allowance.limit)));
                    piece.parse(&self.filter, &budget, allowance.limit, visit)?
                }
            });
        }
        self.is_complete = round.end.transpose()?.is_some();
        Ok(())
    }
}
