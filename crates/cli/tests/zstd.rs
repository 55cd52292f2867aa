//! Zstandard that is cut, damaged, or too large for the memory.

mod common;

use std::io;
use std::ops::ControlFlow;

use common::{CIF, Scratch, fixture};
use deltapack_convert::{Archive, ErrorKind, Input, Limits, ReadOptions, Source};
use ruzstd::encoding::{CompressionLevel, compress_to_vec};

const MAGIC: &[u8] = b"\x28\xb5\x2f\xfd";
const BLOCK_LEN: usize = 128 << 10;
/// Where a frame's descriptor and its window's code lie, and where its blocks start if no size follows.
const DESCRIPTOR: usize = 4;
const WINDOW: usize = 5;
const BLOCKS: usize = 6;

fn window_code(log: u8) -> u8 {
    (log - 10) << 3
}

/// A frame of compressed blocks with a checksum, and a window of 2 to the `log` bytes.
fn compressed(bytes: &[u8], log: u8) -> Vec<u8> {
    let mut frame = compress_to_vec(bytes, CompressionLevel::Fastest);
    assert_eq!(frame[DESCRIPTOR], 0b100, "only a checksum is declared");
    frame[WINDOW] = window_code(log);
    frame
}

fn block_header(kind: usize, len: usize, is_last: bool) -> Vec<u8> {
    (len << 3 | kind << 1 | usize::from(is_last)).to_le_bytes()[..3].to_vec()
}

fn raw_block(bytes: &[u8], is_last: bool) -> Vec<u8> {
    [&block_header(0, bytes.len(), is_last), bytes].concat()
}

/// A frame whose header, after the magic number, is `header`.
fn raw(header: &[u8], bytes: &[u8]) -> Vec<u8> {
    let blocks = bytes.chunks(BLOCK_LEN).map(|it| raw_block(it, false));
    let blocks = Vec::from_iter(blocks).concat();
    [MAGIC, header, &blocks, &raw_block(b"", true)].concat()
}

/// How many whole blocks lie in the start of a frame.
fn whole_blocks(start: &[u8]) -> usize {
    let (mut rest, mut count) = (start.get(BLOCKS..), 0);
    while let Some([a, b, c, body @ ..]) = rest {
        let header = u32::from_le_bytes([*a, *b, *c, 0]) as usize;
        let is_run = header >> 1 & 3 == 1;
        rest = body.get(if is_run { 1 } else { header >> 3 }..);
        count += usize::from(rest.is_some());
    }
    count
}

fn member(number: usize) -> String {
    let rows = (0..1200).map(|row| format!("{}\n", (row * row + number) % 9973));
    format!("data_m{number}\nloop_\n_t.x\n{}", String::from_iter(rows))
}

/// An archive of 100 members, and where each one's bytes end.
fn archive() -> (Vec<u8>, Vec<usize>) {
    let (mut builder, mut ends) = (tar::Builder::new(Vec::new()), Vec::new());
    for number in 0..100 {
        let (text, mut header) = (member(number), tar::Header::new_gnu());
        header.set_size(text.len() as u64);
        ends.push(builder.get_ref().len() + 512 + text.len());
        let name = format!("{number}.cif");
        builder
            .append_data(&mut header, name, text.as_bytes())
            .unwrap();
    }
    (builder.into_inner().unwrap(), ends)
}

#[track_caller]
fn assert_converts(cut: &[u8], ends: &[usize], readable_len: usize) {
    let whole = ends.iter().filter(|&&end| end <= readable_len).count();
    assert!(whole > 50, "the sample must have members before its cut");
    let scratch = Scratch::new();
    scratch.write("set.tar.zst", cut);
    let run = scratch.run("convert --to bcif --out-dir out set.tar.zst");
    assert_eq!(run.0.status.code(), Some(2), "{run}");
    assert!(run.to_string().contains("ends early"), "{run}");
    assert_eq!(scratch.path("out").read_dir().unwrap().count(), whole);
    let last = whole - 1;
    scratch
        .pipe(&format!("diff - out/{last}.bcif"), member(last))
        .ok();
}

#[test]
fn a_cut_archive_gives_every_member_before_the_cut() {
    let (tar, ends) = archive();
    for log in [17, 19, 27] {
        let frame = compressed(&tar, log);
        let cut = &frame[..frame.len() * 9 / 10];
        assert_converts(cut, &ends, whole_blocks(cut) * BLOCK_LEN);
    }
}

#[test]
fn a_raw_block_is_read_up_to_the_cut() {
    let (tar, ends) = archive();
    let frame = raw(&[0, window_code(27)], &tar);
    let end = ends[90];
    let stored_end = BLOCKS + 3 * end.div_ceil(BLOCK_LEN) + end;
    assert_converts(&frame[..stored_end], &ends, end);
    assert_converts(&frame[..stored_end - 1], &ends, end - 1);
}

#[test]
fn a_cut_in_a_block_header_loses_nothing_before_it() {
    let (tar, ends) = archive();
    let frame = raw(&[0, window_code(27)], &tar);
    for extra in 0..3 {
        let cut = &frame[..BLOCKS + 4 * (3 + BLOCK_LEN) + extra];
        assert_converts(cut, &ends, 4 * BLOCK_LEN);
    }
}

/// The kind of an archive's fault, by which a batch keeps or removes its outputs.
fn fault_of_archive(stored: &[u8]) -> Option<ErrorKind> {
    let source = Source::bytes("set.tar.zst", stored);
    let walked = Archive::open(source, &Limits::default()).and_then(|archive| {
        archive.unwrap().for_each(|mut member| {
            // A fault that a member met must come again as the archive's.
            let _ = io::copy(&mut member, &mut io::sink());
            ControlFlow::Continue(())
        })
    });
    walked.err().map(|error| error.kind())
}

#[test]
fn a_cut_archive_is_truncated_and_a_damaged_one_invalid() {
    let (tar, _) = archive();
    for log in [17, 27] {
        let frame = compressed(&tar, log);
        assert_eq!(fault_of_archive(&frame), None);
        // The last four of them lie in the checksum.
        let spread = (BLOCKS + 3..frame.len()).step_by(frame.len() / 9);
        for at in spread.chain(frame.len() - 4..frame.len()) {
            let cut = fault_of_archive(&frame[..at]);
            assert_eq!(cut, Some(ErrorKind::Truncated), "cut at {at}");
            let mut damaged = frame.clone();
            damaged[at] ^= 0x10;
            let damaged = fault_of_archive(&damaged);
            assert_eq!(damaged, Some(ErrorKind::Invalid), "damage at {at}");
        }
    }
}

#[test]
fn a_cut_file_of_any_family_is_truncated() {
    for name in [
        "exact.bcif",
        "text.cif",
        "vtk.x3db",
        "scene.x3d",
        "indexed.flvc",
        "model.csv",
    ] {
        let content = std::fs::read(fixture("released/32ff0cc").join(name)).unwrap();
        let frame = raw(&[0, window_code(20)], &content);
        for len in MAGIC.len()..frame.len() {
            let input = Input::open(Source::bytes(name, &frame[..len]), &ReadOptions::default());
            let error = input.and_then(deltapack_convert::check).err().unwrap();
            assert_eq!(error.kind(), ErrorKind::Truncated, "{len}: {error}");
        }
    }
}

#[test]
fn every_cut_is_called_a_cut() {
    let scratch = Scratch::new();
    let first = compressed(CIF.as_bytes(), 20);
    let skippable = b"\x5a\x2a\x4d\x18\x02\0\0\0ab";
    let sized = raw(&[0x80, window_code(10), 2, 0, 0, 0], b"#\n");
    for next in [&skippable[..], &sized] {
        scratch.pipe("check -", [&first, next].concat()).ok();
        for len in 1..next.len() {
            let error = scratch
                .pipe("check -", [&first, &next[..len]].concat())
                .error();
            assert!(error.ends_with("ends early"), "{len}: {error}");
        }
    }
}

#[test]
fn damage_is_not_called_a_cut() {
    let scratch = Scratch::new();
    let start = [
        MAGIC,
        &[0, window_code(20)],
        &raw_block(CIF.as_bytes(), false),
    ]
    .concat();
    // A run of 200,000 line feeds as literals, and no sequences.
    let long_run = [&(200_000u32 << 4 | 0b1101).to_le_bytes()[..3], b"\n\0"].concat();
    for block in [
        block_header(3, 9, true),
        block_header(0, BLOCK_LEN + 1, true),
        [block_header(2, 3, true), vec![0xff; 3]].concat(),
        [block_header(2, long_run.len(), true), long_run].concat(),
    ] {
        let error = scratch
            .pipe("check -", [&start[..], &block].concat())
            .error();
        assert!(error.ends_with("is corrupt"), "{error}");
    }
    let reserved_bit = raw(&[0b1000, window_code(20)], CIF.as_bytes());
    let block_over_window = raw(&[0, window_code(10)], member(0).as_bytes());
    for frame in [reserved_bit, block_over_window] {
        let error = scratch.pipe("check -", frame).error();
        assert!(error.ends_with("is corrupt"), "{error}");
    }
    let with_dictionary = raw(&[1, window_code(20), 7], CIF.as_bytes());
    let error = scratch.pipe("check -", with_dictionary).error();
    assert!(error.ends_with("needs a dictionary"), "{error}");
}

#[test]
fn a_declared_size_must_be_the_true_one() {
    let scratch = Scratch::new();
    let (short, long) = (CIF.to_owned(), member(0));
    // Each width of the field, with a window and as a single segment.
    let fields: [(&[u8], _, _, _); 5] = [
        (&[0x20], 1, 0, &short),
        (&[0x40, window_code(20)], 2, 256, &long),
        (&[0x80, window_code(20)], 4, 0, &long),
        (&[0xa0], 4, 0, &long),
        (&[0xc0, window_code(20)], 8, 0, &long),
    ];
    for (start, width, bias, text) in fields {
        let check = |declared: usize| {
            let size = (declared as u64 - bias).to_le_bytes();
            let (a, b) = text.as_bytes().split_at(text.len() / 2);
            let blocks = [raw_block(a, false), raw_block(b, true)].concat();
            scratch.pipe("check -", [MAGIC, start, &size[..width], &blocks].concat())
        };
        check(text.len()).ok();
        assert!(
            check(text.len() + 1)
                .error()
                .ends_with("fewer bytes than it declares")
        );
        assert!(
            check(text.len() - 1)
                .error()
                .ends_with("more bytes than it declares")
        );
    }
    let none = raw(&[0x80, window_code(20), 0, 0, 0, 0], CIF.as_bytes());
    assert!(
        scratch
            .pipe("check -", none)
            .error()
            .ends_with("more bytes than it declares")
    );
}

#[test]
fn a_block_may_refer_to_the_far_end_of_the_window() {
    // A literal-free sequence that copies 34 bytes from 1,024 back, with each code as a run.
    let sequence = [0, 1, 0b0101_0100, 0, 10, 31, 3, 0b100];
    let line = format!("{:>33}\n", 7);
    let rows = format!("{line}{:>989}\n", 8);
    let frame = [
        MAGIC,
        &[0, window_code(10)],
        &raw_block(b"data_t loop_ _t.x\n", false),
        &raw_block(rows.as_bytes(), false),
        &block_header(2, sequence.len(), true),
        &sequence,
    ];
    let scratch = Scratch::new();
    scratch.write("expected.cif", "data_t loop_ _t.x 7 8 7");
    scratch.pipe("diff expected.cif -", frame.concat()).ok();
}

#[cfg(target_os = "linux")]
mod short_of_memory {
    use super::*;

    fn check(bytes: &[u8]) -> common::Run {
        let scratch = Scratch::new();
        scratch.write("in.cif.zst", bytes);
        scratch.sh("ulimit -c 0 -v 400000; exec \"$0\" check in.cif.zst --threads 1")
    }

    #[test]
    fn a_window_costs_only_what_fills_it() {
        let (start, rest) = CIF.as_bytes().split_at(9);
        check(&[compressed(start, 31), compressed(rest, 31)].concat()).ok();
    }

    #[test]
    fn a_window_that_cannot_grow_is_an_error() {
        let run = [block_header(1, BLOCK_LEN, false), vec![b' ']].concat();
        let gibibyte = run.repeat((1 << 30) / BLOCK_LEN);
        let frame = [
            MAGIC,
            &[0, window_code(31)],
            &gibibyte,
            &raw_block(b"", true),
        ]
        .concat();
        let error = check(&frame).error();
        assert!(error.contains("cannot allocate"), "{error}");
    }
}
