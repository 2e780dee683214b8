//! Skipping over the members of a set of bytes, in time proportional to the distance skipped.

use super::few::FewBytes;
use super::set::ByteSet;
use super::vector::{BLOCK, Skipper};
use crate::text::Text;

/// A [`ByteSet`] in the forms that are fastest to look up, one byte at a time and many at once.
#[derive(Clone)]
pub struct ByteTable {
    members: [bool; 256],
    method: Method,
}

/// How a run of members is skipped.
#[derive(Clone)]
enum Method {
    Vector(Skipper),
    /// Every byte is a member, so there is nothing to read.
    Everything,
    /// `memchr` looks for the few bytes outside the set. It has vector code for more processors.
    Memchr(FewBytes),
    OneByOne,
}

impl Method {
    fn without_kernels(set: ByteSet) -> Self {
        match set {
            ByteSet::ALL => Method::Everything,
            _ => FewBytes::of(!set).map_or(Method::OneByOne, Method::Memchr),
        }
    }
}

impl ByteTable {
    pub fn new(set: ByteSet) -> Self {
        let is_large = set.len() > 128;
        let mut members = [is_large; 256];
        for byte in if is_large { !set } else { set }.iter() {
            members[usize::from(byte)] = !is_large;
        }
        let skipper = (set != ByteSet::ALL).then(|| Skipper::new(set)).flatten();
        Self {
            members,
            method: skipper.map_or_else(|| Method::without_kernels(set), Method::Vector),
        }
    }

    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        self.members[usize::from(byte)]
    }

    /// The first position in `bytes`, from `at` on, that holds no member.
    #[inline(always)]
    fn skip(&self, bytes: &[u8], at: usize) -> usize {
        match &self.method {
            Method::Vector(skipper) => skipper.skip(bytes, at),
            _ => self.skip_without_kernels(bytes, at),
        }
    }

    #[inline(never)]
    fn skip_without_kernels(&self, bytes: &[u8], at: usize) -> usize {
        match &self.method {
            Method::Everything => bytes.len(),
            Method::Memchr(outsiders) => outsiders.find(bytes, at),
            Method::Vector(_) | Method::OneByOne => {
                at + bytes[at..]
                    .iter()
                    .take_while(|&&byte| self.contains(byte))
                    .count()
            }
        }
    }

    /// The start of the run of members that `bytes` end with.
    #[inline(always)]
    fn skip_back(&self, bytes: &[u8]) -> usize {
        match &self.method {
            Method::Vector(skipper) => skipper.skip_back(bytes),
            Method::Everything => 0,
            Method::Memchr(_) | Method::OneByOne => {
                let outsider = bytes.iter().rposition(|&byte| !self.contains(byte));
                outsider.map_or(0, |at| at + 1)
            }
        }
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
    pub fn run_back<T: Text>(&self, text: &T, floor: usize, mut at: usize) -> usize {
        while at > floor && text.peek(at - 1).is_some_and(|byte| self.contains(byte)) {
            // Looking a little below the floor lets the kernel load a whole block.
            let chunk = text.chunk_before(at);
            let chunk = &chunk[chunk.len().saturating_sub(at - floor + BLOCK)..];
            let kept = self.skip_back(chunk);
            at -= chunk.len() - kept;
            if kept > 0 || T::IS_CONTIGUOUS {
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
                let plain = ByteTable {
                    method: Method::without_kernels(set),
                    ..table.clone()
                };
                for at in 0..=text.len() {
                    let is_member = |byte: &&u8| set.contains(**byte);
                    let end = at + text[at..].iter().take_while(is_member).count();
                    assert_eq!(table.run(&text, at), end);
                    assert_eq!(plain.run(&text, at), end);
                    let start = at - text[..at].iter().rev().take_while(is_member).count();
                    assert_eq!(table.run_back(&text, at / 3, at), start.max(at / 3));
                    assert_eq!(plain.run_back(&text, at / 3, at), start.max(at / 3));
                }
            }
        }
    }
}
