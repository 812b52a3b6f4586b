//! Asks beforehand whether memory can be had, as a failed allocation would end the process.
//!
//! The sizes are estimates. The blocks are never touched, so this costs a system call or two.

use crate::{Error, Result};

/// What an edge takes in a graph, and what a solver adds to that.
pub(crate) const PER_EDGE: usize = 64;
pub(crate) const PER_ARC: usize = 192;
/// What a label takes in a table of names.
#[cfg(feature = "io")]
pub(crate) const PER_LABEL: usize = 128;

/// Less than this is taken for granted.
const SMALL: usize = 1 << 20;
/// One block would be refused for more than the machine has, even where the part that is used would fit.
const BLOCK: usize = 1 << 30;

pub(crate) fn ensure(bytes: usize) -> Result<()> {
    if bytes < SMALL {
        return Ok(());
    }
    let reserve = |start: usize| {
        let mut block = Vec::<u8>::new();
        block.try_reserve_exact(BLOCK.min(bytes - start)).map(|()| block).map_err(|_| Error::OutOfMemory)
    };
    let blocks: Result<Vec<_>> = (0..bytes).step_by(BLOCK).map(reserve).collect();
    std::hint::black_box(blocks).map(drop)
}
