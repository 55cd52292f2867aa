//! The values of a loop, read in stretches on several threads.
//!
//! Only the first stretch of each round is known to start a row. The others start at a line, on the
//! guess that rows follow lines, and count only if the stretch before them ends just there.

use memchr::memchr2;
use zlib::{Budget, parallel};

use super::builder::Builder;
use super::lexer::Lexer;
use crate::cells::Cells;
use crate::{Error, Result};

/// Bytes of text in a stretch. Its columns then stay in the second-level cache.
const STRETCH: usize = 1 << 20;
/// The first stretch is read alone, and most loops end within it.
const FIRST_STRETCH: usize = 1 << 16;
/// A guess costs a builder for each column, even if it is wrong.
const MAX_GUESSED_WIDTH: usize = 1 << 10;

struct Stretch<'b> {
    columns: Vec<Builder<'b>>,
    /// The offsets of its first token, and of the one after its last.
    start: usize,
    end: usize,
    ends_loop: bool,
}

/// Reads the values of a loop of `width` tags, up to the first token that is not one.
pub(super) fn read_rows(
    lexer: &mut Lexer<'_>,
    width: usize,
    budget: &Budget,
) -> Result<Vec<Cells>> {
    let mut columns: Vec<_> = (0..width).map(|_| Builder::new(budget)).collect();
    let mut round = vec![read_stretch(
        lexer.clone(),
        lexer.at + FIRST_STRETCH,
        width,
        budget,
    )?];
    let is_long = !round[0].ends_loop;
    loop {
        let last = &round[round.len() - 1];
        let ends_loop = last.ends_loop;
        lexer.at = last.end;
        columns = append(columns, round, is_long)?;
        if ends_loop {
            return super::map_if(is_long, columns, Builder::finish);
        }
        round = read_round(lexer, width, budget)?;
    }
}

/// Reads one stretch from `lexer`, and as many after it as were guessed right.
fn read_round<'b>(lexer: &Lexer<'_>, width: usize, budget: &'b Budget) -> Result<Vec<Stretch<'b>>> {
    let text = lexer.text;
    let count = if width <= MAX_GUESSED_WIDTH {
        parallel::threads()
    } else {
        1
    };
    let line_after = |at: usize| {
        let window = text.as_bytes().get(at..text.len().min(at + STRETCH))?;
        memchr2(b'\n', b'\r', window).map(|len| at + len + 1)
    };
    let mut starts = vec![lexer.at];
    starts.extend((1..count).map_while(|index| line_after(lexer.at + index * STRETCH)));
    let stops = starts[1..]
        .iter()
        .copied()
        .chain([starts[starts.len() - 1] + STRETCH]);
    let jobs = starts.iter().copied().zip(stops).collect();
    let mut results = parallel::map(jobs, |(start, stop)| {
        // A wrong guess could take a closing `;` for an opening one and search to the end of the text.
        let horizon = if start == lexer.at {
            None
        } else {
            line_after(stop + STRETCH)
        };
        let visible = &text[..horizon.unwrap_or(text.len())];
        let stretch = read_stretch(Lexer::new(visible, start), stop, width, budget)?;
        Ok((Some(stretch.end) != horizon).then_some(stretch))
    })
    .into_iter();
    let first: Result<_> = results.next().unwrap_or(Ok(None));
    let mut round = Vec::from_iter(first?);
    for guess in results.map_while(|result| result.ok().flatten()) {
        let last = &round[round.len() - 1];
        if last.ends_loop || last.end != guess.start {
            break;
        }
        round.push(guess);
    }
    Ok(round)
}

/// Reads whole rows, until one starts at `stop` or beyond.
fn read_stretch<'b>(
    mut lexer: Lexer<'_>,
    stop: usize,
    width: usize,
    budget: &'b Budget,
) -> Result<Stretch<'b>> {
    let start = lexer.at;
    let mut columns: Vec<_> = (0..width).map(|_| Builder::new(budget)).collect();
    let ends_loop = 'rows: loop {
        let row_start = lexer.at;
        if row_start >= stop {
            break false;
        }
        for (index, column) in columns.iter_mut().enumerate() {
            match lexer.value()? {
                Some(value) => column.push(value).map_err(|error| error.at(row_start))?,
                None if index == 0 => break 'rows true,
                None => {
                    let cause = format!("the loop's last row has {index} of {width} values");
                    return Err(Error::invalid(cause).at(row_start));
                }
            }
        }
    };
    Ok(Stretch {
        columns,
        start,
        end: lexer.at,
        ends_loop,
    })
}

fn append<'b>(
    columns: Vec<Builder<'b>>,
    round: Vec<Stretch<'b>>,
    is_long: bool,
) -> Result<Vec<Builder<'b>>> {
    let mut parts: Vec<_> = round
        .into_iter()
        .map(|stretch| stretch.columns.into_iter())
        .collect();
    let with_parts = |column| {
        (
            column,
            Vec::from_iter(parts.iter_mut().flat_map(Iterator::next)),
        )
    };
    let jobs = columns.into_iter().map(with_parts).collect();
    super::map_if(is_long, jobs, |(mut column, parts): (Builder<'b>, _)| {
        parts.into_iter().try_for_each(|part| column.append(part))?;
        Ok(column)
    })
}
