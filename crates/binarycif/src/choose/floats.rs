//! Floats as FixedPoint where that is exact and smaller, and else as they are.

use deltapack_core::memory::collect;

use super::integers::{Goal, choose};
use super::plan::{Plan, bare_cost, integer_cost};
use crate::encoding::{Data, DataType, Encoding, byte_array, fixed_point};
use crate::mask::is_present;
use crate::number::{MAX_PLACES, has_spare_digits, power_of_ten};
use crate::{Mask, Numbers, Result};

/// The FixedPoint map, without its factor.
const FIXED_POINT_MAP: u64 = 33;

pub(super) struct Encoder<'m> {
    pub(super) goal: Goal,
    pub(super) numbers: Numbers,
    /// Whether the column must come out as the same text.
    pub(super) keep_spelling: bool,
    pub(super) mask: &'m [Mask],
}

/// Floats as `digits / factor`, exactly.
struct Scaled {
    digits: Vec<i32>,
    factor: f64,
}

impl Encoder<'_> {
    pub(super) fn decimals(
        &self,
        digits: &[i32],
        places: u8,
        float_type: DataType,
    ) -> Result<Data<'static>> {
        let factor = power_of_ten(places);
        let plan = choose(digits, false, self.goal)?;
        if float_type == DataType::Float64
            && self.bare_is_smaller(&plan, factor, digits.len(), float_type)
            && !self.would_respell(digits, places)
        {
            return bare_doubles(&fixed_point::decode(digits, factor)?);
        }
        build(plan, factor, float_type)
    }

    pub(super) fn doubles(&self, values: &[f64]) -> Result<Data<'static>> {
        match self.scale(values)? {
            Some(scaled) => self.smaller(&scaled, DataType::Float64, values),
            None => bare_doubles(values),
        }
    }

    /// `decimals` are the numbers that `values` stand for.
    pub(super) fn singles(&self, values: &[f32], decimals: &[f64]) -> Result<Data<'static>> {
        // Rounding twice, to a double and then to a single, need not give the same single.
        let survives = |(&value, &decimal): (&f32, &f64)| decimal as f32 == value;
        match self.scale(decimals)? {
            Some(scaled) if values.iter().zip(decimals).all(survives) => {
                self.smaller(&scaled, DataType::Float32, decimals)
            }
            _ => Ok(bare(
                byte_array::bytes(values, f32::to_le_bytes)?,
                DataType::Float32,
            )),
        }
    }

    /// Encodes `scaled`, or the `values` that it equals.
    fn smaller(
        &self,
        scaled: &Scaled,
        float_type: DataType,
        values: &[f64],
    ) -> Result<Data<'static>> {
        let plan = choose(&scaled.digits, false, self.goal)?;
        if !self.bare_is_smaller(&plan, scaled.factor, values.len(), float_type) {
            return build(plan, scaled.factor, float_type);
        }
        if float_type == DataType::Float64 {
            return bare_doubles(values);
        }
        let bytes = byte_array::bytes(values, |value| (value as f32).to_le_bytes())?;
        Ok(bare(bytes, float_type))
    }

    /// Scales by the least power of ten that makes every value an exact 32-bit integer.
    fn scale(&self, values: &[f64]) -> Result<Option<Scaled>> {
        let nearest = |value: f64, factor: f64| (value * factor + 0.5f64.copysign(value)) as i32;
        let keeps_sign = self.numbers == Numbers::Exact;
        let is_exact = |value: f64, digits: i32, factor: f64| {
            let back = f64::from(digits) / factor;
            (back == value) & (!keeps_sign | (back.to_bits() == value.to_bits()))
        };
        let mut places = 0;
        for &value in values {
            while !is_exact(
                value,
                nearest(value, power_of_ten(places)),
                power_of_ten(places),
            ) {
                if places == MAX_PLACES {
                    return Ok(None);
                }
                places += 1;
            }
        }
        let mut factor = power_of_ten(places);
        let mut digits = collect(values.iter().map(|&value| nearest(value, factor)))?;
        if self.would_respell(&digits, places) {
            // Text shows every place of a power of ten. Under any other factor it shows the fewest
            // digits, so twice the power keeps `1.5` beside `2.25`.
            factor *= 2.0;
            digits
                .iter_mut()
                .for_each(|digits| *digits = digits.wrapping_mul(2));
        }
        // A value that came early may have outgrown 32 bits since.
        let exact = |all, (&value, &digits)| all & is_exact(value, digits, factor);
        let fits =
            factor <= power_of_ten(MAX_PLACES) && values.iter().zip(&digits).fold(true, exact);
        Ok(fits.then_some(Scaled { digits, factor }))
    }

    /// Whether it matters, and is so, that `digits` are spelled differently as decimals and as floats.
    fn would_respell(&self, digits: &[i32], places: u8) -> bool {
        let differs =
            |(row, &digits)| has_spare_digits(digits, places) && is_present(self.mask, row);
        self.keep_spelling && digits.iter().enumerate().any(differs)
    }

    fn bare_is_smaller(
        &self,
        plan: &Plan<'_>,
        factor: f64,
        len: usize,
        float_type: DataType,
    ) -> bool {
        // Gzip makes little of a map that it has seen before, and nothing of a mantissa.
        self.goal == Goal::Plain
            && bare_cost(len, float_type)
                < plan.cost + FIXED_POINT_MAP + integer_cost(factor as i64)
    }
}

fn build(plan: Plan<'_>, factor: f64, src_type: DataType) -> Result<Data<'static>> {
    plan.build(Some(Encoding::FixedPoint { factor, src_type }))
}

fn bare_doubles(values: &[f64]) -> Result<Data<'static>> {
    Ok(bare(
        byte_array::bytes(values, f64::to_le_bytes)?,
        DataType::Float64,
    ))
}

fn bare(bytes: Vec<u8>, data_type: DataType) -> Data<'static> {
    Data::new(bytes, vec![Encoding::ByteArray(data_type)])
}
