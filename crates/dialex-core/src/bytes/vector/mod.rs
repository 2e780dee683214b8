//! Tests 32 positions at once, with AVX2 on x86-64 and NEON on AArch64.
//!
//! On a processor that has neither, a [`Skipper`] or [`Kernel`] cannot be made, and callers do without.

#![cfg_attr(
    not(any(target_arch = "x86_64", target_arch = "aarch64")),
    allow(dead_code)
)]

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
#[cfg_attr(target_arch = "x86_64", path = "avx2.rs")]
#[cfg_attr(target_arch = "aarch64", path = "neon.rs")]
mod block;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod kernels;
mod probes;

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub use kernels::{Kernel, Skipper};
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
pub use missing::{Kernel, Skipper};
pub use probes::{BLOCK, MOST_PROBES, Mask, Nibbles, Probe, ProbeKind, Probes};

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod missing {
    use super::probes::Probes;
    use crate::bytes::set::ByteSet;

    #[derive(Clone)]
    pub enum Skipper {}

    impl Skipper {
        pub fn new(_: ByteSet) -> Option<Self> {
            None
        }

        pub fn skip(&self, _: &[u8], _: usize) -> usize {
            match *self {}
        }

        pub fn skip_back(&self, _: &[u8]) -> usize {
            match *self {}
        }
    }

    pub enum Kernel {}

    impl Kernel {
        pub fn new(_: &Probes) -> Option<Self> {
            None
        }

        pub fn find(&self, _: &Probes, _: &[u8], _: usize) -> Option<usize> {
            match *self {}
        }

        pub fn find_back(&self, _: &Probes, _: &[u8], _: usize) -> Option<usize> {
            match *self {}
        }
    }
}
