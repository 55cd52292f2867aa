//! Rounding, real writers' habits, and bad input.

use x3d_fi_encoders::encoding::quantized_zlib_float::Layout::{DeployedV1, Spec};
use x3d_fi_encoders::encoding::{
    Algorithm, Widths, delta_zlib_int, quantized_float, quantized_zlib_float, range_int,
};
use x3d_fi_encoders::{ErrorKind, Result};

use super::{DELTA_LAYOUTS, float_bits, limits, signed};

fn quantize(values: &[f32], widths: Widths) -> Result<Vec<f32>> {
    quantized_zlib_float::decode(
        &quantized_zlib_float::encode(values, widths, Spec, 0)?,
        Spec,
        &limits(),
    )
}

fn with_stream(header: &str, plain: &str) -> Vec<u8> {
    let options = zlib::Options::new(zlib::Container::Zlib, 6);
    [
        hex::decode(header).unwrap(),
        zlib::compress(&hex::decode(plain).unwrap(), &options),
    ]
    .concat()
}

#[test]
fn ties_round_to_even() {
    assert_eq!(
        quantize(&[1.125, 1.375, 1.875, 1.126], signed(4, 2)).unwrap(),
        [1.0, 1.5, 2.0, 1.25]
    );
}

#[test]
fn values_out_of_range_are_errors() {
    let error = quantize(&[1.0, 512.0], signed(4, 4)).unwrap_err();
    insta::assert_snapshot!(error, @"5.12e2 at index 1 does not fit 4 exponent bits, 4 mantissa bits and a sign bit");
    assert!(
        quantize(
            &[-1.0],
            Widths {
                signed: false,
                ..signed(4, 4)
            }
        )
        .is_err()
    );
    assert!(quantize(&[f32::MAX], signed(8, 4)).is_err());
    assert!(quantize(&[1.0], signed(0, 4)).is_err());
    assert!(
        quantized_float::encode(
            &[0.0],
            signed(4, 4),
            quantized_float::Layout::PrintedExample
        )
        .is_err()
    );
    assert!(quantized_zlib_float::encode(&[f32::NAN], signed(8, 23), DeployedV1, 6).is_err());
    assert!(quantized_zlib_float::encode(&[1.0], signed(0, 0), DeployedV1, 6).is_err());
}

#[test]
fn full_widths_are_ieee_with_eight_written_as_zero() {
    let bytes =
        quantized_float::encode(&[1.0], signed(8, 23), quantized_float::Layout::Spec).unwrap();
    assert_eq!(
        hex::encode(bytes),
        format!("{:012x}", ((23 << 1 | 1) << 32 | 0x3f80_0000_u64) << 7)
    );
}

#[test]
fn padding_never_reads_as_a_value() {
    assert_eq!(
        hex::encode(range_int::encode(&[10, 13, 11]).unwrap()),
        "05fffffff600c2"
    );
    assert_eq!(
        range_int::decode(&range_int::encode(&[]).unwrap(), &limits()).unwrap(),
        [0; 0]
    );
}

#[test]
fn deployed_values_read_as_their_writers_meant() {
    let read = |header, plain| {
        quantized_zlib_float::decode(&with_stream(header, plain), DeployedV1, &limits()).unwrap()
    };
    assert_eq!(
        read("04040000000400000003", "35600b20"),
        [0.40625, -1.0, 0.1953125]
    );
    assert_eq!(read("00000000000100000005", "00"), [0.0; 5]);
    // VTK writes the bits of twice the value.
    assert_eq!(
        float_bits(&read("08170000000c00000003", "400000008000000000000002")),
        float_bits(&[1.0, -0.0, 1e-45])
    );
}

#[test]
fn only_a_deployed_stream_may_end_inside_its_checksum() {
    for (header, is_read) in [("0000000100", true), ("0000000001", false)] {
        let bytes = with_stream(header, "00000008");
        assert_eq!(
            delta_zlib_int::decode(&bytes[..bytes.len() - 2], &limits()).ok(),
            is_read.then(|| vec![7])
        );
        assert!(delta_zlib_int::decode(&bytes[..bytes.len() - 6], &limits()).is_err());
    }
}

#[test]
fn a_stream_must_match_its_count() {
    let refusal = |header| {
        delta_zlib_int::decode(&with_stream(header, "0000000100000002"), &limits()).unwrap_err()
    };
    insta::assert_snapshot!(refusal("0000000301"), @"DeltazlibInt: the zlib stream holds less than its header says");
    let bytes = with_stream("08170000000400000001", "0000000100000002");
    let error = quantized_zlib_float::decode(&bytes, DeployedV1, &limits()).unwrap_err();
    insta::assert_snapshot!(error, @"QuantizedzlibFloat: the zlib stream holds more than its header says");
}

#[test]
fn sums_carry_from_block_to_block() {
    let values: Vec<i32> = (0..100_003_i32).map(|at| at.wrapping_mul(at)).collect();
    for span in [0, 1, 3, 4, 5, 7, 8, 255] {
        for layout in DELTA_LAYOUTS {
            let bytes = delta_zlib_int::encode(&values, span, layout, 1).unwrap();
            assert!(
                delta_zlib_int::decode(&bytes, &limits()).unwrap() == values,
                "span {span}"
            );
        }
    }
}

#[test]
fn declared_and_endless_sizes_stop_at_the_limit() {
    let mut small = limits();
    small.max_memory = Some(1 << 16);
    let zeros = "00".repeat(1 << 20);
    for (algorithm, bytes, limits) in [
        (
            Algorithm::DeltazlibInt,
            with_stream("7fffffff04", "00000001"),
            limits(),
        ),
        (
            Algorithm::DeltazlibInt,
            with_stream("8000000000", "00000001"),
            limits(),
        ),
        (
            Algorithm::QuantizedzlibFloat,
            with_stream("00001000000080000000", "00"),
            limits(),
        ),
        (
            Algorithm::QuantizedzlibFloat,
            with_stream("08170000000080000000", "00"),
            limits(),
        ),
        (
            Algorithm::QuantizedzlibFloat,
            with_stream("848080000000", "00"),
            limits(),
        ),
        (Algorithm::ZlibFloat, with_stream("", &zeros), small.clone()),
        (
            Algorithm::ZlibDouble,
            with_stream("", &zeros),
            small.clone(),
        ),
        (
            Algorithm::QuantizedzlibDouble,
            with_stream("", &zeros),
            small,
        ),
    ] {
        let error = algorithm.decode(&bytes, &limits).unwrap_err();
        assert!(
            matches!(error.kind(), ErrorKind::MemoryLimit { .. }),
            "{error}"
        );
    }
}
