//! Lists of words, read on all threads.

use deltapack_core::{Budget, parallel};

use crate::Result;

/// The text that one thread takes at a time.
const PIECE: usize = 256 << 10;

/// White space, commas, and the quotes that the spec puts around tuples.
#[inline]
pub(super) fn is_separator(byte: u8) -> bool {
    // Tab and line feed are neighbours. With no branch, loops over this vectorize.
    (byte == b' ')
        | (byte.wrapping_sub(b'\t') < 2)
        | (byte == b'\r')
        | (byte == b',')
        | (byte == b'"')
}

/// Reads each word of `text` with `word`, which gives its value and its length.
///
/// Counts the words first, so that the array is allocated once and filled by all threads.
pub(super) fn list<'a, T: Clone + Default + Send>(
    text: &'a [u8],
    budget: &Budget,
    word: impl Fn(&'a [u8]) -> Option<(T, usize)> + Sync,
) -> Result<Option<Vec<T>>> {
    if text.len() <= PIECE {
        let (words, quotes) = survey(text);
        let mut values = budget.filled(words)?;
        let fits = quotes.is_multiple_of(2) && fill(text, &mut values, &word).is_some();
        return Ok(fits.then_some(values));
    }
    let pieces = split(text);
    let (words, quotes): (Vec<_>, Vec<_>) =
        parallel::map(pieces.clone(), survey).into_iter().unzip();
    if !quotes.iter().sum::<usize>().is_multiple_of(2) {
        return Ok(None);
    }
    let mut values = budget.filled(words.iter().sum())?;
    let mut rest = &mut values[..];
    let jobs = pieces
        .into_iter()
        .zip(words)
        .filter_map(|(piece, count)| Some((piece, rest.split_off_mut(..count)?)));
    let results = parallel::map(jobs.collect(), |(piece, out)| fill(piece, out, &word));
    Ok(results.iter().all(Option::is_some).then_some(values))
}

/// Cuts `text` between words.
fn split(mut text: &[u8]) -> Vec<&[u8]> {
    let mut pieces = Vec::new();
    while !text.is_empty() {
        let end = (PIECE..text.len()).find(|&at| is_separator(text[at]));
        let (piece, rest) = text.split_at(end.unwrap_or(text.len()));
        pieces.push(piece);
        text = rest;
    }
    pieces
}

/// The words and the quotes in `text`.
fn survey(text: &[u8]) -> (usize, usize) {
    (count_words(text), memchr::memchr_iter(b'"', text).count())
}

fn count_words(text: &[u8]) -> usize {
    /// Few enough for a count in one octet, which vectorizes far better than a wider one.
    const BLOCK: usize = 256;
    let Some((&first, following)) = text.split_first() else {
        return 0;
    };
    let blocks = text.chunks(BLOCK).zip(following.chunks(BLOCK));
    let counts = blocks.map(|(before, block)| {
        let pairs = before.iter().zip(block);
        let starts = pairs.map(|(&a, &b)| u8::from(is_separator(a) & !is_separator(b)));
        usize::from(starts.fold(0, u8::wrapping_add))
    });
    usize::from(!is_separator(first)) + counts.sum::<usize>()
}

fn fill<'a, T>(
    mut text: &'a [u8],
    out: &mut [T],
    word: impl Fn(&'a [u8]) -> Option<(T, usize)>,
) -> Option<()> {
    text = skip_separators(text);
    for slot in out {
        let (value, len) = word(text)?;
        *slot = value;
        let rest = &text[len..];
        // Nearly every word is followed by one space and the next.
        if let [b' ', b'-'..=b'9', ..] = rest {
            text = &rest[1..];
            continue;
        }
        text = skip_separators(rest);
        if text.len() == rest.len() && !text.is_empty() {
            return None;
        }
    }
    Some(())
}

#[inline]
fn skip_separators(mut text: &[u8]) -> &[u8] {
    const SPACES: u128 = u128::from_le_bytes([b' '; 16]);
    while let [first, rest @ ..] = text {
        text = match (first, rest.first_chunk()) {
            // Exporters indent every line, which can be a third of the file.
            (b'\n', Some(&next)) => {
                &rest[(u128::from_le_bytes(next) ^ SPACES).trailing_zeros() as usize / 8..]
            }
            _ if is_separator(*first) => rest,
            _ => break,
        };
    }
    text
}

/// A word as it is written.
pub(super) fn word(text: &[u8]) -> Option<(&[u8], usize)> {
    let len = text.iter().position(|&byte| is_separator(byte));
    let len = len.unwrap_or(text.len());
    Some((&text[..len], len))
}

#[inline]
pub(super) fn real<T: fast_float2::FastFloat + Into<f64>>(text: &[u8]) -> Option<(T, usize)> {
    let (value, len) = T::parse_float_partial(text).ok()?;
    // A number too large for the type is not an infinity; only `INF` is.
    let overflowed = value.into().is_infinite() && !text[len - 1].is_ascii_alphabetic();
    (!overflowed).then_some((value, len))
}
