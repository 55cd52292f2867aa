//! Bit interleaving and Morton codes against their bit-at-a-time definitions.

use bitstream::{interleave, morton};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn interleave_by_definition(values: &[u64], width: usize) -> Vec<u8> {
    let mut bytes = vec![0; values.len() * width];
    for (index, value) in values.iter().enumerate() {
        for bit in 0..8 * width {
            let place = bit * values.len() + index;
            bytes[place / 8] |= ((value >> bit & 1) as u8) << (place % 8);
        }
    }
    bytes
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_count_and_width_follows_the_definition(all: [u64; 8]) {
        for (count, width) in (1..=8).flat_map(|count| (1..=8).map(move |width| (count, width))) {
            let values = &all[..count];
            let mut bytes = vec![0xaa; count * width];
            interleave::encode(values, width, &mut bytes);
            prop_assert_eq!(&bytes, &interleave_by_definition(values, width));

            let mut decoded = vec![u64::MAX; count];
            interleave::decode(&bytes, width, &mut decoded);
            let kept: Vec<_> = values.iter().map(|v| v & u64::MAX >> (64 - 8 * width)).collect();
            prop_assert_eq!(decoded, kept);
        }
    }

    #[test]
    fn bytes_past_the_count_are_ignored(word: u64, count in 1usize..=8) {
        let kept = word & u64::MAX >> (64 - 8 * count);
        prop_assert_eq!(interleave::decode_bytes(interleave::encode_bytes(word, count), count), kept);
        prop_assert_eq!(interleave::encode_bytes(interleave::decode_bytes(word, count), count), kept);
    }

    #[test]
    fn a_morton_code_interleaves_z_y_and_x(point: [u32; 3]) {
        let kept = point.map(|coordinate| coordinate % (1 << morton::BITS));
        let [x, y, z] = kept.map(u64::from);
        let code = morton::encode(point);
        prop_assert_eq!(&code.to_le_bytes()[..], &interleave_by_definition(&[z, y, x], 3)[..8]);
        prop_assert_eq!(morton::decode(code | 1 << 63), kept);
    }
}

#[test]
#[should_panic(expected = "1 to 8 values")]
fn nine_values_are_refused() {
    interleave::encode(&[0; 9], 1, &mut [0; 9]);
}
