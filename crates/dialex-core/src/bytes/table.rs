//! Skipping over the members of a set of bytes, in time proportional to the distance skipped.

use super::set::ByteSet;
use super::vector::{self, Nibbles};
use crate::text::Text;

/// A [`ByteSet`] in the forms that are fastest to look up, one byte at a time and many at once.
#[derive(Clone)]
pub struct ByteTable {
    members: [bool; 256],
    nibbles: Nibbles,
    /// The bytes outside the set, if there are few enough for `memchr`.
    outsiders: Option<Outsiders>,
}

#[derive(Clone, Copy)]
enum Outsiders {
    One(u8),
    Two(u8, u8),
    Three(u8, u8, u8),
}

impl ByteTable {
    pub fn new(set: ByteSet) -> Self {
        let is_large = set.len() > 128;
        let mut members = [is_large; 256];
        for byte in if is_large { !set } else { set }.iter() {
            members[usize::from(byte)] = !is_large;
        }
        let mut outside = (!set).iter();
        let outsiders = match [(); 4].map(|()| outside.next()) {
            [Some(first), None, ..] => Some(Outsiders::One(first)),
            [Some(first), Some(second), None, _] => Some(Outsiders::Two(first, second)),
            [Some(first), Some(second), Some(third), None] => {
                Some(Outsiders::Three(first, second, third))
            }
            _ => None,
        };
        Self {
            members,
            nibbles: Nibbles::of_set(set),
            outsiders,
        }
    }

    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        self.members[usize::from(byte)]
    }

    /// The first position in `bytes`, from `at` on, that holds no member.
    #[inline(always)]
    fn skip(&self, bytes: &[u8], at: usize) -> usize {
        vector::skip(&self.nibbles, bytes, at)
            .unwrap_or_else(|| self.skip_without_kernels(bytes, at))
    }

    /// `memchr` has vector code for more processors than the kernels do.
    #[cold]
    fn skip_without_kernels(&self, bytes: &[u8], at: usize) -> usize {
        let rest = &bytes[at..];
        let found = match self.outsiders {
            Some(Outsiders::One(first)) => memchr::memchr(first, rest),
            Some(Outsiders::Two(first, second)) => memchr::memchr2(first, second, rest),
            Some(Outsiders::Three(first, second, third)) => {
                memchr::memchr3(first, second, third, rest)
            }
            None => rest.iter().position(|&byte| !self.contains(byte)),
        };
        at + found.unwrap_or(rest.len())
    }

    /// The start of the run of members that `bytes` end with.
    #[inline(always)]
    fn skip_back(&self, bytes: &[u8]) -> usize {
        vector::skip_back(&self.nibbles, bytes).unwrap_or_else(|| {
            let outsider = bytes.iter().rposition(|&byte| !self.contains(byte));
            outsider.map_or(0, |at| at + 1)
        })
    }

    /// The end of the run of members from `at`.
    #[inline(always)]
    pub fn run<T: Text>(&self, text: &T, mut at: usize) -> usize {
        while text.peek(at).is_some_and(|byte| self.contains(byte)) {
            if T::IS_CONTIGUOUS {
                return self.skip(text.chunk(0), at + 1);
            }
            at += self.skip(text.chunk(at), 1);
        }
        at
    }

    /// The start of the run of members that ends at `at`, or else `floor`.
    #[inline(always)]
    pub fn run_back(&self, text: &impl Text, floor: usize, mut at: usize) -> usize {
        while at > floor {
            // Looking a little below the floor lets the kernel load a whole block.
            let chunk = text.chunk_before(at);
            let chunk = &chunk[chunk.len().saturating_sub(at - floor + vector::BLOCK)..];
            let kept = self.skip_back(chunk);
            at -= chunk.len() - kept;
            if kept > 0 {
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
        let long: Vec<u8> = (0..=255).flat_map(|byte| [byte; 3]).collect();
        let short = (0..70).map(|length| &long[120..120 + length]);
        let ranges = [
            (0, 255),
            (0, 254),
            (0, 127),
            (3, 255),
            (10, 200),
            (41, 41),
            (42, 52),
            (128, 255),
        ];
        for text in short.chain([&long[..]]) {
            for (low, high) in ranges {
                let set = ByteSet::range(low, high);
                let table = ByteTable::new(set);
                for at in 0..=text.len() {
                    let is_member = |byte: &&u8| set.contains(**byte);
                    let end = at + text[at..].iter().take_while(is_member).count();
                    assert_eq!(table.run(&text, at), end);
                    assert_eq!(table.skip_without_kernels(text, at), end);
                    let start = at - text[..at].iter().rev().take_while(is_member).count();
                    assert_eq!(table.run_back(&text, at / 3, at), start.max(at / 3));
                }
            }
        }
    }
}
