//! "Run Length": pairs of a value and the number of its repeats.

use deltapack_core::memory::with_capacity;

use crate::error::expect_count;
use crate::{Error, Result};

/// The runs of `values`, as value, count, value, count and so on.
pub fn encode(values: &[i32]) -> Result<Vec<i32>> {
    /// The values that are stepped over at once inside a long run.
    const BLOCK: usize = 64;
    if i32::try_from(values.len()).is_err() {
        return Err(Error::unrepresentable("RunLength counts are 32-bit"));
    }
    let Some((&last, rest)) = values.split_last() else {
        return Ok(Vec::new());
    };
    let changes = rest
        .iter()
        .zip(&values[1..])
        .map(|(value, next)| u32::from(value != next));
    let run_count = 1 + changes.sum::<u32>() as usize;
    let mut runs = with_capacity(run_count)?;
    runs.resize(run_count, [last, values.len() as i32]);
    if run_count > 1 {
        let (mut run, mut count) = (0, 1);
        for (block, nexts) in rest.chunks(BLOCK).zip(values[1..].chunks(BLOCK)) {
            let neighbours = || block.iter().zip(nexts);
            if neighbours().fold(0, |bits, (value, next)| bits | (value ^ next)) == 0 {
                count += block.len() as i32;
                continue;
            }
            // The open run's slot is overwritten until the run ends, with no branch on the data.
            for (&value, &next) in neighbours() {
                runs[run] = [value, count];
                run += usize::from(value != next);
                count = if value == next { count + 1 } else { 1 };
            }
        }
        runs[run] = [last, count];
    }
    Ok(runs.into_flattened())
}

/// Expands `runs`, whose counts must add up to `src_size`.
pub fn decode(runs: &[i32], src_size: usize) -> Result<Vec<i32>> {
    expand(runs, src_size, |value| value)
}

/// Like [`decode`], and applies `finish` once to the value of each run.
#[inline]
pub(super) fn expand<T: Copy>(
    runs: &[i32],
    src_size: usize,
    mut finish: impl FnMut(i32) -> T,
) -> Result<Vec<T>> {
    const BURST: usize = 8;
    let (pairs, []) = runs.as_chunks() else {
        return Err(Error::invalid("RunLength has a value without a count"));
    };
    let total = pairs.iter().try_fold(0usize, |total, &[_, count]| {
        Some(total.saturating_add(usize::try_from(count).ok()?))
    });
    let total = total.ok_or_else(|| Error::invalid("RunLength has a negative count"))?;
    expect_count(src_size, total)?;
    let mut values = with_capacity(src_size.saturating_add(BURST))?;
    for &[value, count] in pairs {
        let value = finish(value);
        let end = values.len() + count as usize;
        // A short run is one store of fixed size, cut back afterwards.
        values.extend_from_slice(&[value; BURST]);
        values.resize(end, value);
    }
    Ok(values)
}
