//! Rules out a whole text by its length and its two ends. That takes a few instructions, and settles
//! most calls of an anchored pattern on a line.

use std::ops::RangeInclusive;

use crate::bytes::ByteSet;

const FIRST: u8 = 1;
const LAST: u8 = 2;

#[derive(Clone)]
pub struct Gate {
    shortest: usize,
    longest: usize,
    /// For each byte, whether a text that has a match may start with it, and end with it.
    ends: [u8; 256],
}

impl Gate {
    /// The gate for texts with one of these `lengths`, `first` bytes and `last` bytes.
    pub fn new(lengths: RangeInclusive<usize>, first: ByteSet, last: ByteSet) -> Self {
        let (mut ends, mut open) = ([0; 256], 0);
        for (bytes, end) in [(first, FIRST), (last, LAST)] {
            match bytes {
                ByteSet::ALL => open |= end,
                _ => bytes.iter().for_each(|byte| ends[usize::from(byte)] |= end),
            }
        }
        Self {
            shortest: *lengths.start(),
            longest: *lengths.end(),
            ends: ends.map(|allowed| allowed | open),
        }
    }

    #[inline(always)]
    pub fn rules_out(&self, text: &[u8]) -> bool {
        let (Some(&first), Some(&last)) = (text.first(), text.last()) else {
            return self.shortest > 0;
        };
        let allowed = self.ends[usize::from(first)] & FIRST | self.ends[usize::from(last)] & LAST;
        allowed != FIRST | LAST || !(self.shortest..=self.longest).contains(&text.len())
    }
}
