//! Alternations, for targets that lack them or their empty branches.

use dialex_ir::{Count, Greed, Node, Span};
use dialex_print::Features;

use super::Lowering;
use super::tidy::union;

/// How many times branches are factored, one inside another.
const MOST_FACTORINGS: usize = 16;

impl Lowering<'_> {
    pub(super) fn alternation(&mut self, branches: &[Node], node: &Node) -> Node {
        let span = node.span();
        if !self.has(Features::ALTERNATION) {
            let branches: Vec<_> = branches.iter().map(Node::items).collect();
            return factored(&branches, span, MOST_FACTORINGS)
                .unwrap_or_else(|| self.leave_out("alternation", node));
        }
        let is_empty = |branch: &&Node| branch.items().is_empty();
        if self.has(Features::EMPTY_BRANCHES) || !branches.iter().any(|branch| is_empty(&branch)) {
            return node.clone();
        }
        match branches
            .iter()
            .filter(|branch| !is_empty(branch))
            .cloned()
            .collect::<Vec<_>>()
        {
            others if others.is_empty() => Node::empty(span),
            others => optional(Node::alternation(others, span)),
        }
    }
}

fn optional(body: Node) -> Node {
    let span = body.span();
    Node::repeat(body, Count::OPTIONAL, Greed::Greedy, span)
}

/// The choice of `branches` without an alternation: `gray|grey` is `gr[ae]y`.
fn factored(branches: &[&[Node]], span: Span, depth: usize) -> Option<Node> {
    let depth = depth.checked_sub(1)?;
    let sequence = |parts: &[&[Node]]| Node::concat(parts.concat(), span);
    let first = *branches.first()?;
    if branches.iter().all(|branch| *branch == first) {
        return Some(sequence(&[first]));
    }
    if branches.iter().any(|branch| branch.is_empty()) {
        let others: Vec<_> = branches
            .iter()
            .copied()
            .filter(|branch| !branch.is_empty())
            .collect();
        return factored(&others, span, depth).map(optional);
    }
    if branches.iter().all(|branch| branch.len() == 1) {
        return union(&branches.concat()).map(|set| Node::class(set, span));
    }
    let shared = |item: fn(&[Node], usize) -> Option<&Node>, room: usize| {
        let is_shared = |&at: &usize| {
            branches
                .iter()
                .all(|branch| item(branch, at) == item(first, at))
        };
        (0..room).take_while(is_shared).count()
    };
    let shortest = branches.iter().map(|branch| branch.len()).min()?;
    let head = shared(<[Node]>::get, shortest);
    let tail = shared(|items, at| items.iter().nth_back(at), shortest - head);
    if head + tail == 0 {
        return None;
    }
    let middles: Vec<_> = branches
        .iter()
        .map(|branch| &branch[head..branch.len() - tail])
        .collect();
    let middle = [factored(&middles, span, depth)?];
    Some(sequence(&[
        &first[..head],
        &middle,
        &first[first.len() - tail..],
    ]))
}
