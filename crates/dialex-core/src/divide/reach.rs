//! The two passes over the automaton.

use dialex_ir::Limit;

use super::plan::Part;
use super::{Division, Stretch};
use crate::SearchError;
use crate::automaton::{State, StateId, Test};
use crate::machine::{Goal, Machine, Scratch, anchor_holds};
use crate::text::Text;

/// How much of the table of live states is cleared in the time of a step.
const CELLS_PER_STEP: usize = 32;

/// Memory that divisions reuse.
#[derive(Default)]
pub struct Buffers {
    /// For each position of a stretch, a bit for each state that can reach its end from there.
    live: Vec<u64>,
    /// The first position and first state of that table, and the words in a row.
    layout: (usize, StateId, usize),
    /// For each lookaround, whether it holds at each position of the match.
    looks: Vec<bool>,
    /// The forward pass's time of last visit to each state.
    visited: Vec<usize>,
    clock: usize,
    pending: Vec<StateId>,
    current: Vec<StateId>,
    pub cuts: Vec<usize>,
}

impl Buffers {
    /// Frees what an unusually long match needed.
    pub fn trimmed(self) -> Self {
        if self.live.capacity() + self.looks.capacity() > 1 << 18 {
            Self::default()
        } else {
            self
        }
    }

    #[inline]
    fn bit(&self, state: StateId, at: usize) -> (usize, u64) {
        let (first_position, first_state, words) = self.layout;
        let column = state - first_state;
        (
            (at - first_position) * words + column / 64,
            1 << (column % 64),
        )
    }

    #[inline]
    pub fn is_live(&self, state: StateId, at: usize) -> bool {
        let (word, mask) = self.bit(state, at);
        self.live[word] & mask != 0
    }

    #[inline]
    fn enliven(&mut self, state: StateId, at: usize) {
        let (word, mask) = self.bit(state, at);
        if self.live[word] & mask == 0 {
            self.live[word] |= mask;
            self.pending.push(state);
        }
    }
}

impl<T: Text> Division<'_, T> {
    /// Evaluates each lookaround throughout the match, in one search so that they share a memo.
    pub(super) fn prepare(
        &mut self,
        (start, end): Stretch,
        scratch: &mut Scratch,
    ) -> Result<(), SearchError> {
        let automaton = &self.divider.automaton;
        let buffers = &mut self.buffers;
        buffers
            .visited
            .resize(buffers.visited.len().max(automaton.states.len() + 1), 0);
        let count = automaton.looks.len();
        self.check_memory((end - start + 1).saturating_mul(count))?;
        self.buffers.looks.clear();
        self.buffers.looks.resize((end - start + 1) * count, false);
        for (index, look) in automaton.looks.iter().enumerate() {
            let mut machine = Machine::new(
                look,
                Goal::First,
                self.text,
                self.input,
                self.limits,
                scratch,
            );
            for at in start..=end {
                self.buffers.looks[(at - start) * count + index] = machine.attempt(at)?.is_some();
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
        match self.divider.referable_groups {
            _ if !self.budget.is_due() => Ok(()),
            None => self.budget.settle().map(drop),
            Some(_) => self.budget.charge(self.start),
        }
    }

    fn passes(&self, test: Test, at: usize) -> bool {
        let automaton = &self.divider.automaton;
        match test {
            Test::Anchor(anchor) => anchor_holds(anchor, &self.text, self.input, at),
            Test::WordEdge(index) => {
                automaton.tables.word_edges[index as usize].holds(&self.text, at)
            }
            Test::Look(index) => {
                self.buffers.looks[(at - self.start) * automaton.looks.len() + index as usize]
            }
        }
    }

    /// The backward pass: finds the states of `part` that can reach its exit at the stretch's end.
    pub(super) fn find_live(
        &mut self,
        part: &Part,
        (start, end): Stretch,
    ) -> Result<(), SearchError> {
        let (automaton, states) = (&self.divider.automaton, &part.states);
        let words = (states.len() + 1).div_ceil(64);
        let cells = (end - start + 1).saturating_mul(words);
        self.check_memory(cells.saturating_mul(size_of::<u64>()))?;
        self.work(cells / CELLS_PER_STEP)?;
        self.buffers.layout = (start, states.start, words);
        self.buffers.live.clear();
        self.buffers.live.resize(cells, 0);
        self.buffers.pending.clear();
        self.buffers.enliven(states.end, end);
        let mut at = end;
        loop {
            self.buffers.current.clear();
            let mut reached = 0;
            while let Some(state) = self.buffers.pending.pop() {
                reached += 1;
                for &source in automaton.sources[state]
                    .iter()
                    .filter(|source| states.contains(source))
                {
                    self.buffers.enliven(source, at);
                }
                if state > states.start {
                    match automaton.states[state - 1] {
                        State::Consume(_) => self.buffers.current.push(state - 1),
                        State::Test(test) if !self.passes(test, at) => {}
                        State::Test(_) | State::Fork(_) => self.buffers.enliven(state - 1, at),
                        State::Jump(_) => {}
                    }
                }
            }
            self.work(1 + reached)?;
            let before = self.text.char_before(self.divider.semantics.unit, at);
            let Some((code, length)) =
                before.filter(|before| at - before.1 >= start && !self.buffers.current.is_empty())
            else {
                return Ok(());
            };
            at -= length;
            for index in 0..self.buffers.current.len() {
                let state = self.buffers.current[index];
                if automaton.consumes(state, code) {
                    self.buffers.enliven(state, at);
                }
            }
        }
    }

    /// The forward pass: reports each end of `part` from `at` that is live, until `found` says stop.
    pub(super) fn find_ends(
        &mut self,
        part: &Part,
        (mut at, end): Stretch,
        mut found: impl FnMut(usize) -> bool,
    ) -> Result<(), SearchError> {
        let automaton = &self.divider.automaton;
        self.buffers.pending.clear();
        self.buffers.pending.push(part.states.start);
        loop {
            let buffers = &mut self.buffers;
            buffers.clock += 1;
            buffers.current.clear();
            while let Some(state) = buffers.pending.pop() {
                if buffers.visited[state] == buffers.clock || !buffers.is_live(state, at) {
                    continue;
                }
                buffers.visited[state] = buffers.clock;
                // A live state has passed its test already, or will consume the next character.
                match automaton
                    .states
                    .get(state)
                    .filter(|_| state != part.states.end)
                {
                    None if found(at) => return Ok(()),
                    None => {}
                    Some(State::Consume(_)) => buffers.current.push(state + 1),
                    Some(State::Test(_)) => buffers.pending.push(state + 1),
                    Some(&State::Fork(other)) => buffers.pending.extend([state + 1, other]),
                    Some(&State::Jump(target)) => buffers.pending.push(target),
                }
            }
            std::mem::swap(&mut buffers.pending, &mut buffers.current);
            self.work(1 + self.buffers.pending.len())?;
            match self.text.char_at(self.divider.semantics.unit, at) {
                Some((_, length)) if at < end && !self.buffers.pending.is_empty() => at += length,
                _ => return Ok(()),
            }
        }
    }
}
