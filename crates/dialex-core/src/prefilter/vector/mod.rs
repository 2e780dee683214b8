//! Looks at 32 positions at once, on processors that can.
//!
//! Each function here covers whole blocks only and says where it stopped. The callers finish byte
//! by byte, which is also all that they do on other processors.

// Only the kernels read the tables.
#![cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]

#[cfg(target_arch = "x86_64")]
mod avx2;
mod portable;

use std::ops::ControlFlow;

#[cfg(target_arch = "x86_64")]
pub use self::avx2::{find, find_outside, find_outside_back};
#[cfg(not(target_arch = "x86_64"))]
pub use self::portable::{find, find_outside, find_outside_back};
use crate::byte_set::ByteSet;

/// Two tables that a byte's halves look up.
#[derive(Clone, Copy, Default)]
pub struct Nibbles([[u8; 16]; 2]);

impl Nibbles {
    /// An exact set: a table for each value of the top bit, indexed by the low half, with a bit
    /// for each value of the rest.
    pub fn of_set(set: ByteSet) -> Self {
        let is_large = set.len() > 128;
        let mut tables = [[if is_large { u8::MAX } else { 0 }; 16]; 2];
        for byte in if is_large { !set } else { set }.iter() {
            tables[usize::from(byte >> 7)][usize::from(byte & 15)] ^= 1 << (byte >> 4 & 7);
        }
        Self(tables)
    }

    /// Supersets of up to eight sets: a table for each half, with a bit for each set.
    pub fn of_buckets(sets: impl Iterator<Item = ByteSet>) -> Self {
        let mut tables = [[0; 16]; 2];
        for (bucket, set) in sets.enumerate() {
            for byte in set.iter() {
                tables[0][usize::from(byte & 15)] |= 1 << bucket;
                tables[1][usize::from(byte >> 4)] |= 1 << bucket;
            }
        }
        Self(tables)
    }

    /// A set that is all bytes with certain bits, as one letter in both cases is: the bits that
    /// are free, and what a member is once those are set.
    pub fn of_mask(set: ByteSet) -> Option<Self> {
        let (any, all) = set
            .iter()
            .fold((0, u8::MAX), |(any, all), byte| (any | byte, all & byte));
        let free = any ^ all;
        (set.len() == 1 << free.count_ones()).then_some(Self([[free; 16], [any; 16]]))
    }
}

pub const MOST_PROBES: usize = 6;

/// Tests on the bytes at a few offsets from a position.
#[derive(Clone)]
pub struct Probes {
    pub tests: Vec<(usize, Nibbles)>,
    pub kind: ProbeKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ProbeKind {
    /// Each byte has its bits.
    Masks,
    /// Each byte is in its set.
    Sets,
    /// Some bucket has all the bytes.
    Buckets,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Heading {
    Forward,
    Backward,
}

/// The position that was found, or else the first that was not looked at. Heading backward, that
/// is the one after the last.
pub type Progress = ControlFlow<usize, usize>;
