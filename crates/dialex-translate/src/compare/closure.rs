//! The epsilon closure at one position of a text: every path to the next character, in order of
//! priority, as a Pike VM would follow them. Each state passed costs a step of the budget.
//!
//! Lookahead and atomic groups depend on text that has not been read. What the next character
//! does not settle is guessed, and the guess leaves [`Obligations`] that the rest of the text
//! must meet. So a wrong guess never reaches the end of a text.

use std::collections::HashSet;

use dialex_ir::{CodePoint, Direction};

use super::Doubt;
use super::budget::Budget;
use super::nfa::{Body, LoopBits, Nfa, State, StateId};

/// The steps that following one thread counts for, beside one for each state on its way.
const THREAD_COST: usize = 6;

/// A state, on the way to the state that ends its pattern, lookaround or atomic group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Thread {
    pub state: StateId,
    pub goal: StateId,
}

/// What the rest of the text must be like.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Obligations {
    /// None of these reaches its goal.
    pub failing: Vec<Thread>,
    /// In each of these lists, some thread does.
    pub succeeding: Vec<Vec<Thread>>,
}

impl Obligations {
    /// Puts the lists in order, so that equal obligations compare equal. Fails if they conflict.
    pub(super) fn settle(&mut self) -> Option<()> {
        tidy(&mut self.failing);
        for threads in &mut self.succeeding {
            threads.retain(|thread| self.failing.binary_search(thread).is_err());
            tidy(threads);
        }
        tidy(&mut self.succeeding);
        (!self.succeeding.iter().any(Vec::is_empty)).then_some(())
    }

    pub(super) fn len(&self) -> usize {
        self.failing.len() + self.succeeding.iter().map(Vec::len).sum::<usize>()
    }
}

pub(super) fn tidy<T: Ord>(list: &mut Vec<T>) {
    list.sort_unstable();
    list.dedup();
}

/// Counts through all the answers to however many questions come up.
#[derive(Default)]
pub(super) struct Guesses {
    answers: Vec<bool>,
    used: usize,
}

impl Guesses {
    fn guess(&mut self) -> bool {
        if self.used == self.answers.len() {
            self.answers.push(false);
        }
        self.used += 1;
        self.answers[self.used - 1]
    }

    /// Moves to the next combination, unless that was the last.
    pub(super) fn advance(&mut self) -> bool {
        self.used = 0;
        while self.answers.pop_if(|answer| *answer).is_some() {}
        self.answers.last_mut().map(|last| *last = true).is_some()
    }
}

/// The paths from one state to the next character or the goal, as a tree.
#[derive(Default)]
pub(super) struct Closure {
    /// Each state passed, with the index of the one before it. The root refers to itself.
    pub trail: Vec<(StateId, usize)>,
    /// The ends of the paths, in the order in which they are tried.
    pub ends: Vec<PathEnd>,
}

#[derive(Clone, Copy)]
pub(super) struct PathEnd {
    /// Its index in the trail.
    pub place: usize,
    /// The state after the next character; none if the path reached its goal.
    pub next: Option<StateId>,
    /// The fewest scopes that were open along the path.
    pub low: u32,
}

/// A state as reached by one path.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Visit {
    state: StateId,
    rounds: Rounds,
    low: u32,
}

/// The rounds that a path began at this position.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Rounds {
    /// How many are still open. They are the innermost.
    open: u32,
    remembered: LoopBits,
}

pub(super) struct Position<'a> {
    pub nfa: &'a Nfa<'a>,
    pub before: Option<CodePoint>,
    pub after: Option<CodePoint>,
    /// The lookbehinds that began earlier and are still under way.
    pub behind: &'a [Thread],
    pub guesses: &'a mut Guesses,
    pub budget: &'a mut Budget,
    /// What is required of the text after the next character.
    pub obligations: Obligations,
    /// Whether a thread reaches its goal, for those asked about so far.
    pub known: Vec<(Thread, Rounds, bool)>,
}

impl Position<'_> {
    pub(super) fn closure(&mut self, from: Thread) -> Result<Closure, Doubt> {
        self.closure_within_rounds(from, Rounds::default())
    }

    /// Moves `threads` over the next character, into `moved`. Tells whether one reached its goal.
    pub(super) fn advance(
        &mut self,
        threads: impl IntoIterator<Item = Thread>,
        moved: &mut Vec<Thread>,
    ) -> Result<bool, Doubt> {
        let mut reached = false;
        for thread in threads {
            // Most threads wait for a character, and need no tree.
            if let State::Take(set, state) = *self.nfa.state(thread.state) {
                self.budget.spend(1)?;
                let takes = self.after.is_some_and(|code| set.contains(code));
                moved.extend(takes.then_some(Thread { state, ..thread }));
            } else {
                reached |= self.closure(thread)?.collect(thread.goal, moved);
            }
        }
        Ok(reached)
    }

    fn closure_within_rounds(&mut self, from: Thread, rounds: Rounds) -> Result<Closure, Doubt> {
        self.budget.spend(THREAD_COST)?;
        let mut closure = Closure::default();
        let mut seen = HashSet::new();
        let (state, low) = (from.state, u32::MAX);
        let mut pending = vec![(Visit { state, rounds, low }, 0)];
        while let Some((mut visit, parent)) = pending.pop() {
            self.budget.spend(1)?;
            visit.low = visit.low.min(self.nfa.depth(visit.state));
            if self.nfa.is_join(visit.state) {
                self.budget.spend(3)?;
                if !seen.insert(visit) {
                    continue;
                }
            }
            let (place, low) = (closure.trail.len(), visit.low);
            closure.trail.push((visit.state, parent));
            let mut end = |next| closure.ends.push(PathEnd { place, next, low });
            let go = |state| pending.push((Visit { state, ..visit }, place));
            match *self.nfa.state(visit.state) {
                _ if visit.state == from.goal => end(None),
                State::Take(set, next) => {
                    if self.after.is_some_and(|code| set.contains(code)) {
                        end(Some(next));
                    }
                }
                State::Fork { ref options, end } if end == from.goal => {
                    options.iter().rev().copied().for_each(go);
                }
                _ => pending.extend(self.only_successor(visit)?.map(|next| (next, place))),
            }
        }
        Ok(closure)
    }

    /// Where a state leads that takes no text and leaves no choice.
    fn only_successor(&mut self, mut visit: Visit) -> Result<Option<Visit>, Doubt> {
        let (before, after) = (self.before, self.after);
        let next = match *self.nfa.state(visit.state) {
            State::Take(..) => None,
            State::Guard(guard, next) => guard.holds(before, after).then_some(next),
            State::ScriptBoundary(boundary, next) => boundary.holds(before, after).then_some(next),
            State::Fork { ref options, end } => self.commit(options, end, visit.rounds)?,
            State::Look { body, yes, no } => Some(if self.look(body)? { yes } else { no }),
            State::RoundStart(bit, next) => {
                visit.rounds.open += 1;
                visit.rounds.remembered |= bit;
                Some(next)
            }
            State::Reentry { bit, exit, .. } if visit.rounds.remembered & bit != 0 => Some(exit),
            State::RoundEnd { if_empty, .. } if visit.rounds.open > 0 => {
                visit.rounds.open -= 1;
                Some(if_empty)
            }
            State::RoundEnd { next, .. }
            | State::Reentry { next, .. }
            | State::Open(_, next)
            | State::Close(_, next)
            | State::Reset(_, next)
            | State::Pass(next) => Some(next),
        };
        Ok(next.map(|state| Visit { state, ..visit }))
    }

    /// The option that an atomic group takes: the first from which it can reach its end.
    fn commit(
        &mut self,
        options: &[StateId],
        goal: StateId,
        rounds: Rounds,
    ) -> Result<Option<StateId>, Doubt> {
        let Some((&last, others)) = options.split_last() else {
            return Ok(None);
        };
        for &state in others {
            if self.will_reach(Thread { state, goal }, rounds)? {
                return Ok(Some(state));
            }
        }
        Ok(Some(last))
    }

    fn look(&mut self, body: Body) -> Result<bool, Doubt> {
        let (state, goal) = (body.start, body.end);
        match body.direction {
            Direction::Ahead => self.will_reach(Thread { state, goal }, Rounds::default()),
            Direction::Behind => {
                let earlier = self
                    .behind
                    .iter()
                    .copied()
                    .filter(|thread| thread.goal == goal);
                self.advance(earlier.chain([Thread { state, goal }]), &mut Vec::new())
            }
        }
    }

    fn will_reach(&mut self, thread: Thread, rounds: Rounds) -> Result<bool, Doubt> {
        self.budget.spend(1 + self.known.len() / 8)?;
        if let Some(known) = self
            .known
            .iter()
            .find(|entry| (entry.0, entry.1) == (thread, rounds))
        {
            return Ok(known.2);
        }
        let mut moved = Vec::new();
        let closure = self.closure_within_rounds(thread, rounds)?;
        let mut reaches = closure.collect(thread.goal, &mut moved);
        if !reaches && !moved.is_empty() {
            reaches = self.guesses.guess();
            if reaches {
                self.obligations.succeeding.push(moved);
            } else {
                self.obligations.failing.append(&mut moved);
            }
        }
        self.known.push((thread, rounds, reaches));
        Ok(reaches)
    }
}

impl Closure {
    /// Adds the threads that go on to `moved`, and tells whether a path reached `goal`.
    fn collect(&self, goal: StateId, moved: &mut Vec<Thread>) -> bool {
        let states = self.ends.iter().filter_map(|end| end.next);
        moved.extend(states.map(|state| Thread { state, goal }));
        self.ends.iter().any(|end| end.next.is_none())
    }
}
