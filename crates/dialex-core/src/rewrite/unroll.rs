//! Rewrites `(?:[^"]|x)*` as `[^"]*(?:x[^"]*)*`, so that its commonest branch is taken in runs.

use dialex_ir::{Count, Greed, Node, Span, Unit};

use crate::analysis::first;
use crate::bytes::ByteSet;

/// The rewritten greedy repeat of `branches`, if one is a class that no other can start with.
pub fn around_run(branches: &[Node], count: Count, unit: Unit, span: Span) -> Option<Node> {
    /// `+` needs a second copy of the branches, so they must hold no loops that could do the same.
    const DEEPEST_COPIED: usize = 2;
    let is_fit = |branch: &Node| {
        !branch.can_be_empty()
            && !branch.has_captures()
            && (count.min == 0 || branch.depth() <= DEEPEST_COPIED)
    };
    if count.max.is_some() || count.min > 1 || !branches.iter().all(is_fit) {
        return None;
    }
    let size = |branch: &Node| branch.as_set().map(|set| set.len());
    let (index, _) = branches
        .iter()
        .enumerate()
        .filter_map(|(index, branch)| Some((index, size(branch)?)))
        .max_by_key(|class| class.1)?;
    let mut others = branches.to_vec();
    let class = others.remove(index);
    let leads = others.iter().fold(ByteSet::EMPTY, |leads, other| {
        leads | first::bytes(other, unit)
    });
    if !leads.is_disjoint(first::bytes(&class, unit)) {
        return None;
    }
    let star = |body| Node::repeat(body, Count::STAR, Greed::Greedy, span);
    let round = Node::concat(
        vec![Node::alternation(others, span), star(class.clone())],
        span,
    );
    let first = if count.min == 0 {
        Node::empty(span)
    } else {
        Node::alternation(branches.to_vec(), span)
    };
    Some(Node::concat(vec![first, star(class), star(round)], span))
}
