//! Numbers rounded to the fewest bits that a tolerance allows.

use deltapack_core::Budget;

use crate::Result;
use crate::encoding::Widths;
use crate::encoding::float::{Float, distance};
use crate::encoding::quantizer::Quantizer;

/// An array that `widths`, or a wider mantissa, hold exactly.
pub(super) struct Rounded<T> {
    pub(super) values: Vec<T>,
    pub(super) widths: Widths,
    /// The farthest that a value moved.
    pub(super) error: f64,
}

impl<T: Float> Rounded<T> {
    /// `None` if no widths of `Q` keep all of `exact` within `tolerance`.
    pub(super) fn within<Q: Quantizer<T>>(exact: &[T], tolerance: f64) -> Result<Option<Self>> {
        let Some(widths) = narrowest::<T, Q>(exact, tolerance) else {
            return Ok(None);
        };
        let rounded = exact
            .iter()
            .map(|&value| round::<T, Q>(value, widths).unwrap_or(value));
        let values = Budget::unlimited().collect(rounded)?;
        let errors = exact
            .iter()
            .zip(&values)
            .map(|(&exact, &value)| distance(exact, value));
        let error = errors.fold(0.0, f64::max);
        Ok(Some(Self {
            values,
            widths,
            error,
        }))
    }

    /// The fewest bits, and those padded to whole octets: zlib finds repeats only at octets, so the
    /// padded values are often the smaller.
    pub(super) fn widths_for_zlib(&self) -> Vec<Widths> {
        let mantissa = self.widths.mantissa + self.widths.total().wrapping_neg() % 8;
        let padded = Widths {
            mantissa,
            ..self.widths
        };
        if padded == self.widths || mantissa > T::MANTISSA_BITS {
            return vec![self.widths];
        }
        vec![self.widths, padded]
    }
}

fn narrowest<T: Float, Q: Quantizer<T>>(values: &[T], tolerance: f64) -> Option<Widths> {
    let signed = Q::IS_ALWAYS_SIGNED || values.iter().any(|&value| value.into() < 0.0);
    let mut best: Option<Widths> = None;
    for exponent in 1..=T::EXPONENT_BITS {
        let most_bits = best.map_or(u32::MAX, |best| best.total() - 1);
        let mut widths = Widths {
            exponent,
            mantissa: 0,
            signed,
        };
        // A wider mantissa never does worse, so one pass finds the width that all values need.
        let holds_all = values.iter().all(|&value| {
            while widths.mantissa <= T::MANTISSA_BITS && widths.total() <= most_bits {
                if round::<T, Q>(value, widths)
                    .is_some_and(|near| distance(value, near) <= tolerance)
                {
                    return true;
                }
                widths.mantissa += 1;
            }
            false
        });
        if holds_all {
            best = Some(widths);
        }
    }
    best
}

fn round<T: Float, Q: Quantizer<T>>(value: T, widths: Widths) -> Option<T> {
    Q::decode(widths, Q::encode(widths, value)?)
}
