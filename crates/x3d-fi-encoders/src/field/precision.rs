//! Floats from text, with what single precision costs them.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use deltapack_core::Budget;

use super::short::short_float;
use super::widen::widen;
use super::words::{self, real};
use crate::Result;

/// A millimetre, in X3D's metres. A move this large can be seen in any scene.
const VISIBLE_MOVE: f64 = 1e-3;

/// So can a move by this part of a field's extent: a pixel, when the mesh fills the screen.
const VISIBLE_PART: f64 = 1e-3;

/// Normals, colours and keys lie between -1 and 1, and so never move this far.
const LEAST_VISIBLE_MOVE: f64 = 1e-7;

/// Numbers that differ by less than this part of their size differ only by the noise of computing
/// with doubles, as 0.3 and 0.30000000000000004 do. Nothing is lost when they merge.
const NOISE: f64 = 1e-10;

/// Up to this many tuples, any two numbers on one axis are checked for a merge. Among many, some
/// always merge by chance, so there it counts only if a whole tuple merges with the one before it.
const FEW_TUPLES: usize = 16;

/// What a field lost by being held in floats.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rounding {
    /// The farthest that a number moved. Digits that only spell a float at length do not count.
    pub(crate) change: f64,
    /// Whether values merged, moved visibly or became zero.
    pub(crate) shows: bool,
}

/// The numbers in `text`, which come in tuples of `width`; `None` if it holds something else.
pub(super) fn floats(
    text: &[u8],
    width: usize,
    budget: &Budget,
) -> Result<Option<(Vec<f32>, Rounding)>> {
    // The bits of positive doubles are in the order of their values.
    let (largest, became_zero) = (AtomicU64::new(0), AtomicBool::new(false));
    let read_long = |text: &[u8]| {
        let (number, len) = Number::read(text)?;
        let change = number.change().to_bits();
        if number.float == 0.0 && change != 0 {
            became_zero.store(true, Relaxed);
        }
        if number.may_lose_digits() && change > largest.load(Relaxed) && number.loses_digits() {
            largest.fetch_max(change, Relaxed);
        }
        Some((number.float, len))
    };
    let values = words::list(
        text,
        budget,
        #[inline(always)]
        |text| short_float(text).or_else(|| read_long(text)),
    )?;
    let Some(values) = values else {
        return Ok(None);
    };
    let change = f64::from_bits(largest.into_inner());
    let shows = change > 0.0
        && (became_zero.into_inner()
            || is_visible(change, &values, width)
            || has_merged(text, &values, width, budget)?);
    Ok(Some((values, Rounding { change, shows })))
}

/// A number as it is written, and in both precisions.
struct Number<'a> {
    word: &'a [u8],
    double: f64,
    float: f32,
}

impl<'a> Number<'a> {
    #[inline]
    fn read(text: &'a [u8]) -> Option<(Self, usize)> {
        /// The bits that a double has beyond a float's, and their value halfway between two floats.
        const EXTRA_BITS: u64 = (1 << 29) - 1;
        const HALFWAY: u64 = 1 << 28;
        let (double, len) = real::<f64>(text)?;
        // Rounding the double gives the float nearest to the text, unless the double has landed
        // just halfway between two floats, or outside the range where they have all their bits.
        let is_normal = (f32::MIN_POSITIVE.into()..=f32::MAX.into()).contains(&double.abs());
        let float = if (is_normal | (double == 0.0)) && double.to_bits() & EXTRA_BITS != HALFWAY {
            double as f32
        } else {
            real::<f32>(text)?.0
        };
        let word = &text[..len];
        Some((
            Self {
                word,
                double,
                float,
            },
            len,
        ))
    }

    /// Zero for what is not finite.
    #[inline]
    fn change(&self) -> f64 {
        (self.double - f64::from(self.float)).abs().max(0.0)
    }

    /// A quick test that clears most numbers: seven digits below a million always fit a float.
    #[inline]
    fn may_lose_digits(&self) -> bool {
        let is_long = self.word.len() > "-1.234567".len() - usize::from(self.double > 0.0);
        let is_ordinary =
            (self.float.is_normal() & (self.float.abs() < 1e6)) | (self.double == 0.0);
        is_long | !is_ordinary
    }

    /// Whether the float, printed to the same place as the word, would give other digits.
    fn loses_digits(&self) -> bool {
        let change = self.change();
        let half_a_digit = 10_f64.powi(last_place(self.word)) / 2.0;
        // The double is itself a little off. And just below a power of two floats lie closer
        // together, so that such a float's shortest digits need not be its nearest ones.
        change > half_a_digit + self.double.abs() * 2.0 * f64::EPSILON
            && !(self.float.to_bits() << 9 == 0 && widen(self.float) == self.double)
    }
}

/// The power of ten of the last digit that is not zero.
fn last_place(word: &[u8]) -> i32 {
    let (digits, exponent) = match word.iter().rposition(|&byte| matches!(byte, b'e' | b'E')) {
        Some(at) => (
            &word[..at],
            fast_float2::parse(&word[at + 1..]).unwrap_or(0.0_f64),
        ),
        None => (word, 0.0),
    };
    let point = digits.iter().position(|&byte| byte == b'.');
    let point = point.unwrap_or(digits.len());
    let last = digits.iter().rposition(|byte| matches!(byte, b'1'..=b'9'));
    let last = last.unwrap_or(0);
    (exponent + point as f64 - last as f64 - f64::from(last < point)) as i32
}

fn is_visible(change: f64, values: &[f32], width: usize) -> bool {
    let extent_of = |axis: usize| {
        let numbers = || values.iter().skip(axis).step_by(width).copied();
        numbers().fold(f32::MIN, f32::max) - numbers().fold(f32::MAX, f32::min)
    };
    let is_large_for_the_mesh = || {
        let extent = f64::from((0..width).map(extent_of).fold(0.0, f32::max));
        extent > 0.0 && change >= extent * VISIBLE_PART
    };
    change >= VISIBLE_MOVE || (change >= LEAST_VISIBLE_MOVE && is_large_for_the_mesh())
}

/// Whether numbers that differ in `text` are equal in `values`.
fn has_merged(text: &[u8], values: &[f32], width: usize, budget: &Budget) -> Result<bool> {
    if values.len() <= FEW_TUPLES * width {
        let pairs = (0..values.len()).flat_map(|at| {
            let later = (at + width..values.len()).step_by(width);
            later.map(move |other| [at, other])
        });
        return any_differ(pairs.filter(|&[a, b]| values[a] == values[b]), text, budget);
    }
    let neighbours = values.chunks(width).zip(values[width..].chunks(width));
    let twins = neighbours.enumerate().filter(|(_, (a, b))| a == b);
    let numbers = twins.flat_map(|(tuple, _)| tuple * width..(tuple + 1) * width);
    any_differ(numbers.map(|at| [at, at + width]), text, budget)
}

/// Whether any of these pairs of words in `text`, each of which gave one float, are two numbers.
fn any_differ(
    pairs: impl Iterator<Item = [usize; 2]>,
    text: &[u8],
    budget: &Budget,
) -> Result<bool> {
    let mut pairs = pairs.peekable();
    if pairs.peek().is_none() {
        return Ok(false);
    }
    let words = words::list(text, budget, words::word)?.unwrap_or_default();
    let found = pairs.any(|[a, b]| {
        let numbers = || Number::read(words[a]).zip(Number::read(words[b]));
        words[a] != words[b]
            && numbers().is_some_and(|((a, _), (b, _))| {
                (a.double - b.double).abs() > a.double.abs() * NOISE
                    && (a.loses_digits() || b.loses_digits())
            })
    });
    budget.release(words);
    Ok(found)
}
