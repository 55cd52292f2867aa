//! What one quick pass over a column tells of the steps that could pay.

/// The steps of a chain before its [`End`](super::plan::End).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Steps {
    pub(super) delta: bool,
    pub(super) run_length: bool,
    /// The number of values that they leave.
    pub(super) len: usize,
}

impl Steps {
    pub(super) fn none(len: usize) -> Self {
        Self {
            delta: false,
            run_length: false,
            len,
        }
    }
}

/// The steps that are worth trying on `values`, of which there are at least two. Those that leave
/// the fewest values come first.
pub(super) fn promising_steps(values: &[i32]) -> impl Iterator<Item = Steps> {
    let len = values.len();
    let (mut runs, mut difference_runs) = (1, 1);
    if values[1..] != values[..len - 1] {
        // Delta's first difference is 0.
        let first = u32::from(values[0] != values[1]);
        let triples = values.iter().zip(&values[1..]).zip(&values[2..]);
        (runs, difference_runs) = triples.fold(
            (1 + first, 1 + first),
            |(runs, difference_runs), ((&a, &b), &c)| {
                (
                    runs + u32::from(b != c),
                    difference_runs + u32::from(b.wrapping_sub(a) != c.wrapping_sub(b)),
                )
            },
        );
    }
    let steps = |delta, run_length, len| Steps {
        delta,
        run_length,
        len,
    };
    let mut all = [
        steps(false, false, len),
        steps(true, false, len),
        steps(false, true, 2 * runs as usize),
        steps(true, true, 2 * difference_runs as usize),
    ];
    all.sort_by_key(|steps| steps.len);
    // Each run takes a count, which runs of under one and a half values do not earn back.
    all.into_iter()
        .filter(move |steps| steps.len <= len + len / 3 && (runs > 1 || !steps.delta))
}

/// The sign and size of some values, which tell the types that hold them.
#[derive(Clone, Copy)]
pub(super) struct Range {
    pub(super) has_negative: bool,
    /// Has the highest bit of the largest value, or of the smallest one's complement.
    pub(super) magnitudes: i32,
}

impl Range {
    pub(super) fn of(values: &[i32]) -> Self {
        // Unlike a minimum and a maximum, these vectorize on every processor.
        let (signs, magnitudes) = (values.iter()).fold((0, 0), |(signs, magnitudes), &value| {
            (signs | value, magnitudes | (value ^ value >> 31))
        });
        Self {
            has_negative: signs < 0,
            magnitudes,
        }
    }
}
