//! A nondeterministic automaton in which each node of the tree has a run of consecutive states.

use std::collections::HashMap;

use dialex_ir::{Assertion, Boundary, CharSet, CodePoint, Node, Semantics};

use crate::Tuning;
use crate::program::{Anchor, Index, Programs, Set, WordEdge};

pub type StateId = usize;

/// Unless it says otherwise, a state leads to the next.
#[derive(Clone, Copy)]
pub enum State {
    Consume(Index),
    Test(Test),
    /// Leads to the next state and to this one.
    Fork(StateId),
    Jump(StateId),
}

#[derive(Clone, Copy)]
pub enum Test {
    Anchor(Anchor),
    WordEdge(Index),
    /// A lookaround, which the machine evaluates.
    Look(Index),
}

pub struct Automaton {
    pub states: Vec<State>,
    pub sets: Vec<Set>,
    pub word_edges: Vec<WordEdge>,
    pub looks: Vec<Programs>,
    /// For each state, the forks and jumps that name it.
    pub sources: Vec<Vec<StateId>>,
    set_indexes: HashMap<CharSet, Index>,
    semantics: Semantics,
    tuning: Tuning,
}

impl Automaton {
    pub fn new(semantics: Semantics, tuning: Tuning) -> Self {
        Self {
            states: Vec::new(),
            sets: Vec::new(),
            word_edges: Vec::new(),
            looks: Vec::new(),
            sources: Vec::new(),
            set_indexes: HashMap::new(),
            semantics,
            tuning,
        }
    }

    #[inline]
    pub fn consumes(&self, state: StateId, code: CodePoint) -> bool {
        matches!(self.states[state], State::Consume(set) if self.sets[set as usize].contains(code))
    }

    pub fn next_id(&self) -> StateId {
        self.states.len()
    }

    pub fn add(&mut self, state: State) -> StateId {
        self.states.push(state);
        self.states.len() - 1
    }

    /// Points the fork or jump `id` at the next state to be added.
    pub fn land(&mut self, id: StateId) {
        let here = self.next_id();
        if let State::Fork(target) | State::Jump(target) = &mut self.states[id] {
            *target = here;
        }
    }

    pub fn consume(&mut self, set: &CharSet) {
        let index = *self.set_indexes.entry(set.clone()).or_insert_with(|| {
            self.sets.push(Set::new(set, self.semantics.unit));
            self.sets.len() as Index - 1
        });
        self.add(State::Consume(index));
    }

    /// Adds states that match any text at all.
    pub fn anything(&mut self) {
        let fork = self.add(State::Fork(0));
        self.consume(&CharSet::all(self.semantics.unit));
        self.add(State::Jump(fork));
        self.land(fork);
    }

    pub fn assertion(&mut self, assertion: &Assertion) {
        let test =
            Anchor::of(assertion).map_or_else(|boundary| self.word_edge(boundary), Test::Anchor);
        self.add(State::Test(test));
    }

    fn word_edge(&mut self, boundary: &Boundary) -> Test {
        let known = self
            .word_edges
            .iter()
            .position(|edge| edge.source == *boundary);
        Test::WordEdge(known.unwrap_or_else(|| {
            self.word_edges
                .push(WordEdge::new(boundary, self.semantics.unit));
            self.word_edges.len() - 1
        }) as Index)
    }

    pub fn look(&mut self, node: &Node) {
        let known = self
            .looks
            .iter()
            .position(|programs| programs.root() == node);
        let index = known.unwrap_or_else(|| {
            let semantics = Semantics::backtracking(self.semantics.unit);
            self.looks
                .push(Programs::new(node.clone(), semantics, self.tuning));
            self.looks.len() - 1
        });
        self.add(State::Test(Test::Look(index as Index)));
    }

    pub fn finish(mut self) -> Self {
        self.sources = vec![Vec::new(); self.states.len() + 1];
        for (id, state) in self.states.iter().enumerate() {
            if let State::Fork(target) | State::Jump(target) = *state {
                self.sources[target].push(id);
            }
        }
        self
    }
}
