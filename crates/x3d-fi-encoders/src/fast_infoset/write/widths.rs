//! The narrowest quantization that stays within a tolerance.

use crate::encoding::Widths;
use crate::encoding::float::{Float, distance};
use crate::encoding::quantizer::Quantizer;

/// The widths of fewest bits at which `Q` keeps every value within `tolerance`.
pub(super) fn narrowest<T: Float, Q: Quantizer<T>>(
    values: &[T],
    signed: bool,
    tolerance: f64,
) -> Option<Widths> {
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
                if error::<T, Q>(value, widths).is_some_and(|error| error <= tolerance) {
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

fn error<T: Float, Q: Quantizer<T>>(value: T, widths: Widths) -> Option<f64> {
    let restored = Q::decode(widths, Q::encode(widths, value)?)?;
    Some(distance(value, restored))
}
