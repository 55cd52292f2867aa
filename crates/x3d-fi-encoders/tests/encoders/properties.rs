//! Count and error bound, at every width.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use x3d_fi_encoders::encoding::quantized_zlib_float::Layout::{DeployedV1, DeployedV2, Spec};
use x3d_fi_encoders::encoding::{
    Algorithm, Widths, built_in, delta_zlib_int, quantized_double, quantized_float,
    quantized_zlib_double, quantized_zlib_float, range_int, zlib_double, zlib_float,
};
use x3d_fi_encoders::{Array, ErrorKind, Result};

use super::{DELTA_LAYOUTS, float_bits, limits, signed};

fn all_widths(exponents: std::ops::RangeInclusive<u32>, most_mantissa: u32) -> Vec<Widths> {
    let pairs = exponents
        .flat_map(|exponent| (0..=most_mantissa).map(move |mantissa| (exponent, mantissa)));
    pairs
        .flat_map(|(exponent, mantissa)| {
            [true, false].map(|signed| Widths {
                exponent,
                mantissa,
                signed,
            })
        })
        .collect()
}

/// Any bits, numbers near 1, and the special ones.
fn floats() -> impl Strategy<Value = Vec<f32>> {
    let special = [
        0.0,
        -0.0,
        1e-45,
        -1e-39,
        f32::MIN_POSITIVE,
        f32::MAX,
        f32::INFINITY,
        f32::NEG_INFINITY,
        f32::NAN,
    ];
    let value = prop_oneof![
        any::<u32>().prop_map(f32::from_bits),
        -4.0_f32..4.0,
        prop::sample::select(special.to_vec())
    ];
    prop_oneof![4 => vec(value.clone(), 0..24), 1 => (value, 1..24_usize).prop_map(|(value, len)| vec![value; len])]
}

fn doubles() -> impl Strategy<Value = Vec<f64>> {
    let wide = prop_oneof![
        any::<u64>().prop_map(f64::from_bits),
        -4.0..4.0,
        Just(5e-324),
        Just(f64::MAX)
    ];
    (floats(), vec(wide, 0..8))
        .prop_map(|(narrow, wide)| narrow.into_iter().map(f64::from).chain(wide).collect())
}

fn double_bits(values: &[f64]) -> Vec<u64> {
    values.iter().map(|value| value.to_bits()).collect()
}

/// What a format promises, stated apart from how the encoders reach it.
struct Promise {
    widths: Widths,
    /// Every magnitude up to here fits.
    largest: f64,
    /// The error allowed near zero.
    floor: f64,
    holds_non_finite: bool,
}

impl Promise {
    fn windowed(widths: Widths, ieee_exponent: u32) -> Self {
        let half = 1 << widths.exponent.min(ieee_exponent) >> 1;
        let holds_non_finite = widths.exponent >= ieee_exponent;
        Self {
            widths,
            largest: 2_f64.powi(half - i32::from(holds_non_finite)),
            floor: 2_f64.powi(1 - half) / 2_f64.powi(widths.mantissa as i32),
            holds_non_finite,
        }
    }

    fn deployed(widths: Widths) -> Self {
        let half = 1 << widths.exponent >> 1;
        Self {
            widths,
            largest: 2_f64.powi(half - 1),
            floor: 2_f64.powi(-half.min(127)),
            holds_non_finite: false,
        }
    }

    fn covers(&self, value: f64) -> bool {
        let sign_fits = self.widths.signed || value.is_nan() || value >= 0.0;
        let is_special = value.is_infinite() || (value.is_nan() && self.widths.mantissa > 0);
        sign_fits && (value.abs() <= self.largest || (is_special && self.holds_non_finite))
    }

    /// The covered values must come back, and all values must come back or be refused.
    #[track_caller]
    fn check<T: Copy + Into<f64>>(
        &self,
        values: &[T],
        round_trip: impl Fn(&[T]) -> Result<Vec<T>>,
    ) {
        let covered: Vec<_> = values
            .iter()
            .copied()
            .filter(|&value| self.covers(value.into()))
            .collect();
        self.check_bound(&covered, &round_trip(&covered).unwrap());
        match round_trip(values) {
            Ok(decoded) => self.check_bound(values, &decoded),
            Err(error) => assert!(
                matches!(error.kind(), ErrorKind::Unrepresentable(_)),
                "{error}"
            ),
        }
    }

    #[track_caller]
    fn check_bound<T: Copy + Into<f64>>(&self, values: &[T], decoded: &[T]) {
        assert_eq!(decoded.len(), values.len(), "{:?}", self.widths);
        for (&value, &decoded) in values.iter().zip(decoded) {
            let (value, decoded): (f64, f64) = (value.into(), decoded.into());
            let bound = self
                .floor
                .max(value.abs() / 2_f64.powi(self.widths.mantissa as i32 + 1));
            let is_near = value.is_finite() && (value - decoded).abs() <= bound;
            let is_same = value == decoded || (value.is_nan() && decoded.is_nan());
            assert!(
                is_near || is_same,
                "{value:e} became {decoded:e} at {:?}",
                self.widths
            );
        }
    }
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(19776),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

proptest! {
    #![proptest_config(config(12))]

    #[test]
    fn zlib_quantized_floats_keep_count_and_bound(values in floats()) {
        let through = |widths, layout| move |values: &[f32]| {
            let bytes = quantized_zlib_float::encode(values, widths, layout, 0)?;
            let decoded = quantized_zlib_float::decode(&bytes, layout, &limits())?;
            if layout != DeployedV2 {
                let detected = Algorithm::QuantizedzlibFloat.decode(&bytes, &limits())?;
                assert!(matches!(detected, Array::Float(found) if float_bits(&found) == float_bits(&decoded)));
            }
            Ok(decoded)
        };
        for widths in all_widths(1..=8, 31) {
            Promise::windowed(widths, 8).check(&values, through(widths, Spec));
            if widths.signed && widths.mantissa <= 23 {
                Promise::deployed(widths).check(&values, through(widths, DeployedV1));
                Promise::deployed(widths).check(&values, through(widths, DeployedV2));
            }
        }
    }

    #[test]
    fn zlib_quantized_doubles_keep_count_and_bound(values in doubles()) {
        for widths in all_widths(0..=15, 63) {
            Promise::windowed(widths, 11).check(&values, |values| {
                quantized_zlib_double::decode(&quantized_zlib_double::encode(values, widths, 0)?, &limits())
            });
        }
    }

    #[test]
    fn delta_ints_are_exact_at_every_span(values in vec(any::<i32>(), 0..600)) {
        for span in 0..=255 {
            for layout in DELTA_LAYOUTS {
                let bytes = delta_zlib_int::encode(&values, span, layout, 0).unwrap();
                prop_assert_eq!(&delta_zlib_int::decode(&bytes, &limits()).unwrap(), &values);
            }
        }
    }
}

proptest! {
    #![proptest_config(config(96))]

    #[test]
    fn quantized_floats_keep_count_and_bound(values in floats()) {
        let layout = quantized_float::Layout::Spec;
        for widths in all_widths(1..=8, 31) {
            Promise::windowed(widths, 8).check(&values, |values| {
                quantized_float::decode(&quantized_float::encode(values, widths, layout)?, layout, &limits())
            });
        }
    }

    #[test]
    fn the_printed_layout_keeps_count_and_bound(values in vec(1.0_f32..1.4, 0..24)) {
        let layout = quantized_float::Layout::PrintedExample;
        for widths in all_widths(1..=8, 31) {
            let bytes = quantized_float::encode(&values, widths, layout).unwrap();
            let promise = Promise { floor: 0.0, ..Promise::windowed(Widths { mantissa: widths.mantissa + 1, ..widths }, 8) };
            promise.check_bound(&values, &quantized_float::decode(&bytes, layout, &limits()).unwrap());
        }
    }

    #[test]
    fn quantized_doubles_keep_count_and_bound(values in doubles()) {
        for widths in all_widths(0..=15, 63) {
            Promise::windowed(widths, 11).check(&values, |values| {
                quantized_double::decode(&quantized_double::encode(values, widths)?, &limits())
            });
        }
    }

    #[test]
    fn lossless_encoders_keep_every_bit(floats in floats(), doubles in doubles()) {
        let bytes = zlib_float::encode(&floats, 6).unwrap();
        prop_assert_eq!(float_bits(&zlib_float::decode(&bytes, &limits()).unwrap()), float_bits(&floats));
        let bytes = zlib_double::encode(&doubles, 6).unwrap();
        prop_assert_eq!(double_bits(&zlib_double::decode(&bytes, &limits()).unwrap()), double_bits(&doubles));
        for widths in [signed(11, 52), signed(15, 63)] {
            let bytes = quantized_double::encode(&doubles, widths).unwrap();
            prop_assert_eq!(double_bits(&quantized_double::decode(&bytes, &limits()).unwrap()), double_bits(&doubles));
        }
        for layout in [Spec, DeployedV1, DeployedV2] {
            let held: Vec<_> = floats.iter().copied().filter(|value| layout == Spec || value.is_finite()).collect();
            let bytes = quantized_zlib_float::encode(&held, signed(8, 23), layout, 6).unwrap();
            let decoded = quantized_zlib_float::decode(&bytes, layout, &limits()).unwrap();
            prop_assert_eq!(float_bits(&decoded), float_bits(&held));
        }
    }

    #[test]
    fn range_ints_are_exact_at_every_width(offsets in vec(any::<u32>(), 0..24), min: i32) {
        for width in 0..=32 {
            let mask = ((1_u64 << width) - 1) as u32;
            let min = min.min(i32::MAX.wrapping_sub_unsigned(mask));
            let offsets = offsets.iter().map(|offset| offset & mask).chain([0, mask]);
            let values: Vec<_> = offsets.map(|offset| min.wrapping_add_unsigned(offset)).collect();
            let bytes = range_int::encode(&values).unwrap();
            prop_assert!((width.max(1)..=width.max(8)).contains(&bytes[0]));
            prop_assert_eq!(range_int::decode(&bytes, &limits()).unwrap(), values);
        }
    }

    #[test]
    fn built_ins_are_exact(seeds in vec(any::<u128>(), 0..24)) {
        macro_rules! each {
            ($variant:ident, $convert:expr) => { Array::$variant(seeds.iter().copied().map($convert).collect()) };
        }
        for array in [
            each!(Hexadecimal, |seed| seed as u8),
            each!(Base64, |seed| seed as u8),
            each!(Short, |seed| seed as i16),
            each!(Int, |seed| seed as i32),
            each!(Long, |seed| seed as i64),
            each!(Boolean, |seed| seed % 2 == 0),
            each!(Float, |seed| seed as f32),
            each!(Double, |seed| seed as f64),
            each!(Uuid, |seed| seed),
        ] {
            let bytes = built_in::encode(&array).unwrap();
            prop_assert_eq!(built_in::decode(&bytes, built_in::algorithm(&array), &limits()).unwrap(), array);
        }
    }
}
