//! A term as a Thompson NFA whose forks are in order of preference. Counted repeats are unrolled.
//!
//! It is not the core's NFA. That one ignores groups and may match too much, while a proof must
//! know exactly which path wins and where its groups lie, through atomic groups too.

use dialex_core::preference::Want;
use dialex_ir::{Boundary, CharSet, Count, CountedRounds, Direction, EmptyRound, Polarity};

use super::Doubt;
use super::budget::Budget;
use super::guard::Guard;
use super::term::{Label, Loop, Term};

pub(super) type StateId = u32;

/// The state in which a match ends.
pub(super) const ACCEPT: StateId = 0;

/// The state from which there is no way on.
const DEAD: StateId = 1;

/// Identifies a [`Term::Scope`].
pub(super) type ScopeId = u32;

/// Stands for being in no scope.
pub(super) const OUTSIDE: ScopeId = 0;

/// A set of the loops that remember where their last round began.
pub(super) type LoopBits = u64;

/// The steps that making a state counts for.
const STATE_COST: usize = 16;

pub(super) enum State<'t> {
    Take(&'t CharSet, StateId),
    Guard(&'t Guard, StateId),
    ScriptBoundary(&'t Boundary, StateId),
    /// `end` closes the innermost atomic group or lookaround, or is [`ACCEPT`].
    Fork {
        options: Vec<StateId>,
        end: StateId,
    },
    Look {
        body: Body,
        yes: StateId,
        no: StateId,
    },
    Open(&'t [Label], StateId),
    Close(&'t [Label], StateId),
    Reset(&'t [Label], StateId),
    /// Starts an optional round, which a loop that remembers notes in its bit.
    RoundStart(LoopBits, StateId),
    /// Leaves the loop if its bit is set.
    Reentry {
        bit: LoopBits,
        next: StateId,
        exit: StateId,
    },
    RoundEnd {
        next: StateId,
        if_empty: StateId,
    },
    Pass(StateId),
}

/// The states of a lookaround.
#[derive(Clone, Copy)]
pub(super) struct Body {
    pub direction: Direction,
    pub start: StateId,
    pub end: StateId,
}

pub(super) struct Scope {
    pub parent: ScopeId,
    pub depth: u32,
    pub want: Want,
}

pub(super) struct Nfa<'t> {
    pub start: StateId,
    pub lookbehinds: Vec<Body>,
    states: Vec<(State<'t>, ScopeId)>,
    /// For each state, how many others lead to it, up to two.
    entries: Vec<u8>,
    scopes: Vec<Scope>,
}

impl<'t> Nfa<'t> {
    pub(super) fn new(term: &'t Term, budget: &mut Budget) -> Result<Self, Doubt> {
        let dead = || {
            let (options, end) = (Vec::new(), ACCEPT);
            (State::Fork { options, end }, OUTSIDE)
        };
        let outside = Scope {
            parent: OUTSIDE,
            depth: 0,
            want: Want::Longest,
        };
        let nfa = Nfa {
            start: ACCEPT,
            lookbehinds: Vec::new(),
            states: vec![dead(), dead()],
            entries: Vec::new(),
            scopes: vec![outside],
        };
        let mut builder = Builder {
            nfa,
            scope: OUTSIDE,
            end: ACCEPT,
            open: Vec::new(),
            looking: Vec::new(),
            remembering: Vec::new(),
            budget,
        };
        builder.nfa.start = builder.build(term, ACCEPT)?;
        builder.nfa.count_entries();
        Ok(builder.nfa)
    }

    pub(super) fn state(&self, id: StateId) -> &State<'t> {
        &self.states[id as usize].0
    }

    /// Whether two paths can meet in the state.
    pub(super) fn is_join(&self, id: StateId) -> bool {
        self.entries[id as usize] > 1
    }

    /// The innermost scope that is open in the state.
    pub(super) fn scope_of(&self, id: StateId) -> ScopeId {
        self.states[id as usize].1
    }

    /// How many scopes are open in the state.
    pub(super) fn depth(&self, id: StateId) -> u32 {
        self.scope(self.scope_of(id)).depth
    }

    pub(super) fn scope(&self, id: ScopeId) -> &Scope {
        &self.scopes[id as usize]
    }

    fn count_entries(&mut self) {
        self.entries = vec![0; self.states.len()];
        let mut enter = |id: &StateId| {
            let entries = &mut self.entries[*id as usize];
            *entries = entries.saturating_add(1);
        };
        for (state, _) in &self.states {
            match state {
                State::Fork { options, .. } => options.iter().for_each(&mut enter),
                State::Look { body, yes, no } => {
                    [&body.start, yes, no].into_iter().for_each(&mut enter)
                }
                State::RoundEnd {
                    next,
                    if_empty: exit,
                }
                | State::Reentry { next, exit, .. } => {
                    [next, exit].into_iter().for_each(&mut enter)
                }
                State::Guard(_, next)
                | State::ScriptBoundary(_, next)
                | State::Open(_, next)
                | State::Close(_, next)
                | State::Reset(_, next)
                | State::RoundStart(_, next)
                | State::Take(_, next)
                | State::Pass(next) => enter(next),
            }
        }
    }
}

/// Builds from the end backwards, so that each state's successor exists before it.
struct Builder<'t, 'b> {
    nfa: Nfa<'t>,
    scope: ScopeId,
    end: StateId,
    /// The groups around the term being built.
    open: Vec<Label>,
    /// The lookarounds around it.
    looking: Vec<Direction>,
    /// The loop that has each of the [`LoopBits`].
    remembering: Vec<&'t Loop>,
    budget: &'b mut Budget,
}

impl<'t> Builder<'t, '_> {
    fn add(&mut self, state: State<'t>) -> Result<StateId, Doubt> {
        self.budget.spend(STATE_COST)?;
        self.nfa.states.push((state, self.scope));
        Ok(self.nfa.states.len() as StateId - 1)
    }

    /// The state that matches `term` and goes on to `next`.
    fn build(&mut self, term: &'t Term, next: StateId) -> Result<StateId, Doubt> {
        let state = match term {
            Term::Set(set) => State::Take(set, next),
            Term::Guard(guard) => State::Guard(guard, next),
            Term::ScriptBoundary(boundary) => State::ScriptBoundary(boundary, next),
            Term::Sequence(items) => return self.sequence(items, next),
            Term::Choice(branches) => self.choice(branches, next)?,
            Term::Loop(repeat) => return self.repeat(repeat, next),
            Term::Capture(labels, body) => self.capture(labels, body, next)?,
            Term::Scope(want, body) => return self.scoped(*want, body, next),
            Term::Atomic(_) if self.looking.last() == Some(&Direction::Behind) => {
                return Err(Doubt::Construct("an atomic group inside lookbehind"));
            }
            Term::Atomic(body) => return Ok(self.enclosed(body, next)?.0),
            Term::Look(..) => return self.test(term, next, DEAD),
            Term::Conditional(parts) => {
                let (yes, no) = (self.build(&parts[1], next)?, self.build(&parts[2], next)?);
                return self.test(&parts[0], yes, no);
            }
            Term::Reference(..) | Term::AsWritten(..) => {
                return Err(Doubt::Construct("a back reference"));
            }
            Term::BehindOrder(_) => return Err(Doubt::Construct("the order within a lookbehind")),
            Term::IsSet(_) => return Err(Doubt::Construct("a condition on a group")),
            Term::Point => return Err(Doubt::Construct("the position of point")),
        };
        self.add(state)
    }

    fn sequence(&mut self, items: &'t [Term], mut next: StateId) -> Result<StateId, Doubt> {
        for item in items.iter().rev() {
            next = self.build(item, next)?;
        }
        Ok(next)
    }

    fn choice(&mut self, branches: &'t [Term], next: StateId) -> Result<State<'t>, Doubt> {
        let mut options = Vec::with_capacity(branches.len());
        for branch in branches {
            options.push(self.build(branch, next)?);
        }
        Ok(State::Fork {
            options,
            end: self.end,
        })
    }

    fn capture(
        &mut self,
        labels: &'t [Label],
        body: &'t Term,
        next: StateId,
    ) -> Result<State<'t>, Doubt> {
        if !self.looking.is_empty() {
            return Err(Doubt::Construct("a group inside lookaround"));
        }
        if labels.iter().any(|label| self.open.contains(label)) {
            return Err(Doubt::Construct(
                "a group inside another of the same number",
            ));
        }
        let close = self.add(State::Close(labels, next))?;
        self.open.extend(labels);
        let start = self.build(body, close)?;
        self.open.truncate(self.open.len() - labels.len());
        Ok(State::Open(labels, start))
    }

    fn scoped(&mut self, want: Want, body: &'t Term, next: StateId) -> Result<StateId, Doubt> {
        // Leaving by a state of the outer scope shows that this one ended, even if another starts.
        let exit = self.add(State::Pass(next))?;
        let parent = self.scope;
        let depth = self.nfa.scope(parent).depth + 1;
        self.scope = self.nfa.scopes.len() as ScopeId;
        self.nfa.scopes.push(Scope {
            parent,
            depth,
            want,
        });
        let start = self.build(body, exit);
        self.scope = parent;
        start
    }

    /// The first and last state of a body that is matched for its own sake.
    fn enclosed(&mut self, body: &'t Term, next: StateId) -> Result<(StateId, StateId), Doubt> {
        let end = self.add(State::Pass(next))?;
        let outer = std::mem::replace(&mut self.end, end);
        let start = self.build(body, end)?;
        self.end = outer;
        Ok((start, end))
    }

    /// The state that goes on to `yes` if `test`, which takes no text, holds; otherwise to `no`.
    fn test(&mut self, test: &'t Term, yes: StateId, no: StateId) -> Result<StateId, Doubt> {
        let (direction, body, (yes, no)) = match test {
            Term::Look(direction, Polarity::Positive, body) => (*direction, &**body, (yes, no)),
            Term::Look(direction, Polarity::Negative, body) => (*direction, &**body, (no, yes)),
            _ => (Direction::Ahead, test, (yes, no)),
        };
        self.looking.push(direction);
        let (start, end) = self.enclosed(body, DEAD)?;
        self.looking.pop();
        let body = Body {
            direction,
            start,
            end,
        };
        if direction == Direction::Behind {
            self.nfa.lookbehinds.push(body);
        }
        self.add(State::Look { body, yes, no })
    }

    fn repeat(&mut self, repeat: &'t Loop, exit: StateId) -> Result<StateId, Doubt> {
        let Count {
            min: mut required,
            max,
        } = repeat.count;
        let mut next = exit;
        if let Some(max) = max {
            for done in (required..max).rev() {
                let round = self.watched_round(repeat, done, next, exit)?;
                next = self.add(self.offer(repeat, round, exit))?;
            }
        } else {
            let again = self.add(State::Pass(DEAD))?;
            let round = self.watched_round(repeat, 1, again, exit)?;
            self.nfa.states[again as usize].0 = self.offer(repeat, round, exit);
            next = match repeat.empty {
                Some((_, CountedRounds::WrittenOut)) if required > 0 => {
                    required -= 1;
                    self.watched_round(repeat, 0, again, exit)?
                }
                Some((EmptyRound::OnlyFirst, _)) if required == 0 => {
                    let first = self.watched_round(repeat, 0, again, exit)?;
                    self.add(self.offer(repeat, first, exit))?
                }
                _ => again,
            };
        }
        if repeat.remembers {
            let bit = self.bit_of(repeat)?;
            next = self.add(State::Reentry { bit, next, exit })?;
        }
        for _ in 0..required {
            next = self.round(repeat, next)?;
        }
        Ok(next)
    }

    /// The bit that all copies of the loop share; none unless it remembers.
    fn bit_of(&mut self, repeat: &'t Loop) -> Result<LoopBits, Doubt> {
        if !repeat.remembers {
            return Ok(0);
        }
        let known = self
            .remembering
            .iter()
            .position(|other| std::ptr::eq(*other, repeat));
        let index = known.unwrap_or_else(|| {
            self.remembering.push(repeat);
            self.remembering.len() - 1
        });
        LoopBits::checked_shl(1, index as u32).ok_or(Doubt::Budget)
    }

    fn offer(&self, repeat: &Loop, round: StateId, exit: StateId) -> State<'t> {
        let options = if repeat.lazy {
            vec![exit, round]
        } else {
            vec![round, exit]
        };
        State::Fork {
            options,
            end: self.end,
        }
    }

    fn round(&mut self, repeat: &'t Loop, next: StateId) -> Result<StateId, Doubt> {
        let body = self.build(&repeat.body, next)?;
        if repeat.resets.is_empty() {
            return Ok(body);
        }
        self.add(State::Reset(&repeat.resets, body))
    }

    /// A round after `done` others, to which the rule for empty rounds applies.
    fn watched_round(
        &mut self,
        repeat: &'t Loop,
        done: u32,
        next: StateId,
        exit: StateId,
    ) -> Result<StateId, Doubt> {
        let if_empty = match repeat.empty {
            None => return self.round(repeat, next),
            Some((EmptyRound::EndsLoop, _)) => exit,
            Some((EmptyRound::OnlyFirst, _)) if done == 0 => exit,
            Some(_) => DEAD,
        };
        let end = self.add(State::RoundEnd { next, if_empty })?;
        let round = self.round(repeat, end)?;
        let bit = self.bit_of(repeat)?;
        self.add(State::RoundStart(bit, round))
    }
}
