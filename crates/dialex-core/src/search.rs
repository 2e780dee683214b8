//! One search: tries start after start, and then finds the groups.

use std::ops::RangeInclusive;

use dialex_ir::Limit;

use crate::divide::Division;
use crate::machine::{Goal, Machine, Scratch};
use crate::strategy::{Groups, Pass};
use crate::text::Text;
use crate::{Ahead, GroupSpan, Hints, Input, Matcher, Outcome, SearchError, Starts};

#[derive(Clone, Copy)]
pub struct Search<'a, T> {
    pub matcher: &'a Matcher,
    pub text: T,
    pub input: &'a Input<'a>,
}

type Answer = Result<Outcome, SearchError>;

impl<'a, T: Text> Search<'a, T> {
    #[inline(always)]
    pub fn run(self, groups: &mut [GroupSpan], scratch: &mut Scratch) -> Answer {
        groups.fill(None);
        let outcome = match self.method(groups.len()) {
            None => self.find(self.matcher.span(), &mut [], scratch),
            Some(Groups::Direct(pass)) => self.find(pass, groups, scratch),
            Some(Groups::Retrace(pass)) => self.find_and_retrace(pass, groups, scratch),
            Some(Groups::Divide) => self.find_and_divide(groups, scratch),
        }?;
        if let (Outcome::Match { start, end }, Some(whole)) = (outcome, groups.first_mut()) {
            *whole = Some((start, end));
        }
        Ok(outcome)
    }

    pub fn run_ahead(
        self,
        (most, width): (usize, usize),
        found: &mut Vec<GroupSpan>,
        scratch: &mut Scratch,
    ) -> Ahead {
        let (matcher, strategy) = (self.matcher, &self.matcher.strategy);
        let pass = match self.method(width) {
            // Each dialect has its own way on from an empty match.
            _ if strategy.root.can_be_empty() => return Ahead::Unknown,
            None => matcher.span(),
            Some(Groups::Direct(pass)) => pass,
            Some(_) => return Ahead::Unknown,
        };
        let candidates = matcher
            .prefilter()
            .candidates(matcher, self.text, self.input);
        let Some(mut candidates) = candidates.filter(|candidates| !candidates.is_tallying()) else {
            return Ahead::Unknown;
        };
        let mut machine = self.machine(pass, pass.goal, scratch);
        let (mut from, full) = (self.input.start, found.len() + most * width);
        while found.len() < full {
            let Some(start) = candidates.next(from) else {
                return Ahead::Nothing;
            };
            let is_start = self.text.is_boundary(strategy.semantics.unit, start);
            let attempt = if is_start {
                machine.attempt(start)
            } else {
                Ok(None)
            };
            match attempt {
                Ok(None) => from = start.max(machine.doomed_until) + 1,
                Ok(Some(end)) => {
                    let row = found.len();
                    found.push(Some((start, end)));
                    if width > 1 {
                        found.resize(row + width, None);
                        machine.read_groups(&mut found[row..]);
                    }
                    machine.restart(end);
                    from = end;
                }
                Err(_) => break,
            }
        }
        Ahead::Unknown
    }

    /// How the first `width` groups are found, unless the span alone will do.
    #[inline(always)]
    fn method(self, width: usize) -> Option<&'a Groups> {
        let strategy = &self.matcher.strategy;
        let wants_groups = width > 1 && strategy.root.has_captures();
        (wants_groups || strategy.may_reject_span()).then(|| self.matcher.groups())
    }

    #[inline(always)]
    fn machine(self, pass: &'a Pass, goal: Goal, scratch: &'a mut Scratch) -> Machine<'a, T> {
        let limits = &self.matcher.limits;
        Machine::new(&pass.programs, goal, self.text, self.input, limits, scratch)
    }

    fn find(self, pass: &'a Pass, groups: &mut [GroupSpan], scratch: &mut Scratch) -> Answer {
        let any_will_do =
            self.input.hints.contains(Hints::ANY_MATCH) && !self.matcher.strategy.may_reject_span();
        let goal = if any_will_do { Goal::First } else { pass.goal };
        let mut machine = self.machine(pass, goal, scratch);
        let outcome = match self.input.starts {
            Starts::Forward => self.forward(&mut machine)?,
            Starts::Anchored if self.input.start > self.end() => Outcome::NoMatch,
            Starts::Anchored => self
                .attempt(&mut machine, self.input.start)?
                .unwrap_or(Outcome::NoMatch),
            Starts::BackTo(lowest) => self.backward(&mut machine, lowest)?,
        };
        if groups.len() > 1 && matches!(outcome, Outcome::Match { .. }) {
            machine.read_groups(groups);
        }
        Ok(outcome)
    }

    #[inline(always)]
    fn end(&self) -> usize {
        self.text.len().min(self.input.end)
    }

    /// The outcome of the search, if the attempt at `start` settles it.
    #[inline(always)]
    fn attempt(
        &self,
        machine: &mut Machine<'_, T>,
        start: usize,
    ) -> Result<Option<Outcome>, SearchError> {
        if self.input.hints.contains(Hints::NOT_EMPTY_AT_START) {
            machine.ends = start + usize::from(start == self.input.start)..=usize::MAX;
        }
        let end = machine.attempt(start)?;
        if self.text.is_starved() {
            return Ok(Some(Outcome::Starved(start)));
        }
        Ok(end.map(|end| Outcome::Match { start, end }))
    }

    #[inline(always)]
    fn forward(&self, machine: &mut Machine<'_, T>) -> Answer {
        const REPORT_EVERY: usize = 256;
        let unit = self.matcher.strategy.semantics.unit;
        let prefilter = self.matcher.prefilter();
        let Some(mut candidates) = prefilter.candidates(self.matcher, self.text, self.input) else {
            return Ok(Outcome::NoMatch);
        };
        let (mut from, mut false_starts) = (self.input.start, 0);
        let mut outcome = Outcome::NoMatch;
        while let Some(start) = candidates.next(from) {
            let steps = machine.steps();
            if (start == self.input.start || self.text.is_boundary(unit, start))
                && let Some(settled) = self.attempt(machine, start)?
            {
                if candidates.is_tallying()
                    && let Outcome::Match { end, .. } = settled
                {
                    candidates.report(end, (false_starts, steps), true);
                }
                outcome = settled;
                break;
            }
            false_starts += 1;
            if candidates.is_tallying() && false_starts % REPORT_EVERY == 0 {
                candidates.report(start, (false_starts, machine.steps()), false);
            }
            from = start.max(machine.doomed_until) + 1;
        }
        if outcome == Outcome::NoMatch && candidates.is_tallying() {
            candidates.report(self.end(), (false_starts, machine.steps()), false);
        }
        if T::IS_CONTIGUOUS || !self.input.hints.contains(Hints::UNFINISHED) {
            return Ok(outcome);
        }
        let is_open = self.input.end > self.text.len() && prefilter.may_start_later();
        Ok(match outcome {
            Outcome::Starved(start) => Outcome::Starved(self.resume_point(start)),
            Outcome::NoMatch if is_open => Outcome::Starved(self.resume_point(self.text.len())),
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

    fn backward(&self, machine: &mut Machine<'_, T>, lowest: usize) -> Answer {
        let unit = self.matcher.strategy.semantics.unit;
        let prefilter = self.matcher.prefilter();
        let mut latest = Some(self.input.start.min(self.end()));
        while let Some(start) = latest
            .and_then(|latest| prefilter.last_candidate(self.matcher, &self.text, lowest, latest))
        {
            if (start == self.input.start || self.text.is_boundary(unit, start))
                && let Some(outcome) = self.attempt(machine, start)?
            {
                return Ok(outcome);
            }
            latest = start.checked_sub(1);
        }
        Ok(Outcome::NoMatch)
    }

    /// The end of the match at `start` that is among `ends`.
    fn rematch(
        self,
        pass: &Pass,
        goal: Goal,
        (start, ends): (usize, RangeInclusive<usize>),
        groups: &mut [GroupSpan],
        scratch: &mut Scratch,
    ) -> Result<Option<usize>, SearchError> {
        let mut input = Input {
            start,
            starts: Starts::Anchored,
            ..*self.input
        };
        if !pass.programs.quick.looks_ahead {
            input.end = input.end.min(*ends.end());
        }
        let search = Search {
            input: &input,
            ..self
        };
        let mut machine = search.machine(pass, goal, scratch);
        machine.ends = ends;
        let end = machine.attempt(start)?;
        if end.is_some() {
            machine.read_groups(groups);
        }
        Ok(end)
    }

    fn find_and_retrace(
        self,
        pass: &Pass,
        groups: &mut [GroupSpan],
        scratch: &mut Scratch,
    ) -> Answer {
        let outcome = self.find(self.matcher.span(), &mut [], scratch)?;
        if let Outcome::Match { start, end } = outcome {
            self.rematch(pass, Goal::First, (start, end..=end), groups, scratch)?;
        }
        Ok(outcome)
    }

    fn find_and_divide(self, groups: &mut [GroupSpan], scratch: &mut Scratch) -> Answer {
        let (matcher, strategy) = (self.matcher, &self.matcher.strategy);
        let mut division = matcher
            .divider()
            .begin(self.text, self.input, &matcher.limits);
        match self.divide_spans(matcher.span(), &mut division, groups, scratch) {
            // The machine tries every path, but the divider never takes a part back, so it may have
            // far less to do. It checks each reference itself, so any spans will do for it.
            Err(SearchError::Limit(Limit::Steps))
                if strategy.may_reject_span() && division.has_steps_left() =>
            {
                self.divide_spans(&strategy.wide_span(), &mut division, groups, scratch)
            }
            answer => answer,
        }
    }

    /// The best of the spans that `span` finds for which there is a division.
    fn divide_spans(
        self,
        span: &Pass,
        division: &mut Division<'_, T>,
        groups: &mut [GroupSpan],
        scratch: &mut Scratch,
    ) -> Answer {
        let unit = self.matcher.strategy.semantics.unit;
        let mut input = *self.input;
        loop {
            let outcome = Search {
                input: &input,
                ..self
            }
            .find(span, &mut [], scratch)?;
            let Outcome::Match { start, end } = outcome else {
                return Ok(outcome);
            };
            let mut candidate = Some(end);
            while let Some(end) = candidate {
                if division.divide((start, end), groups, scratch)? {
                    return Ok(Outcome::Match { start, end });
                }
                // Only a rule that never takes a division back can fail here: try the next best span.
                let earliest = start
                    + usize::from(
                        input.hints.contains(Hints::NOT_EMPTY_AT_START) && start == input.start,
                    );
                let (goal, ends) = match self.matcher.strategy.goal() {
                    Goal::Shortest => (Goal::Shortest, end + 1..=usize::MAX),
                    _ if end == start => break,
                    _ => (
                        Goal::Longest,
                        earliest..=end - self.text.char_before(unit, end).map_or(1, |last| last.1),
                    ),
                };
                candidate = self.rematch(span, goal, (start, ends), &mut [], scratch)?;
            }
            input.hints.remove(Hints::NOT_EMPTY_AT_START);
            let next = match input.starts {
                Starts::Anchored => None,
                Starts::Forward => self.text.char_at(unit, start).map(|found| start + found.1),
                Starts::BackTo(_) => self
                    .text
                    .char_before(unit, start)
                    .map(|found| start - found.1),
            };
            let Some(next) = next else {
                return Ok(Outcome::NoMatch);
            };
            input.start = next;
        }
    }
}
