//! Temporary files that are gone after any failure or interruption.

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

const PREFIX: &str = ".deltapack-";

/// The files that a signal must delete, by their paths. Dropping an entry deletes the file.
static LIVE: Mutex<BTreeMap<PathBuf, TempPath>> = Mutex::new(BTreeMap::new());

fn live() -> MutexGuard<'static, BTreeMap<PathBuf, TempPath>> {
    LIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Whether `path` is named like a temporary file, as one that a killed run left behind.
pub(crate) fn is_temporary(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    name.strip_prefix(PREFIX.as_bytes())
        .is_some_and(|random| !random.contains(&b'.'))
}

pub(super) struct Temporary {
    path: PathBuf,
    destination: PathBuf,
    /// `None` if it is in [`LIVE`]. A host keeps its signals, and may fork while that lock is held.
    guard: Option<TempPath>,
}

impl Temporary {
    /// Creates a file in the folder of `destination`, so that a rename can put it in place.
    ///
    /// One that `is_private` is the user's alone until it is given other permissions.
    pub(super) fn beside(destination: PathBuf, is_private: bool) -> io::Result<(File, Self)> {
        let is_watched = crate::process::is_ours();
        #[cfg(unix)]
        if is_watched {
            clean_up_on_signals()?;
        }
        let folder = destination.parent().unwrap_or(Path::new(""));
        let mut options = File::options();
        options.write(true).create_new(true);
        if is_private {
            #[cfg(unix)]
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        // Holding the lock keeps a signal from coming between creation and registration.
        let live = is_watched.then(live);
        let created = tempfile::Builder::new()
            .prefix(PREFIX)
            .make_in(folder, |path| options.open(path));
        let (file, guard) = created
            .map_err(|error| match error.kind() {
                io::ErrorKind::NotFound => {
                    io::Error::new(error.kind(), "its folder does not exist")
                }
                _ => error,
            })?
            .into_parts();
        let path = guard.to_path_buf();
        let guard = match live {
            Some(mut live) => live.insert(path.clone(), guard),
            None => Some(guard),
        };
        Ok((
            file,
            Self {
                path,
                destination,
                guard,
            },
        ))
    }

    pub(super) fn folder(&self) -> Option<&Path> {
        self.path.parent()
    }

    pub(super) fn persist(mut self) -> io::Result<()> {
        let mut live = crate::process::is_ours().then(live);
        let registered = || live.as_mut()?.remove(&self.path);
        let guard = self
            .guard
            .take()
            .or_else(registered)
            .ok_or(io::ErrorKind::NotFound)?;
        guard
            .persist(&self.destination)
            .map_err(|failed| failed.error)
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        if crate::process::is_ours() {
            live().remove(&self.path);
        }
    }
}

#[cfg(unix)]
fn clean_up_on_signals() -> io::Result<()> {
    static INSTALLED: std::sync::OnceLock<io::Result<()>> = std::sync::OnceLock::new();
    let delete_all = || {
        let mut live = live();
        live.clear();
        // The lock is held to the end, so that no other thread makes a new file.
        live
    };
    match INSTALLED.get_or_init(|| crate::signals::before_death(delete_all)) {
        Ok(()) => Ok(()),
        Err(error) => Err(io::Error::other(format!(
            "cannot start the thread that watches for signals: {error}"
        ))),
    }
}
