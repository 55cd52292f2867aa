//! "Interval Quantization": floats rounded to evenly spaced steps. Lossy.

use deltapack_core::memory::collect;

use crate::{Error, Result};

/// Evenly spaced steps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    /// The first step.
    pub min: f64,
    /// The last step.
    pub max: f64,
    /// The number of steps, both ends included.
    pub num_steps: u32,
}

impl Interval {
    fn step(self) -> Result<f64> {
        let span = self.max - self.min;
        if self.num_steps == 0 || !span.is_finite() {
            let cause = "IntervalQuantization needs finite bounds and at least one step";
            return Err(Error::invalid(cause));
        }
        Ok(span / f64::from((self.num_steps - 1).max(1)))
    }

    /// The value of each step.
    pub(super) fn value(self) -> Result<impl Fn(f64) -> f64> {
        let step = self.step()?;
        Ok(move |index| self.min + step * index)
    }
}

/// The nearest step of each value; values outside the interval get its ends. Fails on NaN.
pub fn encode(values: &[f64], interval: Interval) -> Result<Vec<i32>> {
    let step = interval.step()?;
    if values.iter().any(|value| value.is_nan()) {
        return Err(Error::unrepresentable("NaN has no nearest step"));
    }
    let last = i32::try_from(interval.num_steps - 1)
        .map_err(|_| Error::unrepresentable("the steps do not fit 32-bit integers"))?;
    let nearest = |value: &f64| (((value - interval.min) / step).round() as i32).clamp(0, last);
    Ok(collect(values.iter().map(nearest))?)
}

/// The value of each step.
pub fn decode(steps: &[i32], interval: Interval) -> Result<Vec<f64>> {
    Ok(collect(
        steps.iter().map(|&step| step.into()).map(interval.value()?),
    )?)
}
