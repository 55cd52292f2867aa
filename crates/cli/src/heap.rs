//! How glibc takes memory from the system, and when it gives it back.

// `mallopt` has no safe form.
#![allow(unsafe_code)]

const LARGE: usize = 4 << 20;

/// Keeps glibc from giving memory back after each file or block, only to fault it in again.
///
/// It holds on to twice the largest block that has been freed, so one is made and freed, untouched.
pub(crate) fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(LARGE - 1)));
}

/// Puts the first megabytes of the main thread's heap on huge pages, which take one fault in place
/// of 512. One file after another will fill them.
pub(crate) fn start_on_huge_pages() {
    const USUAL_PAD: libc::c_int = 128 << 10;
    // SAFETY: `mallopt` only sets a size, under glibc's own lock, and `sbrk(0)` only asks. The
    // advice is a hint, which alters no byte.
    unsafe {
        let start = libc::sbrk(0);
        // The heap must grow in one step, as a page that has been touched stays small.
        libc::mallopt(libc::M_TOP_PAD, 3 * LARGE as libc::c_int / 2);
        drop(std::hint::black_box(Vec::<u8>::with_capacity(LARGE / 16)));
        libc::mallopt(libc::M_TOP_PAD, USUAL_PAD);
        let len = libc::sbrk(0).addr().saturating_sub(start.addr());
        libc::madvise(start, len, libc::MADV_HUGEPAGE);
    }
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
