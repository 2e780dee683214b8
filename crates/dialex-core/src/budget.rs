//! Counts the work of a search, to tell when it should change its method and when it must give up.
//!
//! A step is a failed path, a byte that has to be read again after a failure, or as much other work.
//! Counting is one subtraction. Every [`PERIOD`] steps the caller asks for a review, which looks at
//! the limits and at the flag that cancels the search.

use std::sync::atomic::{AtomicBool, Ordering};

use dialex_ir::{Limit, Limits};

use crate::input::{Input, SearchError};

/// The steps between two reviews.
const PERIOD: isize = 1 << 11;
/// Above this many steps for each byte of one attempt, a DFA is faster. Set by "nested dots".
const DFA_STEPS_PER_BYTE: usize = 4;
/// Above this many, so is the memo. Set by "log fields by `.*`", which must stay below it.
const MEMO_STEPS_PER_BYTE: usize = 32;
/// With back references the memo is slow and seldom helps, so an attempt may spend this first.
/// Set by "doubled words".
const STEPS_BEFORE_KEYED_MEMO: usize = 1 << 19;
/// Moving on by a byte raises the limit on steps by at least this, so that the length of a text
/// alone never passes it.
pub const STEPS_PER_BYTE: usize = 1000;

/// How many steps a program may take before they count against [`Limit::Steps`].
#[derive(Clone, Copy)]
pub enum Allowance {
    /// This many for each byte that the search has reached. Linear time stays within it.
    PerByteReached(usize),
    /// [`STEPS_PER_BYTE`] for each byte that the start has moved, with nothing saved up for later.
    /// It suits back references, with which one attempt can take any time.
    PerStart,
    Unlimited,
}

/// What a review makes of the work so far.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    Good,
    /// The attempt in hand takes longer than a DFA would.
    Slow,
    /// The search takes longer than it would with the memo.
    Excessive,
}

pub struct Budget<'a> {
    /// The steps left until the next review, which is due when this is negative.
    fuel: isize,
    /// The steps before the last review.
    spent: usize,
    /// Masks the distance that a failure goes back. All ones without the memo. Zero with it, since
    /// no state is then tried twice, and so no byte is read again.
    reread_mask: usize,
    /// The first and last position that the search has reached.
    lowest: usize,
    furthest: usize,
    /// The start of the attempt that the last review met, and the steps before its first review.
    attempt_start: usize,
    spent_before_attempt: usize,
    /// The steps beyond [`Allowance::PerStart`].
    debt: usize,
    exhausted: Option<Limit>,
    limits: &'a Limits,
    cancel: Option<&'a AtomicBool>,
}

impl<'a> Budget<'a> {
    #[inline(always)]
    pub fn new(input: &Input<'a>, limits: &'a Limits) -> Self {
        Self {
            fuel: PERIOD,
            spent: 0,
            reread_mask: usize::MAX,
            lowest: input.start,
            furthest: input.start,
            attempt_start: input.start,
            spent_before_attempt: 0,
            debt: 0,
            exhausted: None,
            limits,
            cancel: input.cancel,
        }
    }

    /// Begins to count from nothing, for a search from `start`.
    #[inline(always)]
    pub fn restart(&mut self, start: usize) {
        (self.fuel, self.spent, self.spent_before_attempt, self.debt) = (PERIOD, 0, 0, 0);
        (self.lowest, self.furthest, self.attempt_start) = (start, start, start);
        self.reread_mask = usize::MAX;
    }

    #[inline(always)]
    pub fn steps(&self) -> usize {
        self.spent + (PERIOD - self.fuel) as usize
    }

    /// The limit on scratch memory, in bytes.
    pub fn memory(&self) -> usize {
        self.limits.get(Limit::Memory)
    }

    #[inline(always)]
    pub fn spend(&mut self, steps: usize) {
        self.fuel -= steps as isize;
    }

    /// Notes that some path has come to `at`.
    #[inline(always)]
    pub fn reach(&mut self, at: usize) {
        self.furthest = self.furthest.max(at);
    }

    /// Notes that a lookbehind has gone back to `at`.
    pub fn reach_back(&mut self, at: usize) {
        self.lowest = self.lowest.min(at);
    }

    #[inline(always)]
    pub fn furthest(&self) -> usize {
        self.furthest
    }

    pub fn start_counting_rereads(&mut self) {
        self.reread_mask = usize::MAX;
    }

    pub fn stop_counting_rereads(&mut self) {
        self.reread_mask = 0;
    }

    /// Counts giving up a path at `from` for one at `to`.
    #[inline(always)]
    pub fn spend_on_failure(&mut self, from: usize, to: usize) {
        self.reach(from);
        self.spend(1 + (from.abs_diff(to) & self.reread_mask));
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
    pub fn review(&mut self, start: usize, allowance: Allowance) -> Result<Pace, SearchError> {
        if let Some(limit) = self.exhausted {
            return Err(SearchError::Limit(limit));
        }
        if self.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(SearchError::Cancelled);
        }
        let (before, moved) = (self.spent, start.abs_diff(self.attempt_start));
        (self.spent, self.fuel) = (self.steps(), PERIOD);
        if moved > 0 {
            (self.attempt_start, self.spent_before_attempt) = (start, self.spent);
        }
        self.reach_back(start);
        let in_attempt = self.spent - self.spent_before_attempt;
        let attempt_length = self.furthest.saturating_sub(start);
        let (debt, is_excessive) = match allowance {
            Allowance::PerByteReached(steps) => {
                let reached = self.furthest - self.lowest;
                let debt = self.spent.saturating_sub(reached.saturating_mul(steps));
                (
                    debt,
                    self.spent > reached.saturating_mul(MEMO_STEPS_PER_BYTE),
                )
            }
            Allowance::Unlimited => (0, false),
            Allowance::PerStart => {
                let earned = moved.saturating_mul(STEPS_PER_BYTE);
                self.debt = (self.debt + self.spent - before).saturating_sub(earned);
                let patience = attempt_length.saturating_mul(MEMO_STEPS_PER_BYTE);
                (
                    self.debt,
                    in_attempt > patience.saturating_add(STEPS_BEFORE_KEYED_MEMO),
                )
            }
        };
        if debt > self.limits.get(Limit::Steps) {
            return Err(SearchError::Limit(Limit::Steps));
        }
        Ok(if is_excessive {
            Pace::Excessive
        } else if in_attempt > attempt_length.saturating_mul(DFA_STEPS_PER_BYTE) {
            Pace::Slow
        } else {
            Pace::Good
        })
    }
}
