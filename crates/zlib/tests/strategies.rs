//! The strategies that this crate codes itself, read back by the back end.

use zlib::{Budget, Container, Options, Strategy};

/// The size of the stream, which must give `data` back.
fn round_trip(data: &[u8], strategy: Strategy) -> usize {
    let mut options = Options::new(Container::Zlib, 6);
    options.strategy = strategy;
    let stream = zlib::compress(data, &options);
    let budget = Budget::for_file(None, 0);
    assert!(zlib::decompress(&stream, Container::Zlib, &budget).unwrap() == data);
    stream.len()
}

#[test]
fn runs_of_every_length_at_every_alignment_come_back() {
    let mut rng = fastrand::Rng::with_seed(1);
    for len in 0..600 {
        let mut data: Vec<_> = (0..rng.usize(..9)).map(|_| rng.u8(..3)).collect();
        for _ in 0..4 {
            data.extend(vec![rng.u8(..3); len + rng.usize(..2)]);
        }
        round_trip(&data, Strategy::HuffmanOnly);
        round_trip(&data, Strategy::LongRuns);
        round_trip(&data, Strategy::Sparse);
        round_trip(&data, Strategy::SparseLong);
    }
}

#[test]
fn skewed_counts_stay_within_the_longest_word() {
    let mut data: Vec<_> = (0..16).flat_map(|byte| vec![byte; 1 << byte]).collect();
    fastrand::Rng::with_seed(2).shuffle(&mut data);
    // The entropy is two bits a byte.
    assert!(round_trip(&data, Strategy::HuffmanOnly) < data.len() / 4 + 100);
}

#[test]
fn noise_is_stored_and_zeros_shrink_across_blocks_and_chunks() {
    let mut noise = vec![0; 300_000];
    fastrand::Rng::with_seed(3).fill(&mut noise);
    assert!(round_trip(&noise, Strategy::LongRuns) < noise.len() + 50);
    assert!(round_trip(&[0; 300_000], Strategy::LongRuns) < 600);
    let mixed = [&[7; 70_001][..], &noise, &[0; 70_003]].concat();
    assert!(round_trip(&mixed, Strategy::LongRuns) < noise.len() + 10_000);
}

#[test]
fn sparse_finds_matches_of_every_length_and_distance() {
    let mut rng = fastrand::Rng::with_seed(4);
    let mut data = vec![1];
    while data.len() < 600_000 {
        data.extend((0..rng.usize(..4)).map(|_| rng.u8(..)));
        let scale = rng.u32(1..11);
        data.extend(vec![0; rng.usize(..1 << scale)]);
        let scale = rng.u32(1..17);
        let distance = rng.usize(1..=data.len().min(1 << scale));
        for _ in 0..rng.usize(..300) {
            data.push(data[data.len() - distance]);
        }
    }
    assert!(round_trip(&data, Strategy::Sparse) < round_trip(&data, Strategy::LongRuns));
    for len in 0..300 {
        round_trip(&data[len * 1000..][..len], Strategy::Sparse);
        round_trip(&data[len * 1000..][..len], Strategy::SparseLong);
    }
}

#[test]
fn sparse_long_tells_apart_patterns_that_start_alike() {
    let mut rng = fastrand::Rng::with_seed(6);
    let patterns: Vec<[u8; 32]> = (0..200)
        .map(|_| std::array::from_fn(|_| rng.u8(..2)))
        .collect();
    let data: Vec<_> = (0..20_000)
        .flat_map(|_| patterns[rng.usize(..200)])
        .collect();
    assert!(2 * round_trip(&data, Strategy::SparseLong) < round_trip(&data, Strategy::Sparse));
}

#[test]
fn sparse_stores_noise_and_reaches_across_chunks() {
    let mut noise = vec![0; 300_000];
    fastrand::Rng::with_seed(5).fill(&mut noise);
    assert!(round_trip(&noise, Strategy::Sparse) < noise.len() + 50);
    assert!(round_trip(&noise[..20_000].repeat(30), Strategy::Sparse) < 30_000);
}
