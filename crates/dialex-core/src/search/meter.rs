//! Decides whether a pattern should use its DFA, by comparing what the backtracker spends with what
//! a DFA would have.
//!
//! The backtracker is faster on most patterns, since it skips runs with vector instructions and
//! needs no second pass for the start or the groups. The DFA is faster where many attempts fail.
//! The difference is added up over all searches, and once it would pay for building the DFA, the
//! pattern uses that for good.

use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

// Costs, in quarters of a nanosecond. These, down to `DFA_SETUP`, are set by "no literal",
// "1,000 words" and "keys and values".
const ATTEMPT: usize = 36;
const FAILURE: usize = 20;
const DFA_BYTE: usize = 6;
const DFA_CALL: usize = 40;
const DFA_MATCH: usize = 80;
/// Returning to the prefilter costs the DFA as much as reading this many bytes.
const DFA_SKIP_BYTES: usize = 12;
/// What building a DFA costs. Losses count only up to the same amount, so that a pattern for which
/// backtracking does well soon stops writing to the total that threads share.
const DFA_SETUP: isize = 200_000;
/// A search adds to that total when it ends, and after so many attempts, which makes adding cheap.
const ATTEMPTS_BETWEEN_REPORTS: usize = 128;

/// Whether the `savings` of a pattern have paid for its DFA.
#[inline(always)]
pub fn dfa_pays(savings: &AtomicIsize) -> bool {
    savings.load(Relaxed) >= DFA_SETUP
}

/// Makes [`dfa_pays`] true.
pub fn insist_on_dfa(savings: &AtomicIsize) {
    savings.store(DFA_SETUP, Relaxed);
}

/// The backtracker's counts so far in one search.
pub struct Reading {
    /// How far any path has come.
    pub reached: usize,
    pub steps: usize,
    pub failures: usize,
    /// The length of the match, if the search has found one.
    pub matched: Option<usize>,
}

/// The work of one search that has not been reported.
pub struct Meter {
    failed_attempts: usize,
    /// The reading at the last report.
    reached: usize,
    steps: usize,
    failures: usize,
}

impl Meter {
    #[inline(always)]
    pub fn new(start: usize) -> Self {
        Self {
            failed_attempts: 0,
            reached: start,
            steps: 0,
            failures: 0,
        }
    }

    /// Counts a failed attempt, and says whether it is time to [`report`](Meter::report).
    #[inline(always)]
    pub fn count_failed_attempt(&mut self) -> bool {
        self.failed_attempts += 1;
        self.failed_attempts == ATTEMPTS_BETWEEN_REPORTS
    }

    #[inline(always)]
    pub fn has_failed_attempts(&self) -> bool {
        self.failed_attempts > 0
    }

    /// Adds the work since the last report to a pattern's `savings`.
    #[inline(never)]
    pub fn report(&mut self, reading: Reading, savings: &AtomicIsize) {
        let (steps, attempts) = (reading.steps - self.steps, self.failed_attempts);
        let spent = ATTEMPT * attempts + FAILURE * (reading.failures - self.failures) + steps;
        // The DFA too lets the prefilter skip, so it reads no more than the attempts did.
        let passed = reading.reached.saturating_sub(self.reached);
        let read = passed.min(DFA_SKIP_BYTES * attempts + steps + reading.matched.unwrap_or(0));
        let for_match = reading
            .matched
            .map_or(0, |length| DFA_MATCH + DFA_BYTE * length);
        *self = Self {
            failed_attempts: 0,
            reached: reading.reached,
            steps: reading.steps,
            failures: reading.failures,
        };
        add(
            savings,
            spent as isize - (DFA_CALL + DFA_BYTE * read + for_match) as isize,
        );
    }
}

/// Notes a match of this `length` on which the backtracker wasted nothing.
#[inline(always)]
pub fn report_easy_match(savings: &AtomicIsize, length: usize) {
    add(
        savings,
        -((DFA_CALL + DFA_MATCH + 2 * DFA_BYTE * length) as isize),
    );
}

/// Of two threads that add at once, one may go uncounted.
#[inline(always)]
fn add(savings: &AtomicIsize, amount: isize) {
    let before = savings.load(Relaxed);
    if before < DFA_SETUP && (before > -DFA_SETUP || amount > 0) {
        savings.store((before + amount).max(-DFA_SETUP), Relaxed);
    }
}
