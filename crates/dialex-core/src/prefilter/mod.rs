//! Finds the positions at which a match could start.

mod table;

use std::fmt;

pub use table::ByteTable;

use crate::Input;
use crate::byte_set::ByteSet;
use crate::program::Programs;
use crate::text::Text;

pub struct Prefilter {
    hopeless: ByteTable,
}

pub struct Candidates<'a, T> {
    prefilter: &'a Prefilter,
    text: T,
}

impl Prefilter {
    pub fn new(programs: &Programs) -> Self {
        Self {
            hopeless: ByteTable::new(!programs.quick.viable[0]),
        }
    }

    pub fn none() -> Self {
        Self {
            hopeless: ByteTable::new(ByteSet::EMPTY),
        }
    }

    pub fn candidates<T: Text>(&self, text: T, input: &Input<'_>) -> Candidates<'_, T> {
        Candidates {
            prefilter: self,
            text: text.until(input.end),
        }
    }

    pub fn last_candidate(&self, text: impl Text, lowest: usize, latest: usize) -> Option<usize> {
        (lowest..=latest).rev().find(|&at| {
            text.peek(at)
                .is_none_or(|byte| !self.hopeless.contains(byte))
        })
    }
}

impl<T: Text> Candidates<'_, T> {
    pub fn next(&mut self, from: usize) -> Option<usize> {
        (from <= self.text.len()).then(|| self.prefilter.hopeless.run(&self.text, from))
    }
}

impl fmt::Display for Prefilter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("first byte")
    }
}
