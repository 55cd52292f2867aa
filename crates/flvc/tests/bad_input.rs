//! Broken and hostile FLVC.

mod common;

use common::{decode, message, sample, words, zlib_of};
use flvc::{Decoder, ErrorKind, ReadOptions};
use insta::assert_snapshot;

const POSITION: &[u8] = b"\x08position\x14\x03\0\0";
const COLOR: &[u8] = b"\x05color\x21\x04\0\0";

fn file(offset: i32, size: u32, definitions: &[&[u8]], stream: &[u8]) -> Vec<u8> {
    let extent = words(&[[offset as u32; 3], [size; 3]].concat());
    let count = (definitions.len() as u16).to_le_bytes();
    let start: [&[u8]; 4] = [b"\xff\x11\x33\xccflvc\0\x01", &extent, b"\0(def)", &count];
    [
        &start.concat()[..],
        &definitions.concat(),
        b"|",
        &zlib_of(stream),
    ]
    .concat()
}

#[test]
fn no_truncation_passes() {
    for name in [
        "flag.flvc",
        "attributes.flvc",
        "geometry.flvc",
        "empty.flvc",
    ] {
        let whole = sample(name);
        for len in 0..whole.len() {
            let error = decode(&whole[..len]).unwrap_err();
            assert!(
                matches!(error.kind(), ErrorKind::Truncated),
                "{name}, {len}: {error}"
            );
        }
    }
}

#[test]
fn each_fault_of_the_header_has_its_place() {
    let changes = [
        (0, 0),
        (9, 2),
        (22, 0),
        (25, 1),
        (34, 2),
        (34, 1),
        (43, 0xff),
        (43, b'P'),
        (51, 0x13),
        (52, 0),
        (65, b'/'),
    ];
    let fault = |(at, byte)| {
        let mut file = sample("flag.flvc");
        file[at] = byte;
        message(decode(&file))
    };
    assert_snapshot!(changes.map(fault).join("\n"));
}

#[test]
fn the_stream_must_be_exactly_one_tree() {
    let tree = |stream| message(decode(&file(0, 4, &[POSITION], stream)));
    assert_snapshot!(tree(&[0b11, 1]), @"inflated FLVC stream at byte 0x1: the input ends early");
    assert_snapshot!(tree(&vec![1; 4 << 20]), @"inflated FLVC stream at byte 0x2: data follows the end of the tree");
    assert_snapshot!(message(decode(&[sample("flag.flvc"), vec![0]].concat())), @"FLVC zlib stream: other bytes follow its end");
}

#[test]
fn a_tree_of_depth_zero_is_its_root() {
    let volume = decode(&file(-3, 1, &[POSITION, COLOR], &[0, 1, 2, 3, 4])).unwrap();
    assert_eq!(volume.positions(), [[-3; 3]]);
    assert_eq!(volume.get::<u8>("color").unwrap(), [1, 2, 3, 4]);
}

#[test]
fn a_voxel_past_i32_is_refused() {
    let voxel = |mask| decode(&file(i32::MAX, 2, &[POSITION], &[mask]));
    assert_eq!(voxel(1).unwrap().positions(), [[i32::MAX; 3]]);
    assert_snapshot!(message(voxel(2)), @"inflated FLVC stream at byte 0x1: a voxel lies past the range of 32-bit coordinates");
}

#[test]
fn a_solid_cube_is_refused_before_its_first_voxel() {
    let first_batch = |file: &[u8]| {
        let mut decoder = Decoder::new(file, &ReadOptions::default()).unwrap();
        message(decoder.next_batch())
    };
    assert_snapshot!(first_batch(&file(0, 1 << 21, &[POSITION], &[0])), @"inflated FLVC stream at byte 0x1: holds more voxels than the limit of 4294967296");
    assert_snapshot!(first_batch(&file(0, 1 << 21, &[POSITION, COLOR], &[1, 9, 9, 9, 9, 0, 0, 0, 0, 0])), @"inflated FLVC stream at byte 0xa: holds more voxels than the limit of 4294967296");
    // This one may be streamed, but not kept.
    assert_snapshot!(message(flvc::decode(&file(0, 1 << 10, &[POSITION], &[0]))), @"inflated FLVC stream at byte 0x1: needs at least 17179869184 bytes, over the limit of 2147483648");
}

#[test]
fn the_voxel_limit_is_exact() {
    let read = |max_voxels| {
        let mut options = ReadOptions::default();
        options.limits.max_voxels = max_voxels;
        flvc::decode_with(&sample("geometry.flvc"), &options)
    };
    assert_eq!(read(9).unwrap().len(), 9);
    assert!(matches!(
        read(8).unwrap_err().kind(),
        ErrorKind::VoxelLimit { limit: 8 }
    ));
}

#[test]
fn huge_records_are_refused_from_the_header() {
    let wide = |index: u16| [format!("\x04{index:04x}").as_bytes(), b"\x28\xff\0\0"].concat();
    let definitions: Vec<_> = (1..u16::MAX).map(wide).chain([POSITION.to_vec()]).collect();
    let definitions: Vec<_> = definitions.iter().map(Vec::as_slice).collect();
    let file = file(0, 1 << 21, &definitions, &[]);
    assert_snapshot!(message(Decoder::new(&file[..], &ReadOptions::default())), @"inflated FLVC stream: needs at least 24598842976 bytes, over the limit of 2147483648");
}
