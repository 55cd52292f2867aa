//! "Delta": each integer as its difference from the one before.

use deltapack_core::memory::with_capacity;

use crate::{Error, Result};

/// The differences of `values`, the first one from `origin`. Writers pass the first value as that.
///
/// Fails if a difference passes 32 bits, as not every reader lets the sums wrap.
pub fn encode(values: &[i32], origin: i32) -> Result<Vec<i32>> {
    let neighbours = || values.iter().zip(values.get(1..).unwrap_or_default());
    let mut differences = with_capacity(values.len())?;
    differences.extend(values.first().map(|first| first.wrapping_sub(origin)));
    differences.extend(neighbours().map(|(&last, value)| value.wrapping_sub(last)));
    // The sign bit says that the operands differ in sign and the result has lost the first one's.
    let overflow = |last: i32, value: i32| (value ^ last) & (value ^ value.wrapping_sub(last));
    let first = values.first().map_or(0, |&first| overflow(origin, first));
    if neighbours().fold(first, |signs, (&last, &value)| {
        signs | overflow(last, value)
    }) < 0
    {
        return Err(Error::unrepresentable("a difference passes 32 bits"));
    }
    Ok(differences)
}

/// The running sums of `differences` from `origin`, in place. They wrap.
pub fn decode(mut differences: Vec<i32>, origin: i32) -> Vec<i32> {
    let mut total = origin;
    for value in &mut differences {
        total = total.wrapping_add(*value);
        *value = total;
    }
    differences
}
