//! Where bare values start, found from bit masks of 64 bytes at a time.

use super::classes::{Classes, Scan, WINDOW, take_lowest};

/// The most values that start in one window.
pub(super) const SPARE: usize = WINDOW / 2;

/// Lists the starts of the tokens from `at`, where one starts, while they are surely bare values.
pub(super) struct BareValues<'s> {
    pub(super) text: &'s [u8],
    pub(super) at: usize,
    /// What the starts are counted from.
    pub(super) base: usize,
    /// All but the last [`SPARE`] are wanted.
    pub(super) out: &'s mut [u32],
}

impl Scan for BareValues<'_> {
    /// The number of values, and the start of the token after them.
    type Output = (usize, usize);

    #[inline(always)]
    fn scan(self, classify: impl Fn(&[u8; WINDOW]) -> Classes) -> Self::Output {
        let Self {
            text,
            at: first,
            base,
            out,
        } = self;
        let (mut at, mut count) = (first, 0);
        let (mut follows_blank, mut earlier_starts) = (1, 0);
        while let Some(window) = text[at..].first_chunk()
            && let Some(slots) = out[count..].first_chunk_mut::<SPARE>()
            && at - base < u32::MAX as usize - WINDOW
        {
            let classes = classify(window);
            let mut starts = !classes.blanks & (classes.blanks << 1 | follows_blank);
            let behind = |distance: u32| starts << distance | earlier_starts >> (64 - distance);
            // A keyword has its underscore after four letters or six.
            let doubts = classes.specials & (starts | behind(4) | behind(6)) | classes.controls();
            (follows_blank, earlier_starts) = (classes.blanks >> 63, starts);
            starts &= doubts ^ doubts.wrapping_sub(1);
            let (found, offset) = (starts.count_ones() as usize, (at - base) as u32);
            // Filling too many slots is quicker than a loop that ends at another count each time.
            let mut fill = |slots: &mut [u32]| {
                for slot in slots {
                    *slot = offset + take_lowest(&mut starts) as u32;
                }
            };
            fill(&mut slots[..12]);
            if found > 12 {
                fill(&mut slots[12..24]);
            }
            if found > 24 {
                fill(&mut slots[24..]);
            }
            count += found;
            at += WINDOW;
            if doubts != 0 {
                break;
            }
        }
        // The last token is the one in doubt, or has not been seen to its end.
        match count.checked_sub(1) {
            Some(sure) => {
                let sure = sure.min(out.len() - SPARE);
                (sure, base + out[sure] as usize)
            }
            None => (0, first),
        }
    }
}
