//! Rewrites a tree into one that gives the same answers for less work: it drops the groups that
//! nobody asks for, factors alternations, and merges repeats of one character into runs.

use dialex_ir::{Count, Direction, Greed, Kind, Lookbehind, Node, Repeat, Semantics};

pub use super::alternation::Keep;
use super::{alternation, unroll};
use crate::analysis::groups::GroupUse;
use crate::analysis::lookbehind;
use crate::analysis::preference::Want;

/// Which captures stay.
#[derive(Clone, Copy)]
pub enum Captures<'a> {
    All,
    /// Those that a back reference or a conditional reads.
    Read(&'a GroupUse),
}

#[derive(Clone, Copy)]
pub struct Simplifier<'a> {
    pub keep: Keep,
    pub captures: Captures<'a>,
    pub semantics: Semantics,
}

impl Simplifier<'_> {
    pub fn run(self, node: &Node) -> Node {
        match node.kind() {
            Kind::Capture(capture) => match self.captures {
                Captures::Read(groups) if !groups.is_read(capture.group) => self.run(&capture.body),
                _ => node.map_children(|body| self.run(body)),
            },
            Kind::Group(body) if self.keep != Keep::Parts => self.run(body),
            Kind::Alternation(branches) => {
                let branches = branches.iter().map(|branch| self.run(branch)).collect();
                alternation::factor(branches, self.keep, node.span())
            }
            Kind::Repeat(repeat) => self.repeat(repeat, node),
            Kind::Concat(_) if self.keep != Keep::Parts => {
                merge_runs(node.map_children(|item| self.run(item)))
            }
            // These rewrites keep the order of paths from left to right only.
            Kind::Look(look)
                if (look.direction, self.semantics.lookbehind)
                    == (Direction::Behind, Lookbehind::Backwards)
                    && lookbehind::depends_on_order(&look.body, self.semantics) =>
            {
                node.clone()
            }
            // These commit to their first path, whatever is wanted of the whole.
            Kind::Atomic(_) | Kind::Look(_) | Kind::Conditional(_) if self.keep != Keep::Order => {
                node.map_children(|child| {
                    Self {
                        keep: Keep::Order,
                        ..self
                    }
                    .run(child)
                })
            }
            _ => node.map_children(|child| self.run(child)),
        }
    }

    fn repeat(self, repeat: &Repeat, node: &Node) -> Node {
        let (span, count) = (node.span(), repeat.count);
        let body = self.run(&repeat.body);
        let greed = match self.keep {
            Keep::Language(Want::Longest) => Greed::Greedy,
            Keep::Language(Want::Shortest) => Greed::Lazy,
            Keep::Order | Keep::Parts => repeat.greed,
        };
        let may_regroup = self.keep != Keep::Parts;
        match body.kind() {
            _ if count.max == Some(0) => Node::empty(span),
            _ if count == Count::exactly(1) && may_regroup && !body.has_captures() => body,
            Kind::Empty if may_regroup => body,
            Kind::Group(inner) if inner.as_set().is_some() => {
                Node::repeat(Node::clone(inner), count, greed, span)
            }
            // `(?:x*)+` and its like are one run.
            Kind::Repeat(inner)
                if may_regroup
                    && inner.greed == greed
                    && inner.body.as_set().is_some()
                    && (greed == Greed::Greedy || self.keep != Keep::Order)
                    && leaves_no_gap(inner.count, count) =>
            {
                let count = Count::new(inner.count.min.saturating_mul(count.min), None);
                Node::repeat(inner.body.clone(), count, greed, span)
            }
            Kind::Alternation(branches) if may_regroup && greed == Greed::Greedy => {
                unroll::around_run(branches, count, self.semantics.unit, span)
                    .unwrap_or_else(|| Node::repeat(body, count, greed, span))
            }
            // Only the last round of `(x)+` shows, so the others are a run.
            Kind::Capture(capture)
                if self.keep == Keep::Order
                    && count.max.is_none()
                    && capture.body.as_set().is_some() =>
            {
                let earlier = Count::new(count.min.saturating_sub(1), None);
                let earlier = Node::repeat(capture.body.clone(), earlier, greed, span);
                let rounds = Node::concat(vec![earlier, body], span);
                if count.min > 0 {
                    rounds
                } else {
                    Node::repeat(rounds, Count::OPTIONAL, greed, span)
                }
            }
            _ => Node::repeat(body, count, greed, span),
        }
    }
}

/// Whether a repeat of a repeat of one character takes every length from its least on.
fn leaves_no_gap(inner: Count, outer: Count) -> bool {
    inner.max.is_none() && (inner.min <= 1 || outer.min > 0)
}

/// Merges `.*.*` and its like, whose second run only goes over the ends of the first again.
fn merge_runs(sequence: Node) -> Node {
    let merged = |first: &Node, second: &Node| match (first.kind(), second.kind()) {
        (Kind::Repeat(head), Kind::Repeat(tail))
            if head.count.max.is_none()
                && (head.greed, tail.greed) == (Greed::Greedy, Greed::Greedy)
                && head.body.as_set().is_some()
                && head.body == tail.body =>
        {
            let count = Count::new(head.count.min.checked_add(tail.count.min)?, None);
            Some(Node::repeat(
                head.body.clone(),
                count,
                head.greed,
                first.span(),
            ))
        }
        _ => None,
    };
    if !sequence
        .items()
        .windows(2)
        .any(|pair| merged(&pair[0], &pair[1]).is_some())
    {
        return sequence;
    }
    let mut items = sequence.items().to_vec();
    items.dedup_by(|next, kept| merged(kept, next).map(|run| *kept = run).is_some());
    Node::concat(items, sequence.span())
}
