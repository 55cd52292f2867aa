//! Floating-point formats of any width, and rounding between them.

use std::fmt::LowerExp;

/// `f32` or `f64`.
pub(crate) trait Float: Copy + Default + Into<f64> + LowerExp + Send + Sync {
    const EXPONENT_BITS: u32;
    const MANTISSA_BITS: u32;
    const BIAS: i32 = (1 << (Self::EXPONENT_BITS - 1)) - 1;
    const SIGN_SHIFT: u32 = Self::EXPONENT_BITS + Self::MANTISSA_BITS;
    /// The magnitude of infinity. NaNs lie above it.
    const INFINITE: u64 = ((1 << Self::EXPONENT_BITS) - 1) << Self::MANTISSA_BITS;
    const GRID: Grid = Grid {
        lowest: 0,
        mantissa: Self::MANTISSA_BITS,
    };

    fn bits(self) -> u64;
    fn with_bits(bits: u64) -> Self;

    /// The sign bit, and the bits below it.
    fn split(self) -> (bool, u64) {
        let bits = self.bits();
        (
            bits >> Self::SIGN_SHIFT == 1,
            bits & ((1 << Self::SIGN_SHIFT) - 1),
        )
    }

    fn join(negative: bool, magnitude: u64) -> Self {
        Self::with_bits(u64::from(negative) << Self::SIGN_SHIFT | magnitude)
    }
}

impl Float for f32 {
    const EXPONENT_BITS: u32 = 8;
    const MANTISSA_BITS: u32 = 23;

    fn bits(self) -> u64 {
        self.to_bits().into()
    }

    fn with_bits(bits: u64) -> Self {
        Self::from_bits(bits as u32)
    }
}

impl Float for f64 {
    const EXPONENT_BITS: u32 = 11;
    const MANTISSA_BITS: u32 = 52;

    fn bits(self) -> u64 {
        self.to_bits()
    }

    fn with_bits(bits: u64) -> Self {
        Self::from_bits(bits)
    }
}

/// The magnitudes of a format like IEEE's, with no upper end.
///
/// A magnitude is `row << mantissa | fraction`. Row 0 holds zero and the subnormals.
#[derive(Clone, Copy)]
pub(crate) struct Grid {
    /// The biased exponent of row 0.
    pub(super) lowest: i32,
    /// At most 63.
    pub(super) mantissa: u32,
}

impl Grid {
    /// The magnitude on `target` that is nearest to this grid's `magnitude`, ties to even.
    #[inline]
    pub(super) fn round_to(self, target: Self, magnitude: u128) -> u128 {
        let row = (magnitude >> self.mantissa) as i32;
        let fraction = magnitude as u64 & ((1 << self.mantissa) - 1);
        let significand = fraction | u64::from(row > 0) << self.mantissa;
        let Some(top_bit) = significand.checked_ilog2() else {
            return 0;
        };
        let unit = self.lowest + row.max(1) - self.mantissa as i32;
        let target_row = (unit + top_bit as i32 - target.lowest).max(1);
        let target_unit = target.lowest + target_row - target.mantissa as i32;
        let significand = u128::from(significand);
        let rounded = match target_unit - unit {
            shift @ ..=0 => significand << -shift,
            shift @ 1..=64 => {
                let odd = significand >> shift & 1;
                (significand + (1 << (shift - 1)) - 1 + odd) >> shift
            }
            _ => 0,
        };
        // The leading one adds the last row, and a carry out of the mantissa one more.
        (((target_row - 1) as u128) << target.mantissa) + rounded
    }
}

/// How far apart two numbers are. NaN is no distance from NaN, and endlessly far from all else.
#[cfg(feature = "document")]
pub(crate) fn distance<T: Float>(a: T, b: T) -> f64 {
    let (a, b): (f64, f64) = (a.into(), b.into());
    if a == b || (a.is_nan() && b.is_nan()) {
        0.0
    } else {
        (a - b).abs().min(f64::INFINITY)
    }
}
