//! The gzip and zlib framing, and text decoding.

#![no_main]

use zlib::{Budget, Container, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let budget = || Budget::for_file(Some(1 << 20), 0);
    for container in [Container::Zlib, Container::Gzip] {
        if let Ok(data) = zlib::decompress(bytes, container, &budget()) {
            let packed = zlib::compress(&data, &Options::new(container, 1));
            assert_eq!(
                zlib::decompress(&packed, container, &budget()).unwrap(),
                data
            );
        }
    }
    if let Ok(text) = zlib::text::decode(bytes, &budget()) {
        assert_eq!(zlib::text::decode_head(bytes), text);
    }
});
