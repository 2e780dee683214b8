//! The terms for nodes that take no text. Those that see one character each way become guards.

use std::sync::Arc;

use dialex_ir::{Assertion, Boundary, CharSet, Direction, Kind, Look, Node, Polarity};

use super::{Detail, Doubt, Normalizer, Term};
use crate::compare::guard::Guard;

impl Normalizer<'_> {
    pub(super) fn assertion(&mut self, assertion: &Assertion) -> Result<Term, Doubt> {
        let (side, set) = match assertion {
            Assertion::TextStart | Assertion::FirstLineStart => (Direction::Behind, ""),
            Assertion::TextEnd | Assertion::LastLineEnd => (Direction::Ahead, ""),
            Assertion::LineStart => (Direction::Behind, "\n"),
            Assertion::LineEnd => (Direction::Ahead, "\n"),
            Assertion::Point => return Ok(Term::Point),
            Assertion::SearchStart => return Err(Doubt::Construct("the start of a search")),
            Assertion::Boundary(boundary) => return self.boundary(boundary),
        };
        self.budget.spend(32)?;
        Ok(Term::guard(Guard::edge_or(
            side,
            &CharSet::of(set),
            self.universe,
        )))
    }

    fn boundary(&mut self, boundary: &Arc<Boundary>) -> Result<Term, Doubt> {
        let ranges = boundary.word.set().ranges().len();
        self.budget.spend(4 + self.boundaries.len() + ranges / 32)?;
        if let Some(known) = self.boundaries.iter().find(|entry| entry.0 == *boundary) {
            return Ok(known.1.clone());
        }
        self.budget.spend(64 + 4 * ranges)?;
        let term = if boundary.breaks.is_some() && !self.universe.is_subset(&CharSet::ascii()) {
            let word = boundary.word.set().intersection(self.universe).into();
            Term::ScriptBoundary(Arc::new(Boundary {
                word,
                ..(**boundary).clone()
            }))
        } else {
            Term::guard(Guard::boundary(boundary, self.universe))
        };
        self.boundaries.push((boundary.clone(), term.clone()));
        Ok(term)
    }

    pub(super) fn look(&mut self, look: &Look) -> Result<Term, Doubt> {
        let labelled = |node: &Node| match node.kind() {
            Kind::Capture(capture) => self.labels.contains_key(&capture.group),
            _ => false,
        };
        let mut size = 0;
        let records = look.body.has_captures()
            && look.body.descendants().inspect(|_| size += 1).any(labelled);
        self.budget.spend(size)?;
        let ordered = records || look.body.has_references();
        let body = self.optional(
            &look.body,
            if ordered { Detail::Order } else { Detail::Ends },
        )?;
        // Dialects try a lookbehind's starts in different orders, or run it backwards.
        let is_even = look.body.length().max == Some(look.body.length().min);
        let has_loop = look
            .body
            .descendants()
            .any(|node| matches!(node.kind(), Kind::Repeat(_)) && node.has_captures());
        let commits = look
            .body
            .descendants()
            .any(|node| matches!(node.kind(), Kind::Atomic(_) | Kind::Conditional(_)));
        let order_shows =
            commits || look.body.has_references() || (records && (!is_even || has_loop));
        if look.direction == Direction::Behind && order_shows {
            let body = Term::Sequence(vec![Term::BehindOrder(self.semantics.lookbehind), body]);
            return Ok(Term::Look(look.direction, look.polarity, Box::new(body)));
        }
        Ok(
            match (self.guard_for(look.direction, &body)?, look.polarity) {
                (Some(guard), Polarity::Positive) => Term::guard(guard),
                (Some(guard), Polarity::Negative) => Term::guard(guard.negated(self.universe)),
                (None, polarity) => Term::Look(look.direction, polarity, Box::new(body)),
            },
        )
    }

    /// The guard that holds where `body` matches on one side, if it needs only one character.
    fn guard_for(&mut self, side: Direction, body: &Term) -> Result<Option<Guard>, Doubt> {
        let mut sum = Guard::beside(side, &CharSet::empty(), self.universe);
        let branches = match body {
            Term::Choice(branches) => branches,
            _ => std::slice::from_ref(body),
        };
        for branch in branches {
            let guard = match branch {
                Term::Set(set) => Guard::beside(side, set, self.universe),
                Term::Guard(guard) => guard.clone(),
                _ if *branch == Term::EMPTY => sum.negated(self.universe),
                _ => return Ok(None),
            };
            self.budget.spend(sum.cost_with(&guard))?;
            sum = sum.or(&guard);
        }
        Ok(Some(sum))
    }
}
