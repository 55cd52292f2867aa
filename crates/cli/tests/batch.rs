//! Many files at once.

mod common;

use common::{CIF, QEF, Scratch, gzip};

#[cfg(unix)]
#[test]
fn a_bad_file_does_not_stop_the_rest() {
    let scratch = Scratch::new();
    scratch.write("in/1.2.CIF", CIF);
    scratch.write("in/1.2.mmcif", CIF);
    scratch.write("in/bad.cif", b"\x89PNG");
    scratch.write("in/deep/er/2.cif.gz", CIF);
    scratch.write("in/download", CIF);
    scratch.write("in/model.qef", QEF);
    scratch.write("in/notes.txt", "Dear all,");
    scratch.write("single.cif", CIF);
    insta::assert_snapshot!(
        scratch.run("convert --to bcif --out-dir out in single.cif missing.cif")
    );
    for name in ["1.2", "deep/er/2", "download", "single"] {
        scratch
            .run(&format!("diff single.cif out/{name}.bcif"))
            .ok();
    }
    assert_eq!(scratch.path("out").read_dir().unwrap().count(), 4);
}

#[test]
fn the_output_folder_is_not_taken_as_input() {
    let scratch = Scratch::new();
    scratch.write("a.cif", gzip(CIF));
    for _ in 0..2 {
        assert!(
            scratch
                .run("convert --to bcif.gz --out-dir out .")
                .ok()
                .starts_with("converted 1 file ")
        );
    }
    assert!(zlib::is_gzip(&scratch.read("out/a.bcif.gz")));
}

#[test]
fn no_output_replaces_another_input() {
    let scratch = Scratch::new();
    scratch.write("a.cif", "data_other\n_t.a 1\n");
    scratch.write("out/a.bcif", CIF);
    scratch.write("expected.cif", CIF);
    scratch
        .run("convert --to bcif --out-dir out a.cif out/a.bcif")
        .error();
    scratch.run("diff expected.cif out/a.bcif").ok();
}

#[test]
fn check_reports_every_file_in_order() {
    let scratch = Scratch::new();
    let names: Vec<_> = (0..40).map(|index| format!("{index}.cif")).collect();
    names.iter().for_each(|name| scratch.write(name, CIF));
    let run = scratch.run(&format!(
        "check --threads 4 missing.cif {}",
        names.join(" ")
    ));
    assert!(run.error().starts_with("error: missing.cif: "));
    let printed = String::from_utf8(run.0.stdout).unwrap();
    assert!(
        printed
            .lines()
            .map(|line| line.split(':').next().unwrap())
            .eq(&names)
    );
}

#[cfg(unix)]
#[test]
fn two_inputs_cannot_reach_one_output_through_a_link() {
    use std::os::unix::fs::symlink;

    for (link, target) in [("out/b/x.bcif", "../a/x.bcif"), ("out/b", "a")] {
        let scratch = Scratch::new();
        scratch.write("in/a/x.cif", CIF);
        scratch.write("in/b/x.cif", "data_other\n_t.a 1\n");
        std::fs::create_dir_all(scratch.path("out/a")).unwrap();
        std::fs::create_dir_all(scratch.path(link).parent().unwrap()).unwrap();
        symlink(target, scratch.path(link)).unwrap();
        // The second time, the output exists from the start.
        for _ in 0..2 {
            assert_eq!(
                scratch.run("convert --to bcif --out-dir out in").error(),
                "error: in/b/x.cif: not converted: its output, out/b/x.bcif, is taken by in/a/x.cif"
            );
            scratch.run("diff in/a/x.cif out/a/x.bcif").ok();
            assert_eq!(scratch.path("out/a").read_dir().unwrap().count(), 1);
        }
    }
}

#[test]
fn names_that_differ_in_case_never_share_an_output() {
    let scratch = Scratch::new();
    scratch.write("one/x.cif", CIF);
    scratch.write("two/X.cif", "data_other\n_t.a 1\n");
    let ignores_case = scratch.path("one/X.cif").exists();
    let run = scratch.run("convert --to bcif --out-dir out one two");
    assert_eq!(run.0.status.success(), !ignores_case, "{run}");
    scratch.run("diff one/x.cif out/x.bcif").ok();
}

#[cfg(unix)]
#[test]
fn hard_links_are_outputs_of_their_own() {
    let scratch = Scratch::new();
    scratch.write("a.cif", CIF);
    scratch.write("b.cif", "data_other\n_t.a 1\n");
    scratch.write("out/a.bcif", "old");
    std::fs::hard_link(scratch.path("out/a.bcif"), scratch.path("out/b.bcif")).unwrap();
    scratch
        .run("convert --to bcif --out-dir out a.cif b.cif")
        .ok();
    scratch.run("diff a.cif out/a.bcif").ok();
    scratch.run("diff b.cif out/b.bcif").ok();
}

#[cfg(unix)]
#[test]
fn named_pipes_and_temporary_files_are_skipped() {
    let scratch = Scratch::new();
    scratch.write("in/a.cif", CIF);
    scratch.write("in/.deltapack-x7Ab3Q", CIF);
    scratch
        .sh("mkfifo in/pipe.cif in/pipe && ln -s pipe in/link.cif")
        .ok();
    let summary = scratch.run("convert --to bcif --out-dir out in").ok();
    assert!(
        summary.ends_with("0 failed, skipped 4 of another kind\n"),
        "{summary}"
    );
    assert_eq!(scratch.path("out").read_dir().unwrap().count(), 1);
}
