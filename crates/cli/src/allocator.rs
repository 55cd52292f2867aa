//! The system's allocator, with fewer page faults.
//!
//! A process that lives for a fraction of a second spends much of it on the first touch of each page.

// An allocator cannot be written without it.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr;

const HUGE_PAGE: usize = 2 << 20;
/// Such a block holds at least one whole huge page, wherever it lies.
const LARGE: usize = 2 * HUGE_PAGE;

#[global_allocator]
static ALLOCATOR: WithHugePages = WithHugePages;

/// Asks for huge pages under each large block, which take one fault in place of 512.
struct WithHugePages;

// SAFETY: a block's layout tells whether it is a mapping of ours or `System`'s, and each goes back to
// where it came from. The advice alters no byte of a block.
unsafe impl GlobalAlloc for WithHugePages {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if is_one_page(layout.size(), layout) {
            return map_one_page();
        }
        // SAFETY: the caller keeps the rules of this same method.
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if is_one_page(layout.size(), layout) {
            return map_one_page();
        }
        // SAFETY: as above.
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, len: usize) -> *mut u8 {
        if is_one_page(layout.size(), layout) || is_one_page(len, layout) {
            // SAFETY: as above.
            return unsafe { self.relocate(block, layout, len) };
        }
        // SAFETY: as above.
        advised(unsafe { System.realloc(block, layout, len) }, len)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if is_one_page(layout.size(), layout) {
            // SAFETY: `map_one_page` made it, and the caller is done with it.
            unsafe { libc::munmap(block.cast(), HUGE_PAGE) };
        } else {
            // SAFETY: as above.
            unsafe { System.dealloc(block, layout) }
        }
    }
}

impl WithHugePages {
    /// `realloc` by a copy, under the same rules.
    #[cold]
    unsafe fn relocate(&self, block: *mut u8, layout: Layout, len: usize) -> *mut u8 {
        // SAFETY: those rules make the new layout valid, and both blocks hold what is copied.
        unsafe {
            let new = self.alloc(Layout::from_size_align_unchecked(len, layout.align()));
            if !new.is_null() {
                new.copy_from_nonoverlapping(block, len.min(layout.size()));
                self.dealloc(block, layout);
            }
            new
        }
    }
}

/// Whether `len` bytes nearly fill a huge page. Within glibc's heap they would never lie on just one.
#[inline]
fn is_one_page(len: usize, layout: Layout) -> bool {
    const SMALLEST_PAGE: usize = 4096;
    (HUGE_PAGE - HUGE_PAGE / 16..=HUGE_PAGE).contains(&len) && layout.align() <= SMALLEST_PAGE
}

/// Zeroed memory, which Linux starts at a huge page.
#[cold]
fn map_one_page() -> *mut u8 {
    let access = libc::PROT_READ | libc::PROT_WRITE;
    let kind = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
    // SAFETY: a new mapping touches no other memory, and the advice is for that mapping alone.
    unsafe {
        let block = libc::mmap(ptr::null_mut(), HUGE_PAGE, access, kind, -1, 0);
        if block == libc::MAP_FAILED {
            return ptr::null_mut();
        }
        libc::madvise(block, HUGE_PAGE, libc::MADV_HUGEPAGE);
        block.cast()
    }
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

#[cfg(test)]
mod tests {
    use super::HUGE_PAGE;

    #[test]
    fn a_block_keeps_its_bytes_between_any_two_sizes() {
        let least = HUGE_PAGE - HUGE_PAGE / 16;
        let sizes = [9, least - 1, least, HUGE_PAGE, HUGE_PAGE + 1, 2 * HUGE_PAGE];
        let pattern = Vec::from_iter(0..251u8).repeat(2 * HUGE_PAGE / 250);
        for from in sizes {
            assert!(vec![0u8; from].iter().all(|&byte| byte == 0));
            for to in sizes {
                let mut block = pattern[..from].to_vec();
                block.truncate(to);
                block.reserve_exact(to - block.len());
                block.shrink_to(to);
                assert_eq!(block.capacity(), to);
                assert!(block == pattern[..from.min(to)], "{from} to {to}");
            }
        }
    }
}
