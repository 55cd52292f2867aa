//! Runs the binary in a scratch folder.

// Each test file uses its own part of this.
#![allow(dead_code)]

use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::time::{Duration, Instant};
use std::{fmt, fs, io::Write};

/// A user and a group that no process has.
pub(crate) const OTHER_USER: u32 = 54_321;

/// The command under test. `DELTAPACK` names another, such as a script that starts an emulator.
fn binary() -> String {
    std::env::var("DELTAPACK").unwrap_or_else(|_| env!("CARGO_BIN_EXE_deltapack").into())
}

/// Waits until `condition` holds, or fails after a minute.
#[track_caller]
pub(crate) fn wait_until(what: &str, mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(
            start.elapsed().as_secs() < 60,
            "waited in vain until {what}"
        );
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// The path of a file under `fixtures/`.
pub(crate) fn fixture(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../fixtures")
        .join(path)
}

/// A temporary working folder.
pub(crate) struct Scratch(tempfile::TempDir);

impl Scratch {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder with copies of these fixtures, under their file names.
    pub(crate) fn with(fixtures: &[&str]) -> Self {
        let scratch = Self::new();
        for path in fixtures {
            let name = path.rsplit('/').next().unwrap();
            scratch.write(name, fs::read(fixture(path)).unwrap());
        }
        scratch
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The names in the folder, sorted.
    pub(crate) fn list(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// The binary with all three streams piped.
    pub(crate) fn command<'a>(&self, args: impl IntoIterator<Item = &'a str>) -> Command {
        self.piped(&binary(), args)
    }

    fn piped<'a>(&self, program: &str, args: impl IntoIterator<Item = &'a str>) -> Command {
        let mut command = Command::new(program);
        command.args(args).current_dir(self.0.path());
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    /// A shell that runs `script`, in which `$0` is the binary.
    pub(crate) fn shell(&self, script: &str) -> Command {
        self.piped("bash", ["-c", script, &binary()])
    }

    /// Runs [`shell`](Self::shell).
    pub(crate) fn sh(&self, script: &str) -> Run {
        Run(self.shell(script).output().unwrap())
    }

    /// Like [`shell`](Self::shell), but never as root, for whom few limits hold.
    #[cfg(unix)]
    pub(crate) fn unprivileged(&self, script: &str) -> Command {
        use std::os::unix::{fs::chown, process::CommandExt};

        if chown(self.0.path(), Some(OTHER_USER), None).is_err() {
            return self.shell(script);
        }
        // The checkout may be closed to that user. `cp` makes the copy, because a file that this
        // process had open for writing could not be run while one of its other children holds it.
        self.sh("test -e deltapack || cp \"$0\" deltapack").ok();
        let mut shell = self.piped("bash", ["-c", script, "./deltapack"]);
        shell.uid(OTHER_USER).gid(OTHER_USER);
        shell
    }

    /// Runs the binary with `args`, which are split at spaces.
    pub(crate) fn run(&self, args: &str) -> Run {
        self.pipe(args, [])
    }

    /// The same, with `stdin` as its standard input.
    pub(crate) fn pipe(&self, args: &str, stdin: impl AsRef<[u8]>) -> Run {
        let mut child = self.command(args.split_whitespace()).spawn().unwrap();
        let (mut pipe, bytes) = (child.stdin.take().unwrap(), stdin.as_ref().to_vec());
        std::thread::spawn(move || pipe.write_all(&bytes));
        Run(child.wait_with_output().unwrap())
    }
}

/// A finished run. It displays as its output, its errors and its exit status, for snapshots.
pub(crate) struct Run(pub(crate) Output);

impl Run {
    /// Standard output of a run that must have succeeded.
    #[track_caller]
    pub(crate) fn ok(&self) -> String {
        assert!(self.0.status.success(), "{self}");
        String::from_utf8_lossy(&self.0.stdout).into_owned()
    }

    /// The one line of a run that must have failed with status 2.
    #[track_caller]
    pub(crate) fn error(&self) -> String {
        let message = String::from_utf8_lossy(&self.0.stderr);
        assert_eq!(
            (self.0.status.code(), message.lines().count()),
            (Some(2), 1),
            "{self}"
        );
        message.trim_end().to_owned()
    }
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [out, errors] =
            [&self.0.stdout, &self.0.stderr].map(|bytes| String::from_utf8_lossy(bytes));
        write!(
            f,
            "{out}{errors}[exit {}]",
            self.0.status.code().unwrap_or(-1)
        )
    }
}

/// The least text of each family, with a character outside ASCII where the format takes one.
pub(crate) const CIF: &str =
    "data_t\n_t.name 'Å b'\n_t.note\n;one\ntwo\n;\nloop_\n_u.x\n1.50\n2.25\n";
pub(crate) const X3D: &str = "<X3D version=\"3.3\">\n<Scene>\n<WorldInfo title=\"Å\"/>\n<Coordinate point=\"0 1\n2.5\"/>\n</Scene>\n</X3D>\n";
pub(crate) const QEF: &str = "Qubicle Exchange Format\nVersion 0.2\nwww.minddesk.com\n2 1 1\n1\n1 0 0\n0 0 0 0 126\n1 0 0 0 126\n";

pub(crate) fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    zlib::compress(
        bytes.as_ref(),
        &zlib::Options::new(zlib::Container::Gzip, 6),
    )
}

/// The names are written as they are, which the `tar` crate's own checks would not allow.
pub(crate) fn tar_of(members: &[(&str, tar::EntryType, &[u8])]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for &(name, kind, bytes) in members {
        let mut header = tar::Header::new_gnu();
        header.as_old_mut().name[..name.len()].copy_from_slice(name.as_bytes());
        header.set_entry_type(kind);
        header.set_size(bytes.len() as u64);
        header.set_link_name("..").unwrap();
        header.set_cksum();
        builder.append(&header, bytes).unwrap();
    }
    builder.into_inner().unwrap()
}

pub(crate) fn file<'a>(
    name: &'a str,
    bytes: &'a (impl AsRef<[u8]> + ?Sized),
) -> (&'a str, tar::EntryType, &'a [u8]) {
    (name, tar::EntryType::Regular, bytes.as_ref())
}

pub(crate) fn with_expected() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("expected.cif", CIF);
    scratch
}
