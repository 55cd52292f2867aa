//! One pass over a column that tells the size of every chain, without building any.

use crate::encoding::integer_packing::Packing;

/// Values per block: few enough that the differences and runs stay in the first-level cache.
const BLOCK: usize = 1024;

/// What the last step of a chain needs to know of its input.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub(super) len: u64,
    /// These two take zero for one of the values, as every type holds it.
    pub(super) min: i32,
    pub(super) max: i32,
    /// The packed length, by `Packing`. Counting stops for the unsigned ones once `min` is negative,
    /// and for any that has passed `hopeless`.
    words: [u64; 4],
    hopeless: u64,
}

impl Tally {
    pub(super) fn words(&self, packing: Packing) -> u64 {
        self.words[packing as usize]
    }

    /// Adds `values`, as many `times` over.
    fn add(&mut self, values: &[i32], times: u64) {
        let extremes = |(min, max): (i32, i32), &value| (min.min(value), max.max(value));
        let (min, max) = values.iter().fold((0, 0), extremes);
        self.len += values.len() as u64 * times;
        (self.min, self.max) = (self.min.min(min), self.max.max(max));
        for packing in [
            Packing::Int8,
            Packing::Uint8,
            Packing::Int16,
            Packing::Uint16,
        ] {
            let words = &mut self.words[packing as usize];
            let is_moot = *words > self.hopeless || packing.is_unsigned() && self.min < 0;
            let is_one_each = is_moot || packing.holds(min, max);
            *words += times
                * if is_one_each {
                    values.len() as u64
                } else {
                    packing.word_count(values)
                };
        }
    }
}

/// The tallies of a sequence as it is, and after RunLength.
#[derive(Clone, Copy)]
struct Sequence {
    plain: Tally,
    runs: Tally,
    /// The open run's value and count.
    open: (i32, i32),
}

impl Sequence {
    fn add(&mut self, block: &[i32], closed: &mut [[i32; 2]]) {
        let (mut last, mut count) = self.open;
        if count == 0 {
            last = block[0];
        }
        if block
            .iter()
            .fold(true, |same, &value| same & (value == last))
        {
            self.plain.add(&[last], block.len() as u64);
            self.open = (last, count + block.len() as i32);
            return;
        }
        self.plain.add(block, 1);
        let mut found = 0;
        for &value in block {
            closed[found] = [last, count];
            found += usize::from(value != last);
            count = if value == last { count + 1 } else { 1 };
            last = value;
        }
        self.runs.add(closed[..found].as_flattened(), 1);
        self.open = (last, count);
    }

    fn finish(mut self) -> [Tally; 2] {
        if let (value, count @ 1..) = self.open {
            self.runs.add(&[value, count], 1);
        }
        [self.plain, self.runs]
    }
}

/// The tallies of `values`, indexed by whether Delta is applied and then by whether RunLength is.
/// There must be fewer than 2^31 values. Differences wrap.
pub(super) fn tally(values: &[i32]) -> [[Tally; 2]; 2] {
    // Even as runs of one, Int32 takes no more bytes than this.
    let empty = Tally {
        hopeless: 8 * values.len() as u64,
        ..Tally::default()
    };
    let [mut plain, mut delta] = [Sequence {
        plain: empty,
        runs: empty,
        open: (0, 0),
    }; 2];
    let mut closed = vec![[0; 2]; values.len().min(BLOCK)];
    let mut differences = Vec::with_capacity(closed.len());
    let mut last = values.first().copied().unwrap_or(0);
    for block in values.chunks(BLOCK) {
        differences.clear();
        differences.push(block[0].wrapping_sub(last));
        differences.extend(
            block
                .iter()
                .zip(&block[1..])
                .map(|(&a, b)| b.wrapping_sub(a)),
        );
        last = block[block.len() - 1];
        plain.add(block, &mut closed);
        delta.add(&differences, &mut closed);
    }
    [plain.finish(), delta.finish()]
}
