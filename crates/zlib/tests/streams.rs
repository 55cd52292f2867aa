//! Streams of both containers, on whichever back end is compiled in.

use std::io::{BufReader, Read, Write};

use zlib::{Budget, Container, ErrorKind, Options, Reader, Strategy, Writer};

const CONTAINERS: [Container; 2] = [Container::Zlib, Container::Gzip];

/// Words drawn from a small set, so that matches cross chunk boundaries.
fn sample(len: usize) -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(1);
    let words: Vec<u64> = (0..500).map(|_| rng.u64(..)).collect();
    std::iter::repeat_with(|| words[rng.usize(..500)].to_le_bytes())
        .flatten()
        .take(len)
        .collect()
}

fn small_chunks(container: Container, level: u8) -> Options {
    let mut options = Options::new(container, level);
    options.chunk_size = 32 << 10;
    options
}

fn decompress(data: &[u8], container: Container) -> zlib::Result<Vec<u8>> {
    zlib::decompress(data, container, &Budget::for_file(None, 0))
}

#[test]
fn every_level_and_strategy_makes_an_ordinary_stream() {
    use Strategy::{Default, Filtered, HuffmanOnly, LongRuns, Rle};
    let data = sample(70_000);
    for level in 0..=10 {
        for strategy in [Default, Filtered, Rle, LongRuns, HuffmanOnly] {
            let mut options = small_chunks(Container::Zlib, level);
            options.strategy = strategy;
            let packed = zlib::compress(&data, &options);
            let inflated = miniz_oxide::inflate::decompress_to_vec_zlib(&packed).unwrap();
            assert!(inflated == data, "level {level}, {strategy:?}");
        }
    }
}

#[test]
fn the_writer_and_one_call_agree_at_chunk_boundaries() {
    for container in CONTAINERS {
        for len in [0, 1, 32_767, 32_768, 32_769, 65_536, 400_000] {
            let (data, options) = (sample(len), small_chunks(container, 6));
            let mut writer = Writer::new(Vec::new(), &options);
            for piece in data.chunks(9_999) {
                writer.write_all(piece).unwrap();
            }
            let packed = writer.finish().unwrap();
            assert!(packed == zlib::compress(&data, &options), "{len} bytes");
            assert!(decompress(&packed, container).unwrap() == data);
        }
    }
}

#[test]
fn chunks_are_primed_with_the_window_before_them() {
    let data = sample(250_000);
    let whole = zlib::compress(&data, &Options::new(Container::Zlib, 6)).len();
    let chunked = zlib::compress(&data, &small_chunks(Container::Zlib, 6)).len();
    assert!(chunked < whole + whole / 50, "{chunked} against {whole}");
}

#[cfg(feature = "parallel")]
#[test]
fn output_does_not_depend_on_the_thread_count() {
    let (data, options) = (sample(900_000), small_chunks(Container::Gzip, 6));
    let expected = zlib::compress(&data, &options);
    for threads in [1, 2, 7] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
        // One writer on every thread of the pool: none may wait for an idle one.
        pool.build().unwrap().broadcast(|_| {
            let mut writer = Writer::new(Vec::new(), &options);
            writer.write_all(&data).unwrap();
            assert!(writer.finish().unwrap() == expected);
            assert!(zlib::compress(&data, &options) == expected);
        });
    }
}

#[test]
fn reads_gzip_members_with_optional_fields_and_padding() {
    let mut file = b"\x1f\x8b\x08\x1e\0\0\0\0\0\x03\x02\0xyname\0note\0\0\0".to_vec();
    file.extend(b"\x01\x03\x00\xfc\xffabc\xc2\x41\x24\x35\x03\0\0\0");
    zlib::compress_into(b"def", &Options::new(Container::Gzip, 6), &mut file);
    file.extend([0; 9]);
    let mut text = String::new();
    Reader::new(BufReader::with_capacity(1, &file[..]), Container::Gzip, 6)
        .read_to_string(&mut text)
        .unwrap();
    assert_eq!(text, "abcdef");

    file.extend(b"junk");
    let error = decompress(&file, Container::Gzip).unwrap_err();
    assert!(
        error
            .to_string()
            .ends_with("more bytes follow the end of the gzip data"),
        "{error}"
    );
}

#[test]
fn no_truncation_passes_and_a_cut_checksum_is_told_apart() {
    for (container, trailer) in [(Container::Zlib, 4), (Container::Gzip, 8)] {
        let packed = zlib::compress(&sample(300), &Options::new(container, 6));
        for len in 0..packed.len() {
            match decompress(&packed[..len], container).unwrap_err().kind() {
                ErrorKind::TruncatedChecksum => assert!(len >= packed.len() - trailer),
                ErrorKind::Truncated => assert!(len < packed.len() - trailer),
                other => panic!("{other} at {len}"),
            }
        }
    }
}

#[test]
fn a_changed_byte_never_gives_other_data() {
    let data = sample(300);
    for container in CONTAINERS {
        let packed = zlib::compress(&data, &Options::new(container, 6));
        for at in 0..packed.len() {
            let mut damaged = packed.clone();
            damaged[at] ^= 0x55;
            assert!(decompress(&damaged, container).map_or(true, |found| found == data));
        }
    }
}

#[test]
fn output_is_bounded_to_the_byte() {
    let packed = zlib::compress(&[0; 100_000], &Options::new(Container::Zlib, 6));
    for (limit, fits) in [(100_000, true), (99_999, false), (0, false)] {
        let budget = Budget::for_file(Some(limit), 0);
        let streamed = Reader::new(&packed[..], Container::Zlib, limit)
            .read_to_end(&mut Vec::new())
            .map_err(zlib::Error::from);
        let whole = zlib::decompress(&packed, Container::Zlib, &budget).map(|data| data.len());
        for result in [streamed, whole] {
            match result {
                Ok(len) => assert!(fits && len == 100_000),
                Err(error) => assert!(!fits && matches!(error.kind(), ErrorKind::Limit { .. })),
            }
        }
    }
}

#[test]
fn a_stream_owes_nothing_to_the_one_before() {
    // It repeats the byte before its start three times, and has the checksum of `ccc`.
    let reaches_back = [0x78, 0x9c, 0x03, 0x02, 0x00, 0x02, 0x55, 0x01, 0x2a];
    let data = vec![b'c'; 70_000];
    let packed = zlib::compress(&data, &Options::new(Container::Zlib, 6));
    for earlier in [&packed, &packed[..packed.len() / 2], &reaches_back] {
        let _ = decompress(earlier, Container::Zlib);
        assert!(decompress(&packed, Container::Zlib).unwrap() == data);
        let _ = decompress(earlier, Container::Zlib);
        assert!(decompress(&reaches_back, Container::Zlib).is_err());
    }
}
