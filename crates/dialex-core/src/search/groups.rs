//! Finds the groups of a match whose span is known.

use std::ops::{Range, RangeInclusive};

use dialex_ir::Limit;

use super::{Answer, Search};
use crate::backtrack::Goal;
use crate::divide::{Division, Stretch};
use crate::input::{GroupSpan, Hints, Outcome, SearchError};
use crate::program::Programs;
use crate::text::Text;

impl<'a, T: Text> Search<'a, '_, T> {
    /// Finds the span, and then sets `groups` from the first path of `programs` over it.
    #[inline(never)]
    pub(super) fn find_and_retrace(
        &mut self,
        programs: &'a Programs,
        first: usize,
        groups: &mut [GroupSpan],
    ) -> Answer {
        let outcome = self.find(first, groups)?;
        if let Outcome::Match { start, end } = outcome {
            let retraced = self.rematch(programs, Goal::First, start, end..=end)?;
            debug_assert_eq!(retraced, Some(end));
            self.backtracker.read_groups(groups);
        }
        Ok(outcome)
    }

    /// The end of the match at `start`, of those that end within `ends`.
    fn rematch(
        &mut self,
        programs: &'a Programs,
        goal: Goal,
        start: usize,
        ends: RangeInclusive<usize>,
    ) -> Result<Option<usize>, SearchError> {
        self.backtracker.restart(programs, goal, start);
        self.backtracker.confine(ends);
        self.backtracker.attempt_to_the_end(start)
    }

    #[inline(never)]
    pub(super) fn find_and_divide(&mut self, first: usize, groups: &mut [GroupSpan]) -> Answer {
        let (strategy, buffers) = (self.strategy, self.division.take().unwrap_or_default());
        let mut division = Division::new(
            strategy.divider(),
            self.text,
            self.input,
            &strategy.limits,
            buffers,
        );
        let mut from = first;
        let mut answer = self.divide_spans(&mut from, &mut division, groups);
        // The backtracker tries every path, but a divider that takes no part back may have far less
        // to do. It checks each reference itself, so the spans of the relaxed pattern will do.
        if strategy.may_reject_span
            && answer == Err(SearchError::Limit(Limit::Steps))
            && division.has_steps_left()
        {
            let exact = (self.programs, self.goal);
            (self.programs, self.goal) = (strategy.relaxed().span(), strategy.ruled_goal());
            self.backtracker.restart(self.programs, self.goal, from);
            self.candidates.resume_from(from);
            if let Some(mut from) = self.candidates.next() {
                answer = self.divide_spans(&mut from, &mut division, groups);
            }
            (self.programs, self.goal) = exact;
        }
        self.other_steps += division.steps();
        *self.division = division.into_buffers();
        answer
    }

    /// The best span from the candidate `from` on for which there is a division. Only the rules
    /// of [`may_reject_span`](crate::strategy::Strategy::may_reject_span) can leave a span without.
    fn divide_spans(
        &mut self,
        from: &mut usize,
        division: &mut Division<'a, T>,
        groups: &mut [GroupSpan],
    ) -> Answer {
        loop {
            let outcome = self.find(*from, groups)?;
            let Outcome::Match { start, end } = outcome else {
                return Ok(outcome);
            };
            *from = start;
            let mut candidate = Some(end);
            while let Some(end) = candidate {
                if division.divide(Stretch { start, end }, groups, &mut self.backtracker)? {
                    let divided = Outcome::Match { start, end };
                    divided.set_group_zero(groups);
                    return Ok(divided);
                }
                candidate = self.next_best_end(start..end)?;
            }
            self.backtracker.restart(self.programs, self.goal, start);
            match self.candidates.next() {
                Some(next) => *from = next,
                None => return Ok(Outcome::NoMatch),
            }
        }
    }

    /// The end of the match with the same start that is wanted most after `rejected`.
    fn next_best_end(&mut self, rejected: Range<usize>) -> Result<Option<usize>, SearchError> {
        let Range { start, end } = rejected;
        let must_consume =
            self.input.hints.contains(Hints::NOT_EMPTY_AT_START) && start == self.input.start;
        let goal = self.strategy.ruled_goal();
        let ends = match self
            .text
            .char_before_from(self.strategy.semantics.unit, start, end)
        {
            _ if goal == Goal::Shortest => end + 1..=usize::MAX,
            Some((_, length)) => start + usize::from(must_consume)..=end - length,
            None => return Ok(None),
        };
        self.rematch(self.programs, goal, start, ends)
    }
}
