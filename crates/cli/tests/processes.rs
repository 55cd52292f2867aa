//! Signals and the limits of a process: it ends when told to, and leaves nothing behind.

#![cfg(unix)]

mod common;

use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};

use common::{CIF, Run, Scratch, wait_until};

fn send(signal: &str, child: &Child) {
    let kill = format!("kill -{signal} {}", child.id());
    assert!(
        Command::new("sh")
            .args(["-c", &kill])
            .status()
            .unwrap()
            .success()
    );
}

/// A conversion that has made its temporary file, and waits for the rest of its input.
///
/// `prelude` is shell. The signals start out at their defaults, whatever this test inherited.
fn waiting_conversion(scratch: &Scratch, prelude: &str) -> Child {
    let mut shell = scratch.shell(&format!(
        "ulimit -c 0; {prelude} exec \"$0\" convert - out.bcif"
    ));
    let mut child = with_default_signals(&mut shell).spawn().unwrap();
    let files = scratch.list().len();
    write!(
        child.stdin.as_ref().unwrap(),
        "{CIF}{}",
        "3\n".repeat(20_000)
    )
    .unwrap();
    wait_until("a temporary file appears", || {
        assert_eq!(child.try_wait().unwrap(), None);
        scratch.list().len() > files
    });
    child
}

#[allow(unsafe_code)]
fn with_default_signals(command: &mut Command) -> &mut Command {
    let reset = || {
        for signal in [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT] {
            // SAFETY: the default action is valid for any signal.
            unsafe { libc::signal(signal, libc::SIG_DFL) };
        }
        Ok(())
    };
    // SAFETY: `signal` may be called between fork and exec.
    unsafe { std::os::unix::process::CommandExt::pre_exec(command, reset) }
}

#[test]
fn no_signal_leaves_a_temporary_file() {
    for (name, number) in [
        ("HUP", libc::SIGHUP),
        ("INT", libc::SIGINT),
        ("QUIT", libc::SIGQUIT),
        ("TERM", libc::SIGTERM),
        ("XCPU", libc::SIGXCPU),
        ("ABRT", libc::SIGABRT),
    ] {
        let scratch = Scratch::new();
        scratch.write("out.bcif", "old");
        let mut child = waiting_conversion(&scratch, "");
        let _open = child.stdin.take();
        send(name, &child);
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!(scratch.list(), ["out.bcif"], "SIG{name}");
        assert_eq!(scratch.read("out.bcif"), b"old");
    }
}

#[test]
fn a_signal_that_was_ignored_stays_ignored() {
    let scratch = Scratch::new();
    let mut child = waiting_conversion(&scratch, "trap '' INT HUP QUIT;");
    let _open = child.stdin.take();
    // The first signal that counts is the one that it dies of.
    for name in ["HUP", "INT", "QUIT", "TERM"] {
        send(name, &child);
    }
    assert_eq!(child.wait().unwrap().signal(), Some(libc::SIGTERM));
}

#[test]
fn a_batch_ends_while_its_warnings_wait_on_a_full_pipe() {
    for (name, number) in [("INT", libc::SIGINT), ("TERM", libc::SIGTERM)] {
        let scratch = Scratch::new();
        // Each gives a warning of a thousand bytes, so together they fill any pipe.
        let folder = format!("{}/", "d".repeat(250)).repeat(3);
        for index in 0..1500 {
            scratch.write(&format!("in/{folder}{index:0>200}.cif"), "");
        }
        let mut command = scratch.command("convert --to bcif --out-dir out in".split(' '));
        let mut child = with_default_signals(&mut command).spawn().unwrap();
        child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        let outputs = || {
            let entries = scratch.path(&format!("out/{folder}")).read_dir().unwrap();
            Vec::from_iter(entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()))
        };
        let mut seen = 0;
        wait_until("the batch is stuck", || {
            std::thread::sleep(std::time::Duration::from_millis(300));
            let count = outputs().len();
            std::mem::replace(&mut seen, count) == count
        });
        send(name, &child);
        wait_until("the batch ends", || child.try_wait().unwrap().is_some());
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert!(outputs().iter().all(|name| name.ends_with(".bcif")));
    }
}

#[test]
fn a_file_size_limit_is_an_error() {
    let scratch = Scratch::new();
    scratch.write("in.cif", format!("{CIF}{}", "3\n".repeat(20_000)));
    scratch.write("out.cif", "old");
    for (target, name) in [
        ("out.cif", "out.cif"),
        ("- --to cif > piped", "standard output"),
    ] {
        let error = scratch
            .sh(&format!("ulimit -f 1; exec \"$0\" convert in.cif {target}"))
            .error();
        assert!(
            error.starts_with(&format!("error: {name}: File too large")),
            "{error}"
        );
    }
    assert_eq!(scratch.list(), ["in.cif", "out.cif", "piped"]);
    assert_eq!(scratch.read("out.cif"), b"old");
}

#[cfg(target_os = "linux")]
#[test]
fn too_few_threads_are_an_error() {
    let scratch = Scratch::new();
    scratch.write("a.cif", CIF);
    scratch.write("b.cif", CIF);
    let mut failures = 0;
    for limit in 1..=6 {
        for args in [
            "convert a.cif a.bcif --threads 1",
            "convert a.cif a.bcif --threads 2",
            "convert --to bcif --out-dir . a.cif b.cif --threads 2",
        ] {
            // Root is exempt from the limit.
            let mut shell = scratch.unprivileged(&format!("ulimit -u {limit}; exec \"$0\" {args}"));
            let run = Run(shell.output().unwrap());
            if !run.0.status.success() {
                let errors = String::from_utf8_lossy(&run.0.stderr);
                assert_eq!(run.0.status.code(), Some(2), "{run}");
                assert!(
                    errors
                        .lines()
                        .all(|line| line.contains("cannot start the thread")),
                    "{run}"
                );
                failures += 1;
            }
            assert!(scratch.list().iter().all(|name| !name.starts_with('.')));
        }
    }
    assert!(failures >= 3);
}

#[cfg(target_os = "linux")]
#[test]
fn running_out_of_memory_leaves_no_file() {
    let scratch = Scratch::new();
    let categories: String = (0..100_000)
        .map(|index| format!("_c{index}.a 1\n"))
        .collect();
    scratch.write("in.cif", format!("data_t\n{categories}"));
    let mut failures = 0;
    for kibibytes in [30_000, 50_000, 80_000] {
        let limits = format!("ulimit -c 0; ulimit -v {kibibytes}");
        let run = scratch.sh(&format!(
            "{limits}; exec \"$0\" convert in.cif out.bcif --threads 2"
        ));
        if run.0.status.success() {
            break;
        }
        assert_eq!(scratch.list(), ["in.cif"], "{run}");
        failures += 1;
    }
    assert!(failures > 0);
}
