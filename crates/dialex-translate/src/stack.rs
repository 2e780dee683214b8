//! Room to recurse over a deep tree, whatever stack the caller has.

use std::{io, panic, thread};

const SHALLOW: usize = 64;
const BYTES_PER_LEVEL: usize = 32 << 10;

/// Runs `work`, which recurses over trees of `depth`, on a stack of its own if they are deep.
pub(crate) fn with_stack_for<T: Send>(
    depth: usize,
    work: impl FnOnce() -> T + Send,
) -> io::Result<T> {
    if depth <= SHALLOW {
        return Ok(work());
    }
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(depth * BYTES_PER_LEVEL);
        let finished = builder.spawn_scoped(scope, work)?.join();
        Ok(finished.unwrap_or_else(|cause| panic::resume_unwind(cause)))
    })
}
