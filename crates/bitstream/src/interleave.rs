//! Bit interleaving of up to eight values: bit *b* of value *k* of *n* goes to bit `b·n + k` of a
//! little-endian number.
//!
//! ```
//! let mut bytes = [0; 2];
//! bitstream::interleave::encode(&[0x8c, 0x00], 1, &mut bytes);
//! assert_eq!(bytes, [0x50, 0x40]);
//! ```

/// The most values that can be interleaved with one another.
pub const MAX_VALUES: usize = 8;

/// Interleaves the low `width` bytes of each value into `out`.
///
/// # Panics
/// Unless there are 1 to 8 values, `width` is 1 to 8, and `out` has `values.len() * width` bytes.
#[inline]
pub fn encode(values: &[u64], width: usize, out: &mut [u8]) {
    let count = values.len();
    assert_shape(count, width, out.len());
    // Byte j of all the values fills bytes j·n to (j + 1)·n of the result by itself.
    for (place, out) in out.chunks_exact_mut(count).enumerate() {
        let gather = |bytes: u64, value: &u64| bytes << 8 | (value >> (8 * place)) & 0xff;
        let word = encode_bytes(values.iter().rev().fold(0, gather), count);
        for (byte, interleaved) in out.iter_mut().zip(word.to_le_bytes()) {
            *byte = interleaved;
        }
    }
}

/// Undoes [`encode`], filling `values`.
///
/// # Panics
/// Unless there are 1 to 8 values, `width` is 1 to 8, and `bytes` has `values.len() * width` bytes.
#[inline]
pub fn decode(bytes: &[u8], width: usize, values: &mut [u64]) {
    let count = values.len();
    assert_shape(count, width, bytes.len());
    values.fill(0);
    for (place, bytes) in bytes.chunks_exact(count).enumerate() {
        let gather = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
        let word = decode_bytes(bytes.iter().rev().fold(0, gather), count);
        for (value, byte) in values.iter_mut().zip(word.to_le_bytes()) {
            *value |= u64::from(byte) << (8 * place);
        }
    }
}

/// Interleaves the low `count` bytes of `values`, 1 to 8 of them, without a branch.
///
/// The other bytes are ignored, and are zero in the result.
#[inline]
pub fn encode_bytes(values: u64, count: usize) -> u64 {
    let unused = unused_bits(count);
    // After the transpose byte b holds bit b of each value; then the gaps between bytes close.
    let mut word = transpose(values & (u64::MAX >> (8 * unused)));
    for (step, low_halves) in LOW_HALVES.into_iter().enumerate() {
        word = word & low_halves | (word & !low_halves) >> (unused << step);
    }
    word
}

/// Undoes [`encode_bytes`]. Bytes past the first `count` are ignored, and are zero in the result.
#[inline]
pub fn decode_bytes(mut word: u64, count: usize) -> u64 {
    let unused = unused_bits(count);
    // Stray bits only ever land above the bits in use, so one mask at the end removes them.
    for (step, low_halves) in LOW_HALVES.into_iter().enumerate().rev() {
        word = word & low_halves | (word << (unused << step)) & !low_halves;
    }
    transpose(word) & (u64::MAX >> (8 * unused))
}

/// The low half of every 16, 32 and 64 bits.
const LOW_HALVES: [u64; 3] = [
    0x00ff_00ff_00ff_00ff,
    0x0000_ffff_0000_ffff,
    0x0000_0000_ffff_ffff,
];

#[inline]
fn unused_bits(count: usize) -> usize {
    debug_assert!((1..=MAX_VALUES).contains(&count));
    MAX_VALUES.wrapping_sub(count) % MAX_VALUES
}

/// Mirrors an 8 × 8 matrix of bits, one row to a byte, in its diagonal.
#[inline]
fn transpose(mut matrix: u64) -> u64 {
    for (distance, mask) in [
        (7, 0x00aa_00aa_00aa_00aa),
        (14, 0x0000_cccc_0000_cccc),
        (28, 0x0000_0000_f0f0_f0f0),
    ] {
        let difference = (matrix ^ (matrix >> distance)) & mask;
        matrix ^= difference ^ (difference << distance);
    }
    matrix
}

#[inline]
fn assert_shape(count: usize, width: usize, bytes: usize) {
    assert!((1..=MAX_VALUES).contains(&count), "1 to 8 values");
    assert!((1..=8).contains(&width), "1 to 8 bytes a value");
    assert_eq!(bytes, count * width, "one byte for each byte of each value");
}
