//! The values of a loop, read in stretches on several threads.
//!
//! Only the first stretch of each round is known to start a row. The others start at a line, on the
//! guess that rows follow lines, and count only if the stretch before them ends just there.

use std::ops::Range;

use deltapack_core::{Budget, parallel};
use memchr::memchr2;

use super::builder::Builder;
use super::fill::Strided;
use super::lexer::Lexer;
use super::token::Value;
use crate::cells::Cells;
use crate::threads::map_if;
use crate::{Error, Result};

/// Bytes of text in a stretch. Its columns then stay in the second-level cache.
const STRETCH: usize = 1 << 20;
/// The first stretch is read alone, and most loops end within it.
const FIRST_STRETCH: usize = 1 << 16;
/// Values that are found before any is converted, so that each column's loop meets one type.
const BATCH: usize = 1 << 11;
/// A loop of fewer values is read in one go.
const SHORT_LOOP: usize = 1 << 12;
/// The bytes of text ahead whose rows are reserved at once.
const MAX_FORESIGHT: usize = 1 << 26;
/// A guess costs a builder for each column, even if it is wrong.
const MAX_GUESSED_WIDTH: usize = 1 << 10;

/// Reads the loops of a text.
pub(super) struct RowReader<'b> {
    budget: &'b Budget,
    /// Most loops are short. All their columns share these, which saves most of the allocations.
    values: Vec<Value>,
    builder: Builder<'b>,
}

/// The columns of a loop: how many there are, and the positions of those that are read.
#[derive(Clone, Copy)]
struct Columns<'p> {
    width: usize,
    positions: &'p [usize],
    /// Whether rows are charged as they are added. Otherwise a stretch bounds their number.
    is_charged: bool,
}

impl<'b> RowReader<'b> {
    pub(super) fn new(budget: &'b Budget) -> Self {
        Self {
            budget,
            values: Vec::new(),
            builder: Builder::new(budget),
        }
    }

    /// Reads the values of a loop of `width` tags, up to the first token that is not one. Returns
    /// the columns at `positions`, for the caller to charge.
    pub(super) fn read(
        &mut self,
        lexer: &mut Lexer<'_>,
        width: usize,
        positions: &[usize],
    ) -> Result<Vec<Cells>> {
        let shape = Columns {
            width,
            positions,
            is_charged: false,
        };
        let (values, ends_loop) = read_batch(lexer, &mut self.values, SHORT_LOOP, width)?;
        if !ends_loop {
            return read_long(lexer, values, shape, self.budget);
        }
        let mut columns = Vec::with_capacity(positions.len());
        for &position in positions {
            self.builder
                .extend(lexer.text, column(values, width, position))?;
            columns.push(self.builder.finish()?);
        }
        Ok(columns)
    }
}

/// Reads whole rows of about `count` values into `room`, and tells whether the loop ended before that.
fn read_batch<'v>(
    lexer: &mut Lexer<'_>,
    room: &'v mut Vec<Value>,
    count: usize,
    width: usize,
) -> Result<(&'v [Value], bool)> {
    let count = count.next_multiple_of(width);
    room.resize(count, Value::default());
    let found = lexer.values(room)?;
    let values = &room[..found];
    if let last @ 1.. = found % width {
        let cause = format!("the loop's last row has {last} of {width} values");
        return Err(Error::invalid(cause).at_index(values[found - last].token_start()));
    }
    Ok((values, found < count))
}

fn column(rows: &[Value], width: usize, position: usize) -> Strided<'_> {
    Strided {
        rows,
        width,
        position,
    }
}

impl Columns<'_> {
    fn extend(self, builders: &mut [Builder<'_>], text: &str, values: &[Value]) -> Result<()> {
        for (builder, &position) in builders.iter_mut().zip(self.positions) {
            let column = column(values, self.width, position);
            if self.is_charged {
                builder.reserve(column.len())?;
            }
            builder.extend(text, column)?;
        }
        Ok(())
    }
}

/// Reads the rest of a loop that starts with `first`.
fn read_long(
    lexer: &mut Lexer<'_>,
    first: &[Value],
    shape: Columns<'_>,
    budget: &Budget,
) -> Result<Vec<Cells>> {
    let builders = || Vec::from_iter(shape.positions.iter().map(|_| Builder::new(budget)));
    let mut columns = builders();
    shape.extend(&mut columns, lexer.text, first)?;
    let mut stretch = read_stretch(lexer.clone(), lexer.at + FIRST_STRETCH, shape, &mut columns)?;
    lexer.at = stretch.span.end;
    let is_long = !stretch.ends_loop;
    if is_long {
        make_room(&mut columns, &stretch, lexer.text.len(), budget)?;
    }
    let threads = if shape.width <= MAX_GUESSED_WIDTH {
        parallel::threads()
    } else {
        1
    };
    if is_long && threads == 1 {
        let shape = Columns {
            is_charged: true,
            ..shape
        };
        stretch = read_stretch(lexer.clone(), usize::MAX, shape, &mut columns)?;
        lexer.at = stretch.span.end;
    }
    // Each thread's builders serve every round, as fresh memory would cost more than reading does.
    let mut parts =
        Vec::from_iter((0..if stretch.ends_loop { 0 } else { threads }).map(|_| builders()));
    while !stretch.ends_loop {
        let count;
        (count, stretch) = read_round(lexer, shape, &mut parts)?;
        lexer.at = stretch.span.end;
        append(&mut columns, &mut parts[..count])?;
        parts[count..].fill_with(builders);
    }
    map_if(is_long, columns, |mut column| column.finish())
}

/// Reserves the rows that a loop would have if it went on like its `first` stretch to the end of the
/// text, as the atoms of an entry nearly do. Growing step by step would copy each column many times.
fn make_room(
    columns: &mut [Builder<'_>],
    first: &Stretch,
    text_len: usize,
    budget: &Budget,
) -> Result<()> {
    // A row takes five bytes in each column, and a guess gets only a small part of the budget.
    let affordable = budget.remaining() / 8 / (5 * columns.len() as u64);
    let ahead = (text_len - first.span.end).min(MAX_FORESIGHT) as u64;
    let rows = (ahead * columns[0].len() as u64 / first.span.len() as u64).min(affordable);
    columns
        .iter_mut()
        .try_for_each(|column| column.reserve(rows as usize))
}

struct Stretch {
    /// From its first token to the one after its last.
    span: Range<usize>,
    ends_loop: bool,
}

/// Reads a stretch from `lexer` into the first of `parts`, and guesses at more. Returns how many
/// parts count, and the last one's stretch.
fn read_round(
    lexer: &Lexer<'_>,
    shape: Columns<'_>,
    parts: &mut [Vec<Builder<'_>>],
) -> Result<(usize, Stretch)> {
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
        read_stretch(Lexer::new(visible, start), stop, shape, part)
            .map(|stretch| (stretch, horizon))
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
fn read_stretch(
    mut lexer: Lexer<'_>,
    stop: usize,
    shape: Columns<'_>,
    columns: &mut [Builder<'_>],
) -> Result<Stretch> {
    let (start, width) = (lexer.at, shape.width);
    let mut room = Vec::new();
    let mut ends_loop = false;
    while !ends_loop && lexer.at < stop {
        let values;
        (values, ends_loop) = read_batch(&mut lexer, &mut room, BATCH, width)?;
        let row_start = |row: usize| values[row * width].token_start();
        let mut rows = values.len() / width;
        if lexer.at > stop
            && let Some(row) = (0..rows).find(|&row| row_start(row) >= stop)
        {
            (rows, lexer.at, ends_loop) = (row, row_start(row), false);
        }
        shape.extend(columns, lexer.text, &values[..rows * width])?;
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
