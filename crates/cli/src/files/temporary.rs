//! Temporary files that are gone after any failure or interruption.

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

/// Every temporary file, by its path. Dropping an entry deletes the file.
static LIVE: Mutex<BTreeMap<PathBuf, TempPath>> = Mutex::new(BTreeMap::new());

fn live() -> MutexGuard<'static, BTreeMap<PathBuf, TempPath>> {
    LIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) struct Temporary {
    path: PathBuf,
    destination: PathBuf,
}

impl Temporary {
    /// Creates a file in the folder of `destination`, so that a rename can put it in place.
    pub(super) fn beside(destination: PathBuf) -> io::Result<(File, Self)> {
        #[cfg(unix)]
        clean_up_on_signals();
        let folder = destination.parent().unwrap_or(Path::new(""));
        let create = |path: &Path| File::create_new(path);
        // Holding the lock keeps a signal from coming between creation and registration.
        let mut live = live();
        let created = tempfile::Builder::new()
            .prefix(".deltapack-")
            .make_in(folder, create);
        let (file, guard) = created
            .map_err(|error| match error.kind() {
                io::ErrorKind::NotFound => io::Error::other("its folder does not exist"),
                _ => error,
            })?
            .into_parts();
        let path = guard.to_path_buf();
        live.insert(path.clone(), guard);
        Ok((file, Self { path, destination }))
    }

    pub(super) fn persist(self) -> io::Result<()> {
        let mut live = live();
        let guard = live.remove(&self.path).ok_or(io::ErrorKind::NotFound)?;
        guard
            .persist(&self.destination)
            .map_err(|failed| failed.error)
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        live().remove(&self.path);
    }
}

#[cfg(unix)]
fn clean_up_on_signals() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
    use std::io::IsTerminal;

    static INSTALLED: std::sync::Once = std::sync::Once::new();
    INSTALLED.call_once(|| {
        // Catching SIGHUP would undo `nohup`, which also takes standard error off the terminal.
        let hang_up = io::stderr().is_terminal().then_some(SIGHUP);
        let caught = [SIGINT, SIGTERM, SIGXFSZ].into_iter().chain(hang_up);
        let Ok(mut signals) = signal_hook::iterator::Signals::new(caught) else {
            return;
        };
        std::thread::spawn(move || {
            // Once SIGXFSZ is caught, a file size limit is an ordinary write error.
            for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
                let mut live = live();
                live.clear();
                crate::terminal::progress::clear();
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
    });
}
