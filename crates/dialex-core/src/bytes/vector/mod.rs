//! Tests 32 positions at once, with AVX2 on x86-64 and NEON on AArch64.
//!
//! Each function answers `None` on a processor that has neither, and its caller then does without.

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
pub use kernels::{find, find_back, skip, skip_back};
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
pub use missing::{find, find_back, skip, skip_back};
pub use probes::{BLOCK, MOST_PROBES, Nibbles, Probe, ProbeKind, Probes};

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod missing {
    use super::probes::{Nibbles, Probes};

    pub fn skip(_: &Nibbles, _: &[u8], _: usize) -> Option<usize> {
        None
    }

    pub fn skip_back(_: &Nibbles, _: &[u8]) -> Option<usize> {
        None
    }

    pub fn find(_: &Probes, _: &[u8], _: usize) -> Option<Option<usize>> {
        None
    }

    pub use find as find_back;
}
