//! A tree without references that matches all that the original does, and runs in linear time.

use std::collections::HashMap;

use dialex_ir::{CharSet, Count, Greed, Kind, Node, Unit};

pub fn without_references(root: &Node, unit: Unit) -> Node {
    let mut alphabets = HashMap::new();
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

/// `alphabets` has the characters that each group can hold.
fn widen(node: &Node, alphabets: &HashMap<usize, CharSet>, unit: Unit) -> Node {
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
        // These would make a wider body match less, so they give way to what they choose from.
        Kind::Look(_) if node.has_references() => Node::empty(span),
        Kind::Atomic(body) if node.has_references() => widen(body, alphabets, unit),
        Kind::Conditional(it) if node.has_references() => Node::alternation(
            vec![
                widen(&it.yes, alphabets, unit),
                widen(&it.no, alphabets, unit),
            ],
            span,
        ),
        _ => node.map_children(|child| widen(child, alphabets, unit)),
    }
}
