//! When glibc gives memory back to the system.

// `mallopt` has no safe form.
#![allow(unsafe_code)]

const LARGE: usize = 4 << 20;

/// Keeps glibc from giving memory back after each file or block, only to fault it in again.
///
/// It holds on to twice the largest block that has been freed, so one is made and freed, untouched.
pub(crate) fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(LARGE - 1)));
}

/// Has glibc give back each large block that is freed.
///
/// It keeps what a thread frees for that thread alone, and more after each large block. Over many
/// large files, every thread would end up holding the memory of one.
pub(crate) fn return_large_blocks() {
    // SAFETY: both only set a threshold, under glibc's own lock.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, LARGE as libc::c_int / 2);
        libc::mallopt(libc::M_TRIM_THRESHOLD, LARGE as libc::c_int);
    }
}
