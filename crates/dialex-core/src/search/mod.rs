//! One search, from its candidates to its groups.
//!
//! [`Search::find`] is the one loop. It takes each candidate from the prefilter and has the
//! backtracker try it. Where that proves slow, it first asks a *filter*, which skips to the next
//! start that is worth trying or gives the match itself (see `filter`). If the first path may not
//! have the right groups, they are found afterwards (see `groups`).

mod filter;
mod groups;
pub mod meter;

use std::ops::Range;

use filter::{Filter, Lead};
use meter::{Meter, Reading};

use crate::backtrack::{self, Backtracker, Goal, Stop};
use crate::divide::Buffers;
use crate::input::{GroupSpan, HAS_PERF, Hints, Input, Outcome, SearchError, Starts, Tuning};
use crate::prefilter::{Candidates, Prefilter};
use crate::program::Programs;
use crate::strategy::{Groups, Strategy, Tier};
use crate::text::Text;

pub type Answer = Result<Outcome, SearchError>;

/// Memory that searches reuse. It suits any pattern.
#[derive(Default)]
pub struct Scratch {
    backtrack: backtrack::Scratch,
    division: Option<Box<Buffers>>,
    /// The steps of the searches that [`Outset::run`] has made with it.
    pub steps: usize,
}

impl Scratch {
    pub const fn new() -> Self {
        Self {
            backtrack: backtrack::Scratch::new(),
            division: None,
            steps: 0,
        }
    }
}

/// A search that has not needed scratch memory yet. Most searches of a line never do.
pub struct Outset<'a, T> {
    strategy: &'a Strategy,
    tier: &'a Tier,
    text: T,
    input: &'a Input<'a>,
    /// Whether a group beyond group 0 is asked for, and exists.
    wants_groups: bool,
}

impl<'a, T: Text> Outset<'a, T> {
    /// A search for `width` groups, counting group 0. `text` is that of `input`.
    #[inline(always)]
    pub fn new(strategy: &'a Strategy, text: T, input: &'a Input<'a>, width: usize) -> Self {
        Self {
            strategy,
            tier: strategy.tier(input),
            text,
            input,
            wants_groups: width > 1 && strategy.has_captures,
        }
    }

    /// The prefilter, if it can answer this search alone.
    #[inline(always)]
    pub fn exact_prefilter(&self) -> Option<&'a Prefilter> {
        let prefilter = &self.tier.prefilter;
        (prefilter.is_exact && !self.wants_groups && self.input.starts == Starts::Forward)
            .then_some(prefilter)
    }

    /// The match at the candidate `first`, if the prefilter has read all of it on its way back from
    /// the end of the text.
    #[inline(always)]
    pub fn sure_match(&self, candidates: &Candidates<'a, T>, first: usize) -> Option<Outcome> {
        let (start, end) = (first, self.text.len());
        (candidates.sure_start == Some(start) && start < end && !self.wants_groups)
            .then_some(Outcome::Match { start, end })
    }

    #[inline(always)]
    pub fn candidates(&self) -> Candidates<'a, T> {
        Candidates::new(&self.tier.prefilter, self.text, self.input)
    }

    /// Sets up the backtracker, and lets `work` search with it.
    #[inline(always)]
    pub fn with_scratch<R>(
        &self,
        candidates: &mut Candidates<'a, T>,
        scratch: &mut Scratch,
        work: impl FnOnce(&mut Search<'_, 'a, T>) -> R,
    ) -> R {
        let Self {
            strategy,
            tier,
            text,
            input,
            wants_groups,
        } = *self;
        let groups = (wants_groups || strategy.may_reject_span).then(|| strategy.groups(tier));
        let (programs, goal) = match groups {
            Some(Groups::Direct(programs)) => (programs, Goal::First),
            None if input.hints.contains(Hints::ANY_MATCH) => (strategy.span(), Goal::First),
            _ => (strategy.span(), strategy.span_goal(tier)),
        };
        let mut search = Search {
            strategy,
            text,
            input,
            candidates,
            groups,
            programs,
            goal,
            backtracker: Backtracker::new(
                programs,
                goal,
                text,
                input,
                &strategy.limits,
                &mut scratch.backtrack,
            ),
            filter: Filter::for_search(strategy, input),
            vetted: 0..0,
            division: &mut scratch.division,
            other_steps: 0,
        };
        if input.hints.contains(Hints::NOT_EMPTY_AT_START) {
            search.refuse_empty_match_at_start();
        }
        let result = work(&mut search);
        scratch.backtrack.trim();
        result
    }

    /// The whole search, for a caller that has scratch memory at hand.
    #[inline(never)]
    pub fn run(&self, groups: &mut [GroupSpan], scratch: &mut Scratch) -> Answer {
        let mut candidates = self.candidates();
        let outcome = match candidates.next() {
            Some(first) => {
                let (answer, steps) = self.with_scratch(&mut candidates, scratch, |search| {
                    (
                        search.find_with_groups(first, groups),
                        search.backtracker.steps() + search.other_steps,
                    )
                });
                scratch.steps = scratch.steps.wrapping_add(steps);
                answer?
            }
            None => Outcome::NoMatch,
        };
        let input = self.input;
        if T::IS_CONTIGUOUS || input.is_finished() || input.starts != Starts::Forward {
            return Ok(outcome);
        }
        let may_start_later = input.end > self.text.len() && self.tier.prefilter.may_start_later();
        Ok(match outcome {
            Outcome::Starved(start) => Outcome::Starved(self.resume_point(start)),
            Outcome::NoMatch if may_start_later => {
                Outcome::Starved(self.resume_point(self.text.len()))
            }
            settled => settled,
        })
    }

    /// `at`, or else the start of a character before it that more text may complete.
    fn resume_point(&self, at: usize) -> usize {
        let earliest = self.text.len().saturating_sub(3).max(self.input.start);
        (earliest..at)
            .rfind(|&at| self.text.peek(at) >= Some(0xC0))
            .unwrap_or(at)
    }
}

pub struct Search<'a, 'c, T> {
    strategy: &'a Strategy,
    text: T,
    input: &'a Input<'a>,
    candidates: &'a mut Candidates<'c, T>,
    /// How the groups are found, unless the span alone will do.
    groups: Option<&'a Groups>,
    /// What the backtracker runs to find the span.
    programs: &'a Programs,
    goal: Goal,
    backtracker: Backtracker<'a, T>,
    filter: Filter,
    /// The starts that the filter has let through, or cannot judge.
    vetted: Range<usize>,
    division: &'a mut Option<Box<Buffers>>,
    /// The steps of the filter and the divider.
    other_steps: usize,
}

impl<T: Text> Search<'_, '_, T> {
    /// The match from the candidate `first` on. If there is one, it sets all of `groups`.
    #[inline(always)]
    pub fn find_with_groups(&mut self, first: usize, groups: &mut [GroupSpan]) -> Answer {
        match self.groups {
            None | Some(Groups::Direct(_)) => self.find(first, groups),
            Some(Groups::Retrace(programs)) => self.find_and_retrace(programs, first, groups),
            Some(Groups::Divide) => self.find_and_divide(first, groups),
        }
    }

    /// Begins the search for another match from `at`, and returns its first candidate.
    #[inline(always)]
    pub fn restart(&mut self, at: usize) -> Option<usize> {
        self.backtracker.restart(self.programs, self.goal, at);
        self.candidates.resume_from(at);
        self.candidates.next()
    }

    /// Requires a match to end after the search's start. Those from later starts do so anyway.
    #[cold]
    fn refuse_empty_match_at_start(&mut self) {
        debug_assert!(!matches!(self.input.starts, Starts::BackTo(_)));
        self.backtracker.confine(self.input.start + 1..=usize::MAX);
        self.vetted = self.input.start..self.input.start + 1;
    }

    /// The match from the candidate `first` on, with the groups that the backtracker records.
    #[inline(never)]
    fn find(&mut self, first: usize, groups: &mut [GroupSpan]) -> Answer {
        let (mut start, mut meter) = (first, Meter::new(first));
        loop {
            if self.filter.is_on() && !self.vetted.contains(&start) {
                match self.consult_filter(start)? {
                    Lead::Settled(outcome) => {
                        outcome.set_whole_match(groups);
                        return Ok(outcome);
                    }
                    Lead::From(at) => self.candidates.resume_from(at),
                }
            } else {
                let may_yield =
                    || self.filter == Filter::InReserve && !self.vetted.contains(&start);
                match self.backtracker.attempt(start, may_yield) {
                    Err(Stop::Error(error)) => return Err(error),
                    Err(Stop::Yielded) => {
                        self.report(&mut meter, start, None);
                        self.turn_filter_on();
                        continue;
                    }
                    Ok(_) if self.text.is_starved() => return Ok(Outcome::Starved(start)),
                    Ok(Some(end)) => return Ok(self.accept(start..end, groups, &mut meter)),
                    Ok(None) => {
                        self.candidates
                            .skip_through(self.backtracker.failed_through);
                        if meter.count_failed_attempt() {
                            self.report(&mut meter, start, None);
                        }
                    }
                }
            }
            let Some(next) = self.candidates.next() else {
                self.report(&mut meter, start, None);
                return Ok(Outcome::NoMatch);
            };
            start = next;
        }
    }

    /// Takes the match that the backtracker has `found`.
    #[inline(always)]
    fn accept(
        &mut self,
        found: Range<usize>,
        groups: &mut [GroupSpan],
        meter: &mut Meter,
    ) -> Outcome {
        // The attempt that finds the groups would have had to run after a DFA too.
        let is_direct = matches!(self.groups, Some(Groups::Direct(_)));
        if meter.has_failed_attempts() || (self.backtracker.failures > 0 && !is_direct) {
            self.report(meter, found.end, Some(found.len()));
        } else {
            meter::report_easy_match(&self.strategy.dfa_savings, found.len());
        }
        let (start, end) = (self.backtracker.reported_start(found.start), found.end);
        let outcome = Outcome::Match { start, end };
        if is_direct {
            self.backtracker.read_groups(groups);
            outcome.set_group_zero(groups);
        } else {
            outcome.set_whole_match(groups);
        }
        outcome
    }

    /// Tells the meter that the search has come to `at`, and turns the DFA on if that now pays.
    #[inline(always)]
    fn report(&mut self, meter: &mut Meter, at: usize, matched: Option<usize>) {
        if self.filter == Filter::InReserve {
            let Backtracker {
                budget, failures, ..
            } = &self.backtracker;
            let reading = Reading {
                reached: at.max(budget.furthest()),
                steps: budget.steps(),
                failures: *failures,
                matched,
            };
            meter.report(reading, &self.strategy.dfa_savings);
            if meter::dfa_pays(&self.strategy.dfa_savings) {
                self.filter = Filter::for_search(self.strategy, self.input);
            }
        }
    }
}

impl Filter {
    #[inline(always)]
    fn for_search(strategy: &Strategy, input: &Input<'_>) -> Self {
        match input.starts {
            _ if strategy.tuning == Tuning::Off => Filter::None,
            _ if strategy.has_references => Filter::InReserve,
            _ if !HAS_PERF || !input.is_finished() => Filter::None,
            // A DFA from each start in turn would take quadratic time.
            Starts::BackTo(_) => Filter::None,
            _ if meter::dfa_pays(&strategy.dfa_savings) => Filter::DFA,
            _ => Filter::InReserve,
        }
    }
}
