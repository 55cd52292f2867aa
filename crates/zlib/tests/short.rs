//! The strategy for short inputs, against the back end.

use zlib::{Budget, Container, Options, Strategy, compress, decompress};

/// The sizes of `data` by the short strategy, which must read back, and by the default one.
fn sizes(data: &[u8]) -> [usize; 2] {
    let default = Options::new(Container::Zlib, 7);
    let mut short = default.clone();
    short.strategy = Strategy::Short;
    let stream = compress(data, &short);
    assert_eq!(
        decompress(&stream, Container::Zlib, &Budget::unlimited()).unwrap(),
        data
    );
    [stream.len(), compress(data, &default).len()]
}

#[test]
fn runs_and_noise_of_every_length_read_back() {
    let mut random = fastrand::Rng::with_seed(1);
    for len in 0..600 {
        for symbols in [1, 2, 256] {
            let data: Vec<_> = (0..len).map(|_| !(random.u32(..symbols) as u8)).collect();
            let [short, default] = sizes(&data);
            assert!(short <= default, "{short} against {default} for {data:?}");
        }
    }
}

#[test]
fn small_arrays_of_numbers_come_out_no_larger() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut smaller = 0;
    for case in 0..3000 {
        let distinct: Vec<_> = (0..random.usize(1..24))
            .map(|_| match case % 4 {
                0 => (random.f32() * 200.0 - 100.0).to_be_bytes(),
                1 => (random.i32(-40..40) as f32 / 4.0).to_be_bytes(),
                2 => random.i32(-1..24).to_be_bytes(),
                _ => random.i32(-500..500).to_be_bytes(),
            })
            .collect();
        let data: Vec<_> = (0..random.usize(4..128))
            .flat_map(|_| distinct[random.usize(..distinct.len())])
            .collect();
        let [short, default] = sizes(&data);
        assert!(short <= default, "{short} against {default} for {data:?}");
        smaller += usize::from(short < default);
    }
    assert!(smaller > 300, "only {smaller} are smaller");
}
