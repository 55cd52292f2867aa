//! Whether the process is the command's, or a host's whose signals and allocator must be left alone.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static IS_OURS: AtomicBool = AtomicBool::new(false);

pub(crate) fn take_over() {
    IS_OURS.store(true, Relaxed);
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    crate::allocator::keep_freed_memory();
    #[cfg(unix)]
    crate::signals::survive_file_size_limit();
}

pub(crate) fn is_ours() -> bool {
    IS_OURS.load(Relaxed)
}
