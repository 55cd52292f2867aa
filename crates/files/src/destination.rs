//! What an output's name leads to: a file to replace, or a stream to write into.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use deltapack_convert::Stop;

#[cfg(unix)]
use crate::descriptor::Descriptor;
use crate::names::is_standard;
#[cfg(unix)]
use crate::pipe::{self, Pipe};
use crate::temporary::Temporary;

/// Whether what is written to `path` goes to standard output, under any of its names.
pub fn is_standard_output(path: &Path) -> bool {
    #[cfg(unix)]
    if descriptor(path) == Some(Descriptor::STANDARD_OUTPUT) {
        return true;
    }
    is_standard(path)
}

/// Where to write, and the temporary file if that is one.
#[cfg_attr(not(unix), expect(unused_variables))]
pub(crate) fn open(
    path: &Path,
    stop: &Stop,
) -> io::Result<(Box<dyn Write + Send>, Option<Temporary>)> {
    if is_standard(path) {
        return Ok((Box::new(io::stdout()), None));
    }
    #[cfg(unix)]
    if let Some(descriptor) = descriptor(path) {
        let file = descriptor.open()?;
        return Ok(match pipe::is_needed(&file.metadata()?) {
            true => (Box::new(Pipe::shared(file, stop)), None),
            false => (Box::new(file), None),
        });
    }
    let existing = match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        found => Some(found?),
    };
    if let Some(existing) = &existing {
        // Root may write anything, but a file that nobody is allowed to write is meant to stay.
        if existing.is_file() && existing.permissions().readonly() {
            let cause = "Permission denied: the file is read-only";
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, cause));
        }
        #[cfg(unix)]
        if pipe::is_needed(existing) {
            return Ok((Box::new(Pipe::to_write(path, existing, stop)?), None));
        }
        // A rename would need no right to the file itself, so this also serves as that check.
        let file = File::options().write(true).open(path)?;
        // A device or a named pipe must be written to, not replaced.
        if !existing.is_file() {
            return Ok((Box::new(file), None));
        }
    }
    let last = links(path).last().unwrap_or_default();
    let (file, temporary) = Temporary::beside(last, existing.is_some())?;
    if let Some(existing) = existing {
        keep_access(&file, &existing);
    }
    Ok((Box::new(file), Some(temporary)))
}

#[cfg(unix)]
fn descriptor(path: &Path) -> Option<Descriptor> {
    links(path).find_map(|link| Descriptor::at(&link))
}

/// `path`, and each name that its links lead to. The last need not exist yet.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    const MAX_LINKS: usize = 41;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS)
}

/// Gives `file` the owner, group and permissions of the `old` one, as far as that is allowed.
#[cfg(unix)]
fn keep_access(file: &File, old: &Metadata) {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    let mut mode = old.mode() & 0o777;
    if fchown(file, None, Some(old.gid())).is_err() {
        // The group is another one now, so it gets no more than everybody has.
        mode &= !0o070 | (mode << 3);
    }
    // Some file systems have no permissions to set.
    let _ = file.set_permissions(fs::Permissions::from_mode(mode));
    let _ = fchown(file, Some(old.uid()), None);
}

#[cfg(not(unix))]
fn keep_access(file: &File, old: &Metadata) {
    let _ = file.set_permissions(old.permissions());
}
