//! Whether the process is the command's, or a host's whose signals and heap must be left alone.

use std::io;
use std::sync::OnceLock;

/// What a program that owns its process does at certain points.
#[derive(Clone, Copy, Debug)]
pub struct Owner {
    /// Runs before each temporary file is made. From then on, a signal that ends the process must
    /// call [`delete_temporaries`](crate::delete_temporaries) first.
    pub before_temporary: fn() -> io::Result<()>,
    /// Runs before several files are worked on at once.
    pub before_parallel_files: fn(),
}

static OWNER: OnceLock<Owner> = OnceLock::new();

/// Says that the process does nothing but run the command. Only the first call counts.
///
/// Without it, a wait for a pipe ends on request, as no signal will end it.
pub fn take_over(owner: Owner) {
    OWNER.get_or_init(|| owner);
}

pub(crate) fn owner() -> Option<&'static Owner> {
    OWNER.get()
}
