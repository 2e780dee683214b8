//! Counts the work of a search, to tell when it needs the memo and when it must give up.
//!
//! A step is a failure, a byte that a failure makes the machine read again, or as much other work.

use std::sync::atomic::{AtomicBool, Ordering};

use dialex_ir::{Limit, Limits};

use crate::program::Program;
use crate::{Input, SearchError};

/// The steps between two reviews.
const PERIOD: isize = 1 << 11;
/// The steps for each byte reached that are still taken for linear time.
const LINEAR_STEPS_PER_BYTE: usize = 32;
/// With back references the memo is slow and seldom helps, so one attempt may spend this first.
const STEPS_BEFORE_KEYED_MEMO: usize = 1 << 19;
/// What moving on by a byte earns towards the limit on steps, so that length alone never passes it.
const ALLOWANCE_PER_BYTE: usize = 1000;
const KEYED_ALLOWANCE_PER_BYTE: usize = 16_000;

pub struct Budget<'a> {
    /// The steps left until the next review.
    fuel: isize,
    /// All ones while going back means reading again, which the memo puts an end to.
    distance_mask: usize,
    origin: usize,
    furthest: usize,
    spent: usize,
    /// The start of the attempt at the last review, and what had been spent before it.
    reviewed: (usize, usize),
    /// The steps that count against the limit.
    debt: usize,
    exhausted: Option<Limit>,
    pub limits: &'a Limits,
    cancel: Option<&'a AtomicBool>,
}

pub enum Verdict {
    Linear,
    Excessive,
}

impl<'a> Budget<'a> {
    #[inline(always)]
    pub fn new(input: &Input<'a>, limits: &'a Limits) -> Self {
        Self {
            fuel: PERIOD,
            distance_mask: usize::MAX,
            origin: input.start,
            furthest: input.start,
            spent: 0,
            reviewed: (input.start, 0),
            debt: 0,
            exhausted: None,
            limits,
            cancel: input.cancel,
        }
    }

    #[inline(always)]
    pub fn restart(&mut self, start: usize) {
        (self.fuel, self.spent, self.debt) = (PERIOD, 0, 0);
        self.distance_mask = usize::MAX;
        (self.origin, self.furthest, self.reviewed) = (start, start, (start, 0));
    }

    #[inline(always)]
    pub fn steps(&self) -> usize {
        self.spent + (PERIOD - self.fuel) as usize
    }

    pub fn memory(&self) -> usize {
        self.limits.get(Limit::Memory)
    }

    #[inline(always)]
    pub fn spend(&mut self, steps: usize) {
        self.fuel -= steps as isize;
    }

    #[inline(always)]
    pub fn reach(&mut self, at: usize) {
        self.furthest = self.furthest.max(at);
    }

    /// Whether no path has come as far as `at`.
    #[inline(always)]
    pub fn is_untrodden(&self, at: usize) -> bool {
        at > self.furthest
    }

    pub fn count_distance(&mut self) {
        self.distance_mask = usize::MAX;
    }

    pub fn stop_counting_distance(&mut self) {
        self.distance_mask = 0;
    }

    /// Counts going back from `from` to `to`, and says whether a review is due.
    #[inline(always)]
    pub fn spend_on_failure(&mut self, from: usize, to: usize) -> bool {
        self.reach(from);
        self.spend(1 + (from.saturating_sub(to) & self.distance_mask));
        self.is_due()
    }

    #[inline(always)]
    pub fn is_due(&self) -> bool {
        self.fuel < 0
    }

    /// Makes the next review, which is due at once, fail with `limit`.
    pub fn exhaust(&mut self, limit: Limit) {
        self.exhausted = Some(limit);
        self.fuel = self.fuel.min(-1);
    }

    /// Whether a limit has been passed, so that nothing found from now on can be trusted.
    #[inline(always)]
    pub fn is_exhausted(&self) -> bool {
        self.exhausted.is_some()
    }

    /// Judges the work so far, during the attempt at `start`.
    pub fn review(&mut self, start: usize, program: &Program) -> Result<Verdict, SearchError> {
        // Without references a memoised state is tried once, so there is a debt only if a position
        // has very many, as it can inside many rounds.
        let least = if program.has_keyed_states {
            KEYED_ALLOWANCE_PER_BYTE
        } else {
            ALLOWANCE_PER_BYTE
        };
        let per_byte = least.max(program.insts.len().saturating_mul(4));
        let reach =
            self.furthest.saturating_sub(start.min(self.origin)) + start.abs_diff(self.origin);
        if program.quoted_slots.is_empty() {
            let steps = self.settle()?;
            self.spent += steps;
            let allowed = reach.saturating_mul(per_byte.saturating_mul(program.longest_run + 1));
            self.check(self.spent.saturating_sub(allowed))?;
            return Ok(Self::verdict(self.spent, reach * LINEAR_STEPS_PER_BYTE));
        }
        self.charge(start)?;
        let allowed =
            STEPS_BEFORE_KEYED_MEMO + self.furthest.saturating_sub(start) * LINEAR_STEPS_PER_BYTE;
        Ok(Self::verdict(self.spent - self.reviewed.1, allowed))
    }

    /// Counts the work so far against the limit on steps, during the attempt at `start`.
    pub fn charge(&mut self, start: usize) -> Result<(), SearchError> {
        let steps = self.settle()?;
        let moved = start.abs_diff(self.reviewed.0);
        if moved > 0 {
            self.reviewed = (start, self.spent);
        }
        self.spent += steps;
        self.debt = (self.debt + steps).saturating_sub(moved.saturating_mul(ALLOWANCE_PER_BYTE));
        self.check(self.debt)
    }

    /// Refuels, and returns the steps since the last time.
    pub fn settle(&mut self) -> Result<usize, SearchError> {
        if let Some(limit) = self.exhausted {
            return Err(SearchError::Limit(limit));
        }
        if self.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(SearchError::Cancelled);
        }
        Ok((PERIOD - std::mem::replace(&mut self.fuel, PERIOD)) as usize)
    }

    fn check(&self, steps: usize) -> Result<(), SearchError> {
        if steps > self.limits.get(Limit::Steps) {
            return Err(SearchError::Limit(Limit::Steps));
        }
        Ok(())
    }

    fn verdict(spent: usize, allowed: usize) -> Verdict {
        if spent > allowed {
            Verdict::Excessive
        } else {
            Verdict::Linear
        }
    }
}
