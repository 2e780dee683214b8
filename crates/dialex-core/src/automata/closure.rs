//! The ε-closure of a list of threads: the states that they reach without consuming a character.

use super::nfa::{Nfa, State, StateId};
use crate::index::{Id, List};

/// What to do at a state.
pub enum Visit {
    /// Go on to the states that it leads to without consuming, if there are any.
    Enter,
    Skip,
    /// Visit no more states.
    Stop,
}

impl Visit {
    pub fn enter_if(condition: bool) -> Self {
        if condition { Visit::Enter } else { Visit::Skip }
    }
}

/// Memory for walking an automaton. It suits any automaton.
#[derive(Default)]
pub struct Closure {
    /// For each state, the last walk that came to it.
    visited: List<StateId, usize>,
    walk: usize,
    pending: Vec<StateId>,
}

impl Closure {
    /// Begins a walk, which visits no state twice.
    pub fn begin(&mut self, nfa: &Nfa) {
        if self.visited.len() < nfa.states.len() {
            self.visited.resize(nfa.states.len(), 0);
        }
        self.walk += 1;
    }

    /// Visits the states that `threads` reach, in the backtracker's order. Returns how many.
    #[inline]
    pub fn follow(
        &mut self,
        nfa: &Nfa,
        threads: &[StateId],
        mut visit: impl FnMut(StateId, State) -> Visit,
    ) -> usize {
        let mut count = 0;
        self.pending.clear();
        self.pending.extend(threads.iter().rev());
        while let Some(id) = self.pending.pop() {
            if std::mem::replace(&mut self.visited[id], self.walk) == self.walk {
                continue;
            }
            count += 1;
            let state = nfa.states[id];
            match (visit(id, state), state) {
                (Visit::Stop, _) => break,
                (Visit::Skip, _) | (Visit::Enter, State::Consume(_) | State::Accept) => {}
                (Visit::Enter, State::Test(_) | State::Look(_)) => self.pending.push(id.next()),
                (Visit::Enter, State::Split { first, second }) => {
                    self.pending.extend([second, first])
                }
                (Visit::Enter, State::Jump(target)) => self.pending.push(target),
            }
        }
        count
    }
}
