//! What several test files share.

// Each test file uses its own part of this.
#![allow(dead_code)]

use std::path::{Path, PathBuf};

use flvc::{Bounds, Color, Decoder, ReadOptions, Volume, Voxel, WriteOptions};

pub(crate) const RED: Color = Color::rgb(255, 0, 0);
pub(crate) const GREEN: Color = Color::rgb(0, 255, 0);
pub(crate) const BLUE: Color = Color::rgb(0, 0, 255);

/// The model of the `flag` samples, sorted.
pub(crate) const FLAG: [Voxel; 5] = [
    Voxel::new([0, 0, 0], RED),
    Voxel::new([0, 1, 0], GREEN),
    Voxel::new([1, 0, 0], RED),
    Voxel::new([2, 0, 0], RED),
    Voxel::new([2, 1, 3], BLUE),
];

fn fixture_path(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../fixtures/flvc")
        .join(path)
}

/// A file under `fixtures/flvc`.
pub(crate) fn fixture(path: &str) -> Vec<u8> {
    std::fs::read(fixture_path(path)).unwrap()
}

/// The names of the files in a folder under `fixtures/flvc`.
pub(crate) fn fixture_names(folder: &str) -> impl Iterator<Item = String> {
    let entries = std::fs::read_dir(fixture_path(folder)).unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap())
}

pub(crate) fn sample(name: &str) -> Vec<u8> {
    fixture(&format!("samples/{name}"))
}

pub(crate) fn zlib_of(bytes: &[u8]) -> Vec<u8> {
    zlib::compress(bytes, &zlib::Options::new(zlib::Container::Zlib, 6))
}

pub(crate) fn gzip_of(bytes: &[u8]) -> Vec<u8> {
    zlib::compress(bytes, &zlib::Options::new(zlib::Container::Gzip, 6))
}

pub(crate) fn inflate(stream: &[u8]) -> Vec<u8> {
    zlib::decompress(
        stream,
        zlib::Container::Zlib,
        &zlib::Budget::for_file(None, 0),
    )
    .unwrap()
}

pub(crate) fn encode(volume: &Volume, bounds: Bounds) -> flvc::Result<Vec<u8>> {
    flvc::encode_volume(volume, &WriteOptions::default().with_bounds(bounds))
}

/// The voxels of an FLVC file, sorted.
pub(crate) fn decode(file: &[u8]) -> flvc::Result<Volume> {
    Ok(sorted(
        Decoder::new(file, &ReadOptions::default())?.read_to_end()?,
    ))
}

pub(crate) fn sorted(mut volume: Volume) -> Volume {
    volume.normalize().unwrap();
    volume
}

/// Little-endian words.
pub(crate) fn words(values: &[u32]) -> Vec<u8> {
    values
        .iter()
        .flat_map(|value| value.to_le_bytes())
        .collect()
}

/// The message of a call that must have failed.
#[track_caller]
pub(crate) fn message<T>(result: flvc::Result<T>) -> String {
    result.map(drop).unwrap_err().to_string()
}

/// The sorted voxels of a model file, and its warnings.
#[cfg(feature = "models")]
pub(crate) fn read(
    bytes: &[u8],
    format: flvc::Format,
) -> flvc::Result<(Vec<Voxel>, Vec<flvc::models::Warning>)> {
    let model = flvc::models::decode(bytes, format)?;
    Ok((sorted(model.volume).voxels().collect(), model.warnings))
}

#[cfg(feature = "models")]
pub(crate) fn write(volume: &Volume, format: flvc::Format) -> flvc::Result<Vec<u8>> {
    let mut file = Vec::new();
    flvc::models::write(volume, format, &mut file, &WriteOptions::default())?;
    Ok(file)
}

/// The file in another format, and the warnings.
#[cfg(feature = "models")]
pub(crate) fn convert(
    file: &[u8],
    from: flvc::Format,
    to: flvc::Format,
) -> flvc::Result<(Vec<u8>, Vec<flvc::models::Warning>)> {
    let mut out = Vec::new();
    let reader = flvc::models::Reader::new(file, from, &Default::default())?;
    let warnings = reader.convert(to, &mut out, &Default::default())?;
    Ok((out, warnings))
}

pub(crate) fn npy(descr: &str, fortran_order: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if fortran_order { "True" } else { "False" };
    let header = format!("{{'descr': {descr}, 'fortran_order': {order}, 'shape': {shape}, }}\n");
    let len = (header.len() as u32).to_le_bytes();
    [b"\x93NUMPY\x02\0", &len[..], header.as_bytes(), data].concat()
}

/// The types of the attributes, then the volume as CSV.
#[cfg(feature = "models")]
pub(crate) fn shown(volume: &Volume) -> String {
    let types = volume.schema().attributes()[1..]
        .iter()
        .map(|it| it.ty().to_string());
    let csv = String::from_utf8(write(volume, flvc::Format::Csv).unwrap()).unwrap();
    format!("{}\n{csv}", types.collect::<Vec<_>>().join(" "))
}
