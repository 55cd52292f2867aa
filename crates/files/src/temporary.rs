//! Temporary files that are gone after any failure or interruption.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

use crate::process::owner;

const PREFIX: &str = ".deltapack-";

/// The files that a signal must delete, by their paths. Dropping an entry deletes the file.
static LIVE: Mutex<BTreeMap<PathBuf, TempPath>> = Mutex::new(BTreeMap::new());

fn live() -> MutexGuard<'static, BTreeMap<PathBuf, TempPath>> {
    LIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Deletes the temporary files of a process that was [taken over](crate::take_over) and is about
/// to end. No thread makes a new one while the result lives.
#[must_use]
pub fn delete_temporaries() -> impl Sized {
    let mut live = live();
    live.clear();
    live
}

/// Whether `path` is named like a temporary file, as one that a killed run left behind.
pub(crate) fn is_temporary(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    name.strip_prefix(PREFIX.as_bytes())
        .is_some_and(|random| !random.contains(&b'.'))
}

pub(crate) struct Temporary {
    path: PathBuf,
    destination: PathBuf,
    /// `None` if it is in [`LIVE`]. A host keeps its signals, and may fork while that lock is held.
    guard: Option<TempPath>,
}

/// The way back from a file that was put in its place. Dropping it makes the change final.
pub(crate) struct Undo {
    destination: PathBuf,
    /// A second name of the file that was there.
    old: Option<Temporary>,
}

impl Undo {
    pub(crate) fn run(self) -> io::Result<()> {
        match self.old {
            Some(old) => old.persist(),
            None => fs::remove_file(self.destination),
        }
    }
}

impl Temporary {
    /// Creates a file in the folder of `destination`, so that a rename can put it in place.
    ///
    /// One that `is_private` is the user's alone until it is given other permissions.
    pub(crate) fn beside(destination: PathBuf, is_private: bool) -> io::Result<(File, Self)> {
        let mut options = File::options();
        options.write(true).create_new(true);
        if is_private {
            #[cfg(unix)]
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        Self::make(destination, |path| options.open(path)).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => io::Error::new(error.kind(), "its folder does not exist"),
            _ => error,
        })
    }

    fn make<T>(
        destination: PathBuf,
        create: impl FnMut(&Path) -> io::Result<T>,
    ) -> io::Result<(T, Self)> {
        owner().map_or(Ok(()), |owner| (owner.before_temporary)())?;
        let folder = destination.parent().unwrap_or(Path::new(""));
        // Holding the lock keeps a signal from coming between creation and registration.
        let live = owner().map(|_| live());
        let mut builder = tempfile::Builder::new();
        let (created, guard) = builder.prefix(PREFIX).make_in(folder, create)?.into_parts();
        let path = guard.to_path_buf();
        let guard = match live {
            Some(mut live) => live.insert(path.clone(), guard),
            None => Some(guard),
        };
        let temporary = Self {
            path,
            destination,
            guard,
        };
        Ok((created, temporary))
    }

    pub(crate) fn folder(&self) -> Option<&Path> {
        self.path.parent()
    }

    /// Call this just before [`persist`](Self::persist).
    ///
    /// Where the file system has no hard links, undoing only removes the new file.
    pub(crate) fn prepare_undo(&self) -> Undo {
        let destination = self.destination.clone();
        let link = |name: &Path| fs::hard_link(&destination, name);
        let old = (destination.exists()).then(|| Self::make(destination.clone(), link).ok());
        let old = old.flatten().map(|((), old)| old);
        Undo { destination, old }
    }

    pub(crate) fn persist(mut self) -> io::Result<()> {
        let mut live = owner().map(|_| live());
        let registered = || live.as_mut()?.remove(&self.path);
        let mut guard = (self.guard.take().or_else(registered)).ok_or(io::ErrorKind::NotFound)?;
        // On Windows, the rename of `tempfile` fails for paths of over 260 characters.
        fs::rename(&guard, &self.destination)?;
        guard.disable_cleanup(true);
        Ok(())
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        if owner().is_some() {
            live().remove(&self.path);
        }
    }
}
