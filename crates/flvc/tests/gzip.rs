//! Gzip, and VL32 that starts like it.
#![cfg(feature = "models")]

use flvc::{Format, is_gzipped, models};

const SIGNATURE: i32 = 0x1f8b_0800;
const RED: u32 = 0xffff_0000;

fn vl32(voxels: impl IntoIterator<Item = ([i32; 3], u32)>) -> Vec<u8> {
    let words = |([x, y, z], argb): ([i32; 3], u32)| [x, y, z, argb as i32];
    let words = voxels.into_iter().flat_map(words);
    words.flat_map(i32::to_be_bytes).collect()
}

fn gzipped_model(level: u8) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(1);
    let plain = vl32((0..200).map(|i| ([i % 7, i / 7, 3], random.u32(RED..))));
    zlib::compress(&plain, &zlib::Options::new(zlib::Container::Gzip, level))
}

#[test]
fn a_cut_or_damaged_gzip_is_never_taken_for_vl32() {
    for level in [0, 1, 6] {
        let file = gzipped_model(level);
        let model = models::decode(&file, Format::Vl32).unwrap();
        assert_eq!(model.volume.len(), 200);
        for len in 3..file.len() {
            assert!(is_gzipped(&file[..len], Some(Format::Vl32)), "cut at {len}");
            assert!(models::decode(&file[..len], Format::Vl32).is_err());
        }
        for at in 10..file.len() {
            let mut damaged = file.clone();
            damaged[at] ^= 0x55;
            assert!(is_gzipped(&damaged, Some(Format::Vl32)), "damaged at {at}");
        }
    }
}

#[test]
fn vl32_that_starts_like_gzip_opens() {
    for flags in 0..=255 {
        let x = SIGNATURE + flags;
        for (count, z) in [(1, 0), (2, 0), (30, -5), (30, 200_000), (9000, 0)] {
            let file = vl32((0..count).map(|i| ([x + i % 3, i, z], RED)));
            let model = models::decode(&file, Format::Vl32).unwrap();
            assert_eq!(model.volume.len(), count as usize);
            assert!(is_gzipped(&file, None));
        }
        let far_apart = vl32([([x, 0, 0], RED), ([1, 2, 3], RED)]);
        assert!(!is_gzipped(&far_apart, Some(Format::Vl32)));
    }
}
