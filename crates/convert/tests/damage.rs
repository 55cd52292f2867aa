//! Every sample under `fixtures/`, cut short and with bytes changed, gives a result or an error.

use std::io;
use std::panic::catch_unwind;
use std::path::{Path, PathBuf};

use deltapack_convert::{
    FileType, Format, Input, Limits, ReadOptions, Result, Source, Target, WriteOptions,
};
use rayon::prelude::*;

fn samples() -> Vec<(PathBuf, Vec<u8>)> {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures");
    let folders = ["binarycif", "flvc", "x3d"].map(|name| fixtures.join(name).join("samples"));
    let entries = folders.iter().flat_map(|folder| folder.read_dir().unwrap());
    let paths = entries.map(|entry| entry.unwrap().path());
    paths
        .map(|path| (path.clone(), std::fs::read(path).unwrap()))
        .collect()
}

/// Reads `bytes` as the sample at `path` would be read, and writes them as their family's text.
fn convert(path: &Path, bytes: &[u8]) -> Result<()> {
    let limits = Limits::default()
        .with_max_memory(4 << 20)
        .with_max_voxels(10_000);
    let source = Source::bytes(path.to_string_lossy(), bytes);
    let input = Input::open(source, &ReadOptions::default().with_limits(limits))?;
    let mut texts = [Format::Cif, Format::X3d, Format::Csv].into_iter();
    let text = texts.find(|text| text.family() == input.format().family());
    let mut out = io::sink();
    let target = Target::new(&mut out, text.unwrap());
    deltapack_convert::convert(input, target, &WriteOptions::default()).map(drop)
}

/// Whether the first `len` bytes of a sample cannot be a whole file.
fn cut_is_evident(path: &Path, bytes: &[u8], len: usize) -> bool {
    let FileType { format, gzip, .. } = FileType::of(path).unwrap();
    match format {
        _ if gzip => len > 2,
        Format::Cif | Format::Qef | Format::Csv => false,
        Format::Star | Format::Nef | Format::NmrStar | Format::Dic => false,
        Format::Vl32 => !len.is_multiple_of(16),
        Format::X3d => deltapack_core::text::decode_head(&bytes[len..]).contains("</X3D>"),
        _ => true,
    }
}

#[test]
fn no_truncation_panics_or_passes_as_whole() {
    samples().par_iter().for_each(|(path, bytes)| {
        convert(path, bytes).unwrap_or_else(|error| panic!("{path:?}: {error:#}"));
        for len in 0..bytes.len() {
            let passed = catch_unwind(|| convert(path, &bytes[..len]).is_ok());
            let passed = passed.unwrap_or_else(|_| panic!("{path:?} cut to {len} bytes"));
            assert!(
                !(passed && cut_is_evident(path, bytes, len)),
                "{path:?} passes with {len} bytes"
            );
        }
    });
}

fn change_each_byte(masks: &[u8]) {
    for (path, bytes) in samples() {
        (0..bytes.len()).into_par_iter().for_each(|at| {
            for mask in masks {
                let mut changed = bytes.clone();
                changed[at] ^= mask;
                let survived = catch_unwind(|| convert(&path, &changed).is_ok()).is_ok();
                assert!(
                    survived,
                    "{path:?} with byte {at} set to {:#x}",
                    changed[at]
                );
            }
        });
    }
}

#[test]
fn no_flipped_bit_panics() {
    change_each_byte(&[1, 2, 4, 8, 16, 32, 64, 128, 255]);
}

#[test]
#[ignore = "takes minutes; .ci/run runs it"]
fn no_changed_byte_panics() {
    change_each_byte(&Vec::from_iter(1..=255));
}
