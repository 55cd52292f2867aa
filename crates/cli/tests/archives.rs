//! Whole archives: tar, zstd, a batch that goes on, and files of many blocks.

mod common;

use common::{CIF, QEF, Scratch, file, gzip, tar_of, with_expected};
use ruzstd::encoding::{CompressionLevel, compress_to_vec};
use tar::EntryType;

const BATCH: &str = "convert --to bcif --out-dir out";

fn zstd(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    compress_to_vec(bytes.as_ref(), CompressionLevel::Fastest)
}

#[test]
fn an_archive_is_taken_like_a_folder() {
    let tar = tar_of(&[
        file("data_1.cif", CIF),
        ("./deep/", EntryType::Directory, b""),
        file("./deep/2.cif.gz", &gzip(CIF)),
        file("deep/._2.cif.gz", b"\0\x05\x16\x07"),
        file("3.CIF.zst", &zstd(CIF)),
        file("download", CIF),
        file("2.pdb.gz", &gzip("HEADER    HYDROLASE")),
        file("model.qef", QEF),
        ("link.cif", EntryType::Symlink, b""),
        ("hard.cif", EntryType::Link, b""),
    ]);
    for (name, bytes, input, folder) in [
        ("set.tar", tar.clone(), "set.tar", "out"),
        ("set.TGZ", gzip(&tar), "set.TGZ --threads 1", "out"),
        ("set.tar.zst", zstd(&tar), "set.tar.zst --threads 4", "out"),
        ("no-extension", tar.clone(), "no-extension", "out"),
        ("piped", zstd(&tar), "-", "out"),
        ("in/set.tar.gz", gzip(&tar), "in", "out/set"),
    ] {
        let scratch = with_expected();
        scratch.write(name, &bytes);
        let summary = scratch.pipe(&format!("{BATCH} {input}"), &bytes).ok();
        assert!(summary.starts_with("converted 4 files "), "{summary}");
        assert!(
            summary.ends_with("0 failed, skipped 2 links, skipped 3 of another kind\n"),
            "{summary}"
        );
        for output in ["data_1", "deep/2", "3", "download"] {
            scratch
                .run(&format!("diff expected.cif {folder}/{output}.bcif"))
                .ok();
        }
        assert_eq!(scratch.path(folder).read_dir().unwrap().count(), 4);
    }
}

#[cfg(unix)]
#[test]
fn no_member_leads_outside() {
    let scratch = with_expected();
    scratch.write("elsewhere/kept.bcif", "old");
    scratch
        .sh("mkdir out && ln -s ../elsewhere out/old && ln -s ../elsewhere/kept.bcif out")
        .ok();
    let members = [
        file("../up.cif", CIF),
        file("a/../../up.cif", CIF),
        ("new", EntryType::Symlink, b""),
        file("new/b.cif", CIF),
        file("old/c.cif", CIF),
        file("kept.cif", CIF),
        file("/root.cif", CIF),
        file("root.mmcif", "data_again\n"),
    ];
    scratch.write("set.tar", tar_of(&members));
    insta::assert_snapshot!(scratch.run(&format!("{BATCH} set.tar")));
    assert_eq!(
        scratch.list(),
        ["elsewhere", "expected.cif", "out", "set.tar"]
    );
    assert_eq!(scratch.path("elsewhere").read_dir().unwrap().count(), 1);
    assert_eq!(scratch.read("elsewhere/kept.bcif"), b"old");
    scratch.run("diff expected.cif out/root.bcif").ok();
    scratch.run("diff expected.cif out/new/b.bcif").ok();
}

#[test]
fn a_cut_archive_keeps_what_came_before_and_a_damaged_one_does_not() {
    let tar = tar_of(&[file("a.cif", CIF), file("b.cif", CIF)]);
    let mut bad_header = tar.clone();
    bad_header[1030] ^= 1;
    let long_name = [
        &tar[..1024],
        &tar_of(&[("././@LongLink", EntryType::GNULongName, &[b'n'; 3 << 20])]),
    ]
    .concat();
    for (bytes, cause) in [
        (&tar[..1024], "at byte 0x400: the archive ends early"),
        (&tar[..1100], "at byte 0x44c: the archive ends early"),
        (&tar[..1550], "at byte 0x60e: the archive ends early"),
        (
            &bad_header,
            "at byte 0x400: this is no valid tar header; the archive is damaged",
        ),
        (
            &long_name,
            "a member's headers take more than 1 MiB; the archive is damaged",
        ),
        (
            &[&tar[..], &tar].concat(),
            "more bytes follow the end of the archive",
        ),
        (
            &[&gzip(&tar), &b"signed"[..]].concat(),
            "end of the gzip data",
        ),
        (
            &[&zstd(&tar), &b"signed"[..]].concat(),
            "end of the zstd data",
        ),
    ] {
        let scratch = with_expected();
        scratch.write("set.tar", bytes);
        let error = scratch.run(&format!("{BATCH} set.tar")).error();
        assert!(
            error.starts_with("error: set.tar: ") && error.contains(cause),
            "{error}"
        );
        if cause.ends_with("damaged") {
            assert!(error.ends_with("is removed (1 file)"), "{error}");
            assert_eq!(scratch.path("out").read_dir().unwrap().count(), 0);
        } else {
            scratch.run("diff expected.cif out/a.bcif").ok();
        }
    }
}

#[test]
fn a_large_member_is_streamed_and_must_be_whole() {
    let large = format!("{CIF}#{}\n", " ".repeat(17 << 20));
    let tar = tar_of(&[
        file("large.txt", &large[1..]),
        file("large.cif", &large),
        file("b.cif", CIF),
    ]);
    let scratch = with_expected();
    scratch.write("cut.tar", &tar[..tar.len() - (1 << 20)]);
    let run = scratch.run(&format!("{BATCH} cut.tar --threads 2"));
    assert!(
        run.to_string()
            .contains("cut.tar/large.cif: the archive breaks off inside this member"),
        "{run}"
    );
    assert_eq!(scratch.path("out").read_dir().unwrap().count(), 0);
    assert!(
        scratch
            .pipe(&format!("{BATCH} -"), &tar)
            .ok()
            .starts_with("converted 2 files")
    );
    scratch.run("diff expected.cif out/large.bcif").ok();
}

#[test]
fn zstd_is_read_like_gzip() {
    let scratch = with_expected();
    let (start, rest) = CIF.split_at(9);
    let skippable = b"\x50\x2a\x4d\x18\x03\0\0\0abc";
    let frames = [&skippable[..], &zstd(start), skippable, &zstd(rest)].concat();
    scratch.pipe("diff expected.cif -", frames).ok();

    scratch.write("one.vl32.zst", zstd([1; 16]));
    assert!(
        scratch
            .run("inspect one.vl32.zst")
            .ok()
            .starts_with("one.vl32.zst: vl32, in zstd")
    );
    assert!(
        scratch
            .run("convert expected.cif out.bcif.zst")
            .error()
            .contains("give --to")
    );

    let whole = zstd(CIF);
    let mut changed = whole.clone();
    *changed.last_mut().unwrap() ^= 1;
    for (bytes, cause) in [
        (changed, "does not match its checksum"),
        (
            [&whole[..], b"\n"].concat(),
            "more bytes follow the end of the zstd data",
        ),
        // A window of 2 TiB.
        (
            b"\x28\xb5\x2f\xfd\0\xf8\x01\0\0".to_vec(),
            "--max-memory raises the limit",
        ),
    ] {
        let error = scratch.pipe("check -", bytes).error();
        assert!(error.ends_with(cause), "{error}");
    }
    for len in 4..whole.len() {
        assert!(
            scratch
                .pipe("check -", &whole[..len])
                .error()
                .ends_with("ends early")
        );
    }
}

#[test]
fn a_stopped_batch_goes_on() {
    let scratch = with_expected();
    scratch.write("in/done.cif", "not even read");
    scratch.write("in/empty.cif", CIF);
    scratch.write(
        "set.tar",
        tar_of(&[file("member.cif", "data_a _a"), file("new.cif", CIF)]),
    );
    for (name, bytes) in [("done", "old"), ("empty", ""), ("member", "old")] {
        scratch.write(&format!("out/{name}.bcif"), bytes);
    }
    let command = format!("{BATCH} --skip-existing in set.tar");
    let summary = scratch.run(&command).ok();
    assert!(
        summary.starts_with("converted 2 files") && summary.ends_with(", 2 already there\n"),
        "{summary}"
    );
    assert_eq!(scratch.read("out/done.bcif"), b"old");
    scratch.run("diff expected.cif out/empty.bcif").ok();
    // Another input's output does not pass for its own.
    scratch.write("in/new.cif", CIF);
    assert!(
        scratch
            .run(&command)
            .error()
            .ends_with("is taken by in/new.cif")
    );
}

#[test]
fn a_file_that_outgrows_its_part_of_the_memory_is_still_converted() {
    let scratch = with_expected();
    scratch.write("a.cif.gz", gzip(format!("{CIF}#{}\n", " ".repeat(6 << 20))));
    let run = scratch.run(&format!("{BATCH} a.cif.gz expected.cif --threads 2"));
    assert!(run.ok().starts_with("converted 2 files") && run.0.stderr.is_empty());
    scratch.run("diff expected.cif out/a.bcif").ok();
}

#[test]
fn many_blocks_need_the_memory_of_one() {
    let scratch = Scratch::new();
    let block = |index| CIF.replace("data_t", &format!("data_{index}"));
    scratch.write("all.cif.gz", gzip(String::from_iter((0..6000).map(block))));
    let run = |command: &str| scratch.run(&format!("{command} --max-memory 1M"));
    let warned = run("convert all.cif.gz all.bcif --threads 3");
    assert!(
        warned
            .to_string()
            .contains("warning: all.cif.gz: the BinaryCIF is larger than the text"),
        "{warned}"
    );
    assert!(scratch.read("all.bcif").len() > 2 << 20);
    let piped = run("convert all.cif.gz - --to bcif --threads 1");
    assert!(piped.0.stdout == scratch.read("all.bcif"));
    assert!(run("convert all.bcif all.bcif.gz").0.stderr.is_empty());
    assert!(
        run("check all.bcif.gz")
            .ok()
            .contains("ok, bcif, 6000 blocks")
    );
    run("convert all.bcif.gz back.cif").ok();
    run("diff all.cif.gz back.cif").ok();
    assert_eq!(
        scratch.list(),
        ["all.bcif", "all.bcif.gz", "all.cif.gz", "back.cif"]
    );
}

#[test]
fn flags_select_blocks_categories_and_columns() {
    let scratch = Scratch::new();
    scratch.write("a.cif", format!("{CIF}data_other\n_t.name x\n"));
    scratch.write("a.qef", QEF);
    let runs = [
        "convert a.cif - --to cif --block T --only t,v --drop _t.note",
        "check a.cif --drop t --drop u",
        "check a.qef --only t",
    ];
    insta::assert_snapshot!(runs.map(|args| scratch.run(args).to_string()).join("\n"));
}
