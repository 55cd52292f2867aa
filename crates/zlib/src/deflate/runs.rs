//! Long runs of one byte.

use super::matches::{MAX_LEN, Match};

/// A run's byte is as a rule the commonest and costs a bit or two, so fewer are cheaper as literals.
const MIN_LEN: usize = 10;

/// The long runs of `block` in order, as matches at distance 1.
pub(super) fn find(block: &[u8]) -> Vec<Match> {
    let mut runs = Vec::new();
    let (mut probe, mut covered) = (0, 0);
    // Eleven equal bytes cannot slip between words that are read four bytes apart.
    while let Some(&bytes) = block.get(probe..).and_then(<[u8]>::first_chunk) {
        let word = u64::from_ne_bytes(bytes);
        if word != word.rotate_left(8) {
            probe += 4;
            continue;
        }
        let same = |byte: &&u8| **byte == bytes[0];
        // The byte to repeat may be the last of the previous run.
        let before = block[covered.max(1) - 1..probe]
            .iter()
            .rev()
            .take_while(same)
            .count();
        let start = probe - before + 1;
        let after = block[probe + 8..]
            .iter()
            .take(MAX_LEN)
            .take_while(same)
            .count();
        let len = (probe + 8 + after - start).min(MAX_LEN);
        probe = start + len;
        if len >= MIN_LEN {
            runs.push(Match::new(start, len, 1));
            covered = probe;
        }
    }
    runs
}
