//! sRGB, which X3D's colours are in, and the linear light of glTF.

use std::sync::LazyLock;

use libm::powf;

/// The linear light of an sRGB channel. Both go from 0 to 1.
pub fn to_linear(srgb: f32) -> f32 {
    // Most colours were bytes once, VTK's among them, and a power takes long.
    static OF_BYTES: LazyLock<[(f32, f32); 256]> = LazyLock::new(|| {
        std::array::from_fn(|byte| byte as f32 / 255.0).map(|srgb| (srgb, decode(srgb)))
    });
    match OF_BYTES[usize::from((srgb * 255.0 + 0.5) as u8)] {
        (known, linear) if known == srgb => linear,
        _ => decode(srgb),
    }
}

fn decode(srgb: f32) -> f32 {
    match in_range(srgb) {
        dark @ ..=0.04045 => dark / 12.92,
        1.0 => 1.0,
        light => powf((light + 0.055) / 1.055, 2.4),
    }
}

pub(crate) fn to_srgb(linear: f32) -> f32 {
    match in_range(linear) {
        dark @ ..=0.003_130_8 => dark * 12.92,
        1.0 => 1.0,
        light => 1.055 * powf(light, 1.0 / 2.4) - 0.055,
    }
}

/// The nearest value from 0 to 1. NaN becomes 0.
pub(crate) fn in_range(channel: f32) -> f32 {
    if channel > 0.0 { channel.min(1.0) } else { 0.0 }
}

/// The channels of colours that have `width` each, with `convert` applied to all but alpha.
pub(crate) fn converted(
    channels: &[f32],
    width: usize,
    convert: fn(f32) -> f32,
) -> impl Iterator<Item = f32> {
    let places = (0..width).cycle();
    (channels.iter().zip(places)).map(move |(&channel, place)| match place {
        3 => in_range(channel),
        _ => convert(channel),
    })
}
