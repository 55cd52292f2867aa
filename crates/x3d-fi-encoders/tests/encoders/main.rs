//! The array encoders, which need no feature.

mod cases;
mod damage;
mod properties;

use x3d_fi_encoders::Limits;
use x3d_fi_encoders::encoding::{Widths, delta_zlib_int};

const DELTA_LAYOUTS: [delta_zlib_int::Layout; 2] = [
    delta_zlib_int::Layout::Spec,
    delta_zlib_int::Layout::Deployed,
];

fn limits() -> Limits {
    Limits::default()
}

fn signed(exponent: u32, mantissa: u32) -> Widths {
    Widths {
        exponent,
        mantissa,
        signed: true,
    }
}

fn float_bits(values: &[f32]) -> Vec<u32> {
    values.iter().map(|value| value.to_bits()).collect()
}
