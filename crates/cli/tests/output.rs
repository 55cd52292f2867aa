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
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};

    use super::common::{OTHER_USER, Run};
    use super::*;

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

    #[test]
    fn a_descriptor_is_written_to_under_any_name() {
        let scratch = with_old_output();
        let text = scratch.run("convert in.cif - --to cif").ok();
        symlink("/dev/stdout", scratch.path("link")).unwrap();
        let mut names = vec![
            "/dev/stdout",
            "/dev/fd/1",
            "/dev/fd/3",
            "/dev/stderr",
            "link",
        ];
        if cfg!(target_os = "linux") {
            names.extend(["/proc/self/fd/3", "/proc/thread-self/fd/1"]);
        }
        for name in names {
            // Appending, and at a position that the shell shares.
            for (redirection, kept) in [(">>", "old\n"), (">", "")] {
                scratch.write("all.cif", "old\n");
                let commands =
                    format!("echo before; \"$0\" convert in.cif {name} --to cif; echo after");
                scratch
                    .sh(&format!(
                        "{{ {commands}; }} {redirection} all.cif 2>&1 3>&1"
                    ))
                    .ok();
                let all = String::from_utf8(scratch.read("all.cif")).unwrap();
                assert_eq!(all, format!("{kept}before\n{text}after\n"), "{name}");
            }
        }
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn the_descriptor_of_another_process_is_appended_to() {
        let scratch = with_old_output();
        let text = scratch.run("convert in.cif - --to cif").ok();
        scratch
            .sh("exec 3>> out.bcif; \"$0\" convert in.cif /proc/$$/fd/3 --to cif; exit $?")
            .ok();
        assert_eq!(scratch.read("out.bcif"), format!("old{text}").as_bytes());
    }

    #[test]
    fn a_descriptor_that_was_not_given_is_an_error() {
        let scratch = with_old_output();
        // The input is open under this number by then.
        let error = scratch
            .sh("\"$0\" convert in.cif /dev/fd/3 --to bcif 3>&-")
            .error();
        assert!(
            error.starts_with("error: /dev/fd/3: Bad file descriptor"),
            "{error}"
        );
        assert_eq!(scratch.read("in.cif"), CIF.as_bytes());
    }

    #[test]
    fn a_picture_on_standard_output_comes_alone() {
        let scratch = Scratch::with(&["flvc/samples/flag.flvc"]);
        scratch.run("inspect flag.flvc --preview flag.png").ok();
        let piped = scratch.run("inspect flag.flvc --preview /dev/stdout");
        assert_eq!(piped.0.stdout, scratch.read("flag.png"));
        let draw = |name| {
            scratch
                .run(&format!("rdp decode 0916640d0103000102 --svg {name}"))
                .ok()
        };
        assert_eq!(draw("/dev/stdout"), draw("-"));
    }

    #[test]
    fn a_read_only_file_is_not_replaced() {
        let scratch = with_old_output();
        fs::set_permissions(scratch.path("out.bcif"), Permissions::from_mode(0o444)).unwrap();
        let error = scratch.run("convert in.cif out.bcif").error();
        assert_eq!(
            error,
            "error: out.bcif: Permission denied: the file is read-only"
        );
        assert_untouched(&scratch);
    }

    #[test]
    fn the_owner_and_the_group_survive() {
        let scratch = with_old_output();
        let path = scratch.path("in.cif");
        fs::set_permissions(&path, Permissions::from_mode(0o640)).unwrap();
        // Only root can give a file away. For anybody else the file stays their own.
        let _ = chown(&path, Some(OTHER_USER), Some(OTHER_USER + 1));
        let access = || {
            path.metadata()
                .map(|it| (it.uid(), it.gid(), it.mode()))
                .unwrap()
        };
        let before = access();
        scratch.run("convert in.cif in.cif --to bcif").ok();
        assert_ne!(scratch.read("in.cif"), CIF.as_bytes());
        assert_eq!(access(), before);
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_file_under_dev_gets_its_summary() {
        let folder = tempfile::tempdir_in("/dev/shm").unwrap();
        let command = format!("convert in.cif {}/out.bcif", folder.path().display());
        assert!(with_old_output().run(&command).ok().contains("/out.bcif ("));
    }
}
