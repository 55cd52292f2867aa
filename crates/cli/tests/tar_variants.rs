//! Archives as `tar` and tapes leave them: labels, padding, links, repeated names and holes.

mod common;

use common::{CIF, Scratch, file, tar_of, with_expected};
use tar::EntryType;

const BATCH: &str = "convert --to bcif --out-dir out";

#[test]
fn a_label_and_padding_are_stepped_over() {
    let tar = tar_of(&[file("a.cif", CIF)]);
    // `tar -V` fills in only the name, the date, the type and the checksum.
    let mut label = tar::Header::from_byte_slice(&[0; 512]).clone();
    label.as_old_mut().name[..6].copy_from_slice(b"backup");
    label.set_mtime(1);
    label.as_old_mut().linkflag = *b"V";
    label.set_cksum();
    let labelled = [label.as_bytes(), &tar[..]].concat();
    let padded = [&tar[..], &[0xa5; 3000]].concat();
    for (name, bytes) in [
        ("a.tar", &labelled),
        ("unnamed", &labelled),
        ("a.tar", &padded),
    ] {
        let scratch = with_expected();
        scratch.write(name, bytes);
        let summary = scratch.run(&format!("{BATCH} {name}")).ok();
        assert!(summary.ends_with("0 failed\n"), "{summary}");
        scratch.run("diff expected.cif out/a.bcif").ok();
    }
}

#[test]
fn a_link_is_named_in_a_warning() {
    let mut builder = tar::Builder::new(Vec::new());
    let mut header = tar::Header::new_gnu();
    header.set_size(CIF.len() as u64);
    (builder.append_data(&mut header, "a.cif", CIF.as_bytes())).unwrap();
    header.set_size(0);
    header.set_entry_type(EntryType::Link);
    builder.append_link(&mut header, "b.cif", "a.cif").unwrap();
    builder.append_link(&mut header, "a.cif", "a.cif").unwrap();
    let scratch = with_expected();
    scratch.write("set.tar", builder.into_inner().unwrap());
    let run = scratch.run(&format!("{BATCH} set.tar"));
    assert!(run.ok().ends_with("0 failed, skipped 1 link\n"), "{run}");
    assert_eq!(
        String::from_utf8_lossy(&run.0.stderr),
        "warning: set.tar/b.cif: not converted: it is a link to a.cif\n"
    );
    scratch.run("diff expected.cif out/a.bcif").ok();
}

#[test]
fn the_last_member_of_a_name_counts() {
    for older in ["data_old _a.b 1", "data_broken _a.b"] {
        for flags in ["--threads 1", "--threads 3", "--skip-existing --threads 1"] {
            let scratch = with_expected();
            let members = [
                file("a.cif", older),
                file("b.cif", CIF),
                file("./a.cif", CIF),
            ];
            scratch.write("set.tar", tar_of(&members));
            let summary = scratch.run(&format!("{BATCH} set.tar {flags}")).ok();
            assert!(summary.starts_with("converted 2 files"), "{summary}");
            scratch.run("diff expected.cif out/a.bcif").ok();
            assert_eq!(scratch.path("out").read_dir().unwrap().count(), 2);
        }
    }
    let scratch = with_expected();
    scratch.write(
        "set.tar",
        tar_of(&[file("a.cif", CIF), file("a.cif", "data_broken _a.b")]),
    );
    scratch.run(&format!("{BATCH} set.tar")).error();
    assert!(!scratch.path("out/a.bcif").exists());
}

#[test]
fn a_sparse_member_in_the_pax_format_is_refused_by_name() {
    let mut builder = tar::Builder::new(Vec::new());
    let records = [
        ("major", "1"),
        ("minor", "0"),
        ("name", "holes.vl32"),
        ("realsize", "8208"),
    ];
    let keys = records.map(|(key, _)| format!("GNU.sparse.{key}"));
    let records = keys
        .iter()
        .zip(records)
        .map(|(key, (_, value))| (&**key, value.as_bytes()));
    builder.append_pax_extensions(records).unwrap();
    let mut stored = b"1\n8192\n16\n".to_vec();
    stored.resize(512, 0);
    stored.extend([1; 16]);
    let mut header = tar::Header::new_ustar();
    header.set_size(stored.len() as u64);
    (builder.append_data(&mut header, "GNUSparseFile.0/holes.vl32", &stored[..])).unwrap();
    let scratch = Scratch::new();
    scratch.write("set.tar", builder.into_inner().unwrap());
    let error = scratch
        .run("convert --to flvc --out-dir out set.tar")
        .error();
    assert!(
        error.starts_with("error: set.tar/holes.vl32: not converted: it is a sparse file"),
        "{error}"
    );
    assert_eq!(scratch.path("out").read_dir().unwrap().count(), 0);
}

#[test]
fn the_attribute_files_of_macos_are_skipped_in_a_folder() {
    let scratch = Scratch::new();
    scratch.write("in/a.cif", CIF);
    for name in ["in/._a.cif", "in/._set.tar"] {
        scratch.write(name, b"\0\x05\x16\x07");
    }
    let summary = scratch.run(&format!("{BATCH} in")).ok();
    assert!(
        summary.ends_with("0 failed, skipped 2 of another kind\n"),
        "{summary}"
    );
}
