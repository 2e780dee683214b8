//! Spells out [`LastRound::Apart`](dialex_ir::LastRound::Apart): `(x)+` becomes `x*(x)`.
//!
//! Nothing that reads the result needs to know that rule. The copy of a body has no groups, so it
//! is not rewritten again, and nested loops grow the tree by the square of their depth at most.

use dialex_ir::{Count, Kind, Node, Repeat};

/// The result is up to three times as deep, so a deeper tree than this would need too much stack.
pub const DEEPEST: usize = 64;

/// The loop of all rounds but the last, if `repeat` is one that the rule divides.
pub fn earlier_rounds(Repeat { body, count, greed }: &Repeat) -> Option<Node> {
    let is_divided = count.min > 0 && count.max != Some(1) && !body.has_references();
    is_divided.then(|| {
        let count = Count::new(count.min - 1, count.max.map(|max| max - 1));
        Node::repeat(body.clone(), count, *greed, body.span())
    })
}

pub fn set_apart(node: &Node) -> Node {
    let span = node.span();
    let as_one_part = |node: Node| match node.kind() {
        Kind::Capture(_) | Kind::Group(_) => node,
        _ => Node::group(node, span),
    };
    if !node.has_captures() {
        return node.clone();
    }
    if let Kind::Repeat(repeat) = node.kind()
        && let Some(earlier) = earlier_rounds(repeat)
    {
        let parts = [without_captures(&earlier), set_apart(&repeat.body)];
        return as_one_part(Node::concat(parts.map(as_one_part).into(), span));
    }
    node.map_children(set_apart)
}

fn without_captures(node: &Node) -> Node {
    match node.kind() {
        _ if !node.has_captures() => node.clone(),
        Kind::Capture(capture) => without_captures(&capture.body),
        _ => node.map_children(without_captures),
    }
}
