//! Half-precision floats, which FLVC holds as the `f32` of the same value.

/// Moved into an `f32` as they are, exponent and mantissa make a number 2^112 times too small.
const SCALE: f32 = (1u128 << 112) as f32;
const TOP_EXPONENT: u32 = 0x7c00;

/// The bits of the `f32` that equals a half-precision float. A NaN keeps its payload.
pub(super) fn widen(half: u32) -> u32 {
    let (sign, moved) = ((half & 0x8000) << 16, (half & 0x7fff) << 13);
    match half & TOP_EXPONENT {
        TOP_EXPONENT => sign | f32::INFINITY.to_bits() | moved,
        _ => sign | (f32::from_bits(moved) * SCALE).to_bits(),
    }
}

/// Undoes [`widen`].
fn narrow(single: u32) -> u32 {
    let size = f32::from_bits(single).abs();
    let moved = if size.is_finite() { size / SCALE } else { size };
    single >> 16 & 0x8000 | moved.to_bits() >> 13 & 0x7fff
}

/// Narrows the `f32` in `words` where they lie, if that changes none.
pub(super) fn narrow_all(words: &mut Vec<u64>) -> bool {
    let singles: &[u32] = bytemuck::cast_slice(words);
    if singles.iter().any(|&it| widen(narrow(it)) != it) {
        return false;
    }
    for index in 0..words.len() {
        let pair: [u32; 2] = bytemuck::cast(std::mem::take(&mut words[index]));
        bytemuck::cast_slice_mut::<u64, [u16; 2]>(words)[index] = pair.map(|it| narrow(it) as u16);
    }
    words.truncate(words.len().div_ceil(2));
    words.shrink_to_fit();
    true
}
