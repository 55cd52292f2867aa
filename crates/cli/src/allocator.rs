//! The system's allocator, with fewer page faults.
//!
//! A process that lives for a fraction of a second spends much of it on the first touch of each page.

// An allocator cannot be written without it.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ops::Range;

const HUGE_PAGE: usize = 2 << 20;
/// Such a block holds at least one whole huge page, wherever it lies.
const LARGE: usize = 2 * HUGE_PAGE;
/// Such a block fills a huge page, or nearly, if it starts at one.
const MIDDLING: Range<usize> = HUGE_PAGE - HUGE_PAGE / 16..LARGE;

#[global_allocator]
static ALLOCATOR: WithHugePages = WithHugePages;

/// Asks for huge pages under each large block, which take one fault in place of 512.
struct WithHugePages;

// SAFETY: every block is glibc's, whose `free` and `realloc` are what `System` calls. The advice
// alters no byte of a block.
unsafe impl GlobalAlloc for WithHugePages {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if MIDDLING.contains(&layout.size()) && layout.align() <= HUGE_PAGE {
            return at_huge_page(layout.size().max(HUGE_PAGE));
        }
        // SAFETY: the caller keeps the rules of this same method.
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, len: usize) -> *mut u8 {
        // SAFETY: as above.
        advised(unsafe { System.realloc(block, layout, len) }, len)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}

#[cold]
fn at_huge_page(len: usize) -> *mut u8 {
    // SAFETY: the alignment is a power of two.
    let block = unsafe { libc::memalign(HUGE_PAGE, len) }.cast::<u8>();
    if !block.is_null() {
        advise(block, len);
    }
    block
}

#[inline]
fn advised(block: *mut u8, len: usize) -> *mut u8 {
    if len >= LARGE && !block.is_null() {
        advise(block, len);
    }
    block
}

#[cold]
fn advise(block: *mut u8, len: usize) {
    // The advice covers all pages of the block. Advice for a part would split its mapping, which
    // could then grow only by a copy.
    // SAFETY: `System` had the block from glibc. The advice is only a hint, so the pages that the
    // block shares with its neighbours keep their content.
    unsafe {
        let before = block.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
        let len = len.max(libc::malloc_usable_size(block.cast()));
        libc::madvise(
            block.wrapping_sub(before).cast(),
            before + len,
            libc::MADV_HUGEPAGE,
        );
    }
}

/// Keeps glibc from giving memory back after each file or block, only to fault it in again.
///
/// It holds on to twice the largest block that has been freed, so one is made and freed, untouched.
pub(crate) fn keep_freed_memory() {
    // SAFETY: `free` takes whatever `malloc` gave.
    unsafe { libc::free(std::hint::black_box(libc::malloc(LARGE - 1))) };
}

/// Has glibc give back each large block that is freed.
///
/// It keeps what a thread frees for that thread alone, and more after each large block. Over many
/// large files, every thread would end up holding the memory of one.
pub(crate) fn return_large_blocks() {
    // SAFETY: both only set a threshold, under glibc's own lock.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, HUGE_PAGE as libc::c_int);
        libc::mallopt(libc::M_TRIM_THRESHOLD, LARGE as libc::c_int);
    }
}
