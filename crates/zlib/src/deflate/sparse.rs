//! Matches in data that is mostly zeros.
//!
//! A general deflater files every position under its next bytes, and so spends most of its time
//! among zeros, which all look alike. Here only the other bytes are filed and looked up. A match
//! that is found there grows backwards over the zeros before it.
//!
//! Where few patterns recur, four bytes say little, and the latest place that has them seldom has
//! more. A search for long matches files each position under twelve bytes as well.

use super::matches::{MAX_LEN, Match, WINDOW};

/// Around the input, so that whole words and whole strides can be read at its ends.
const MARGIN: usize = STRIDE + 16;
/// The positions that are filed at a time: one for each bit of a word.
const STRIDE: usize = 64;
/// How far filing runs ahead of the search, which keeps both in tight loops.
const LEAD: usize = 1024;
const HASH_BITS: u32 = 15;

/// Fewer zeros are cheaper as literals.
const MIN_RUN: usize = 8;

// Rough costs in quarters of a bit, tuned on voxel streams.
const ANY_LITERAL: i32 = 2;
const NONZERO_LITERAL: i32 = 28;
const ANY_MATCH: i32 = 40;
const DISTANCE_BIT: i32 = 4;

/// The matches of `block`, which follows `window`. `is_long` also looks for long ones.
pub(super) fn find(window: &[u8], block: &[u8], level: u8, is_long: bool) -> Vec<Match> {
    let margin = &[0; MARGIN][..];
    let bytes = [margin, window, block, margin].concat();
    let start = MARGIN + window.len();
    let (tries, long_tries) = match level {
        ..=6 => (1, 6),
        7 => (4, 12),
        8 => (32, 32),
        _ => (256, 256),
    };
    let finder = Finder {
        bytes: &bytes,
        start,
        end: start + block.len(),
        short: Chains::new(tries),
        long: is_long.then(|| Chains::new(long_tries)),
        filed: MARGIN,
        matches: Vec::new(),
        covered: start,
    };
    finder.run()
}

struct Finder<'a> {
    bytes: &'a [u8],
    /// Where the block lies in `bytes`.
    start: usize,
    end: usize,
    /// The positions by their next four bytes, and by twelve.
    short: Chains,
    long: Option<Chains>,
    /// All positions before this one have been filed.
    filed: usize,
    matches: Vec<Match>,
    /// The end of the latest match.
    covered: usize,
}

#[derive(Clone, Copy)]
struct Candidate {
    start: usize,
    end: usize,
    distance: usize,
}

impl Finder<'_> {
    fn run(mut self) -> Vec<Match> {
        let mut at = self.start;
        loop {
            let zeros = at;
            at = self.next_nonzero(at);
            if at == self.end {
                self.cover_zeros(zeros, at, MIN_RUN);
                return self.matches;
            }
            // What is left over after the longest runs may still join the next match.
            self.cover_zeros(zeros, at, MAX_LEN);
            if self.filed <= at {
                self.file_until(self.end.min(at + LEAD));
            }
            let long = self
                .long
                .as_ref()
                .and_then(|chains| self.search(chains, at, true));
            let found = long.or_else(|| self.search(&self.short, at, false));
            let stop = found.map_or(at, |it| it.start);
            self.cover_zeros(zeros.max(self.covered), stop, MIN_RUN);
            at = found.map_or(at + 1, |it| self.push(it));
        }
    }

    fn file_until(&mut self, end: usize) {
        while self.filed < end {
            let stride = &self.bytes[self.filed..][..MARGIN];
            // The product gathers the top bit of each byte into one byte.
            let gather = |bits: u64| (bits >> 7).wrapping_mul(0x0102_0408_1020_4080) >> 56;
            let starts = (0..STRIDE).step_by(8);
            let mut nonzero = starts.fold(0, |all, at| {
                all | gather(nonzero_bytes(word(stride, at))) << at
            });
            while nonzero != 0 {
                let offset = nonzero.trailing_zeros() as usize % STRIDE;
                nonzero &= nonzero - 1;
                let (at, head) = (self.filed + offset, word(stride, offset));
                self.short.file(at, head as u32);
                if let Some(long) = &mut self.long {
                    let mixed = (head.wrapping_mul(0xc2b2_ae3d_27d4_eb4f) >> 32) as u32;
                    long.file(at, mixed ^ word(stride, offset + 8) as u32);
                }
            }
            self.filed += STRIDE;
        }
    }

    #[inline]
    fn next_nonzero(&self, mut at: usize) -> usize {
        loop {
            let word = word(self.bytes, at);
            at += word.trailing_zeros() as usize / 8;
            if word != 0 || at >= self.end {
                return at.min(self.end);
            }
        }
    }

    /// Covers zeros with runs of `min_len` or more, as far as they reach.
    #[inline]
    fn cover_zeros(&mut self, mut start: usize, end: usize, min_len: usize) {
        while start + min_len <= end {
            // A run repeats the byte before it, which must be a zero of the input.
            start = if start == MARGIN || self.bytes[start - 1] != 0 {
                start + 1
            } else {
                let (end, distance) = (end.min(start + MAX_LEN), 1);
                self.push(Candidate {
                    start,
                    end,
                    distance,
                })
            };
        }
    }

    /// Returns the end of the match.
    #[inline]
    fn push(
        &mut self,
        Candidate {
            start,
            end,
            distance,
        }: Candidate,
    ) -> usize {
        self.matches
            .push(Match::new(start - self.start, end - start, distance));
        self.covered = end;
        end
    }

    /// The match around `at` that saves the most, if any saves something.
    #[inline(always)]
    fn search(&self, chains: &Chains, at: usize, is_long: bool) -> Option<Candidate> {
        let (mut best, mut best_gain) = (None, 0);
        let (mut source, mut nearest) = (at as u16, 1);
        for _ in 0..chains.tries {
            source = chains.earlier[usize::from(source)];
            let distance = usize::from((at as u16).wrapping_sub(source));
            if !(nearest..=WINDOW.min(at - MARGIN)).contains(&distance) {
                break;
            }
            nearest = distance + 1;
            if is_long && best.is_some_and(|best| !self.may_exceed(best, distance)) {
                continue;
            }
            let room = (at - self.covered).min(at - distance - MARGIN);
            let before = self.equal_before(at, distance, room.min(MAX_LEN - 8));
            let (after, nonzero) =
                self.equal_from(at, distance, (MAX_LEN - before).min(self.end - at));
            let len = before + after;
            let gain = len as i32 * ANY_LITERAL + nonzero * NONZERO_LITERAL
                - (ANY_MATCH + distance.ilog2() as i32 * DISTANCE_BIT);
            if gain > best_gain && after > 0 && len >= 3 {
                let (start, end) = (at - before, at + after);
                (best, best_gain) = (
                    Some(Candidate {
                        start,
                        end,
                        distance,
                    }),
                    gain,
                );
                if len == MAX_LEN {
                    break;
                }
            }
        }
        best
    }

    /// Whether a match at `distance` could go on past the end of `best`. Among long ones, a
    /// farther one is seldom better otherwise.
    #[inline]
    fn may_exceed(&self, best: Candidate, distance: usize) -> bool {
        let last = (best.end + 1).saturating_sub(8).max(best.start);
        word(self.bytes, last) == word(self.bytes, last - distance)
    }

    /// How many bytes before `at`, up to `most`, equal those `distance` earlier.
    #[inline]
    fn equal_before(&self, at: usize, distance: usize, most: usize) -> usize {
        let mut len = 0;
        loop {
            let start = at - len - 8;
            let unequal = word(self.bytes, start) ^ word(self.bytes, start - distance);
            len += unequal.leading_zeros() as usize / 8;
            if unequal != 0 || len >= most {
                return len.min(most);
            }
        }
    }

    /// The same from `at` on, and about how many of them are not zero.
    #[inline]
    fn equal_from(&self, at: usize, distance: usize, most: usize) -> (usize, i32) {
        // Each byte of `counts` tallies one byte of the words; the product adds them up in its top.
        let (mut len, mut counts) = (0, 0u64);
        loop {
            let here = word(self.bytes, at + len);
            let unequal = here ^ word(self.bytes, at + len - distance);
            len += unequal.trailing_zeros() as usize / 8;
            let below_first_unequal = unequal.wrapping_sub(1) & !unequal;
            counts += (nonzero_bytes(here) & below_first_unequal) >> 7;
            if unequal != 0 || len >= most {
                let nonzero = counts.wrapping_mul(0x0101_0101_0101_0101) >> 56;
                return (len.min(most), nonzero as i32);
            }
        }
    }
}

/// For each nonzero byte, the latest earlier one whose key hashes alike.
///
/// Only the low 16 bits of a position are kept. That is enough within the window, and a stale entry
/// does no harm, since the bytes are compared anyway.
struct Chains {
    latest: Box<[u16; 1 << HASH_BITS]>,
    earlier: Box<[u16; 1 << 16]>,
    /// How many earlier places are compared with each position.
    tries: usize,
}

impl Chains {
    fn new(tries: usize) -> Self {
        Self {
            latest: zeroed(),
            earlier: zeroed(),
            tries,
        }
    }

    #[inline]
    fn file(&mut self, at: usize, key: u32) {
        let (hash, at) = (key.wrapping_mul(0x9e37_79b1) >> (32 - HASH_BITS), at as u16);
        self.earlier[usize::from(at)] = std::mem::replace(&mut self.latest[hash as usize], at);
    }
}

/// An array that never passes through the stack.
fn zeroed<const N: usize>() -> Box<[u16; N]> {
    vec![0; N].try_into().expect("the lengths are equal")
}

#[inline]
fn word(bytes: &[u8], at: usize) -> u64 {
    u64::from_le_bytes(bytes[at..at + 8].try_into().expect("these are eight bytes"))
}

/// The top bit of each byte that is not zero: adding 127 to its low bits carries into it.
#[inline]
fn nonzero_bytes(word: u64) -> u64 {
    const LOW_BITS: u64 = 0x7f7f_7f7f_7f7f_7f7f;
    (((word & LOW_BITS) + LOW_BITS) | word) & !LOW_BITS
}
