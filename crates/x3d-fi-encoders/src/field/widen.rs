//! From a float to the double that its text would read as.

/// The powers of ten that a double holds exactly.
const POWERS_OF_TEN: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// The double nearest to the shortest decimal that reads as `value`: 0.1, not 0.10000000149.
///
/// The decimals that read as a float span one step between floats. So if 10^-n is the largest power
/// of ten within that step, the shortest has n - 1 decimal places at most, or else exactly n.
pub(crate) fn widen(value: f32) -> f64 {
    /// log10(2), in 18 bits.
    const LOG_2: i32 = 78_913;
    /// The exponent field of the floats whose step is 1.
    const UNIT_STEP: i32 = 150;
    let step_exponent = (value.abs().to_bits() >> 23) as i32 - UNIT_STEP;
    let places = -((step_exponent * LOG_2) >> 18);
    let powers = usize::try_from(places - 1)
        .ok()
        .and_then(|fewer| POWERS_OF_TEN.get(fewer..fewer + 2));
    let exact = f64::from(value);
    let candidates = powers.into_iter().flatten();
    candidates
        .map(|power| round(exact * power) / power)
        .find(|&candidate| candidate as f32 == value)
        .unwrap_or_else(|| by_digits(value))
}

/// The nearest whole number, ties to even. `round_ties_even` is a library call on plain x86-64.
fn round(value: f64) -> f64 {
    /// A sum this large has no bits left for a fraction.
    const WHOLE: f64 = (3_u64 << 51) as f64;
    (value + WHOLE) - WHOLE
}

/// For zero, and for what is too large or too small for the exact powers of ten.
fn by_digits(value: f32) -> f64 {
    if value == 0.0 {
        return value.into();
    }
    fast_float2::parse(zmij::Buffer::new().format(value)).expect("a printed float is a number")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_as_text(bits: u32) {
        let value = f32::from_bits(bits);
        let expected: f64 = zmij::Buffer::new().format(value).parse().unwrap();
        assert_eq!(widen(value).to_bits(), expected.to_bits(), "{value:e}");
    }

    #[test]
    fn floats_of_every_exponent_read_as_their_text() {
        (0..=u32::MAX).step_by(20_011).for_each(assert_as_text);
        for sign_and_exponent in 0..512 {
            for fraction in [0, 1, 0x40_0000, 0x7f_ffff] {
                assert_as_text(sign_and_exponent << 23 | fraction);
            }
        }
    }

    #[test]
    #[ignore = "takes a minute in a release build"]
    fn every_float_that_is_widened_by_arithmetic_reads_as_its_text() {
        (76 << 23..151 << 23).for_each(assert_as_text);
    }
}
