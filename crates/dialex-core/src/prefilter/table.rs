//! Skipping over the members of a set of bytes.

use crate::byte_set::ByteSet;
use crate::text::Text;

pub struct ByteTable {
    members: [bool; 256],
}

impl ByteTable {
    pub fn new(set: ByteSet) -> Self {
        Self {
            members: std::array::from_fn(|byte| set.contains(byte as u8)),
        }
    }

    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        self.members[usize::from(byte)]
    }

    /// The end of the run of members from `at`.
    #[inline(always)]
    pub fn run(&self, text: &impl Text, mut at: usize) -> usize {
        while text.peek(at).is_some_and(|byte| self.contains(byte)) {
            at += 1;
        }
        at
    }
}
