//! Rewrites a tree into one that gives the same answers for less work.

mod alternation;
pub mod latin1;
pub mod superset;
mod unroll;

use dialex_ir::{Count, Greed, Kind, Node, Repeat, Unit};

use crate::analysis::preference::Want;

/// What the rewritten tree must have in common with the original.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    /// The order in which its paths are tried.
    Order,
    /// The texts that each item of a sequence matches. Its paths should come longest first.
    Parts,
    /// The texts that it matches. Its paths should come in this order.
    Language(Want),
}

/// Which captures stay.
#[derive(Clone, Copy)]
pub enum Captures<'a> {
    All,
    Only(&'a [usize]),
}

#[derive(Clone, Copy)]
pub struct Simplifier<'a> {
    pub keep: Keep,
    pub captures: Captures<'a>,
    pub unit: Unit,
}

impl Simplifier<'_> {
    pub fn run(self, node: &Node) -> Node {
        match node.kind() {
            Kind::Capture(capture) => match self.captures {
                Captures::Only(kept) if kept.binary_search(&capture.group).is_err() => {
                    self.run(&capture.body)
                }
                _ => node.map_children(|body| self.run(body)),
            },
            Kind::Group(body) if self.keep != Keep::Parts => self.run(body),
            Kind::Alternation(branches) => {
                let branches = branches.iter().map(|branch| self.run(branch)).collect();
                alternation::factor(branches, self.keep, node.span())
            }
            Kind::Repeat(repeat) => self.repeat(repeat, node),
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
        let is_free = self.keep != Keep::Parts;
        match body.kind() {
            _ if count.max == Some(0) => Node::empty(span),
            _ if count == Count::exactly(1) && is_free => body,
            Kind::Empty if is_free => body,
            Kind::Group(inner) if inner.as_set().is_some() => {
                Node::repeat(Node::clone(inner), count, greed, span)
            }
            // `(?:x*)+` and its like are one run.
            Kind::Repeat(inner)
                if is_free
                    && inner.greed == greed
                    && inner.body.as_set().is_some()
                    && merges(inner.count, count, greed, self.keep) =>
            {
                let count = Count::new(inner.count.min * count.min, None);
                Node::repeat(inner.body.clone(), count, greed, span)
            }
            Kind::Alternation(branches) if is_free && greed == Greed::Greedy => {
                unroll::around_run(branches, count, self.unit, span)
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

fn merges(inner: Count, outer: Count, greed: Greed, keep: Keep) -> bool {
    let is_ordered = greed == Greed::Greedy || keep != Keep::Order;
    is_ordered && inner.max.is_none() && inner.min <= 1 && outer.min <= 1
}
