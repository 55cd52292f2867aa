//! The values of a loop, read in stretches on several threads.
//!
//! Only the first stretch of each round is known to start a row. The others start at a line, on the
//! guess that rows follow lines, and count only if the stretch before them ends just there.

use std::ops::Range;

use deltapack_core::{Budget, parallel};
use memchr::memchr2;

use super::builder::Builder;
use super::lexer::Lexer;
use crate::cells::Cells;
use crate::threads::map_if;
use crate::{Error, Result};

/// Bytes of text in a stretch. Its columns then stay in the second-level cache.
const STRETCH: usize = 1 << 20;
/// The first stretch is read alone, and most loops end within it.
const FIRST_STRETCH: usize = 1 << 16;
/// Values that are found before any is converted, so that each column's loop meets one type.
const BATCH: usize = 1 << 10;
/// A guess costs a builder for each column, even if it is wrong.
const MAX_GUESSED_WIDTH: usize = 1 << 10;

/// Reads the values of a loop of `width` tags, up to the first token that is not one.
pub(super) fn read_rows(
    lexer: &mut Lexer<'_>,
    width: usize,
    budget: &Budget,
) -> Result<Vec<Cells>> {
    let builders = || Vec::from_iter((0..width).map(|_| Builder::new(budget)));
    let mut columns = builders();
    let mut stretch = read_stretch(lexer.clone(), lexer.at + FIRST_STRETCH, &mut columns)?;
    lexer.at = stretch.span.end;
    let is_long = !stretch.ends_loop;
    let threads = if width <= MAX_GUESSED_WIDTH {
        parallel::threads()
    } else {
        1
    };
    // Each thread's builders serve every round, as fresh memory would cost more than reading does.
    let mut parts = Vec::from_iter((0..if is_long { threads } else { 0 }).map(|_| builders()));
    while !stretch.ends_loop {
        let count;
        (count, stretch) = read_round(lexer, &mut parts)?;
        lexer.at = stretch.span.end;
        append(&mut columns, &mut parts[..count])?;
        parts[count..].fill_with(builders);
    }
    map_if(is_long, columns, Builder::finish)
}

struct Stretch {
    /// From its first token to the one after its last.
    span: Range<usize>,
    ends_loop: bool,
}

/// Reads a stretch from `lexer` into the first of `parts`, and guesses at more. Returns how many
/// parts count, and the last one's stretch.
fn read_round(lexer: &Lexer<'_>, parts: &mut [Vec<Builder<'_>>]) -> Result<(usize, Stretch)> {
    let text = lexer.text;
    let line_after = |at: usize| {
        let window = text.as_bytes().get(at..text.len().min(at + STRETCH))?;
        memchr2(b'\n', b'\r', window).map(|len| at + len + 1)
    };
    let mut starts = vec![lexer.at];
    starts.extend((1..parts.len()).map_while(|index| line_after(lexer.at + index * STRETCH)));
    let stops = (starts[1..].iter().copied()).chain([starts[starts.len() - 1] + STRETCH]);
    let jobs = starts.iter().copied().zip(stops).zip(parts).collect();
    let mut results = parallel::map(jobs, |((start, stop), part)| {
        // A wrong guess could take a closing `;` for an opening one and search to the end of the text.
        let horizon = if start == lexer.at {
            None
        } else {
            line_after(stop + STRETCH)
        };
        let visible = &text[..horizon.unwrap_or(text.len())];
        read_stretch(Lexer::new(visible, start), stop, part).map(|stretch| (stretch, horizon))
    });
    let (mut count, (mut last, _)) = (1, results.remove(0)?);
    for (guess, horizon) in results.into_iter().map_while(Result::ok) {
        if last.ends_loop || last.span.end != guess.span.start || Some(guess.span.end) == horizon {
            break;
        }
        (count, last) = (count + 1, guess);
    }
    Ok((count, last))
}

/// Reads whole rows, until one starts at `stop` or beyond.
fn read_stretch(mut lexer: Lexer<'_>, stop: usize, columns: &mut [Builder<'_>]) -> Result<Stretch> {
    let (start, width) = (lexer.at, columns.len());
    let mut values = Vec::new();
    let mut ends_loop = false;
    while !ends_loop && lexer.at < stop {
        let wanted = BATCH.next_multiple_of(width);
        values.clear();
        lexer.values(&mut values, wanted)?;
        ends_loop = values.len() < wanted;
        let row_start = |row: usize| values[row * width].token_start();
        let mut rows = values.len() / width;
        if let found @ 1.. = values.len() % width {
            let cause = format!("the loop's last row has {found} of {width} values");
            return Err(Error::invalid(cause).at_index(row_start(rows)));
        }
        if lexer.at > stop
            && let Some(row) = (0..rows).find(|&row| row_start(row) >= stop)
        {
            (rows, lexer.at, ends_loop) = (row, row_start(row), false);
        }
        for (index, column) in columns.iter_mut().enumerate() {
            let cells = values[..rows * width]
                .chunks_exact(width)
                .map(|row| &row[index]);
            column.extend(lexer.text, cells)?;
        }
    }
    Ok(Stretch {
        span: start..lexer.at,
        ends_loop,
    })
}

/// Empties each of `parts` into `columns`.
fn append<'b>(columns: &mut [Builder<'b>], parts: &mut [Vec<Builder<'b>>]) -> Result<()> {
    let mut parts: Vec<_> = parts.iter_mut().map(|part| part.iter_mut()).collect();
    let with_parts = |column| {
        (
            column,
            Vec::from_iter(parts.iter_mut().flat_map(Iterator::next)),
        )
    };
    let jobs = columns.iter_mut().map(with_parts).collect();
    let results = parallel::map(jobs, |(column, parts): (&mut Builder<'b>, _)| {
        parts.into_iter().try_for_each(|part| column.append(part))
    });
    results.into_iter().collect()
}
