//! Field values from text.

use deltapack_core::{Budget, parallel};

use super::types::{FieldType, Scalar};
use crate::{Array, Result};

/// The text that one thread takes at a time.
const PIECE: usize = 256 << 10;

impl FieldType {
    /// The numbers or truth values in `text`, or `None` if it is not a value of this type.
    ///
    /// Commas count as white space, tuples may be quoted, and integers may be hexadecimal.
    pub fn parse(self, text: &str) -> Option<Array> {
        field(text, self, &Budget::unlimited()).ok()?
    }
}

/// The value in `text`, or `None` if it is empty or does not fit `field_type`.
pub(crate) fn field(text: &str, field_type: FieldType, budget: &Budget) -> Result<Option<Array>> {
    let array = scalars(text, field_type.scalar(), budget)?;
    Ok(array.filter(|array| !array.is_empty() && field_type.fits(array)))
}

/// Any number of `scalar`s, or `None` if `text` holds something else.
pub(crate) fn scalars(text: &str, scalar: Scalar, budget: &Budget) -> Result<Option<Array>> {
    let text = text.as_bytes();
    Ok(match scalar {
        Scalar::Bool => list(text, budget, boolean)?.map(Array::Boolean),
        Scalar::Int => list(text, budget, integer::<false>)?.map(Array::Int),
        Scalar::Image => list(text, budget, integer::<true>)?.map(Array::Int),
        Scalar::Float => list(text, budget, real::<f32>)?.map(Array::Float),
        Scalar::Double | Scalar::Time => list(text, budget, real::<f64>)?.map(Array::Double),
        Scalar::String | Scalar::Node => None,
    })
}

/// The strings of an `MFString`, still escaped, or `None` if `text` is not a list of them.
pub(crate) fn strings(text: &str) -> Option<Vec<&str>> {
    let mut strings = Vec::new();
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches([' ', '\t', '\n', '\r', ',']);
        if rest.is_empty() {
            return Some(strings);
        }
        rest = rest.strip_prefix('"')?;
        let mut escaped = false;
        let end = rest.bytes().position(|byte| {
            let closes = byte == b'"' && !escaped;
            escaped = byte == b'\\' && !escaped;
            closes
        })?;
        strings.push(&rest[..end]);
        rest = &rest[end + 1..];
    }
}

/// What one of [`strings`] stands for. A backslash before anything else, as in a Windows path, stays.
pub(crate) fn unescape(escaped: &str) -> String {
    let parts = escaped.split(r"\\").map(|part| part.replace("\\\"", "\""));
    parts.collect::<Vec<_>>().join("\\")
}

/// White space, commas, and the quotes that the spec puts around tuples.
fn is_separator(byte: u8) -> bool {
    // Tab and line feed are neighbours. With no branch, loops over this vectorize.
    (byte == b' ')
        | (byte.wrapping_sub(b'\t') < 2)
        | (byte == b'\r')
        | (byte == b',')
        | (byte == b'"')
}

/// Counts the words first, so that the array is allocated once and filled by all threads.
fn list<T: Clone + Default + Send>(
    text: &[u8],
    budget: &Budget,
    word: impl Fn(&[u8]) -> Option<(T, usize)> + Sync,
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

fn fill<T>(
    mut text: &[u8],
    out: &mut [T],
    word: impl Fn(&[u8]) -> Option<(T, usize)>,
) -> Option<()> {
    text = skip_separators(text);
    for slot in out {
        let (value, len) = word(text)?;
        *slot = value;
        let rest = &text[len..];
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

fn boolean(text: &[u8]) -> Option<(bool, usize)> {
    match text {
        [b't', b'r', b'u', b'e', ..] => Some((true, 4)),
        [b'f', b'a', b'l', b's', b'e', ..] => Some((false, 5)),
        _ => None,
    }
}

/// Hexadecimal is a bit pattern, and so is a decimal `PIXEL`: both may go up to 2^32 − 1.
#[inline]
fn integer<const PIXEL: bool>(text: &[u8]) -> Option<(i32, usize)> {
    let negative = text.first() == Some(&b'-');
    let sign_len = usize::from(negative || text.first() == Some(&b'+'));
    let (magnitude, len, is_pattern) = match &text[sign_len..] {
        [b'0', b'x' | b'X', hex @ ..] => {
            digits::<16>(hex).map(|(value, len)| (value, len + 2, true))?
        }
        decimal => digits::<10>(decimal).map(|(value, len)| (value, len, PIXEL))?,
    };
    let value = if negative { -magnitude } else { magnitude };
    let fits = i32::try_from(value).is_ok() || (is_pattern && !negative);
    fits.then_some((value as i32, sign_len + len))
}

/// The leading digits' value, if it fits 32 bits, and their number.
#[inline]
fn digits<const RADIX: u32>(text: &[u8]) -> Option<(i64, usize)> {
    let (mut value, mut len) = (0, 0);
    for digit in text
        .iter()
        .map_while(|&byte| char::from(byte).to_digit(RADIX))
    {
        value = value * i64::from(RADIX) + i64::from(digit);
        if value > u32::MAX.into() {
            return None;
        }
        len += 1;
    }
    (len > 0).then_some((value, len))
}

#[inline]
fn real<T: fast_float2::FastFloat + Into<f64>>(text: &[u8]) -> Option<(T, usize)> {
    let (value, len) = T::parse_float_partial(text).ok()?;
    // A number too large for the type is not an infinity; only `INF` is.
    let overflowed = value.into().is_infinite() && !text[len - 1].is_ascii_alphabetic();
    (!overflowed).then_some((value, len))
}
