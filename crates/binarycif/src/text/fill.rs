//! The loops that turn a column's values into cells.

use std::iter;

use super::cell::{Cell, Shape};
use super::recent::Recent;
use super::token::Value;

/// One column of a loop, among the values of whole rows.
#[derive(Clone, Copy)]
pub(super) struct Strided<'v> {
    pub(super) rows: &'v [Value],
    pub(super) width: usize,
    pub(super) position: usize,
}

impl<'v> Strided<'v> {
    pub(super) fn len(self) -> usize {
        self.rows.len() / self.width
    }

    fn iter(self) -> impl Iterator<Item = &'v Value> {
        (self.rows.chunks_exact(self.width)).map(move |row| &row[self.position])
    }

    /// The rows that [`by_fours`](Self::by_fours) leaves over.
    fn last_few(self) -> impl Iterator<Item = &'v Value> {
        self.iter().skip(self.len() & !3)
    }

    #[inline]
    fn by_fours(self) -> impl Iterator<Item = [&'v Value; 4]> {
        let Self {
            rows,
            width,
            position,
        } = self;
        (rows.chunks_exact(4 * width))
            .map(move |rows| [0, 1, 2, 3].map(|row| &rows[row * width + position]))
    }
}

/// The two parts of each row's cell.
type Rows<'r> = (&'r mut [i32], &'r mut [Shape]);

/// Sets each row to its value as a number, and fails at the first that is neither that nor masked.
#[allow(unsafe_code)]
pub(super) fn fill_numbers(
    rows: Rows<'_>,
    text: &str,
    values: Strided<'_>,
    recent: Option<&mut Recent>,
) -> Result<(), ()> {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has the feature.
        return unsafe { with_avx2(rows, text, values) }.ok_or(());
    }
    fill(
        rows,
        values,
        recent,
        #[inline(always)]
        |value| Cell::number(text, value).ok_or(()),
    )
}

/// Parsing four values at once is quicker than looking them up among the recent ones.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn with_avx2((words, shapes): Rows<'_>, text: &str, values: Strided<'_>) -> Option<()> {
    let ((words, last_words), (shapes, last_shapes)) =
        (words.as_chunks_mut(), shapes.as_chunks_mut());
    // No value has the key 0. That of a long value does not tell it from others, so is never kept.
    let (mut last_keys, mut last) = ([0; 4], ([0; 4], [Shape::default(); 4]));
    let parts = |cells: [Cell; 4]| (cells.map(Cell::word), cells.map(Cell::shape));
    for ((words, shapes), rows) in iter::zip(words, shapes).zip(values.by_fours()) {
        let keys = rows.map(|value| value.key);
        // Half the numeric columns of a structure hardly ever change.
        if !super::avx2::are_equal(keys, last_keys) {
            (last_keys, last) = match super::avx2::short_numbers(keys) {
                Some(cells) => (keys, parts(cells)),
                None => ([0; 4], parts(any_numbers(text, rows)?)),
            };
        }
        (*words, *shapes) = last;
    }
    let rows = (last_words, last_shapes);
    one_by_one(rows, values.last_few(), |value| {
        Cell::number(text, value).ok_or(())
    })
    .ok()
}

#[cfg(target_arch = "x86_64")]
#[inline(never)]
fn any_numbers(text: &str, values: [&Value; 4]) -> Option<[Cell; 4]> {
    let [a, b, c, d] = values.map(|&value| Cell::number(text, value));
    Some([a?, b?, c?, d?])
}

/// Sets each row to the cell that `make` gives for its value.
#[inline(never)]
pub(super) fn fill<E>(
    (words, shapes): Rows<'_>,
    values: Strided<'_>,
    recent: Option<&mut Recent>,
    mut make: impl FnMut(Value) -> Result<Cell, E>,
) -> Result<(), E> {
    let Some(recent) = recent else {
        return one_by_one((words, shapes), values.iter(), make);
    };
    let ((words, last_words), (shapes, last_shapes)) =
        (words.as_chunks_mut(), shapes.as_chunks_mut());
    for ((words, shapes), [&a, &b, &c, &d]) in iter::zip(words, shapes).zip(values.by_fours()) {
        let first = recent.cell(a, &mut make)?;
        // Names of chains and residues come in runs.
        let is_run = a.is_short() & ((a.key ^ b.key) | (a.key ^ c.key) | (a.key ^ d.key) == 0);
        if is_run {
            (*words, *shapes) = ([first.word(); 4], [first.shape(); 4]);
            continue;
        }
        let cells = [
            first,
            recent.cell(b, &mut make)?,
            recent.cell(c, &mut make)?,
            recent.cell(d, &mut make)?,
        ];
        (*words, *shapes) = (cells.map(Cell::word), cells.map(Cell::shape));
    }
    one_by_one((last_words, last_shapes), values.last_few(), |value| {
        recent.cell(value, &mut make)
    })
}

#[inline]
fn one_by_one<'v, E>(
    (words, shapes): Rows<'_>,
    values: impl Iterator<Item = &'v Value>,
    mut make: impl FnMut(Value) -> Result<Cell, E>,
) -> Result<(), E> {
    for ((word, shape), &value) in iter::zip(words, shapes).zip(values) {
        let cell = make(value)?;
        (*word, *shape) = (cell.word(), cell.shape());
    }
    Ok(())
}
