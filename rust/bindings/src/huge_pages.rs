//! Asks Linux for huge pages under large vectors, as NumPy does under large arrays.
//!
//! The solvers jump about in vectors of many megabytes, where finding the page takes much of the time.
//! `docs/performance.md` gives the gain.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

/// Below this, the unused rest of a huge page would weigh too much.
const LARGE: usize = 4 << 20;
const PAGE: usize = 4096;

/// More than the system's allocator keeps after a block.
const TRAILER: usize = 32;

struct HugePages;

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

#[inline]
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE && !block.is_null() {
        // The advice covers the whole mapping, as one that is split can no longer grow without a copy.
        let offset = block.addr() % PAGE;
        // SAFETY: this advice neither reads nor changes memory, and a range that is refused does no harm.
        unsafe { libc::madvise(block.wrapping_sub(offset).cast(), offset + size + TRAILER, libc::MADV_HUGEPAGE) };
    }
    block
}

// SAFETY: each call goes to the system's allocator with the caller's own arguments, and returns its result.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        advised(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
