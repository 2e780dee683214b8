//! Unicode classes in byte patterns, where `\p{…}` and `\X` match UTF-8 encodings.

use dialex_ir::{CharSet, Node, Span, Unit};
use regex_syntax::utf8::{Utf8Range, Utf8Sequence, Utf8Sequences};

/// A node that matches one character of `set`, in a pattern that reads by `unit`.
pub(crate) fn one_of(set: CharSet, unit: Unit, span: Span) -> Node {
    if unit == Unit::Char {
        return Node::class(set, span);
    }
    let scalars = |&(low, high)| Some((char::from_u32(low)?, char::from_u32(high)?));
    let sequences: Vec<_> = (set.ranges().iter().filter_map(scalars))
        .flat_map(|(low, high)| Utf8Sequences::new(low, high))
        .collect();
    trie(&sequences, 0, span)
}

/// Sorted `sequences` from their byte `depth` on, with common beginnings written once.
fn trie(sequences: &[Utf8Sequence], depth: usize, span: Span) -> Node {
    let range = |sequence: &Utf8Sequence| {
        let Utf8Range { start, end } = sequence.as_slice()[depth];
        (u32::from(start), u32::from(end))
    };
    let (last, longer) = sequences.split_at(sequences.partition_point(|it| it.len() == depth + 1));
    let mut branches = Vec::new();
    if !last.is_empty() {
        branches.push(Node::class(
            CharSet::from_ranges(last.iter().map(range)),
            span,
        ));
    }
    for alike in longer.chunk_by(|a, b| range(a) == range(b)) {
        let byte = Node::class(CharSet::from_ranges([range(&alike[0])]), span);
        branches.push(Node::concat(vec![byte, trie(alike, depth + 1, span)], span));
    }
    Node::alternation(branches, span)
}
