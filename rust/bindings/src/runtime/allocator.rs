//! The system's allocator, with two additions.
//!
//! It asks Linux for huge pages under large vectors, as NumPy does under large arrays. The solvers jump
//! about in vectors of many megabytes, where finding the page takes much of the time; `docs/performance.md`
//! gives the gain. And it lets the command line end with its own status when memory runs out.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

use pyo3::pyfunction;

/// Below this, the unused rest of a huge page would weigh too much.
const LARGE: usize = 4 << 20;

static EXITS_WHEN_OUT_OF_MEMORY: AtomicBool = AtomicBool::new(false);

/// Rust aborts when an allocation fails. After this call, the process exits with status 2 instead.
#[pyfunction]
pub fn exit_when_out_of_memory(exits: bool) {
    EXITS_WHEN_OUT_OF_MEMORY.store(exits, Ordering::Relaxed);
}

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

#[inline]
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if block.is_null() {
        out_of_memory();
    } else if size >= LARGE {
        ask_for_huge_pages(block, size);
    }
    block
}

#[cold]
fn out_of_memory() {
    if EXITS_WHEN_OUT_OF_MEMORY.swap(false, Ordering::Relaxed) {
        _ = std::io::stderr().write_all(b"incgraph: error: there is not enough memory for this input\n");
        std::process::exit(2);
    }
}

#[cfg(target_os = "linux")]
fn ask_for_huge_pages(block: *mut u8, size: usize) {
    const PAGE: usize = 4096;
    /// More than the system's allocator keeps after a block.
    const TRAILER: usize = 32;
    // The advice covers the whole mapping, as one that is split can no longer grow without a copy.
    let offset = block.addr() % PAGE;
    // SAFETY: this advice neither reads nor changes memory, and a range that is refused does no harm.
    unsafe { libc::madvise(block.wrapping_sub(offset).cast(), offset + size + TRAILER, libc::MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
fn ask_for_huge_pages(_: *mut u8, _: usize) {}

// SAFETY: each call goes to the system's allocator with the caller's own arguments, and returns its result.
unsafe impl GlobalAlloc for Allocator {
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
