//! Skipping over the members of a set of bytes.

use std::ops::ControlFlow;

use super::vector::{self, Nibbles};
use crate::byte_set::ByteSet;
use crate::text::Text;

pub struct ByteTable {
    members: [bool; 256],
    nibbles: Nibbles,
}

impl ByteTable {
    pub fn new(set: ByteSet) -> Self {
        let is_large = set.len() > 128;
        let mut members = [is_large; 256];
        for byte in if is_large { !set } else { set }.iter() {
            members[usize::from(byte)] = !is_large;
        }
        Self {
            members,
            nibbles: Nibbles::of_set(set),
        }
    }

    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        self.members[usize::from(byte)]
    }

    /// How many of `bytes` are members, from the first on.
    #[inline(always)]
    fn leading(&self, bytes: &[u8]) -> usize {
        match vector::find_outside(&self.nibbles, bytes) {
            ControlFlow::Break(found) => found,
            ControlFlow::Continue(done) => {
                done + bytes[done..]
                    .iter()
                    .take_while(|&&byte| self.contains(byte))
                    .count()
            }
        }
    }

    /// How many of `bytes` are members, from the last back.
    #[inline(always)]
    fn trailing(&self, bytes: &[u8]) -> usize {
        let kept = match vector::find_outside_back(&self.nibbles, bytes) {
            ControlFlow::Break(found) => Some(found),
            ControlFlow::Continue(left) => {
                bytes[..left].iter().rposition(|&byte| !self.contains(byte))
            }
        };
        bytes.len() - kept.map_or(0, |found| found + 1)
    }

    /// The end of the run of members from `at`.
    #[inline(always)]
    pub fn run<T: Text>(&self, text: &T, mut at: usize) -> usize {
        while text.peek(at).is_some_and(|byte| self.contains(byte)) {
            at += 1 + self.leading(text.chunk(at + 1));
            if T::IS_CONTIGUOUS {
                break;
            }
        }
        at
    }

    /// The start of the run of members that ends at `at`, or else `floor`.
    #[inline(always)]
    pub fn run_back(&self, text: &impl Text, floor: usize, mut at: usize) -> usize {
        // A little more than is asked for makes a whole block.
        const SLACK: usize = 32;
        while at > floor {
            let chunk = text.chunk_before(at);
            let chunk = &chunk[chunk.len().saturating_sub(at - floor + SLACK)..];
            let members = self.trailing(chunk);
            at -= members;
            if members < chunk.len() {
                break;
            }
        }
        at.max(floor)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_are_those_of_a_plain_loop() {
        let text: Vec<u8> = (0..=255).flat_map(|byte| [byte; 3]).collect();
        let text = text.as_slice();
        for (low, high) in [
            (0, 255),
            (0, 127),
            (10, 200),
            (b'0', b'9'),
            (128, 255),
            (250, 250),
        ] {
            let set = ByteSet::range(low, high);
            let table = ByteTable::new(set);
            for at in 0..=text.len() {
                let is_member = |byte: &&u8| set.contains(**byte);
                assert_eq!(
                    table.run(&text, at),
                    at + text[at..].iter().take_while(is_member).count()
                );
                let start = at - text[..at].iter().rev().take_while(is_member).count();
                assert_eq!(table.run_back(&text, at / 3, at), start.max(at / 3));
            }
        }
    }
}
