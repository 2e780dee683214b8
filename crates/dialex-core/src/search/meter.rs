//! Decides whether a pattern should use its DFA, by comparing what the backtracker spends with what
//! a DFA would have.
//!
//! The backtracker is faster on most patterns, since it skips runs with vector instructions and
//! needs no second pass for the start or the groups. The DFA is faster where many attempts fail.
//! The difference is added up over all searches, and once it would pay for building the DFA, the
//! pattern uses that for good.

use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

// Costs, in quarters of a nanosecond. Set by "no literal", "400 words" and "two capitalised words".
const ATTEMPT: usize = 36;
const FAILURE: usize = 20;
const DFA_BYTE: usize = 6;
const DFA_MATCH: usize = 120;
/// Returning to the prefilter costs the DFA as much as reading this many bytes.
const DFA_SKIP_BYTES: usize = 12;
/// What building a DFA costs. Losses count only up to the same amount, so that a pattern for which
/// backtracking does well soon stops writing to the total that threads share.
const DFA_SETUP: isize = 200_000;
/// A search adds to that total when it ends, and whenever it has this much to add.
const WORTH_REPORTING: isize = 20_000;

/// Whether the `savings` of a pattern have paid for its DFA.
#[inline(always)]
pub fn dfa_pays(savings: &AtomicIsize) -> bool {
    savings.load(Relaxed) >= DFA_SETUP
}

/// Makes [`dfa_pays`] true.
pub fn insist_on_dfa(savings: &AtomicIsize) {
    savings.store(DFA_SETUP, Relaxed);
}

/// The backtracker's counts after an attempt.
pub struct Reading {
    pub start: usize,
    /// How far any path has come.
    pub reached: usize,
    pub steps: usize,
    pub failures: usize,
}

/// What became of an attempt.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Attempt {
    Failed,
    Matched,
    /// It matched, and would have had to run after a DFA too, to find the groups.
    FoundGroups,
}

/// The savings of one search that have not been reported.
#[derive(Default)]
pub struct Meter {
    savings: isize,
    reached: usize,
    cost: usize,
}

impl Meter {
    /// Notes an attempt, and says whether it is time to [`report`](Meter::report).
    #[inline(always)]
    pub fn note(&mut self, reading: Reading, attempt: Attempt) -> bool {
        let cost = reading.steps + FAILURE * reading.failures;
        let spent = ATTEMPT + cost - std::mem::replace(&mut self.cost, cost);
        let skipped = reading
            .start
            .saturating_sub(self.reached)
            .min(DFA_SKIP_BYTES);
        let read = reading
            .reached
            .saturating_sub(self.reached.max(reading.start));
        self.reached = self.reached.max(reading.reached);
        let instead = DFA_BYTE * (skipped + read)
            + if attempt == Attempt::Failed {
                0
            } else {
                DFA_MATCH + DFA_BYTE * read
            };
        self.savings += if attempt == Attempt::FoundGroups {
            0
        } else {
            spent as isize
        } - instead as isize;
        self.savings > WORTH_REPORTING
    }

    /// Adds to a pattern's `savings`. Of two threads that do so at once, one may go uncounted.
    #[inline(always)]
    pub fn report(&mut self, savings: &AtomicIsize) {
        let before = savings.load(Relaxed);
        let after = (before + std::mem::take(&mut self.savings)).max(-DFA_SETUP);
        if after != before && before < DFA_SETUP {
            savings.store(after, Relaxed);
        }
    }
}
