//! "Fixed Point": floats multiplied by a factor and rounded to integers.

use deltapack_core::memory::{collect, with_capacity};

use crate::{Error, Result};

/// Rounds each `value * factor` to the nearest integer, halves away from zero. Fails if one is not
/// finite or passes 32 bits.
pub fn encode(values: &[f64], factor: f64) -> Result<Vec<i32>> {
    check(factor)?;
    let mut integers = with_capacity(values.len())?;
    for &value in values {
        let scaled = (value * factor).round();
        if !(f64::from(i32::MIN)..=f64::from(i32::MAX)).contains(&scaled) {
            let cause = format!("{value:?} times {factor:?} is not a 32-bit integer");
            return Err(Error::unrepresentable(cause));
        }
        integers.push(scaled as i32);
    }
    Ok(integers)
}

/// Divides each integer by `factor`.
pub fn decode(integers: &[i32], factor: f64) -> Result<Vec<f64>> {
    check(factor)?;
    Ok(collect(
        integers
            .iter()
            .map(|&integer| integer.into())
            .map(value(factor)),
    )?)
}

/// Dividing equals parsing the decimal. Multiplying by the reciprocal is often one bit off.
pub(crate) fn value(factor: f64) -> impl Fn(f64) -> f64 {
    move |integer| integer / factor
}

pub(super) fn check(factor: f64) -> Result<()> {
    if factor.is_normal() {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "FixedPoint has the factor {factor:?}"
    )))
}
