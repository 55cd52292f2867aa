//! Numbers as a sign, an exponent and a mantissa of chosen widths.

use std::cell::Cell;

use bitstream::{BitReader, BitWriter};
use deltapack_core::Budget;

use super::float::{Float, Grid};
use super::packed;
use crate::{Error, ErrorKind, Result};

/// The bits that a quantized value spends on each of its parts.
///
/// The exponent covers a window of 2^`exponent` powers of two around 1, whose lowest holds zero
/// and the subnormals. At IEEE's own widths, a value is its IEEE bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Widths {
    /// The bits of the exponent: 1 to 8 for floats, 0 to 15 for doubles.
    pub exponent: u32,
    /// The bits of the mantissa: up to 31 for floats, 63 for doubles.
    pub mantissa: u32,
    /// Whether there is a sign bit. Without one, a negative value is an error.
    pub signed: bool,
}

impl Widths {
    /// The bits of one value.
    pub(crate) fn total(self) -> u32 {
        self.magnitude_bits() + u32::from(self.signed)
    }

    fn magnitude_bits(self) -> u32 {
        self.exponent + self.mantissa
    }

    /// Half of the exponents that the widths can tell apart.
    fn half_window(self) -> i32 {
        1 << self.exponent >> 1
    }

    fn wrap(self, magnitude: u128) -> u128 {
        magnitude & ((1 << self.magnitude_bits()) - 1)
    }
}

/// A rule that turns a number's magnitude into the bits of its exponent and mantissa.
pub(crate) trait Quantizer<T: Float> {
    /// Whether the sign bit is there even if no value is negative.
    #[cfg(feature = "document")]
    const IS_ALWAYS_SIGNED: bool = false;

    /// The nearest code, or `None` if `value` is out of range.
    fn quantize(widths: Widths, value: T) -> Option<u128>;
    /// The IEEE magnitude of a code, or `None` if `T` cannot hold it.
    fn restore(widths: Widths, code: u128) -> Option<u64>;

    /// The bits of `value`, sign first.
    #[inline]
    fn encode(widths: Widths, value: T) -> Option<u128> {
        if !widths.signed && value.into() < 0.0 {
            return None;
        }
        let sign = u128::from(widths.signed && value.split().0);
        Some(sign << widths.magnitude_bits() | Self::quantize(widths, value)?)
    }

    #[inline]
    fn decode(widths: Widths, code: u128) -> Option<T> {
        let magnitude = Self::restore(widths, widths.wrap(code))?;
        Some(T::join(code >> widths.magnitude_bits() == 1, magnitude))
    }

    fn pack(widths: Widths, values: &[T], bits: &mut BitWriter<'_>) -> Result<()> {
        let high = widths.total().saturating_sub(64);
        for (index, &value) in values.iter().enumerate() {
            let Some(code) = Self::encode(widths, value) else {
                return Err(out_of_range(widths, index, value));
            };
            if high > 0 {
                bits.write((code >> 64) as u64, high);
            }
            bits.write(code as u64, widths.total() - high);
        }
        Ok(())
    }

    fn unpack(
        widths: Widths,
        count: u64,
        bits: &mut BitReader<'_>,
        budget: &Budget,
    ) -> Result<Vec<T>> {
        let too_large = Cell::new(false);
        let decode = |code| {
            Self::decode(widths, code).unwrap_or_else(|| {
                too_large.set(true);
                T::default()
            })
        };
        let values = match widths.total() {
            width @ ..=64 => {
                packed::unpack(bits, width, count, budget, |code| decode(code.into()))?
            }
            width => {
                let mut values = budget.filled(count as usize)?;
                for value in &mut values {
                    let halves = bits.read(width - 64).zip(bits.read(64));
                    let (high, low) = halves.ok_or(ErrorKind::Truncated)?;
                    *value = decode(u128::from(high) << 64 | u128::from(low));
                }
                values
            }
        };
        if too_large.get() {
            return Err(Error::invalid("a value is too large for its type"));
        }
        Ok(values)
    }
}

#[cold]
fn out_of_range(widths: Widths, index: usize, value: impl Float) -> Error {
    let Widths {
        exponent, mantissa, ..
    } = widths;
    let sign = if widths.signed { "a" } else { "no" };
    Error::unrepresentable(format!(
        "{value:e} at index {index} does not fit {exponent} exponent bits, {mantissa} mantissa bits and {sign} sign bit"
    ))
}

/// The spec's prose: the low bits of the IEEE biased exponent.
pub(crate) struct Windowed;

impl Windowed {
    fn grid<T: Float>(widths: Widths) -> Grid {
        Grid {
            lowest: T::BIAS + 1 - widths.half_window(),
            mantissa: widths.mantissa,
        }
    }

    /// Where infinity lies on the grid; past its end unless the exponent is as wide as IEEE's.
    fn infinity<T: Float>(grid: Grid) -> u128 {
        ((2 * T::BIAS + 1 - grid.lowest) as u128) << grid.mantissa
    }
}

impl<T: Float> Quantizer<T> for Windowed {
    #[inline]
    fn quantize(widths: Widths, value: T) -> Option<u128> {
        let grid = Self::grid::<T>(widths);
        let infinity = Self::infinity::<T>(grid);
        let (_, magnitude) = value.split();
        let on_grid = match magnitude.checked_sub(T::INFINITE) {
            None => Some(T::GRID.round_to(grid, magnitude.into())).filter(|&m| m < infinity)?,
            Some(0) => infinity,
            Some(_) if widths.mantissa == 0 => return None,
            Some(nan) => infinity + (u128::from(nan) << grid.mantissa >> T::MANTISSA_BITS).max(1),
        };
        let biased = on_grid.wrapping_add_signed(i128::from(grid.lowest) << grid.mantissa);
        (on_grid == widths.wrap(on_grid)).then(|| widths.wrap(biased))
    }

    #[inline]
    fn restore(widths: Widths, code: u128) -> Option<u64> {
        let grid = Self::grid::<T>(widths);
        let on_grid =
            widths.wrap(code.wrapping_add_signed(-i128::from(grid.lowest) << grid.mantissa));
        match on_grid.checked_sub(Self::infinity::<T>(grid)) {
            None => Some(grid.round_to(T::GRID, on_grid) as u64).filter(|&m| m < T::INFINITE),
            Some(0) => Some(T::INFINITE),
            Some(past) if past >> grid.mantissa > 0 => None,
            Some(nan) => {
                Some(T::INFINITE + (nan << T::MANTISSA_BITS >> grid.mantissa).max(1) as u64)
            }
        }
    }
}

/// The spec's printed example: a two's-complement exponent that gives one bit to the mantissa.
pub(super) struct Printed;

impl Printed {
    /// The grid, and the code of its first normal magnitude. No code is zero or subnormal.
    fn grid(widths: Widths) -> (Grid, u128) {
        let half = widths.half_window() / 2;
        let grid = Grid {
            lowest: f32::BIAS - half - 1,
            mantissa: widths.mantissa + 1,
        };
        (grid, (half as u128) << grid.mantissa)
    }
}

impl Quantizer<f32> for Printed {
    fn quantize(widths: Widths, value: f32) -> Option<u128> {
        let (grid, first) = Self::grid(widths);
        let on_grid = f32::GRID.round_to(grid, value.split().1.into());
        let step = on_grid.checked_sub(1 << grid.mantissa)?;
        (step == widths.wrap(step)).then_some(step ^ first)
    }

    fn restore(widths: Widths, code: u128) -> Option<u64> {
        let (grid, first) = Self::grid(widths);
        Some(grid.round_to(f32::GRID, (code ^ first) + (1 << grid.mantissa)) as u64)
    }
}

/// Xj3D's, XIOT's and VTK's: always signed, a bias of half the window, and all bits clear for zero.
pub(crate) struct Deployed;

impl Deployed {
    /// What a code lacks of the IEEE magnitude that has the same mantissa width.
    fn offset(widths: Widths) -> i64 {
        i64::from(f32::BIAS - widths.half_window()) << widths.mantissa
    }
}

impl Quantizer<f32> for Deployed {
    #[cfg(feature = "document")]
    const IS_ALWAYS_SIGNED: bool = true;

    #[inline]
    fn quantize(widths: Widths, value: f32) -> Option<u128> {
        if widths.exponent == 0 {
            // Writers use these widths only for an array of zeros.
            return (value == 0.0).then_some(0);
        }
        let dropped = f32::MANTISSA_BITS - widths.mantissa;
        let grid = Grid {
            lowest: 0,
            mantissa: widths.mantissa,
        };
        let rounded = f32::GRID.round_to(grid, value.split().1.into()) as i64;
        let code = rounded - Self::offset(widths);
        if rounded << dropped >= f32::INFINITE as i64 || code >> widths.magnitude_bits() > 0 {
            return None;
        }
        if code > 0 {
            return Some(code as u128);
        }
        // There are no subnormals: below the least code, the choice is between it and zero.
        let least = f32::with_bits(Self::restore(widths, 1)?);
        Some((value.abs() > least / 2.0).into())
    }

    #[inline]
    fn restore(widths: Widths, code: u128) -> Option<u64> {
        let dropped = f32::MANTISSA_BITS - widths.mantissa;
        Some(match code as i64 + Self::offset(widths) {
            // VTK writes the bits of twice the value, which for the least subnormals fall here.
            ..0 => (code as u64) << dropped >> 1,
            magnitude => (magnitude as u64) << dropped,
        })
    }

    #[inline]
    fn encode(widths: Widths, value: f32) -> Option<u128> {
        let code = Self::quantize(widths, value)?;
        // A lone sign bit is not a zero, so only the full exponent can keep the sign of one.
        let is_zero = code == 0 || (value.is_sign_positive() && Self::restore(widths, code)? == 0);
        let sign = u128::from(value.is_sign_negative()) << widths.magnitude_bits();
        Some(if is_zero { 0 } else { sign | code })
    }

    #[inline]
    fn decode(widths: Widths, code: u128) -> Option<f32> {
        let magnitude = Self::restore(widths, widths.wrap(code))?;
        let value = f32::join(code >> widths.magnitude_bits() == 1, magnitude);
        Some(if code == 0 { 0.0 } else { value })
    }
}
