//! Living in Python's process: memory, threads, signals and imports.

pub mod allocator;
pub mod collector;
pub mod exclusive;
pub mod imports;
pub mod monitor;
pub mod references;
