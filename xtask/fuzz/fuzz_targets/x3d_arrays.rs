//! X3D's array encoders: as decoders of any octets, and as encoders of any numbers.

#![no_main]

use x3d_fi_encoders::Limits;
use x3d_fi_encoders::encoding::{
    Algorithm, Widths, delta_zlib_int, quantized_double, quantized_float, quantized_zlib_float,
    range_int,
};
use zlib::{Container, Options};

const ALGORITHMS: [Algorithm; 9] = [
    Algorithm::Boolean,
    Algorithm::QuantizedFloat,
    Algorithm::DeltazlibInt,
    Algorithm::QuantizedzlibFloat,
    Algorithm::ZlibFloat,
    Algorithm::QuantizedDouble,
    Algorithm::ZlibDouble,
    Algorithm::QuantizedzlibDouble,
    Algorithm::RangeInt,
];

const FLOAT_LAYOUTS: [quantized_zlib_float::Layout; 3] = [
    quantized_zlib_float::Layout::Spec,
    quantized_zlib_float::Layout::DeployedV1,
    quantized_zlib_float::Layout::DeployedV2,
];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&[choice, exponent, mantissa], bytes)) = input.split_first_chunk() else {
        return;
    };
    let mut limits = Limits::default();
    limits.max_memory = Some(1 << 20);
    let choice = usize::from(choice);
    let layout = FLOAT_LAYOUTS[choice % 3];

    // A checksum would stop nearly every mutation, so the content is also deflated for it.
    let (header, content) = bytes.split_at(bytes.len().min(usize::from(exponent % 11)));
    let deflated = [
        header,
        &zlib::compress(content, &Options::new(Container::Zlib, 0)),
    ]
    .concat();
    for bytes in [bytes, &deflated] {
        let _ = ALGORITHMS[choice % ALGORITHMS.len()].decode(bytes, &limits);
        let _ = quantized_zlib_float::decode(bytes, layout, &limits);
    }
    let _ = quantized_float::decode(bytes, quantized_float::Layout::PrintedExample, &limits);

    let words = bytes.as_chunks().0.iter();
    let ints: Vec<_> = words.map(|&word| i32::from_be_bytes(word)).collect();
    assert_eq!(
        range_int::decode(&range_int::encode(&ints).unwrap(), &limits).unwrap(),
        ints
    );
    let order = [
        delta_zlib_int::Layout::Spec,
        delta_zlib_int::Layout::Deployed,
    ][choice % 2];
    let deltas = delta_zlib_int::encode(&ints, mantissa, order, 0).unwrap();
    assert_eq!(delta_zlib_int::decode(&deltas, &limits).unwrap(), ints);

    let widths = Widths {
        exponent: (exponent % 16).into(),
        mantissa: (mantissa % 64).into(),
        signed: choice < 192,
    };
    let floats: Vec<_> = ints
        .iter()
        .map(|&bits| f32::from_bits(bits as u32))
        .collect();
    if let Ok(packed) = quantized_zlib_float::encode(&floats, widths, layout, 0) {
        assert_eq!(
            quantized_zlib_float::decode(&packed, layout, &limits)
                .unwrap()
                .len(),
            floats.len()
        );
    }
    let doubles: Vec<_> = bytes
        .as_chunks()
        .0
        .iter()
        .map(|&word| f64::from_be_bytes(word))
        .collect();
    if let Ok(packed) = quantized_double::encode(&doubles, widths) {
        assert_eq!(
            quantized_double::decode(&packed, &limits).unwrap().len(),
            doubles.len()
        );
    }
});
