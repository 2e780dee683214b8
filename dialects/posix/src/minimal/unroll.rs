//! Writing out the rounds of a repeat where they need different guards.
//!
//! In `(.*?,){3}` the rest of the pattern is another for each round. Afterwards such a repeat has
//! only the counts `{1}`, `?` and `*`. A minimal one stays marked by a lazy `{1}` around it all.

use dialex_ir::{Count, Error, Greed, Kind, Limit, Node, Repeat, Span};

use super::{Writer, has_fixed_length, is_minimal, occurs_in, try_map_children};

/// Where a node stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Outside,
    /// In a minimal repeat whose rounds vary in length.
    InMinimal,
}

impl Writer<'_> {
    pub(super) fn unroll(&mut self, node: &Node, place: Place) -> Result<Node, Error> {
        let span = node.span();
        let repeat = match node.kind() {
            Kind::Repeat(repeat) => repeat,
            Kind::Assertion(_) | Kind::Look(_) if place == Place::InMinimal => {
                let message =
                    "an anchor in a minimal repeat whose rounds vary in length is not supported";
                return Err(Error::unsupported(message, span));
            }
            _ => return try_map_children(node, |child| self.unroll(child, place)),
        };
        let varies = is_minimal(repeat) && !has_fixed_length(&repeat.body);
        let has_minimal = occurs_in(&repeat.body);
        if place == Place::Outside && !varies && !has_minimal {
            return Ok(node.clone());
        }
        let Count { min, max } = repeat.count;
        if has_minimal && repeat.body.can_be_empty() && max.is_none_or(|max| max - min > 1) {
            // Each round would be empty, and the standard does not say how the loop then goes on.
            let message =
                "a loop whose rounds can be empty and hold a minimal repeat is not supported";
            return Err(Error::unsupported(message, span)
                .with_help("make each round take some text, as in `(a+?)*`"));
        }
        let body = self.unroll(&repeat.body, if varies { Place::InMinimal } else { place })?;
        let rounds = self.rounds(&body, repeat, span)?;
        Ok(match is_minimal(repeat) {
            true => Node::repeat(rounds, Count::exactly(1), Greed::Lazy, span),
            false => Node::group(rounds, span),
        })
    }

    fn rounds(&mut self, body: &Node, repeat: &Repeat, span: Span) -> Result<Node, Error> {
        let Count { min, max } = repeat.count;
        // Even one round is written as a repeat, so that it resets the groups inside it.
        let mut round =
            |count| Ok::<_, Error>(Node::repeat(self.copy(body)?, count, Greed::Greedy, span));
        // Of two branches that take the same text the first wins, so no empty round is added.
        let or_none = |rounds| Node::alternation(vec![Node::empty(span), rounds], span);
        let mut optional = match max {
            None => round(Count::STAR)?,
            Some(_) => Node::empty(span),
        };
        for later in 0..max.map_or(0, |max| max - min) {
            let after = if later == 0 {
                optional
            } else {
                or_none(optional)
            };
            optional = Node::concat(vec![round(Count::exactly(1))?, after], span);
        }
        let required = (0..min).map(|_| round(Count::exactly(1)));
        let mut rounds = required.collect::<Result<Vec<_>, _>>()?;
        self.limits
            .check(Limit::Nesting, optional.depth() / 2, span)?;
        rounds.push(match max {
            _ if repeat.count.is_exact() => optional,
            // An empty first round sets the groups, unless the repeat is minimal.
            _ if min > 0 || is_minimal(repeat) => or_none(optional),
            None => optional,
            Some(_) => Node::repeat(optional, Count::OPTIONAL, Greed::Greedy, span),
        });
        Ok(Node::concat(rounds, span))
    }
}
