//! The smallest way to write a value.

use std::borrow::Cow;

use super::rules::Rules;
use super::strings::Literal;
use super::widths;
use crate::encoding::float::{Float, distance};
use crate::encoding::quantized_zlib_float::{self, FULL_WIDTHS};
use crate::encoding::quantizer::{Deployed, Windowed};
use crate::encoding::{
    Algorithm, Widths, built_in, delta_zlib_int, quantized_double, quantized_float,
    quantized_zlib_double, range_int, zlib_double, zlib_float,
};
use crate::field::{Scalar, parse, print};
use crate::limits::Budget;
use crate::{Array, FieldType, Result, Value};

/// Up to this many values, text is tried beside the encoders. Beyond, zlib is smaller or close.
const MAX_TEXT_VALUES: usize = 64;

/// A value this short cannot pay for the header and the checksum of a zlib stream.
const MIN_ZLIB_LEN: usize = 24;

/// Alternatives for a long array are tried on this many values, taken from as many places.
const SAMPLE: (usize, usize) = (16 << 10, 4);

/// Xj3D reads the span as a signed octet.
const MAX_SPAN: usize = 127;

/// A value to be written, with what is known of its field.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub(super) value: &'a Value,
    pub(super) field_type: Option<FieldType>,
    /// The value of a `field` declaration, which Xj3D reads only as text.
    pub(super) is_declaration: bool,
}

pub(super) enum Form<'a> {
    Text(Cow<'a, str>),
    Encoded(Algorithm, Vec<u8>),
}

pub(super) struct Choice<'a> {
    pub(super) form: Form<'a>,
    /// The farthest that a number moved.
    pub(super) error: f64,
}

pub(super) fn choose<'a>(field: Field<'a>, rules: &Rules) -> Result<Choice<'a>> {
    let exact = |form| Ok(Choice { form, error: 0.0 });
    let parsed;
    let array = match (field.value, field.field_type) {
        (Value::Array(array), _) => array,
        (Value::Text(text), None) => return exact(Form::Text(Cow::Borrowed(text))),
        (Value::Text(text), Some(field_type)) => {
            parsed = parse::field(text, field_type, &Budget::unlimited())?;
            match &parsed {
                Some(array) => array,
                None => return exact(Form::Text(Cow::Borrowed(text))),
            }
        }
    };
    let field_type = field.field_type.filter(|field_type| field_type.fits(array));
    if array.is_empty() || needs_text(array, field_type, field.is_declaration, rules) {
        return exact(Form::Text(print::to_string(array, field_type)?.into()));
    }
    if rules.is_standard() && field_type.is_some_and(needs_built_in) {
        return exact(Form::Encoded(
            built_in::algorithm(array),
            built_in::encode(array)?,
        ));
    }
    Contest::new(array, field_type, rules).run()
}

fn needs_text(
    array: &Array,
    field_type: Option<FieldType>,
    is_declaration: bool,
    rules: &Rules,
) -> bool {
    let single = field_type.filter(|known| !known.is_multiple() && known.scalar() != Scalar::Image);
    if rules.is_bare() {
        return is_declaration
            || single.is_some()
            || !matches!(array, Array::Int(_) | Array::Float(_));
    }
    // Xj3D drops arrays of booleans, and takes a lone number for an array of one.
    let is_lone = single.is_some_and(|single| single.components() == 1);
    rules.is_deployed() && (is_declaration || is_lone || matches!(array, Array::Boolean(_)))
}

/// The types for which the spec's clause 5 names one encoder.
fn needs_built_in(field_type: FieldType) -> bool {
    match field_type.scalar() {
        Scalar::Bool | Scalar::Time => true,
        scalar => scalar == Scalar::Int && !field_type.is_multiple(),
    }
}

/// The search for one array's smallest form.
struct Contest<'a> {
    array: &'a Array,
    field_type: Option<FieldType>,
    rules: &'a Rules,
    /// `None` while the built-in algorithm leads, which is sized without being run.
    best: Option<Form<'static>>,
    best_len: usize,
    is_lossy: bool,
}

impl<'a> Contest<'a> {
    fn new(array: &'a Array, field_type: Option<FieldType>, rules: &'a Rules) -> Self {
        let mut contest = Self {
            array,
            field_type,
            rules,
            best: None,
            best_len: built_in::encoded_len(array),
            is_lossy: false,
        };
        if rules.is_standard() && contest.is(Scalar::Image) {
            // The spec does not allow an image the built-in algorithm.
            contest.best_len = usize::MAX;
        }
        contest
    }

    fn is(&self, scalar: Scalar) -> bool {
        self.field_type
            .is_some_and(|known| known.scalar() == scalar)
    }

    fn run(mut self) -> Result<Choice<'static>> {
        let is_standard = self.rules.is_standard();
        // An array of no known type stays one, as text would lose its type.
        let lacks_zlib = matches!(self.array, Array::Double(_)) && !is_standard;
        if self.field_type.is_some() && (self.array.len() <= MAX_TEXT_VALUES || lacks_zlib) {
            let text = print::to_string(self.array, self.field_type)?;
            // Text has the shorter header, and can be shared.
            let len = Literal::shortest(&text, self.rules).len - 1;
            if len <= self.best_len {
                (self.best, self.best_len) = (Some(Form::Text(text.into())), len);
            }
        }
        match self.array {
            _ if self.rules.dialect.is_none() => {}
            Array::Int(values) => self.try_ints(values)?,
            Array::Float(values) if is_standard => self.try_floats(values)?,
            Array::Float(values) => self.try_deployed_floats(values)?,
            Array::Double(values) if is_standard => self.try_doubles(values)?,
            _ => {}
        }
        let form = match self.best {
            Some(form) => form,
            None => Form::Encoded(
                built_in::algorithm(self.array),
                built_in::encode(self.array)?,
            ),
        };
        let error = match &form {
            Form::Encoded(algorithm, bytes) if self.is_lossy => {
                largest_error(self.array, &algorithm.read(bytes, &Budget::unlimited())?)
            }
            _ => 0.0,
        };
        Ok(Choice { form, error })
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
        if self.best_len <= MIN_ZLIB_LEN {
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

    /// The tolerance, where the field is known to allow one.
    fn tolerance(&self) -> Option<f64> {
        self.rules
            .tolerance
            .filter(|_| self.is(Scalar::Float) || self.is(Scalar::Double))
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
        self.offer_zlib(
            algorithm,
            values,
            &exact[..1 + usize::from(clear_octets > 0)],
            encode,
        )?;
        let lossy = self
            .tolerance()
            .and_then(|tolerance| widths::narrowest::<_, Deployed>(values, true, tolerance));
        if let Some(widths) = lossy {
            self.is_lossy = self.offer_zlib(algorithm, values, &[widths], encode)?;
        }
        Ok(())
    }

    fn try_floats(&mut self, values: &[f32]) -> Result<()> {
        self.offer_zlib(Algorithm::ZlibFloat, values, &[()], |values, (), level| {
            zlib_float::encode(values, level)
        })?;
        if let Some(widths) = self.narrowest(values) {
            let packed = quantized_float::encode(values, widths, quantized_float::Layout::Spec)?;
            self.is_lossy = self.offer(Algorithm::QuantizedFloat, packed);
            self.is_lossy |= self.offer_zlib(
                Algorithm::QuantizedzlibFloat,
                values,
                &[widths],
                |values, widths, level| {
                    quantized_zlib_float::encode(
                        values,
                        widths,
                        quantized_zlib_float::Layout::Spec,
                        level,
                    )
                },
            )?;
        }
        Ok(())
    }

    fn try_doubles(&mut self, values: &[f64]) -> Result<()> {
        self.offer_zlib(Algorithm::ZlibDouble, values, &[()], |values, (), level| {
            zlib_double::encode(values, level)
        })?;
        if let Some(widths) = self.narrowest(values) {
            self.is_lossy = self.offer(
                Algorithm::QuantizedDouble,
                quantized_double::encode(values, widths)?,
            );
            self.is_lossy |= self.offer_zlib(
                Algorithm::QuantizedzlibDouble,
                values,
                &[widths],
                quantized_zlib_double::encode,
            )?;
        }
        Ok(())
    }

    fn narrowest<T: Float>(&self, values: &[T]) -> Option<Widths> {
        let tolerance = self.tolerance()?;
        let signed = values.iter().any(|&value| value.into() < 0.0);
        widths::narrowest::<T, Windowed>(values, signed, tolerance)
    }
}

/// The spans worth trying: none, neighbours, one face, and two, as in quads cut into triangles.
fn spans(values: &[i32]) -> Vec<u8> {
    let first_end = values.iter().take(MAX_SPAN).position(|&value| value == -1);
    let face = first_end.map_or(3, |end| end + 1);
    let mut spans = vec![0, 1, face, 2 * face];
    spans.dedup();
    let usable = spans
        .into_iter()
        .filter(|&span| span <= MAX_SPAN.min(values.len()));
    usable.map(|span| span as u8).collect()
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

fn largest_error(before: &Array, after: &Array) -> f64 {
    fn largest<T: Float>(before: &[T], after: &[T]) -> f64 {
        before
            .iter()
            .zip(after)
            .map(|(&a, &b)| distance(a, b))
            .fold(0.0, f64::max)
    }
    match (before, after) {
        (Array::Float(before), Array::Float(after)) => largest(before, after),
        (Array::Double(before), Array::Double(after)) => largest(before, after),
        _ => 0.0,
    }
}
