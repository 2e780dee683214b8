//! Long lists of plain strings. They go straight into an automaton, as parsing each into a tree
//! would take longer than the whole search.

use aho_corasick::{AhoCorasick, MatchKind};
use dialex_ir::Unit;

/// A shorter list is parsed in no time, and the matcher then has faster ways to search for it.
const FEWEST: usize = 3000;

/// The operators of basic and extended expressions.
const OPERATORS: &[u8] = br"\.[*^$+?(){|";

/// How the lines of a list are read.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    Strings,
    Expressions,
}

/// What finds the leftmost and then longest of `lines`, if they are many and each matches just itself.
pub fn automaton(lines: &[&[u8]], reading: Reading, unit: Unit) -> Option<AhoCorasick> {
    let is_special =
        |byte: &u8| *byte == 0 || (reading == Reading::Expressions && OPERATORS.contains(byte));
    // Valid UTF-8 cannot be found in the middle of a character.
    let is_plain = |line: &&[u8]| {
        !line.is_empty()
            && !line.iter().any(is_special)
            && (unit == Unit::Byte || str::from_utf8(line).is_ok())
    };
    if lines.len() < FEWEST || !lines.iter().all(is_plain) {
        return None;
    }
    let mut builder = AhoCorasick::builder();
    builder
        .match_kind(MatchKind::LeftmostLongest)
        .build(lines)
        .ok()
}
