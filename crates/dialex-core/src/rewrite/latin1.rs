//! Reads invalid UTF-8 as Latin-1, by letting each set that holds a Latin-1 character also hold the
//! stray byte of that value.

use dialex_ir::unit::{FIRST_STRAY, stray};
use dialex_ir::{Assertion, Boundary, CharSet, Kind, Node};
use rustc_hash::FxHashMap;

pub fn admit_strays(root: &Node) -> Node {
    rewrite(root, &mut FxHashMap::default())
}

/// Large sets recur, so `known` lets their copies share one result.
fn rewrite(node: &Node, known: &mut FxHashMap<CharSet, CharSet>) -> Node {
    let mut widened = |set: &CharSet| {
        known
            .entry(set.clone())
            .or_insert_with(|| widen(set))
            .clone()
    };
    match node.kind() {
        Kind::Char(code @ (0x80..=0xFF | FIRST_STRAY..)) => {
            Node::class(widen(&CharSet::single(*code)), node.span())
        }
        Kind::Class(class)
            if class
                .set()
                .ranges()
                .last()
                .is_some_and(|range| range.1 >= 0x80) =>
        {
            Node::class(widened(class.set()), node.span())
        }
        Kind::Assertion(Assertion::Boundary(boundary)) => {
            let word = widened(boundary.word.set()).into();
            Node::assertion(
                Boundary {
                    word,
                    ..Boundary::clone(boundary)
                },
                node.span(),
            )
        }
        _ => node.map_children(|child| rewrite(child, known)),
    }
}

fn widen(set: &CharSet) -> CharSet {
    let latin1 = set.intersection(&CharSet::range(0x80u8, 0xFFu8));
    let strays = latin1
        .ranges()
        .iter()
        .map(|range| (stray(range.0 as u8), stray(range.1 as u8)));
    let valid = set
        .ranges()
        .iter()
        .map(|range| (range.0, range.1.min(FIRST_STRAY - 1)));
    CharSet::from_ranges(valid.chain(strays))
}
