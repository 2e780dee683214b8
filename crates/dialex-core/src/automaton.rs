//! A nondeterministic automaton in which each node of the tree has a run of consecutive states.

use std::collections::HashMap;

use dialex_ir::{Assertion, CharSet, CodePoint, Node, Semantics, Span};

use crate::Tuning;
use crate::program::{Anchor, Index, Programs, Tables};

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
    pub tables: Tables,
    pub looks: Vec<Programs>,
    /// For each state, the forks and jumps that name it.
    pub sources: Vec<Vec<StateId>>,
    /// The copies of a lookaround that a counted repeat makes have one place in the source.
    look_indexes: HashMap<Span, usize>,
    semantics: Semantics,
    tuning: Tuning,
}

impl Automaton {
    pub fn new(semantics: Semantics, tuning: Tuning) -> Self {
        Self {
            states: Vec::new(),
            tables: Tables::new(semantics.unit),
            looks: Vec::new(),
            sources: Vec::new(),
            look_indexes: HashMap::new(),
            semantics,
            tuning,
        }
    }

    #[inline]
    pub fn consumes(&self, state: StateId, code: CodePoint) -> bool {
        matches!(self.states[state], State::Consume(set) if self.tables.sets[set as usize].contains(code))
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
        let index = self.tables.set(set);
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
        let test = match Anchor::of(assertion) {
            Ok(anchor) => Test::Anchor(anchor),
            Err(boundary) => Test::WordEdge(self.tables.word_edge(boundary)),
        };
        self.add(State::Test(test));
    }

    pub fn look(&mut self, node: &Node) {
        let known = self.look_indexes.get(&node.span()).copied();
        let known = known.filter(|&index| self.looks[index].root() == node);
        let index = known.unwrap_or_else(|| {
            let semantics = Semantics::backtracking(self.semantics.unit);
            self.look_indexes.insert(node.span(), self.looks.len());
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
