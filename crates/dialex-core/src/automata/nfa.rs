//! A nondeterministic automaton, by Thompson's construction (1968).
//!
//! Each node of the tree has a run of consecutive states. Paths enter it at the first, and leave it
//! by coming to the one after the last. The two ways of a split are in the order in which the
//! backtracker would try them. Groups are ignored, and whatever else an automaton cannot do is
//! replaced by something that matches more: see [`Inexact`].

use dialex_ir::{
    Assertion, CharSet, CodePoint, Count, CountedRounds, Direction, EmptyRound, Greed, Kind, Node,
    Reentry, Repeat, Semantics, Span,
};
use rustc_hash::FxHashMap;

use crate::index::{Id, List, ids};
use crate::tables::{SetId, Tables, Test};

ids! {
    /// The index of a [`State`].
    StateId;
    /// An index into [`Nfa::looks`].
    LookId;
}

/// Unless it says otherwise, a state leads to the next.
#[derive(Clone, Copy)]
pub enum State {
    Consume(SetId),
    Test(Test),
    /// A lookaround, which the automaton's user evaluates or takes to hold.
    Look(LookId),
    Split {
        first: StateId,
        second: StateId,
    },
    Jump(StateId),
    Accept,
}

bitflags::bitflags! {
    /// The ways in which an automaton departs from its pattern.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub struct Inexact: u8 {
        /// It has a [`State::Look`], or tests the position itself, which a DFA cannot do.
        const TESTS = 1;
        /// It matches more, for want of back references, atomic groups or conditionals.
        const LANGUAGE = 1 << 1;
        /// It has no rule for empty rounds, so its paths may come in another order.
        const ORDER = 1 << 2;
        /// A match is reported from another position than the one where its path begins.
        const START = 1 << 3;
    }
}

pub struct Nfa {
    pub states: List<StateId, State>,
    pub tables: Tables,
    pub looks: List<LookId, Node>,
    pub inexact: Inexact,
    /// Which way it reads the text.
    pub direction: Direction,
    /// The copies of a lookaround that a counted repeat makes have one place in the source.
    look_ids: FxHashMap<Span, LookId>,
    semantics: Semantics,
}

/// The target of a jump until [`Nfa::land`] sets it.
fn pending() -> StateId {
    StateId::new(u32::MAX as usize)
}

impl Nfa {
    pub fn new(root: &Node, semantics: Semantics, direction: Direction) -> Self {
        let mut nfa = Self::empty(semantics, direction);
        nfa.node(root);
        nfa.states.add(State::Accept);
        nfa
    }

    /// An automaton with no states yet.
    pub fn empty(semantics: Semantics, direction: Direction) -> Self {
        Self {
            states: List::new(),
            tables: Tables::new(semantics.unit),
            looks: List::new(),
            inexact: Inexact::empty(),
            direction,
            look_ids: FxHashMap::default(),
            semantics,
        }
    }

    pub fn start() -> StateId {
        StateId::new(0)
    }

    #[inline]
    pub fn consumes(&self, state: StateId, code: CodePoint) -> bool {
        matches!(self.states[state], State::Consume(set) if self.tables.sets[set].contains(code))
    }

    /// Adds the states of `node`.
    pub fn node(&mut self, node: &Node) {
        match node.kind() {
            Kind::Empty => {}
            Kind::Char(code) => self.consume(&CharSet::single(*code)),
            Kind::Class(class) => self.consume(class.set()),
            Kind::Assertion(assertion) => {
                if matches!(assertion, Assertion::Point | Assertion::SearchStart) {
                    self.inexact |= Inexact::TESTS;
                }
                let test = self.tables.assertion(assertion);
                self.states.add(State::Test(test));
            }
            Kind::MatchStart => self.inexact |= Inexact::START,
            Kind::Look(look) => {
                let test = self.tables.look(look).map(State::Test);
                let state = test.unwrap_or_else(|| State::Look(self.look(node)));
                self.states.add(state);
            }
            Kind::Concat(items) => match self.direction {
                Direction::Ahead => items.iter().for_each(|item| self.node(item)),
                Direction::Behind => items.iter().rev().for_each(|item| self.node(item)),
            },
            Kind::Alternation(branches) => drop(self.branches(branches.iter(), Self::node)),
            Kind::Repeat(repeat) => {
                self.inexact |= self.inexactness_of(repeat);
                self.rounds(repeat.count, repeat.greed, |nfa| nfa.node(&repeat.body));
            }
            Kind::Capture(capture) => self.node(&capture.body),
            Kind::Group(body) => self.node(body),
            Kind::Atomic(body) => {
                self.inexact |= Inexact::LANGUAGE;
                self.node(body);
            }
            Kind::Conditional(conditional) => {
                self.inexact |= Inexact::LANGUAGE;
                self.branches([&conditional.yes, &conditional.no].into_iter(), Self::node);
            }
            Kind::Backref(_) => self.anything(),
        }
    }

    /// Adds states that match any text at all.
    pub fn anything(&mut self) {
        self.inexact |= Inexact::LANGUAGE;
        let any = CharSet::all(self.semantics.unit);
        self.rounds(Count::STAR, Greed::Greedy, |nfa| nfa.consume(&any));
    }

    fn consume(&mut self, set: &CharSet) {
        let set = self.tables.set(set);
        self.states.add(State::Consume(set));
    }

    fn look(&mut self, node: &Node) -> LookId {
        self.inexact |= Inexact::TESTS;
        let known = self.look_ids.get(&node.span()).copied();
        known
            .filter(|&look| self.looks[look] == *node)
            .unwrap_or_else(|| {
                self.look_ids.insert(node.span(), self.looks.next_id());
                self.looks.add(node.clone())
            })
    }

    /// What is lost by ignoring the rules for empty rounds in `repeat`.
    fn inexactness_of(&self, repeat: &Repeat) -> Inexact {
        let Semantics {
            empty_round,
            counted_rounds,
            reentry,
            ..
        } = self.semantics;
        let fails = empty_round == EmptyRound::Fails;
        if !repeat.body.can_be_empty()
            || repeat.count.is_exact()
            || (repeat.count.max == Some(1) && !fails)
        {
            Inexact::empty()
        } else if reentry == Reentry::Remembers
            || (fails && counted_rounds == CountedRounds::WrittenOut)
        {
            // These rules can refuse a round that a match needs.
            Inexact::ORDER | Inexact::LANGUAGE
        } else {
            Inexact::ORDER
        }
    }

    /// Adds a choice between a round at `round` and a pending exit.
    fn offer(&mut self, round: StateId, greed: Greed) -> StateId {
        self.states.add(match greed {
            Greed::Lazy => State::Split {
                first: pending(),
                second: round,
            },
            Greed::Greedy | Greed::Neutral => State::Split {
                first: round,
                second: pending(),
            },
        })
    }

    /// Points the pending way of `state` at the next state to be added.
    fn land(&mut self, state: StateId) {
        let here = self.states.next_id();
        let target = match &mut self.states[state] {
            State::Split { first, .. } if *first == pending() => first,
            State::Split { second: target, .. } | State::Jump(target) => target,
            State::Consume(_) | State::Test(_) | State::Look(_) | State::Accept => {
                unreachable!("it has no jump")
            }
        };
        *target = here;
    }
}

/// The two constructions that need splits, for any builder that adds to an [`Nfa`]. Each returns
/// what `add` made of its parts.
pub trait Thompson: Sized {
    fn nfa(&mut self) -> &mut Nfa;

    fn branches<'n, R>(
        &mut self,
        branches: impl ExactSizeIterator<Item = &'n Node>,
        mut add: impl FnMut(&mut Self, &'n Node) -> R,
    ) -> Vec<R> {
        let count = branches.len();
        let (mut added, mut exits) = (Vec::with_capacity(count), Vec::with_capacity(count));
        for (index, branch) in branches.enumerate() {
            let first = self.nfa().states.next_id().next();
            let split = (index + 1 < count).then(|| self.nfa().offer(first, Greed::Greedy));
            added.push(add(self, branch));
            exits.push(self.nfa().states.add(State::Jump(pending())));
            split.into_iter().for_each(|split| self.nfa().land(split));
        }
        exits.into_iter().for_each(|exit| self.nfa().land(exit));
        added
    }

    /// Writes out a repeat. If it has no maximum, its last round serves for all later ones.
    fn rounds<R>(
        &mut self,
        count: Count,
        greed: Greed,
        mut add: impl FnMut(&mut Self) -> R,
    ) -> Vec<R> {
        let (mut added, mut exits, mut last) = (Vec::new(), Vec::new(), Nfa::start());
        for round in 0..count.max.unwrap_or(count.min.max(1)) {
            last = self.nfa().states.next_id();
            if round >= count.min {
                last = last.next();
                exits.push(self.nfa().offer(last, greed));
            }
            added.push(add(self));
        }
        if count.max.is_none() {
            exits.push(self.nfa().offer(last, greed));
        }
        exits.into_iter().for_each(|exit| self.nfa().land(exit));
        added
    }
}

impl Thompson for Nfa {
    fn nfa(&mut self) -> &mut Nfa {
        self
    }
}
