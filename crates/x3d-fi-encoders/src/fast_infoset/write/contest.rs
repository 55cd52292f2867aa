//! The search for an array's smallest form.

use std::borrow::Cow;
use std::iter::{repeat, repeat_n};

use super::form::{Choice, Form};
use super::rounding::Rounded;
use super::rules::Rules;
use super::strings::Literal;
use crate::encoding::float::Float;
use crate::encoding::quantized_zlib_float::{self, FULL_WIDTHS};
use crate::encoding::quantizer::{Deployed, Quantizer, Windowed};
use crate::encoding::{
    Algorithm, Widths, built_in, delta_zlib_int, quantized_double, quantized_float,
    quantized_zlib_double, range_int, zlib_double, zlib_float,
};
use crate::field::{Scalar, print};
use crate::{Array, FieldType, Result};

/// Up to this many values an array is short. Text competes for it, and as setting up zlib takes
/// far longer than deflating it, zlib is tried only where it has a chance.
const SHORT: usize = 64;

/// A short array with fewer repeated values than this cannot make up for zlib's header.
const MIN_REPEATS: usize = 5;

/// A value this short cannot pay for the header and the checksum of a zlib stream.
const MIN_ZLIB_LEN: usize = 24;

/// Alternatives for a long array are tried on this many values, taken from as many places.
const SAMPLE: (usize, usize) = (16 << 10, 4);

/// Xj3D reads the span as a signed octet.
const MAX_SPAN: usize = 127;

pub(super) fn smallest(
    array: &Array,
    field_type: Option<FieldType>,
    rules: &Rules,
) -> Result<Choice<'static>> {
    let mut contest = Contest {
        field_type,
        rules,
        best: None,
        best_len: built_in::encoded_len(array),
        error: 0.0,
    };
    let is_standard = rules.is_standard();
    if is_standard && contest.is(Scalar::Image) {
        // The spec does not allow an image the built-in algorithm.
        contest.best_len = usize::MAX;
    }
    // An array of no known type stays one, as text would lose its type.
    let lacks_zlib = matches!(array, Array::Double(_)) && !is_standard;
    let may_be_text = field_type.is_some() && (array.len() <= SHORT || lacks_zlib);
    // Printing floats is slow. Where zlib has to be tried anyway, its result can spare that.
    let least_text_len = match array {
        Array::Float(values) if may_be_text && rules.tolerance.is_none() => least_text_len(values),
        _ => 0,
    };
    let is_text_last = least_text_len > MIN_ZLIB_LEN;
    if may_be_text && !is_text_last {
        contest.try_text(array)?;
    }
    match array {
        _ if rules.dialect.is_none() => {}
        Array::Int(values) => contest.try_ints(values)?,
        Array::Float(values) if is_standard => contest.try_floats(values)?,
        Array::Float(values) => contest.try_deployed_floats(values)?,
        Array::Double(values) if is_standard => contest.try_doubles(values)?,
        _ => {}
    }
    if is_text_last && least_text_len <= contest.best_len {
        contest.try_text(array)?;
    }
    let form = match contest.best {
        Some(form) => form,
        None => Form::Encoded(built_in::algorithm(array), built_in::encode(array)?),
    };
    Ok(Choice {
        error: contest.error,
        ..Choice::of(form)
    })
}

struct Contest<'a> {
    field_type: Option<FieldType>,
    rules: &'a Rules,
    /// `None` while the built-in algorithm leads, which is sized without being run.
    best: Option<Form<'static>>,
    best_len: usize,
    /// The farthest that the best form moves a number. Lossy forms are tried last.
    error: f64,
}

impl Contest<'_> {
    fn is(&self, scalar: Scalar) -> bool {
        self.field_type
            .is_some_and(|known| known.scalar() == scalar)
    }

    fn try_text(&mut self, array: &Array) -> Result<()> {
        let text = print::to_string(array, self.field_type)?;
        // Text has the shorter header, and can be shared.
        let len = Literal::shortest(&text, self.rules).len - 1;
        if len <= self.best_len {
            (self.best, self.best_len) = (Some(Form::Text(text.into())), len);
        }
        Ok(())
    }

    /// Takes `bytes` if they are the fewest so far.
    fn offer(&mut self, algorithm: Algorithm, bytes: Vec<u8>) -> bool {
        let wins = bytes.len() < self.best_len;
        if wins {
            self.best_len = bytes.len();
            self.best = Some(Form::Encoded(algorithm, bytes));
        }
        wins
    }

    /// Offers the result of the best of `variants`, which for a long array a sample decides.
    fn offer_zlib<T: Copy, V: Copy>(
        &mut self,
        algorithm: Algorithm,
        values: &[T],
        variants: &[V],
        encode: impl Fn(&[T], V, u8) -> Result<Vec<u8>>,
    ) -> Result<bool> {
        if self.best_len <= MIN_ZLIB_LEN || variants.is_empty() {
            return Ok(false);
        }
        let level = self.rules.level;
        let tried = if variants.len() > 1 {
            sample(values)
        } else {
            values.into()
        };
        let mut best = (variants[0], encode(&tried, variants[0], level)?);
        for &variant in &variants[1..] {
            let bytes = encode(&tried, variant, level)?;
            if bytes.len() < best.1.len() {
                best = (variant, bytes);
            }
        }
        let bytes = match tried {
            Cow::Borrowed(_) => best.1,
            Cow::Owned(_) => encode(values, best.0, level)?,
        };
        Ok(self.offer(algorithm, bytes))
    }

    /// `values` in the fewest bits, where there is a tolerance and the field is known to allow one.
    fn round<T: Float, Q: Quantizer<T>>(&self, values: &[T]) -> Result<Option<Rounded<T>>> {
        match self.rules.tolerance {
            Some(tolerance) if self.is(Scalar::Float) || self.is(Scalar::Double) => {
                Rounded::within::<Q>(values, tolerance)
            }
            _ => Ok(None),
        }
    }

    /// Offers `rounded` inside zlib, and packed without it if `packed` is given.
    fn offer_rounded<T: Float>(
        &mut self,
        rounded: &Rounded<T>,
        packed: Option<(Algorithm, Vec<u8>)>,
        algorithm: Algorithm,
        encode: impl Fn(&[T], Widths, u8) -> Result<Vec<u8>>,
    ) -> Result<()> {
        let packed_wins = packed.is_some_and(|(algorithm, bytes)| self.offer(algorithm, bytes));
        if self.offer_zlib(
            algorithm,
            &rounded.values,
            &rounded.widths_for_zlib(),
            encode,
        )? || packed_wins
        {
            self.error = rounded.error;
        }
        Ok(())
    }

    fn try_ints(&mut self, values: &[i32]) -> Result<()> {
        let is_standard = self.rules.is_standard();
        let layout = if is_standard {
            delta_zlib_int::Layout::Spec
        } else {
            delta_zlib_int::Layout::Deployed
        };
        self.offer_zlib(
            Algorithm::DeltazlibInt,
            values,
            &spans(values),
            |values, span, level| delta_zlib_int::encode(values, span, layout, level),
        )?;
        if is_standard && range_int::encoded_len(values) < self.best_len {
            self.offer(Algorithm::RangeInt, range_int::encode(values)?);
        }
        Ok(())
    }

    fn try_deployed_floats(&mut self, values: &[f32]) -> Result<()> {
        if !quantized_zlib_float::all_finite(values) {
            return Ok(());
        }
        let algorithm = Algorithm::QuantizedzlibFloat;
        let encode = |values: &[f32], widths, level| {
            quantized_zlib_float::encode(
                values,
                widths,
                quantized_zlib_float::Layout::DeployedV1,
                level,
            )
        };
        // Whole numbers and simple fractions leave the last octets of every mantissa clear.
        let used_bits = values.iter().fold(0, |bits, value| bits | value.to_bits());
        let clear_octets = (used_bits.trailing_zeros() / 8).min(2);
        let mantissa = FULL_WIDTHS.mantissa - 8 * clear_octets;
        let exact = [
            Widths {
                mantissa,
                ..FULL_WIDTHS
            },
            FULL_WIDTHS,
        ];
        let exact = &exact[usize::from(clear_octets == 0)..];
        if clear_octets > 0 || may_deflate(values) {
            self.offer_zlib(algorithm, values, exact, encode)?;
        }
        if let Some(rounded) = self.round::<_, Deployed>(values)? {
            self.offer_rounded(&rounded, None, algorithm, encode)?;
        }
        Ok(())
    }

    fn try_floats(&mut self, values: &[f32]) -> Result<()> {
        if may_deflate(values) {
            self.offer_zlib(Algorithm::ZlibFloat, values, &[()], |values, (), level| {
                zlib_float::encode(values, level)
            })?;
        }
        let Some(rounded) = self.round::<_, Windowed>(values)? else {
            return Ok(());
        };
        let packed = quantized_float::encode(
            &rounded.values,
            rounded.widths,
            quantized_float::Layout::Spec,
        )?;
        let packed = Some((Algorithm::QuantizedFloat, packed));
        self.offer_rounded(
            &rounded,
            packed,
            Algorithm::QuantizedzlibFloat,
            |values, widths, level| {
                quantized_zlib_float::encode(
                    values,
                    widths,
                    quantized_zlib_float::Layout::Spec,
                    level,
                )
            },
        )
    }

    fn try_doubles(&mut self, values: &[f64]) -> Result<()> {
        self.offer_zlib(Algorithm::ZlibDouble, values, &[()], |values, (), level| {
            zlib_double::encode(values, level)
        })?;
        let Some(rounded) = self.round::<_, Windowed>(values)? else {
            return Ok(());
        };
        let packed = quantized_double::encode(&rounded.values, rounded.widths)?;
        let packed = Some((Algorithm::QuantizedDouble, packed));
        self.offer_rounded(
            &rounded,
            packed,
            Algorithm::QuantizedzlibDouble,
            quantized_zlib_double::encode,
        )
    }
}

/// The spans worth trying: none, neighbours, one face, and two, as in quads cut into triangles.
fn spans(values: &[i32]) -> Vec<u8> {
    let first_end = values.iter().take(MAX_SPAN).position(|&value| value == -1);
    let face = first_end.map_or(3, |end| end + 1);
    let mut spans = vec![0, 1, face, 2 * face];
    spans.dedup();
    spans.retain(|&span| span <= MAX_SPAN.min(values.len()));
    if values.len() <= SHORT {
        let repeats_with = |span: usize| {
            let earlier = if span == 0 { &[] } else { values };
            let earlier = repeat_n(&0, span).chain(earlier).chain(repeat(&0));
            repeats(
                values
                    .iter()
                    .zip(earlier)
                    .map(|(value, &earlier)| value.wrapping_sub(earlier)),
            )
        };
        let best = spans.iter().map(|&span| (repeats_with(span), span)).max();
        spans = Vec::from_iter(best.filter(|best| best.0 >= MIN_REPEATS).map(|best| best.1));
    }
    spans.into_iter().map(|span| span as u8).collect()
}

/// The octets that the text of `values` takes at least, at two characters each.
fn least_text_len(values: &[f32]) -> usize {
    let least_chars = |&value: &f32| {
        let size = value.abs();
        let more_digits = u32::from(size >= 1e1) + u32::from(size >= 1e2) + u32::from(size >= 1e3);
        // Adding 2^23 rounds to a whole number. Unlike a cast, that vectorizes.
        let has_fraction = size != size + 8_388_608.0 - 8_388_608.0;
        // One digit and a space, a sign, and a point with a digit.
        2 + u32::from(value < 0.0)
            + u32::from(size < 1e6) * (more_digits + 2 * u32::from(has_fraction))
    };
    (values.iter().map(least_chars).sum::<u32>() as usize).saturating_sub(1) / 2
}

fn may_deflate(values: &[f32]) -> bool {
    let is_repeat = |&at: &usize| {
        values[..at]
            .iter()
            .any(|it| it.to_bits() == values[at].to_bits())
    };
    values.len() > SHORT
        || (1..values.len())
            .filter(is_repeat)
            .nth(MIN_REPEATS - 1)
            .is_some()
}

/// How many of a short array's `words` equal an earlier one.
fn repeats<T: Copy + Default + PartialEq>(words: impl Iterator<Item = T>) -> usize {
    let mut seen = [T::default(); SHORT];
    let mut count = 0;
    for (at, word) in words.enumerate() {
        count += usize::from(seen[..at].contains(&word));
        seen[at] = word;
    }
    count
}

fn sample<T: Copy>(values: &[T]) -> Cow<'_, [T]> {
    let (len, places) = SAMPLE;
    if values.len() <= len {
        return values.into();
    }
    let parts = values.chunks_exact(values.len() / places);
    parts
        .flat_map(|part| &part[(part.len() - len / places) / 2..][..len / places])
        .copied()
        .collect()
}
