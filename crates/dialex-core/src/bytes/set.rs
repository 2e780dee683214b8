//! Sets of bytes, as the analyses compute them.

use std::fmt;
use std::ops::{BitAnd, BitOr, BitOrAssign, Not};

use dialex_ir::unit::{FIRST_STRAY, LAST_STRAY};
use dialex_ir::{CharSet, CodePoint, Unit};

/// A set of bytes, one bit each.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct ByteSet([u64; 4]);

impl ByteSet {
    pub const EMPTY: Self = Self([0; 4]);
    pub const ALL: Self = Self([u64::MAX; 4]);
    pub const NON_ASCII: Self = Self([0, 0, u64::MAX, u64::MAX]);
    pub const CONTINUATIONS: Self = Self([0, 0, u64::MAX, 0]);

    pub fn single(byte: u8) -> Self {
        let mut set = Self::EMPTY;
        set.0[usize::from(byte >> 6)] = 1 << (byte & 63);
        set
    }

    pub fn range(low: u8, high: u8) -> Self {
        let below = |bound: usize, word: usize| match bound.saturating_sub(word * 64) {
            bits @ 0..64 => (1u64 << bits) - 1,
            _ => u64::MAX,
        };
        let (low, high) = (usize::from(low), usize::from(high));
        Self(std::array::from_fn(|word| {
            below(high + 1, word) & !below(low, word)
        }))
    }

    /// The members of `set` that are one byte long and need no decoding.
    pub fn narrow(set: &CharSet, unit: Unit) -> Self {
        let highest = if unit == Unit::Byte { 0xFF } else { 0x7F };
        let ranges = set.ranges().iter().take_while(|range| range.0 <= highest);
        ranges.fold(Self::EMPTY, |bytes, &(low, high)| {
            bytes | Self::range(low as u8, high.min(highest) as u8)
        })
    }

    /// The bytes that a member of `set` can start with, and perhaps some more beyond ASCII.
    pub fn leads(set: &CharSet, unit: Unit) -> Self {
        /// A set with more ranges beyond ASCII than this has most first bytes anyway.
        const EXACT_UP_TO: usize = 8;
        let mut bytes = Self::narrow(set, unit);
        if unit == Unit::Byte {
            return bytes;
        }
        let wide = &set.ranges()[set.ranges().partition_point(|range| range.1 < 0x80)..];
        if wide.last().is_some_and(|range| range.1 >= FIRST_STRAY) {
            for &(low, high) in wide.iter().rev().take_while(|range| range.1 >= FIRST_STRAY) {
                let byte = |code: CodePoint| code.clamp(FIRST_STRAY, LAST_STRAY) as u8 | 0x80;
                bytes |= Self::range(byte(low), byte(high));
            }
        }
        if wide.len() > EXACT_UP_TO {
            return bytes | Self::range(lead_byte(wide[0].0.max(0x80)), 0xF4);
        }
        for &(low, high) in wide.iter().filter(|range| range.0 < FIRST_STRAY) {
            bytes |= Self::range(lead_byte(low.max(0x80)), lead_byte(high));
        }
        bytes
    }

    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte >> 6)] >> (byte & 63) & 1 != 0
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn is_disjoint(self, other: Self) -> bool {
        self & other == Self::EMPTY
    }

    /// The member of a set that has exactly one.
    pub fn as_single(&self) -> Option<u8> {
        self.iter().next().filter(|_| self.len() == 1)
    }

    pub fn iter(&self) -> impl Iterator<Item = u8> + use<> {
        let mut words = self.0;
        let mut index = 0;
        std::iter::from_fn(move || {
            while *words.get(index)? == 0 {
                index += 1;
            }
            let bit = words[index].trailing_zeros() as usize;
            words[index] &= words[index] - 1;
            Some((index * 64 + bit) as u8)
        })
    }
}

/// The first byte of a scalar value in UTF-8.
fn lead_byte(code: CodePoint) -> u8 {
    match code {
        ..0x80 => code as u8,
        0x80..0x800 => 0xC0 | (code >> 6) as u8,
        0x800..0x1_0000 => 0xE0 | (code >> 12) as u8,
        _ => 0xF0 | (code >> 18).min(4) as u8,
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        bytes
            .into_iter()
            .fold(Self::EMPTY, |set, byte| set | Self::single(byte))
    }
}

impl BitOr for ByteSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

impl BitOrAssign for ByteSet {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl BitAnd for ByteSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }
}

impl Not for ByteSet {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0.map(|word| !word))
    }
}

impl fmt::Debug for ByteSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let members: CharSet = self.iter().map(CodePoint::from).collect();
        members.fmt(f)
    }
}
