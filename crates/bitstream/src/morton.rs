//! 3-D Morton codes. Each group of three bits is `4x + 2y + z`, so sorting by code walks an octree
//! depth first.
//!
//! ```
//! assert_eq!(bitstream::morton::encode([1, 0, 3]), 0b001_101);
//! assert_eq!(bitstream::morton::decode(0b001_101), [1, 0, 3]);
//! ```

/// The bits of each coordinate that a code holds.
pub const BITS: u32 = 21;

/// The code of a point. Bits of a coordinate above the low [`BITS`] are ignored.
#[inline]
pub fn encode([x, y, z]: [u32; 3]) -> u64 {
    spread(x) << 2 | spread(y) << 1 | spread(z)
}

/// The point of a code. The code's top bit is ignored.
#[inline]
pub fn decode(code: u64) -> [u32; 3] {
    [gather(code >> 2), gather(code >> 1), gather(code)]
}

const TABLE_BITS: u32 = 11;

/// Every 11-bit number with two zeros after each bit: two loads replace five shift-and-mask steps.
static SPREAD: [u32; 1 << TABLE_BITS] = {
    let mut table = [0; 1 << TABLE_BITS];
    let mut value = 1;
    while value < table.len() {
        table[value] = table[value >> 1] << 3 | (value & 1) as u32;
        value += 1;
    }
    table
};

#[inline]
fn spread(coordinate: u32) -> u64 {
    let low = coordinate % (1 << TABLE_BITS);
    let high = (coordinate % (1 << BITS)) >> TABLE_BITS;
    u64::from(SPREAD[high as usize]) << (3 * TABLE_BITS) | u64::from(SPREAD[low as usize])
}

#[inline]
fn gather(code: u64) -> u32 {
    let mut bits = code & 0x1249_2492_4924_9249;
    for (distance, mask) in [
        (2, 0x10c3_0c30_c30c_30c3),
        (4, 0x100f_00f0_0f00_f00f),
        (8, 0x001f_0000_ff00_00ff),
        (16, 0x001f_0000_0000_ffff),
        (32, 0x0000_0000_001f_ffff),
    ] {
        bits = (bits | bits >> distance) & mask;
    }
    bits as u32
}
