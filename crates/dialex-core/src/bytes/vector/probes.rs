//! The tables that the kernels look bytes up in.
//!
//! A vector shuffle looks up many bytes at once, but only in a table of 16 entries, so a byte is
//! looked up by its two halves, or nibbles. [`ProbeKind::Sets`] and [`ProbeKind::Buckets`] are the
//! methods that Hyperscan calls Truffle and Teddy.

use crate::bytes::set::ByteSet;

/// The positions that a kernel tests at once.
pub const BLOCK: usize = 32;
pub const MOST_PROBES: usize = 6;

/// Two tables of 16 entries.
#[derive(Clone, Copy, Default)]
pub struct Nibbles(pub(super) [[u8; 16]; 2]);

impl Nibbles {
    /// An exact set. There is a table for each value of a byte's top bit. The low nibble picks an
    /// entry, and the other three bits pick a bit of that.
    pub fn of_set(set: ByteSet) -> Self {
        let is_large = set.len() > 128;
        let mut tables = [[if is_large { u8::MAX } else { 0 }; 16]; 2];
        for byte in if is_large { !set } else { set }.iter() {
            tables[usize::from(byte >> 7)][usize::from(byte & 15)] ^= 1 << (byte >> 4 & 7);
        }
        Self(tables)
    }

    /// Supersets of up to eight sets. There is a table for each nibble, with a bit for each set.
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

    /// The tables hold the free bits, and what any member is once they are set.
    pub fn of_mask(Mask { free, highest }: Mask) -> Self {
        Self([[free; 16], [highest; 16]])
    }
}

/// A set whose members differ only in certain bits, as one letter in both cases does.
#[derive(Clone, Copy)]
pub struct Mask {
    free: u8,
    highest: u8,
}

impl Mask {
    /// The smallest that holds `set`. For the ten digits, that has sixteen members.
    pub fn around(set: ByteSet) -> Self {
        let (any, all) = match set.len() {
            129.. => (u8::MAX, 0),
            _ => set
                .iter()
                .fold((0, u8::MAX), |(any, all), byte| (any | byte, all & byte)),
        };
        Self {
            free: any & !all,
            highest: any,
        }
    }

    pub fn members(self) -> ByteSet {
        if self.free == u8::MAX {
            return ByteSet::ALL;
        }
        let next = |&bits: &u8| Some(bits.checked_sub(1)? & self.free);
        std::iter::successors(Some(self.free), next)
            .map(|bits| self.highest ^ bits)
            .collect()
    }
}

/// A test of the byte at some offset from a position.
#[derive(Clone, Copy, Default)]
pub struct Probe {
    pub offset: usize,
    pub nibbles: Nibbles,
}

/// How the [`Nibbles`] of some probes were made, cheapest to test first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ProbeKind {
    Masks,
    /// A position passes if one bucket has the bytes at all offsets.
    Buckets,
    Sets,
}

/// A quick test of a few bytes from a position, and a full one for the positions that pass it.
pub struct Probes {
    pub(super) probes: [Probe; MOST_PROBES],
    pub(super) count: usize,
    pub(super) kind: ProbeKind,
    /// The greatest offset of a probe.
    pub(super) reach: usize,
    /// For each offset and byte, a bit for each group of alternatives that allows it.
    allowed: Vec<[u32; 256]>,
}

impl Probes {
    /// `None` if there is no probe.
    pub fn new(probes: &[Probe], kind: ProbeKind, allowed: Vec<[u32; 256]>) -> Option<Self> {
        let last = probes.last()?;
        Some(Self {
            // The kernels come in a few sizes, and testing a probe twice is harmless.
            probes: std::array::from_fn(|index| *probes.get(index).unwrap_or(last)),
            count: probes.len(),
            kind,
            reach: probes.iter().map(|probe| probe.offset).max()?,
            allowed,
        })
    }

    #[inline(always)]
    pub fn reach(&self) -> usize {
        self.reach
    }

    /// Makes the full test look at no more than `width` bytes.
    pub fn confirm_only(&mut self, width: usize) {
        self.allowed.truncate(width);
    }

    /// The full test of `bytes`, which stand at `offset` from a position. It takes the bytes
    /// before them and after them on trust.
    #[inline(always)]
    pub fn confirm(&self, offset: usize, bytes: &[u8]) -> bool {
        let mut groups = u32::MAX;
        self.allowed[offset..]
            .iter()
            .zip(bytes)
            .all(|(allowed, &byte)| {
                groups &= allowed[usize::from(byte)];
                groups != 0
            })
    }
}
