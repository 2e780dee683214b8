//! Constructs that several frontends spell out in simpler nodes.

use crate::{Assertion, CharSet, CodePoint, Direction, Node, Polarity, Span, Unit};

impl Node {
    /// The start (looking behind) or the end (looking ahead) of a line that `terminator` ends.
    pub fn line_edge(side: Direction, terminator: u8, span: Span) -> Self {
        let (at_newline, of_text) = match side {
            Direction::Behind => (Assertion::LineStart, Assertion::FirstLineStart),
            Direction::Ahead => (Assertion::LineEnd, Assertion::LastLineEnd),
        };
        if terminator == b'\n' {
            return Self::assertion(at_newline, span);
        }
        let beside = Self::look(side, Polarity::Positive, Self::char(terminator, span), span);
        Self::alternation(vec![Self::assertion(of_text, span), beside], span)
    }

    /// The UTF-8 encoding of any character of `set`, for a pattern that reads bytes.
    pub fn utf8_class(set: &CharSet, span: Span) -> Self {
        /// For each length: its characters, and the bits that mark its first byte.
        const LENGTHS: [(CodePoint, CodePoint, CodePoint); 4] = [
            (0, 0x7F, 0),
            (0x80, 0x7FF, 0xC0),
            (0x800, 0xFFFF, 0xE0),
            (0x1_0000, 0x10_FFFF, 0xF0),
        ];
        let set = set.intersection(&CharSet::valid(Unit::Char));
        let of_length = |(later_bytes, (low, high, mark))| {
            encodings(
                &set.intersection(&CharSet::range(low, high)),
                mark,
                later_bytes,
                span,
            )
        };
        Self::alternation((0..).zip(LENGTHS).flat_map(of_length).collect(), span)
    }
}

/// A branch for each run of first bytes that the same `later_bytes` may follow.
fn encodings(values: &CharSet, mark: CodePoint, later_bytes: u32, span: Span) -> Vec<Node> {
    let shift = 6 * later_bytes;
    let mut runs: Vec<(Vec<CodePoint>, CharSet)> = Vec::new();
    let firsts = values
        .ranges()
        .iter()
        .map(|&(low, high)| (low >> shift, high >> shift));
    for first in CharSet::from_ranges(firsts).iter() {
        let base = first << shift;
        let block = values.intersection(&CharSet::range(base, base + (1 << shift) - 1));
        let rest = CharSet::from_ranges(
            block
                .ranges()
                .iter()
                .map(|&(low, high)| (low - base, high - base)),
        );
        match runs.last_mut() {
            Some((bytes, earlier)) if *earlier == rest => bytes.push(mark | first),
            _ => runs.push((vec![mark | first], rest)),
        }
    }
    let branch = |(bytes, rest): (Vec<CodePoint>, CharSet)| {
        let first = Node::class(CharSet::from_iter(bytes), span);
        if later_bytes == 0 {
            return first;
        }
        let later = Node::alternation(encodings(&rest, 0x80, later_bytes - 1, span), span);
        Node::concat(vec![first, later], span)
    };
    runs.into_iter().map(branch).collect()
}
