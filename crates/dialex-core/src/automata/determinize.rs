//! The subset construction, one transition at a time.
//!
//! A DFA state is a list of NFA threads in the backtracker's order, as in RE2. The threads have just
//! consumed a character and have not yet passed any test, because a test such as `\b` needs to see
//! the next character. For the same reason a match is noticed one character late.

use dialex_ir::Direction;

use super::alphabet::{Alphabet, Column};
use super::closure::{Closure, Visit};
use super::nfa::{Nfa, State, StateId};
use crate::index::Id;
use crate::tables::Neighbour;

/// Which threads a state begins and keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    /// A new thread begins at each position, after all others. Once one matches, this becomes
    /// [`Mode::First`], so the last match seen is the one that the backtracker would find.
    Unanchored,
    /// A match drops the threads that come after it.
    First,
    /// Every thread goes on, so every end is seen.
    All,
}

/// A state of the DFA.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Subset {
    pub threads: Vec<StateId>,
    /// The character that was just consumed, as far as tests can tell.
    pub context: Column,
    pub mode: Mode,
}

impl Subset {
    pub fn start(mode: Mode, context: Column) -> Self {
        let threads = Vec::from_iter((mode != Mode::Unanchored).then(Nfa::start));
        Self {
            threads,
            context,
            mode,
        }
    }

    /// Whether no match can follow.
    pub fn is_dead(&self) -> bool {
        self.threads.is_empty() && self.mode != Mode::Unanchored
    }
}

/// What becomes of some threads at one character.
#[derive(Default, PartialEq, Eq)]
pub struct Step {
    /// The threads that consumed it, in order.
    pub threads: Vec<StateId>,
    /// If a thread matched before it: how many of those come before that one.
    pub match_rank: Option<usize>,
}

pub struct Determinizer<'a> {
    pub nfa: &'a Nfa,
    pub alphabet: &'a Alphabet,
    pub closure: &'a mut Closure,
    /// The NFA states visited so far.
    pub work: &'a mut usize,
}

impl Determinizer<'_> {
    /// The state after `column`, and whether a match ends before it. `None` if the alphabet is too
    /// coarse to say.
    pub fn next(&mut self, from: &Subset, column: Column) -> Option<(Subset, bool)> {
        let start = [Nfa::start()];
        let begun = if from.mode == Mode::Unanchored {
            &start[..]
        } else {
            &[]
        };
        let [mut step, later] = self.step([&from.threads, begun], from.context, column)?;
        step.match_rank = step
            .match_rank
            .or(later.match_rank.map(|rank| step.threads.len() + rank));
        step.threads.extend(later.threads);
        let mut mode = from.mode;
        if mode == Mode::All {
            // Order does not matter here, and forgetting it makes fewer states.
            step.threads.sort_unstable();
        } else if let Some(rank) = step.match_rank {
            step.threads.truncate(rank);
            mode = Mode::First;
        }
        let context = self.alphabet.contexts[column];
        Some((
            Subset {
                threads: step.threads,
                context,
                mode,
            },
            step.match_rank.is_some(),
        ))
    }

    /// Takes two lists of threads from `context` over `column`. A state that both reach counts for
    /// the first. `None` if the result depends on a test that the alphabet cannot decide.
    pub fn step(
        &mut self,
        lists: [&[StateId]; 2],
        context: Column,
        column: Column,
    ) -> Option<[Step; 2]> {
        let (steps, has_guessed) = self.step_guessing(lists, [context, column], true);
        (!has_guessed || self.step_guessing(lists, [context, column], false).0 == steps)
            .then_some(steps)
    }

    /// Takes `guess` for the tests that cannot be decided, and says whether there were any.
    fn step_guessing(
        &mut self,
        lists: [&[StateId]; 2],
        columns: [Column; 2],
        guess: bool,
    ) -> ([Step; 2], bool) {
        let nfa = self.nfa;
        let [read, ahead] = columns.map(|column| self.alphabet.members[column]);
        let (before, after) = match nfa.direction {
            Direction::Ahead => (read, ahead),
            Direction::Behind => (ahead, read),
        };
        let (mut steps, mut has_guessed) = (<[Step; 2]>::default(), false);
        self.closure.begin(nfa);
        for (threads, step) in lists.into_iter().zip(&mut steps) {
            *self.work += self.closure.follow(nfa, threads, |id, state| {
                match state {
                    State::Test(test) => {
                        let holds = nfa.tables.holds_between(test, before, after);
                        has_guessed |= holds.is_none();
                        return Visit::enter_if(holds.unwrap_or(guess));
                    }
                    State::Consume(_) => {
                        if matches!(ahead, Neighbour::Char(code) if nfa.consumes(id, code)) {
                            step.threads.push(id.next());
                        }
                    }
                    State::Accept => step.match_rank = Some(step.threads.len()),
                    State::Look(_) | State::Split { .. } | State::Jump(_) => {}
                }
                Visit::Enter
            });
        }
        (steps, has_guessed)
    }
}
