//! What a batch leaves on disk.

use std::fs;
use std::path::{Path, PathBuf};

use deltapack_convert::{ErrorKind, Format, ReadOptions, WriteOptions};
use deltapack_files::{Batch, Conversion, Error, Fate, Output};

const NAMES: [&str; 3] = ["a", "deep/b", "deep/er/c"];

fn text(name: &str) -> String {
    let rows = (0..12).map(|row| format!("{}.168\n", row * row * 7 + name.len()));
    format!("data_{name}\nloop_\n_a.x\n{}", String::from_iter(rows))
}

fn tar_gz() -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for name in NAMES {
        let (mut header, text) = (tar::Header::new_gnu(), text(name));
        header.set_size(text.len() as u64);
        (builder.append_data(&mut header, format!("{name}.cif"), text.as_bytes())).unwrap();
    }
    let options = zlib::Options::new(zlib::Container::Gzip, 6);
    zlib::compress(&builder.into_inner().unwrap(), &options)
}

/// Converts the archive `bytes` into `folder/out`.
fn convert(folder: &Path, bytes: &[u8], skip_existing: bool) -> Vec<Fate> {
    let archive = [folder.join("set.tar.gz")];
    fs::write(&archive[0], bytes).unwrap();
    let (reading, writing) = (ReadOptions::default(), WriteOptions::default());
    let conversion = Conversion::new(Format::Cif.into(), reading, writing).unwrap();
    let batch = Batch::plan(&archive, &folder.join("out"), &conversion).unwrap();
    batch.run(skip_existing, |_| {}).unwrap()
}

/// Every file below `folder/out`, with its text.
fn outputs(folder: &Path) -> Vec<(PathBuf, String)> {
    let (out, mut found) = (folder.join("out"), Vec::new());
    let mut paths = vec![out.clone()];
    while let Some(path) = paths.pop() {
        match path.read_dir() {
            Ok(entries) => paths.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) => {
                let name = path.strip_prefix(&out).unwrap().to_owned();
                found.push((name, fs::read_to_string(path).unwrap()));
            }
        }
    }
    found.sort();
    found
}

fn with_wrong_checksum() -> Vec<u8> {
    let mut bytes = tar_gz();
    let checksum = bytes.len() - 8;
    bytes[checksum] ^= 1;
    bytes
}

#[test]
fn no_flipped_bit_leaves_a_wrong_file_for_the_next_run() {
    let (good, clean) = (tar_gz(), tempfile::tempdir().unwrap());
    convert(clean.path(), &good, false);
    let (expected, mut undone) = (outputs(clean.path()), 0);
    assert_eq!(expected.len(), NAMES.len());
    for bit in 0..good.len() * 8 {
        let (mut damaged, folder) = (good.clone(), tempfile::tempdir().unwrap());
        damaged[bit / 8] ^= 1 << (bit % 8);
        let fates = convert(folder.path(), &damaged, false);
        undone += usize::from(matches!(
            fates[..],
            [.., Fate::Failed(_, Error::Damaged { .. })]
        ));
        let left = outputs(folder.path());
        assert!(
            left.iter().all(|it| expected.contains(it)),
            "bit {bit}: {left:?}, {fates:?}"
        );
    }
    assert!(undone > 64, "{undone}");
}

#[test]
fn a_damaged_archive_leaves_the_output_folder_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("out")).unwrap();
    fs::write(folder.path().join("out/a.cif"), "old").unwrap();
    let fates = convert(folder.path(), &with_wrong_checksum(), false);
    let [Fate::Failed(_, error)] = &fates[..] else {
        panic!("{fates:?}");
    };
    assert_eq!(error.kind(), ErrorKind::Invalid);
    assert!(
        error
            .to_string()
            .ends_with("what this run made of it is removed (3 files)"),
        "{error}"
    );
    assert_eq!(outputs(folder.path()), [("a.cif".into(), "old".into())]);
    assert!(!folder.path().join("out/deep").exists());
}

#[test]
fn outputs_of_an_earlier_run_stay_and_are_put_in_doubt() {
    let folder = tempfile::tempdir().unwrap();
    convert(folder.path(), &tar_gz(), false);
    fs::remove_file(folder.path().join("out/a.cif")).unwrap();
    let fates = convert(folder.path(), &with_wrong_checksum(), true);
    let Some(Fate::Failed(_, Error::Damaged { removed, left, .. })) = fates.last() else {
        panic!("{fates:?}");
    };
    assert_eq!((*removed, *left, outputs(folder.path()).len()), (1, 2, 2));
}

#[test]
fn a_cut_archive_keeps_its_whole_members() {
    let (bytes, folder) = (tar_gz(), tempfile::tempdir().unwrap());
    let fates = convert(folder.path(), &bytes[..bytes.len() - 9], false);
    assert!(matches!(&fates[3], Fate::Failed(_, error) if error.kind() == ErrorKind::Truncated));
    assert_eq!(outputs(folder.path()).len(), 3);
}

#[test]
fn an_output_may_have_a_long_path() {
    let folder = tempfile::tempdir().unwrap();
    let deep = folder.path().join("d".repeat(150)).join("e".repeat(150));
    fs::create_dir_all(&deep).unwrap();
    for text in ["new", "again"] {
        Output::write(&deep.join("a.cif"), |out| {
            Ok(out.write_all(text.as_bytes())?)
        })
        .unwrap();
        assert_eq!(fs::read_to_string(deep.join("a.cif")).unwrap(), text);
    }
    assert_eq!(deep.read_dir().unwrap().count(), 1);
}
