//! The two passes over the NFA: backwards to find the states that are *live*, which can still reach
//! the end of a stretch, and forwards through those to find where a part can end.

use dialex_ir::Limit;

use super::plan::{Divider, Part};
use crate::automata::{Closure, State, StateId, Visit};
use crate::backtrack::{Backtracker, Goal};
use crate::budget::{Allowance, Budget};
use crate::index::Id;
use crate::input::{Input, SearchError};
use crate::text::Text;

/// How much of the table of live states is cleared in the time of a step.
const WORDS_CLEARED_PER_STEP: usize = 32;

/// The text that a part must match.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub start: usize,
    pub end: usize,
}

impl Stretch {
    /// Its positions, with both ends.
    fn positions(self) -> usize {
        self.end - self.start + 1
    }
}

/// A divider at work on one text.
pub struct Division<'a, T> {
    pub(super) divider: &'a Divider,
    pub(super) text: T,
    pub(super) input: &'a Input<'a>,
    pub(super) budget: Budget<'a>,
    pub(super) buffers: Box<Buffers>,
    /// The start of the match in hand.
    pub(super) start: usize,
}

/// Memory that divisions reuse.
#[derive(Default)]
pub struct Buffers {
    /// A row for each position of a stretch, with a bit for each state that is live there.
    live: Vec<u64>,
    first_position: usize,
    first_state: usize,
    words_per_row: usize,
    /// A row for each position of the match, which says whether each lookaround holds there.
    looks: Vec<bool>,
    closure: Closure,
    pending: Vec<StateId>,
    current: Vec<StateId>,
    /// The bounds of the parts of the sequences that are being divided.
    pub(super) cuts: Vec<usize>,
}

impl Buffers {
    /// Whether an unusually long match has made them too large to keep.
    pub fn is_large(&self) -> bool {
        self.live.capacity() + self.looks.capacity() > 1 << 18
    }

    /// The word of `live` for `state` at `at`, and its bit there.
    #[inline]
    fn bit(&self, state: StateId, at: usize) -> (usize, u64) {
        let column = state.index() - self.first_state;
        debug_assert!(column / 64 < self.words_per_row);
        (
            (at - self.first_position) * self.words_per_row + column / 64,
            1 << (column % 64),
        )
    }

    #[inline]
    pub(super) fn is_live(&self, state: StateId, at: usize) -> bool {
        let (word, mask) = self.bit(state, at);
        self.live[word] & mask != 0
    }

    #[inline]
    fn mark_live(&mut self, state: StateId, at: usize) {
        let (word, mask) = self.bit(state, at);
        if self.live[word] & mask == 0 {
            self.live[word] |= mask;
            self.pending.push(state);
        }
    }
}

impl<'a, T: Text> Division<'a, T> {
    /// Whether the divisions so far have kept within the limit on steps.
    pub fn has_steps_left(&mut self) -> bool {
        self.budget.review(self.start, Allowance::PerStart).is_ok()
    }

    /// The steps of all divisions so far.
    pub fn steps(&self) -> usize {
        self.budget.steps()
    }

    /// Evaluates a lookaround at all positions of the match in one search, so that they share a
    /// memo. That is sound after a success too, as inside a lookaround the memo keeps results.
    pub(super) fn evaluate_looks(
        &mut self,
        stretch: Stretch,
        backtracker: &mut Backtracker<'a, T>,
    ) -> Result<(), SearchError> {
        let looks = &self.divider.looks;
        self.check_memory(stretch.positions().saturating_mul(looks.len()))?;
        self.buffers.looks.clear();
        self.buffers
            .looks
            .resize(stretch.positions() * looks.len(), false);
        for (column, look) in looks.iter().enumerate() {
            backtracker.restart(look, Goal::First, stretch.start);
            for (row, at) in (stretch.start..=stretch.end).enumerate() {
                self.buffers.looks[row * looks.len() + column] =
                    backtracker.attempt_to_the_end(at)?.is_some();
            }
        }
        Ok(())
    }

    fn check_memory(&self, bytes: usize) -> Result<(), SearchError> {
        if bytes > self.budget.memory() {
            return Err(SearchError::Limit(Limit::Memory));
        }
        Ok(())
    }

    /// Counts `steps` of work. Without references it is linear, and only cancelling can stop it.
    #[inline]
    pub(super) fn work(&mut self, steps: usize) -> Result<(), SearchError> {
        self.budget.spend(steps);
        if self.budget.is_due() {
            let allowance = self
                .divider
                .referable_groups
                .map_or(Allowance::Unlimited, |_| Allowance::PerStart);
            self.budget.review(self.start, allowance)?;
        }
        Ok(())
    }

    /// The backward pass: finds the states of `part` that can reach its exit at the stretch's end.
    pub(super) fn find_live(&mut self, part: &Part, stretch: Stretch) -> Result<(), SearchError> {
        let (nfa, states) = (&self.divider.nfa, &part.states);
        let words_per_row = (states.end.index() - states.start.index() + 1).div_ceil(64);
        let words = stretch.positions().saturating_mul(words_per_row);
        self.check_memory(words.saturating_mul(size_of::<u64>()))?;
        self.work(words / WORDS_CLEARED_PER_STEP)?;
        let buffers = &mut *self.buffers;
        (
            buffers.first_position,
            buffers.first_state,
            buffers.words_per_row,
        ) = (stretch.start, states.start.index(), words_per_row);
        buffers.live.clear();
        buffers.live.resize(words, 0);
        buffers.pending.clear();
        buffers.mark_live(states.end, stretch.end);
        let mut at = stretch.end;
        loop {
            let reached = self.close_backwards(part, at);
            self.work(1 + reached)?;
            let buffers = &mut *self.buffers;
            let before = self
                .text
                .char_before_from(nfa.tables.unit, stretch.start, at);
            let Some((code, length)) = before.filter(|_| !buffers.current.is_empty()) else {
                return Ok(());
            };
            at -= length;
            while let Some(state) = buffers.current.pop() {
                if nfa.consumes(state, code) {
                    buffers.mark_live(state, at);
                }
            }
        }
    }

    /// Marks what leads to the pending states at `at` without consuming, and leaves the states that
    /// lead to them by consuming in `current`. Returns how many states it went through.
    fn close_backwards(&mut self, part: &Part, at: usize) -> usize {
        let (
            Divider {
                nfa,
                sources,
                looks,
                ..
            },
            buffers,
        ) = (self.divider, &mut *self.buffers);
        let mut reached = 0;
        buffers.current.clear();
        while let Some(state) = buffers.pending.pop() {
            reached += 1;
            for &source in sources[state]
                .iter()
                .filter(|source| part.states.contains(source))
            {
                buffers.mark_live(source, at);
            }
            if state == part.states.start {
                continue;
            }
            let previous = StateId::new(state.index() - 1);
            let passes = match nfa.states[previous] {
                State::Consume(_) => {
                    buffers.current.push(previous);
                    false
                }
                State::Test(test) => nfa.tables.holds(test, &self.text, self.input, at),
                State::Look(look) => buffers.looks[(at - self.start) * looks.len() + look.index()],
                State::Split { .. } | State::Jump(_) | State::Accept => false,
            };
            if passes {
                buffers.mark_live(previous, at);
            }
        }
        reached
    }

    /// The forward pass: reports each live end of `part`, in order, until `found` returns true.
    pub(super) fn find_ends(
        &mut self,
        part: &Part,
        stretch: Stretch,
        mut found: impl FnMut(usize) -> bool,
    ) -> Result<(), SearchError> {
        let (nfa, mut at) = (&self.divider.nfa, stretch.start);
        self.buffers.current.clear();
        self.buffers.current.push(part.states.start);
        loop {
            let buffers = &mut *self.buffers;
            let (row, first_state) = (
                (at - buffers.first_position) * buffers.words_per_row,
                buffers.first_state,
            );
            let Buffers {
                live,
                closure,
                current,
                pending: next,
                ..
            } = buffers;
            let mut is_done = false;
            next.clear();
            closure.begin(nfa);
            let visited = closure.follow(nfa, current, |id, state| {
                let column = id.index() - first_state;
                if live[row + column / 64] >> (column % 64) & 1 == 0 {
                    return Visit::Skip;
                }
                if id == part.states.end {
                    is_done = found(at);
                    return if is_done { Visit::Stop } else { Visit::Skip };
                }
                // A live state has passed its test already, or will consume the next character.
                next.extend(matches!(state, State::Consume(_)).then(|| id.next()));
                Visit::Enter
            });
            std::mem::swap(current, next);
            self.work(1 + visited / 2)?;
            match self.text.until(stretch.end).char_at(nfa.tables.unit, at) {
                Some((_, length)) if !is_done && !self.buffers.current.is_empty() => at += length,
                _ => return Ok(()),
            }
        }
    }
}
