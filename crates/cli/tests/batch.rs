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
