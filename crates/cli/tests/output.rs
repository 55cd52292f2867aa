//! Whatever goes wrong, the old output stays whole and nothing is left behind.

mod common;

use common::{CIF, Scratch};

fn with_old_output() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("in.cif", CIF);
    scratch.write("out.bcif", "old");
    scratch
}

#[track_caller]
fn assert_untouched(scratch: &Scratch) {
    assert_eq!(scratch.list(), ["in.cif", "out.bcif"]);
    assert_eq!(scratch.read("out.bcif"), b"old");
}

#[test]
fn bad_input() {
    let scratch = with_old_output();
    scratch.write("in.cif", "data_t\n_t.a 'open\n");
    assert!(
        scratch
            .run("convert in.cif out.bcif")
            .error()
            .starts_with("error: in.cif: ")
    );
    assert_untouched(&scratch);
}

#[test]
fn a_missing_folder() {
    let scratch = with_old_output();
    let error = scratch.run("convert in.cif nowhere/out.bcif").error();
    assert_eq!(error, "error: nowhere/out.bcif: its folder does not exist");
    assert_untouched(&scratch);
}

#[test]
fn a_file_converts_onto_itself() {
    let scratch = with_old_output();
    scratch.write("copy.cif", CIF);
    for to in ["bcif.gz", "cif"] {
        scratch
            .run(&format!("convert in.cif in.cif --to {to}"))
            .ok();
        assert_ne!(scratch.read("in.cif"), CIF.as_bytes());
        scratch.run("diff in.cif copy.cif").ok();
    }
}

#[test]
fn standard_streams_carry_the_data_alone() {
    let scratch = with_old_output();
    scratch.run("convert in.cif out.bcif.gz").ok();
    let piped = scratch.pipe("convert - - --to bcif.gz", CIF).0;
    assert_eq!(
        (piped.stdout, piped.stderr),
        (scratch.read("out.bcif.gz"), vec![])
    );
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, Permissions};
    use std::io::Write;
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::os::unix::process::ExitStatusExt;
    use std::process::Command;
    use std::time::{Duration, Instant};

    use super::common::Run;
    use super::*;

    #[test]
    fn no_room_to_write() {
        let scratch = with_old_output();
        let mut shell = Command::new("sh");
        shell.args([
            "-c",
            "ulimit -f 0; exec \"$0\" convert in.cif out.bcif",
            env!("CARGO_BIN_EXE_deltapack"),
        ]);
        let error = Run(shell.current_dir(scratch.path("")).output().unwrap()).error();
        assert!(
            error.starts_with("error: out.bcif: File too large"),
            "{error}"
        );
        assert_untouched(&scratch);
    }

    #[test]
    fn a_closed_pipe() {
        let scratch = with_old_output();
        for args in ["convert - - --to cif", "inspect -", "check -"] {
            let mut child = scratch.command(args.split(' ')).spawn().unwrap();
            drop(child.stdout.take());
            child
                .stdin
                .take()
                .unwrap()
                .write_all(CIF.as_bytes())
                .unwrap();
            let error = Run(child.wait_with_output().unwrap()).error();
            assert!(
                error.starts_with("error: standard output: Broken pipe"),
                "{error}"
            );
        }
    }

    #[test]
    fn an_interrupt() {
        for (name, number) in [("-INT", 2), ("-TERM", 15)] {
            let scratch = with_old_output();
            let mut child = scratch
                .command(["convert", "-", "out.bcif"])
                .spawn()
                .unwrap();
            // Enough to be recognized; the open pipe then keeps the conversion waiting.
            let mut stdin = child.stdin.take().unwrap();
            write!(stdin, "{CIF}{}", "3\n".repeat(20_000)).unwrap();
            let start = Instant::now();
            while scratch.list().len() < 3 {
                assert!(start.elapsed().as_secs() < 60, "no temporary file appeared");
                std::thread::sleep(Duration::from_millis(5));
            }
            Command::new("sh")
                .args(["-c", &format!("kill {name} {}", child.id())])
                .status()
                .unwrap();
            assert_eq!(child.wait().unwrap().signal(), Some(number));
            assert_untouched(&scratch);
        }
    }

    #[test]
    fn links_and_permissions_survive() {
        let scratch = with_old_output();
        fs::set_permissions(scratch.path("out.bcif"), Permissions::from_mode(0o640)).unwrap();
        symlink("out.bcif", scratch.path("link.bcif")).unwrap();
        scratch.run("convert in.cif link.bcif").ok();
        scratch.run("convert in.cif new.bcif").ok();
        let mode = |name| scratch.path(name).metadata().unwrap().permissions().mode() & 0o777;
        assert!(scratch.path("link.bcif").is_symlink());
        assert_eq!(scratch.read("out.bcif"), scratch.read("new.bcif"));
        assert_eq!(
            (mode("out.bcif"), mode("new.bcif")),
            (0o640, mode("in.cif"))
        );
    }
}
