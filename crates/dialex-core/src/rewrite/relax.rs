//! Relaxes a pattern with references into one without, which matches all that the original does and
//! runs in linear time. A back reference becomes a run of the characters that its group can hold.

use dialex_ir::{Assertion, CharSet, Count, Greed, Kind, Node, Unit};
use rustc_hash::FxHashMap;

pub fn without_references(root: &Node, unit: Unit) -> Node {
    let mut alphabets = FxHashMap::default();
    for node in root.descendants() {
        if let Kind::Capture(capture) = node.kind() {
            let held = match node.has_references() {
                true => CharSet::all(unit),
                false => node
                    .descendants()
                    .filter_map(Node::as_set)
                    .fold(CharSet::empty(), |all, set| all.union(&set)),
            };
            let alphabet: &mut CharSet = alphabets.entry(capture.group).or_default();
            *alphabet = alphabet.union(&held);
        }
    }
    widen(root, &alphabets, unit)
}

fn would_widen(node: &Node) -> bool {
    let is_search_start =
        |node: &Node| matches!(node.kind(), Kind::Assertion(Assertion::SearchStart));
    node.has_references() || node.descendants().any(is_search_start)
}

/// `alphabets` has the characters that each group can hold.
fn widen(node: &Node, alphabets: &FxHashMap<usize, CharSet>, unit: Unit) -> Node {
    let span = node.span();
    match node.kind() {
        Kind::Capture(capture) => widen(&capture.body, alphabets, unit),
        Kind::Backref(backref) => {
            let set = alphabets
                .get(&backref.group)
                .cloned()
                .filter(|_| backref.fold.is_none());
            let class = Node::class(set.unwrap_or_else(|| CharSet::all(unit)), span);
            Node::repeat(class, Count::STAR, Greed::Greedy, span)
        }
        // The relaxed pattern is searched from other starts, and must report where its paths begin.
        Kind::Assertion(Assertion::SearchStart) | Kind::MatchStart => Node::empty(span),
        // With a wider body these could match less, so they give way to what they choose from.
        Kind::Look(_) if would_widen(node) => Node::empty(span),
        Kind::Atomic(body) if would_widen(node) => widen(body, alphabets, unit),
        Kind::Conditional(conditional) if would_widen(node) => Node::alternation(
            vec![
                widen(&conditional.yes, alphabets, unit),
                widen(&conditional.no, alphabets, unit),
            ],
            span,
        ),
        _ => node.map_children(|child| widen(child, alphabets, unit)),
    }
}
