//! The calls around the codec: typed attributes, regions, callbacks, gzip and builders.

mod common;

use std::io;
use std::ops::ControlFlow;

use common::{FLAG, gzip_of, message, sample, sorted};
use flvc::{Bounds, Decoder, ErrorKind, Gzip, Limits, ReadOptions, Region, Volume, WriteOptions};
use insta::assert_snapshot;

/// A solid block, whose subtrees are complete, in scattered voxels. Its stream has several chunks.
fn cloud() -> Volume {
    let mut random = fastrand::Rng::with_seed(1);
    let block = (0..1 << 15).map(|cell| [cell >> 10, cell >> 5 & 31, cell & 31]);
    let scattered = (0..30_000).map(|_| [(); 3].map(|()| random.i32(-60..60)));
    let positions: Vec<_> = block.chain(scattered).collect();
    let ids: Vec<u64> = (0..2 * positions.len() as u64).collect();
    sorted(
        Volume::from_positions(positions)
            .with_attribute("id", 2, &ids)
            .unwrap(),
    )
}

fn encode(volume: &Volume) -> Vec<u8> {
    flvc::encode_volume(volume, &WriteOptions::default().with_level(1)).unwrap()
}

#[test]
fn typed_attributes_take_one_call_each_way() {
    let volume = Volume::from_positions(vec![[0, 0, 0], [0, 0, 1]])
        .with_attribute("solid", 1, &[true, false])
        .and_then(|volume| volume.with_attribute("flow", 2, &[-1i16, 2, 300, -4]))
        .unwrap();
    let back = flvc::decode_volume(&encode(&volume), &ReadOptions::default()).unwrap();
    assert_eq!(back.get::<bool>("solid").unwrap(), [true, false]);
    let flow = back.view::<i16>("flow").unwrap();
    assert!(flow.iter().eq([-1, 2, 300, -4]));
    assert_eq!((flow.cardinality(), flow.get(1, 0)), (2, Some(300)));
    assert_eq!(
        [flow.get(2, 0), flow.get(0, 2), flow.get(usize::MAX, 0)],
        [None; 3]
    );
    assert_snapshot!(message(back.view::<u16>("flow")), @r#"voxels: "flow" (2 × i16) does not hold u16"#);
    assert_snapshot!(message(back.with_attribute("heat", 1, &[1f32])), @r#"voxels: "heat" (1 × f32) needs 2 values, not 1"#);
}

#[test]
fn a_region_gives_exactly_its_voxels() {
    let (cloud, mut random) = (cloud(), fastrand::Rng::with_seed(2));
    let (file, ids) = (encode(&cloud), cloud.get::<u64>("id").unwrap());
    let boxes = (0..12).map(|_| {
        let min = [(); 3].map(|()| random.i32(-70..40));
        (min, min.map(|it| it + random.i32(0..70)))
    });
    let extremes = [
        ([i32::MIN; 3], [i32::MAX; 3]),
        ([500; 3], [501; 3]),
        ([5; 3], [4; 3]),
    ];
    for (min, max) in boxes.chain(extremes) {
        let inside =
            |at: &[i32; 3]| (0..3).all(|axis| min[axis] <= at[axis] && at[axis] <= max[axis]);
        let voxels = cloud.positions().iter().zip(ids.as_chunks::<2>().0);
        let (positions, ids): (Vec<[i32; 3]>, Vec<[u64; 2]>) =
            voxels.filter(|it| inside(it.0)).unzip();
        let options = ReadOptions::default()
            .with_region(Region { min, max })
            .with_limits(Limits::default().with_max_voxels(positions.len() as u64));
        let found = sorted(flvc::decode_volume(&file, &options).unwrap());
        assert!(found.positions() == positions, "{min:?} to {max:?}");
        assert!(found.get::<u64>("id").unwrap() == ids.as_flattened());
        assert!(flvc::check(&file[..file.len() - 1], &options).is_err());
    }
}

#[test]
fn a_callback_stops_early_or_fails_with_its_own_error() {
    let file = encode(&cloud());
    let visits = |file: &[u8], answer: fn() -> io::Result<ControlFlow<()>>| {
        let mut count = 0;
        let decoder = Decoder::new(file, &ReadOptions::default()).unwrap();
        let result = decoder.try_for_each_batch(|_| {
            count += 1;
            answer()
        });
        (count, result.map_err(|error| error.kind()))
    };
    let go_on = || Ok(ControlFlow::Continue(()));
    assert!(matches!(visits(&file, go_on), (2.., Ok(()))));
    assert_eq!(visits(&file, || Ok(ControlFlow::Break(()))), (1, Ok(())));
    let broken = visits(&file, || Err(io::ErrorKind::BrokenPipe.into()));
    assert_eq!(broken, (1, Err(io::ErrorKind::BrokenPipe)));
    assert_eq!(
        visits(&file[..200], go_on).1,
        Err(io::ErrorKind::InvalidData)
    );
}

#[test]
fn the_question_mark_works_in_an_io_function() {
    fn count(file: &[u8]) -> io::Result<usize> {
        Ok(flvc::decode(file)?.len())
    }
    let file = sample("flag.flvc");
    assert_eq!(count(&file).unwrap(), 5);
    let error = count(&file[..20]).unwrap_err();
    assert_eq!(error.kind(), io::ErrorKind::InvalidData);
    assert!(matches!(
        flvc::Error::from(error).kind(),
        ErrorKind::Truncated
    ));
}

#[test]
fn check_counts_and_gzip_goes_both_ways() {
    let options = WriteOptions::default().with_bounds(Bounds::Centred);
    let plain = flvc::encode_with(&FLAG, &options).unwrap();
    let gzipped = flvc::encode_with(&FLAG, &options.with_gzip(Gzip::Yes)).unwrap();
    assert_eq!(gzipped, gzip_of(&plain));
    for file in [plain, gzipped] {
        let totals = flvc::check(&file, &ReadOptions::default()).unwrap();
        assert_eq!((totals.voxels, totals.values), (5, 20));
    }
}

#[cfg(feature = "models")]
#[test]
fn the_other_formats_have_gzip_regions_and_stops_too() {
    use flvc::Format;
    use flvc::models::{self, Reader};

    let (flag, gzip) = (
        Volume::from_iter(FLAG),
        WriteOptions::default().with_gzip(Gzip::Yes),
    );
    let far_end = ReadOptions::default().with_region(Region {
        min: [2, 0, 0],
        max: [9; 3],
    });
    for format in [Format::Flvc, Format::Vl32, Format::Vox, Format::Qef] {
        let plain = common::write(&flag, format).unwrap();
        let reader = || Reader::new(&plain[..], format, &ReadOptions::default()).unwrap();
        let (mut written, mut converted) = (Vec::new(), Vec::new());
        models::write(&flag, format, &mut written, &gzip).unwrap();
        reader().convert(format, &mut converted, &gzip).unwrap();
        assert_eq!([&written, &converted], [&gzip_of(&plain); 2], "{format}");
        let part = models::decode_with(&written, format, &far_end).unwrap();
        assert!(sorted(part.volume).voxels().eq(FLAG[3..].iter().copied()));
        let own = reader().try_for_each_batch(|_| Err(io::Error::other("mine")));
        assert_eq!(own.unwrap_err().to_string(), "mine");
    }
}
