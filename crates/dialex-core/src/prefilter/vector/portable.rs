//! What is done without vector instructions: nothing, so that the caller does it all.

use super::{ControlFlow, Heading, Nibbles, Probes, Progress};

#[inline(always)]
pub fn find_outside(_: &Nibbles, _: &[u8]) -> Progress {
    ControlFlow::Continue(0)
}

#[inline(always)]
pub fn find_outside_back(_: &Nibbles, bytes: &[u8]) -> Progress {
    ControlFlow::Continue(bytes.len())
}

#[inline(always)]
pub fn find(
    _: &Probes,
    _: &[u8],
    count: usize,
    heading: Heading,
    _: &dyn Fn(usize) -> bool,
) -> Progress {
    ControlFlow::Continue(if heading == Heading::Forward {
        0
    } else {
        count
    })
}
