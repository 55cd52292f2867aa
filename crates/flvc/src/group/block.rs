//! The 32 bytes that the coders of four-byte records work on.

use std::array::from_fn;

/// Eight records, or four planes of up to eight bytes each.
pub(super) type Block = [u8; 32];

/// The word that starts at each of the four planes of `count` bytes.
#[inline(always)]
pub(super) fn load_planes(block: &Block, count: usize) -> [u64; 4] {
    let count = count.min(8);
    from_fn(|plane| u64::from_le_bytes(bytemuck::pod_read_unaligned(&block[plane * count..][..8])))
}

/// Lays the first `count` bytes of the words end to end.
#[inline(always)]
pub(super) fn store_planes(planes: [u64; 4], count: usize, block: &mut Block) {
    for (index, plane) in planes.into_iter().enumerate() {
        block[index * count.min(8)..][..8].copy_from_slice(&plane.to_le_bytes());
    }
}
