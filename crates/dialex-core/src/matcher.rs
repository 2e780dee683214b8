//! A compiled pattern, and the ways into a search.

use std::cell::{Cell, RefCell};
use std::fmt::{self, Write as _};
use std::ops::Range;
use std::sync::OnceLock;

use dialex_ir::{Assertion, Direction, Error, Kind, Limits, Node, Pattern};

use crate::analysis::lookbehind;
use crate::backtrack::Goal;
use crate::input::{Ahead, Batch, GroupSpan, Input, Outcome, SearchError, Starts, Tuning};
use crate::prefilter::Candidates;
use crate::search::{Answer, Outset, Scratch, meter};
use crate::strategy::{Groups, Strategy};
use crate::text::Pieces;

thread_local! {
    /// Scratch memory suits any pattern, so each thread has its own and none waits for another.
    static SCRATCH: RefCell<Scratch> = const { RefCell::new(Scratch::new()) };
}

/// Runs `work` with this thread's scratch memory, unless the thread is ending and has dropped that.
#[inline(always)]
fn with_scratch<R>(work: impl FnOnce(&mut Scratch) -> R) -> Option<R> {
    SCRATCH
        .try_with(
            #[inline(always)]
            |scratch| work(&mut scratch.borrow_mut()),
        )
        .ok()
}

/// Searches on from the candidate `first`. It is kept apart so that a search without a candidate
/// pays for none of this.
#[inline(never)]
fn search_from<'a>(
    outset: &Outset<'a, &'a [u8]>,
    first: usize,
    candidates: &mut Candidates<'a, &'a [u8]>,
    groups: &mut [GroupSpan],
) -> Answer {
    if let Some(outcome) = outset.sure_match(candidates, first) {
        outcome.set_whole_match(groups);
        return Ok(outcome);
    }
    let answer = with_scratch(|scratch| {
        outset.with_scratch(candidates, scratch, |search| {
            search.find_with_groups(first, groups)
        })
    });
    answer.unwrap_or_else(|| outset.run(groups, &mut Scratch::new()))
}

/// How the time of one search grows with the length of the text, at worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Growth {
    /// In proportion.
    Linear,
    /// In proportion, but loops whose rounds can be empty nest so deeply that each byte may take
    /// enough steps to pass the limit.
    NestedEmptyRounds,
    /// Faster, as a lookbehind of any length has to be tried from each start.
    UnboundedLookbehind,
    /// Faster, as the pattern refers to a group.
    References,
}

/// A pattern that is ready to search. Each of its parts is compiled when it is first needed.
pub struct Matcher {
    strategy: Strategy,
    moves_start: OnceLock<bool>,
    tests_search_start: OnceLock<bool>,
}

impl Matcher {
    /// Prepares `pattern`, unless its program would be too large.
    pub fn new(pattern: &Pattern, limits: &Limits, tuning: Tuning) -> Result<Self, Error> {
        Ok(Self {
            strategy: Strategy::new(pattern, limits, tuning)?,
            moves_start: OnceLock::new(),
            tests_search_start: OnceLock::new(),
        })
    }

    /// Whether a glance shows that no search of `text` can match. It is far cheaper than a search.
    /// `text` must be whole and finished. While the pattern is cold, the answer is always no.
    #[inline]
    pub fn rules_out(&self, text: &[u8]) -> bool {
        self.strategy
            .if_warm()
            .is_some_and(|tier| tier.prefilter.gate.rules_out(text))
    }

    /// Searches `input`. On a match, `groups[i]` becomes the span of group `i`; asking for no more
    /// than group 0 is often much faster. Without a match, `groups` hold nothing of use.
    #[inline]
    pub fn search(
        &self,
        input: &Input<'_>,
        groups: &mut [GroupSpan],
    ) -> Result<Outcome, SearchError> {
        if input.back.is_empty() && input.is_finished() {
            return self.search_contiguous(input, groups);
        }
        self.search_pieces(input, groups)
    }

    /// As [`Matcher::search`], for a finished text in one piece. A program that calls only this
    /// leaves out the code for other texts.
    pub fn search_contiguous(
        &self,
        input: &Input<'_>,
        groups: &mut [GroupSpan],
    ) -> Result<Outcome, SearchError> {
        debug_assert!(input.back.is_empty() && input.is_finished());
        let outset = Outset::new(&self.strategy, input.front, input, groups.len());
        if let Some(prefilter) = outset.exact_prefilter() {
            let found =
                prefilter.find_alone(input.front, input.start..input.end.min(input.front.len()));
            let outcome = found.map_or(Outcome::NoMatch, |Range { start, end }| Outcome::Match {
                start,
                end,
            });
            outcome.set_whole_match(groups);
            return Ok(outcome);
        }
        let mut candidates = outset.candidates();
        match candidates.next() {
            Some(first) => search_from(&outset, first, &mut candidates, groups),
            None => Ok(Outcome::NoMatch),
        }
    }

    fn search_pieces(&self, input: &Input<'_>, groups: &mut [GroupSpan]) -> Answer {
        let starved = Cell::new(false);
        let text = Pieces {
            front: input.front,
            back: input.back,
            starved: (!input.is_finished()).then_some(&starved),
        };
        let outset = Outset::new(&self.strategy, text, input, groups.len());
        with_scratch(|scratch| outset.run(groups, scratch))
            .unwrap_or_else(|| outset.run(groups, &mut Scratch::new()))
    }

    /// Whether [`Matcher::search_many`] can find anything. It cannot if a match may be empty, as
    /// each dialect has its own way on from there, or if it depends on where its search began.
    pub fn can_search_many(&self) -> bool {
        let root = &self.strategy.root;
        let has_mark = || {
            root.descendants()
                .any(|node| matches!(node.kind(), Kind::MatchStart))
        };
        !root.can_be_empty()
            && !self.tests_search_start()
            && !self.moves_start.get_or_init(has_mark)
    }

    /// Whether the pattern has an [`Assertion::SearchStart`].
    pub fn tests_search_start(&self) -> bool {
        let is_test = |node: &Node| matches!(node.kind(), Kind::Assertion(Assertion::SearchStart));
        *self
            .tests_search_start
            .get_or_init(|| self.strategy.root.descendants().any(is_test))
    }

    /// Adds matches in a contiguous text to `batch`, each from the end of the one before. That saves
    /// the cost of starting each search. The pattern must be one that [`Matcher::can_search_many`].
    ///
    /// It may stop early for any reason, an error included, so search on as usual unless this says
    /// that there are no more.
    pub fn search_many(&self, input: &Input<'_>, batch: &mut Batch) -> Ahead {
        debug_assert!(self.can_search_many() && input.starts == Starts::Forward && batch.width > 0);
        let outset = Outset::new(&self.strategy, input.front, input, batch.width);
        let (mut at, filled) = (input.start, batch.groups.len());
        batch.groups.resize(filled + batch.most * batch.width, None);
        let mut rows = batch.groups[filled..].chunks_exact_mut(batch.width);
        let mut found = 0;
        let ahead = if let Some(prefilter) = outset.exact_prefilter() {
            rows.try_for_each(|row| {
                let span = prefilter
                    .find_alone(input.front, at..input.end.min(input.front.len()))
                    .ok_or(Ahead::Nothing)?;
                (row[0], at, found) = (Some((span.start, span.end)), span.end, found + 1);
                Ok(())
            })
        } else {
            with_scratch(|scratch| {
                outset.with_scratch(&mut outset.candidates(), scratch, |search| {
                    rows.try_for_each(|row| {
                        let first = search.restart(at).ok_or(Ahead::Nothing)?;
                        match search.find_with_groups(first, row) {
                            Ok(Outcome::Match { end, .. }) => (at, found) = (end, found + 1),
                            Ok(_) => return Err(Ahead::Nothing),
                            Err(_) => return Err(Ahead::Unknown),
                        }
                        Ok(())
                    })
                })
            })
            .unwrap_or(Err(Ahead::Unknown))
        };
        batch.groups.truncate(filled + found * batch.width);
        ahead.err().unwrap_or(Ahead::Unknown)
    }

    /// How the time of a search grows with the text.
    pub fn growth(&self) -> Growth {
        let Strategy {
            root, semantics, ..
        } = &self.strategy;
        let is_tried_from_every_start = |node: &Node| {
            matches!(node.kind(), Kind::Look(look)
            if look.direction == Direction::Behind && look.body.length().max.is_none() && !lookbehind::runs_backwards(&look.body, *semantics))
        };
        if root.has_references() {
            Growth::References
        } else if root.descendants().any(is_tried_from_every_start) {
            Growth::UnboundedLookbehind
        } else if self.strategy.span().memoised().has_deep_memo_points() {
            Growth::NestedEmptyRounds
        } else {
            Growth::Linear
        }
    }

    /// The compiled form and the prefilter of the warm pattern, for people to read.
    pub fn describe(&self) -> String {
        let (strategy, tier) = (&self.strategy, self.strategy.warm(&[]));
        let span = || (strategy.span(), strategy.span_goal(tier));
        let ((programs, goal), groups) = match strategy.groups(tier) {
            Groups::Direct(programs) => ((programs, Goal::First), "recorded during the search"),
            Groups::Retrace(_) => (span(), "recorded by a second pass over the match"),
            Groups::Divide => (span(), "found by dividing the match"),
        };
        let goal = match goal {
            Goal::First => "the first path that matches",
            Goal::Longest => "the longest of all paths",
            Goal::Shortest => "the shortest of all paths",
        };
        let mut text = format!("prefilter: {}\ngoal: {goal}\n", tier.prefilter);
        if strategy.root.has_captures() {
            let _ = writeln!(text, "groups: {groups}");
        }
        text + &programs.first.to_string()
    }
}

/// For tests and benchmarks.
impl Matcher {
    /// Builds the scans and proofs now, rather than once enough text has gone by to pay for them.
    pub fn warm_up(&self) {
        self.strategy.warm(&[]);
    }

    /// Uses the DFA from now on, rather than once backtracking has proved slower.
    pub fn insist_on_dfa(&self) {
        meter::insist_on_dfa(&self.strategy.dfa_savings);
    }

    /// The steps that a search of a contiguous text takes, in all of its methods.
    pub fn count_steps(
        &self,
        input: &Input<'_>,
        groups: &mut [GroupSpan],
    ) -> Result<usize, SearchError> {
        let scratch = &mut Scratch::new();
        Outset::new(&self.strategy, input.front, input, groups.len()).run(groups, scratch)?;
        Ok(scratch.steps)
    }
}

impl fmt::Debug for Matcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Matcher").field(&self.strategy.root).finish()
    }
}
