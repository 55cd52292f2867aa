//! Records of four unsigned bytes, as colours are: eight at a time, with no branch on how many are
//! real. Bytes past the real ones may be read and overwritten.

use std::array::from_fn;

use bitstream::interleave;

use super::block::{Block, load_planes, store_planes};

/// The coders for this processor.
#[derive(Clone, Copy, Debug)]
pub(super) enum Kernel {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(super::avx2::Available),
}

impl Kernel {
    pub(super) fn detect() -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = super::avx2::Available::detect() {
            return Self::Avx2(avx2);
        }
        Self::Portable
    }

    /// Writes the deltas of `count` records to `out`, and returns their minima.
    #[inline]
    pub(super) fn encode(self, children: &Block, count: usize, out: &mut Block) -> [u8; 4] {
        match self {
            Self::Portable => encode(children, count, out),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(avx2) => avx2.encode(children, count, out),
        }
    }

    /// Undoes [`encode`](Self::encode).
    #[inline]
    pub(super) fn decode(self, deltas: &Block, count: usize, parent: [u8; 4], out: &mut Block) {
        match self {
            Self::Portable => decode(deltas, count, parent, out),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(avx2) => avx2.decode(deltas, count, parent, out),
        }
    }
}

fn encode(children: &Block, count: usize, out: &mut Block) -> [u8; 4] {
    let record = |at: usize| bytemuck::pod_read_unaligned::<[u8; 4]>(&children[4 * at..][..4]);
    // The last real record stands in for the absent ones, which leaves the minima as they are.
    let records: [[u8; 4]; 8] = from_fn(|at| record(at.min(count - 1)));
    let least = |a: [u8; 4], b: &[u8; 4]| from_fn(|at| a[at].min(b[at]));
    let minima = records.iter().fold([u8::MAX; 4], least);

    // No byte is below its minimum, so none borrows from the next.
    let delta = |at: usize| u64::from(u32::from_le_bytes(records[at]) - u32::from_le_bytes(minima));
    let planes = transpose(from_fn(|at| delta(at) | delta(at + 4) << 32));
    store_planes(
        from_fn(|at| interleave::encode_bytes(planes[at], count)),
        count,
        out,
    );
    minima
}

fn decode(deltas: &Block, count: usize, parent: [u8; 4], out: &mut Block) {
    let planes = load_planes(deltas, count);
    let pairs = transpose(from_fn(|at| interleave::decode_bytes(planes[at], count)));
    let parents = u64::from(u32::from_le_bytes(parent)) * 0x1_0000_0001;
    for (at, pair) in pairs.into_iter().enumerate() {
        let sum = add_bytes(pair, parents);
        out[4 * at..][..4].copy_from_slice(&sum.to_le_bytes()[..4]);
        out[4 * at + 16..][..4].copy_from_slice(&sum.to_le_bytes()[4..]);
    }
}

/// The wrapping sums of eight pairs of bytes.
#[inline(always)]
pub(super) fn add_bytes(a: u64, b: u64) -> u64 {
    const HIGH_BITS: u64 = 0x8080_8080_8080_8080;
    // Adding the top bit of each byte apart keeps carries within the bytes.
    ((a & !HIGH_BITS) + (b & !HIGH_BITS)) ^ ((a ^ b) & HIGH_BITS)
}

/// Transposes two 4 × 4 matrices of bytes: the low halves of the words, and the high halves.
#[inline(always)]
fn transpose(mut rows: [u64; 4]) -> [u64; 4] {
    const BYTES: u64 = 0x00ff_00ff_00ff_00ff;
    const PAIRS: u64 = 0x0000_ffff_0000_ffff;
    for (a, b, distance, mask) in [
        (0, 1, 8, BYTES),
        (2, 3, 8, BYTES),
        (0, 2, 16, PAIRS),
        (1, 3, 16, PAIRS),
    ] {
        let difference = (rows[a] >> distance ^ rows[b]) & mask;
        rows[a] ^= difference << distance;
        rows[b] ^= difference;
    }
    rows
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::{Block, Kernel};

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn this_processors_kernel_matches_the_portable_one(block: Block, parent: [u8; 4]) {
            for count in 1..=8 {
                let [portable, detected] = [Kernel::Portable, Kernel::detect()].map(|kernel| {
                    let (mut deltas, mut records) = ([0; 32], [0; 32]);
                    let minima = kernel.encode(&block, count, &mut deltas);
                    kernel.decode(&block, count, parent, &mut records);
                    (minima, deltas[..4 * count].to_vec(), records[..4 * count].to_vec())
                });
                prop_assert_eq!(portable, detected);
            }
        }
    }
}
