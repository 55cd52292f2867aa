//! Damage behind zlib. A changed byte of a file nearly always breaks zlib's own rules, so here the
//! inflated bytes are damaged and deflated again, and the decoders behind zlib have to cope.

use std::collections::BTreeSet;

use x3d_fi_encoders::encoding::quantized_zlib_float::{self, Layout};
use x3d_fi_encoders::encoding::{
    Algorithm, delta_zlib_int, quantized_zlib_double, zlib_double, zlib_float,
};
use x3d_fi_encoders::{Array, Result};
use zlib::{Budget, Container};

use super::{DELTA_LAYOUTS, limits, signed};

/// Every truncation, one to four bytes too many, and several changes of each byte.
fn damaged(plain: &[u8]) -> Vec<Vec<u8>> {
    let mut all: Vec<_> = (0..plain.len()).map(|len| plain[..len].to_vec()).collect();
    all.extend((1..=4).map(|more| [plain, &[0xff; 4][..more]].concat()));
    for (at, &byte) in plain.iter().enumerate() {
        let flips = (0..8).map(|bit| byte ^ (1 << bit));
        for changed in flips.chain([0, 0xff]).filter(|&changed| changed != byte) {
            all.push([&plain[..at], &[changed], &plain[at + 1..]].concat());
        }
    }
    all
}

/// Decodes each damaged form of `bytes`, whose zlib stream follows `header_len` octets. Some must
/// give other values, and the others must be refused for exactly the `expected` causes.
#[track_caller]
fn sweep(
    bytes: Result<Vec<u8>>,
    header_len: usize,
    decode: impl Fn(&[u8]) -> Result<Array>,
    expected: &[&str],
) {
    let bytes = bytes.unwrap();
    let (header, stream) = bytes.split_at(header_len);
    let plain = zlib::decompress(stream, Container::Zlib, &Budget::unlimited()).unwrap();
    let whole = decode(&bytes).unwrap();
    let (mut changed, mut causes) = (0, BTreeSet::new());
    for plain in damaged(&plain) {
        let stream = zlib::compress(&plain, &zlib::Options::new(Container::Zlib, 1));
        match decode(&[header, &stream].concat()) {
            Ok(array) => changed += usize::from(array != whole),
            Err(error) => drop(causes.insert(error.kind().to_string())),
        }
    }
    assert!(changed > plain.len(), "only {changed} gave other values");
    assert_eq!(causes, expected.iter().map(|&cause| cause.into()).collect());
}

const LESS: &str = "the zlib stream holds less than its header says";
const MORE: &str = "the zlib stream holds more than its header says";
const PARTIAL: &str = "the length is not a multiple of 4 octets";

const FLOATS: [f32; 6] = [0.0, -1.5, 0.1972, 100.0, 0.42, -0.25];

fn by(algorithm: Algorithm) -> impl Fn(&[u8]) -> Result<Array> {
    move |bytes| algorithm.decode(bytes, &limits())
}

#[test]
fn integers() {
    for layout in DELTA_LAYOUTS {
        for span in [0, 1, 4, 7] {
            let bytes = delta_zlib_int::encode(&[0, 1, 2, -1, 2, 1, 3, -1, 9], span, layout, 6);
            // A value too many makes the reader try the header's other reading. That one's count is
            // far too large, unless the header starts with a span of zero.
            let can_overrun = (layout, span) == (delta_zlib_int::Layout::Spec, 0);
            let causes = &[LESS, PARTIAL, MORE][..2 + usize::from(can_overrun)];
            sweep(bytes, 5, by(Algorithm::DeltazlibInt), causes);
        }
    }
}

#[test]
fn quantized_floats() {
    for (layout, header_len) in [
        (Layout::Spec, 6),
        (Layout::DeployedV1, 10),
        (Layout::DeployedV2, 6),
    ] {
        for widths in [signed(4, 4), signed(8, 7), signed(8, 23)] {
            let is_in_words = layout != Layout::Spec && widths.mantissa == 23;
            sweep(
                quantized_zlib_float::encode(&FLOATS, widths, layout, 6),
                header_len,
                |bytes| quantized_zlib_float::decode(bytes, layout, &limits()).map(Array::Float),
                &[LESS, MORE, PARTIAL][..2 + usize::from(is_in_words)],
            );
        }
    }
}

#[test]
fn plain_floats_and_doubles() {
    sweep(
        zlib_float::encode(&FLOATS, 6),
        0,
        by(Algorithm::ZlibFloat),
        &[PARTIAL],
    );
    sweep(
        zlib_double::encode(&FLOATS.map(f64::from), 6),
        0,
        by(Algorithm::ZlibDouble),
        &["the length is not a multiple of 8 octets"],
    );
}

/// Their header is inside the stream, so damage also changes the widths.
#[test]
fn quantized_doubles() {
    sweep(
        quantized_zlib_double::encode(&FLOATS.map(f64::from), signed(11, 20), 6),
        0,
        by(Algorithm::QuantizedzlibDouble),
        &["the input ends early", "a value is too large for its type"],
    );
}
