//! Damage beneath zlib. Changing a file's stored bytes only trips the checksum, so here the
//! inflated stream is damaged and deflated again, and the walker of the tree has to cope.

mod common;

use common::{fixture_names, inflate, sample};
use flvc::encoding::container;
use flvc::{ErrorKind, Limits, ReadOptions, Region, Totals};

const WALKER: &str = "inflated FLVC stream";

/// A longer stream is damaged at this many places, evenly spread.
const MAX_PLACES: usize = 150;

/// Checks the file whole and in part. Any error must be the walker's, and have a place.
fn walk(header: &[u8], stream: &[u8]) -> flvc::Result<Totals> {
    let stored = zlib::compress(stream, &zlib::Options::new(zlib::Container::Zlib, 0));
    let file = [header, &stored].concat();
    let whole = ReadOptions::default().with_limits(Limits::default().with_max_voxels(1 << 20));
    let part = whole.clone().with_region(Region {
        min: [1; 3],
        max: [9; 3],
    });
    let [whole, part] = [whole, part].map(|options| flvc::check(&file, &options));
    for error in [&whole, &part]
        .into_iter()
        .filter_map(|it| it.as_ref().err())
    {
        assert!(
            error.context() == WALKER && error.place().is_some(),
            "{error}"
        );
    }
    assert_eq!(whole.is_ok(), part.is_ok(), "{whole:?}, {part:?}");
    whole
}

#[test]
fn the_walker_gives_voxels_or_an_error_for_any_damage() {
    let (mut refused, mut read) = (0, 0);
    for name in fixture_names("samples").filter(|name| name.ends_with(".flvc")) {
        let file = sample(&name);
        let mut deflated = &file[..];
        if container::decode(&mut deflated).unwrap().is_empty() {
            continue;
        }
        let (header, stream) = (&file[..file.len() - deflated.len()], inflate(deflated));
        assert!(walk(header, &stream).unwrap().voxels > 0);
        for at in (0..stream.len()).step_by(stream.len().div_ceil(MAX_PLACES)) {
            let cut = walk(header, &stream[..at]).unwrap_err();
            assert!(matches!(cut.kind(), ErrorKind::Truncated), "{name}: {cut}");
            for byte in [0, 0xff, stream[at] ^ 1, stream[at] ^ 0x80] {
                let mut changed = stream.clone();
                changed[at] = byte;
                match walk(header, &changed) {
                    Ok(_) => read += usize::from(changed != stream),
                    Err(_) => refused += 1,
                }
            }
        }
    }
    // A changed mask breaks the tree, and a changed value does not.
    assert!(refused > 50 && read > 50, "{refused} refused, {read} read");
}
