//! The reader and the writer against a string of binary digits.

use bitstream::{BitReader, BitWriter};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn low_bits(value: u64, width: u32) -> u64 {
    value & u64::MAX.unbounded_shr(64 - width)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 32,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_width_at_any_offset(lead in 0..=64_u32, values in vec(any::<u64>(), 0..40)) {
        for width in 0..=64 {
            let mut bytes = Vec::new();
            let mut writer = BitWriter::new(&mut bytes);
            writer.write(u64::MAX, lead);
            writer.pack(width, values.iter().copied());
            writer.finish();

            let mut digits = "1".repeat(lead as usize);
            for value in &values {
                digits += &format!("{value:064b}")[64 - width as usize..];
            }
            digits += &"0".repeat(digits.len().next_multiple_of(8) - digits.len());
            let written: String = bytes.iter().map(|byte| format!("{byte:08b}")).collect();
            prop_assert_eq!(written, digits);

            let mut reader = BitReader::new(&bytes);
            prop_assert_eq!(reader.read(lead), Some(low_bits(u64::MAX, lead)));
            let mut found = vec![0; values.len()];
            prop_assert_eq!(reader.unpack(width, &mut found, |bits| bits), Some(()));
            let expected: Vec<_> = values.iter().map(|&value| low_bits(value, width)).collect();
            prop_assert_eq!(found, expected);
            prop_assert!(reader.remaining() < 8);
        }
    }
}

#[test]
fn a_read_past_the_end_consumes_nothing() {
    let mut reader = BitReader::new(&[0xab, 0xcd]);
    assert_eq!(reader.read(17), None);
    assert_eq!(reader.unpack(6, &mut [0; 3], |bits| bits), None);
    assert_eq!(reader.read(16), Some(0xabcd));
    assert_eq!(BitReader::new(&[0; 9]).read(65), None);
}
