//! What a search turns to when backtracking from each candidate proves slow.
//!
//! Without references that is the DFA. One that is exact gives the match alone: as in RE2, a
//! forward pass finds where it ends, and a backward pass from there where it starts. One that
//! matches more than the pattern only narrows down the starts for the backtracker.
//!
//! With references it is a search for the relaxed pattern, which has none.

use dialex_ir::Direction;

use super::{Outset, Scratch, Search};
use crate::automata::{Dfa, Forward, Inexact, Mode, Scan};
use crate::backtrack::Goal;
use crate::input::{HAS_PERF, Hints, Input, Outcome, SearchError};
use crate::strategy::Groups;
use crate::text::Text;

/// A prefilter that skips fewer bytes than this is not worth leaving the DFA for. Each time that
/// happens, the DFA stays twice as long, up to the second number. Set by "no literal".
const SHORTEST_USEFUL_SKIP: usize = 16;
const LONGEST_STAY: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Filter {
    /// The search has none.
    None,
    /// It has one, which is not needed so far.
    InReserve,
    Dfa {
        /// Where it last left off for the prefilter, and how many bytes it had read at least.
        left_at: usize,
        stay: usize,
    },
    /// The relaxed pattern, for the next start only.
    Relaxed,
}

impl Filter {
    pub const DFA: Self = Filter::Dfa {
        left_at: 0,
        stay: 0,
    };

    #[inline(always)]
    pub fn is_on(self) -> bool {
        matches!(self, Filter::Dfa { .. } | Filter::Relaxed)
    }
}

/// What a filter makes of a candidate.
pub enum Lead {
    Settled(Outcome),
    /// The search goes on from here.
    From(usize),
}

impl<T: Text> Search<'_, '_, T> {
    /// Follows an attempt that was slow.
    #[cold]
    pub(super) fn turn_filter_on(&mut self) {
        self.filter = if self.strategy.has_references {
            Filter::Relaxed
        } else {
            Filter::DFA
        };
    }

    #[inline(never)]
    pub(super) fn consult_filter(&mut self, start: usize) -> Result<Lead, SearchError> {
        if !HAS_PERF || self.filter == Filter::Relaxed {
            return self.consult_relaxed(start);
        }
        let rest = start..self.candidates.end();
        let dfa = self
            .strategy
            .dfa(Direction::Ahead)
            .filter(|dfa| dfa.suits(&self.text, self.input, rest));
        Ok(dfa
            .and_then(|dfa| self.consult_dfa(dfa, start))
            .unwrap_or_else(|| {
                self.filter = Filter::None;
                Lead::From(start)
            }))
    }

    /// Lets the backtracker try the starts from `first` to `last`.
    fn let_through(&mut self, first: usize, last: usize) -> Lead {
        self.vetted = first..last + 1;
        Lead::From(first)
    }

    #[cold]
    fn consult_relaxed(&mut self, start: usize) -> Result<Lead, SearchError> {
        self.filter = Filter::InReserve;
        let hints = self.input.hints - Hints::ANY_MATCH - Hints::NOT_EMPTY_AT_START;
        let (input, scratch) = (
            Input {
                start,
                hints,
                ..*self.input
            },
            &mut Scratch::new(),
        );
        let outcome =
            Outset::new(self.strategy.relaxed(), self.text, &input, 0).run(&mut [], scratch)?;
        self.backtracker.budget.spend(scratch.steps);
        Ok(match outcome {
            Outcome::Match { start, .. } => self.let_through(start, start),
            settled => Lead::Settled(settled),
        })
    }

    /// `None` if a DFA gave up.
    #[inline(always)]
    fn consult_dfa(&mut self, dfa: &Dfa, start: usize) -> Option<Lead> {
        let is_exact = dfa.has_exact_language();
        let any_will_do = self.groups.is_none() && self.input.hints.contains(Hints::ANY_MATCH);
        // The goal for which the DFA can give the end, if it can and the backtracker need not run.
        let goal = match (dfa.inexact(), self.groups) {
            (_, Some(Groups::Direct(_))) => None,
            (inexact, _) if inexact.is_empty() => Some(self.goal),
            (Inexact::ORDER, _) => {
                Some(self.strategy.ruled_goal()).filter(|&goal| goal != Goal::First)
            }
            _ => None,
        };
        let matched = |start, end| Some(Lead::Settled(Outcome::Match { start, end }));

        let mut first = start;
        if !self.candidates.is_spent() {
            let ask = Forward {
                mode: Mode::Unanchored,
                earliest: any_will_do || !is_exact,
                yield_from: start + self.next_stay(start),
            };
            let scan = self.scan(dfa, start, ask)?;
            first = match scan.found {
                None if scan.is_complete => return Some(Lead::Settled(Outcome::NoMatch)),
                None => return Some(self.leave_dfa(scan.idle)),
                Some(end) if !is_exact => return Some(self.let_through(scan.idle, end)),
                Some(end) if any_will_do => return matched(scan.idle, end),
                Some(end) => self.start_of_match(scan.idle, end)?,
            };
            match (goal, scan.found) {
                (Some(Goal::First), Some(end)) => return matched(first, end),
                (None, _) => return Some(self.let_through(first, first)),
                _ => {}
            }
        }
        let mode = if goal == Some(Goal::Longest) {
            Mode::All
        } else {
            Mode::First
        };
        let earliest = any_will_do || matches!(goal, None | Some(Goal::Shortest));
        match self
            .scan(
                dfa,
                first,
                Forward {
                    mode,
                    earliest,
                    yield_from: usize::MAX,
                },
            )?
            .found
        {
            None => Some(Lead::Settled(Outcome::NoMatch)),
            Some(end) if goal.is_some() || (any_will_do && is_exact) => matched(first, end),
            Some(_) => Some(self.let_through(first, first)),
        }
    }

    #[inline(never)]
    fn scan(&mut self, dfa: &Dfa, start: usize, ask: Forward) -> Option<Scan> {
        let scan = dfa.forward(&self.text, self.input, start..self.candidates.end(), ask);
        self.other_steps += scan.reached - start;
        Some(scan).filter(|scan| !scan.gave_up)
    }

    /// The first position from `floor` on from which a match ends at `end`. There is one.
    fn start_of_match(&mut self, floor: usize, end: usize) -> Option<usize> {
        if end - floor == self.strategy.root.length().min {
            return Some(floor);
        }
        let dfa = self.strategy.dfa(Direction::Behind)?;
        let scan = dfa
            .suits(&self.text, self.input, floor..end)
            .then(|| dfa.backward(&self.text, self.input, floor..end, usize::MAX))?;
        self.other_steps += end - scan.reached;
        debug_assert!(scan.gave_up || scan.found.is_some());
        scan.found.filter(|_| scan.is_complete)
    }

    /// How many bytes the DFA should read from `start` before it lets the prefilter skip again.
    fn next_stay(&mut self, start: usize) -> usize {
        let Filter::Dfa { left_at, stay } = &mut self.filter else {
            return 0;
        };
        let was_useful = start.saturating_sub(*left_at) >= SHORTEST_USEFUL_SKIP;
        *stay = if was_useful {
            *stay / 4
        } else {
            LONGEST_STAY.min(2 * *stay + SHORTEST_USEFUL_SKIP)
        };
        *stay
    }

    fn leave_dfa(&mut self, at: usize) -> Lead {
        if let Filter::Dfa { left_at, .. } = &mut self.filter {
            *left_at = at;
        }
        Lead::From(at)
    }
}
