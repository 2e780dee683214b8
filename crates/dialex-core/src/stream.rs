//! Keeps a match that arrives in many small reads from costing quadratic time.
//!
//! A search of an unfinished text starts over after each read. Once that has grown dear, a
//! [`StreamWatch`] simulates the NFA over each new byte, as Pike's VM does, with its threads in the
//! backtracker's order. While a thread that comes before every match is still alive, a search would
//! only ask for more, so none need be made. A watch thus saves searches, and never gives an answer.

use std::cell::Cell;

use dialex_ir::{CharSet, CodePoint, Direction, Limits, Pattern, Unit};

use crate::analysis::size::instruction_count;
use crate::automata::{Closure, Inexact, LookId, Nfa, State, StateId, Visit};
use crate::index::{Id, List};
use crate::input::{Hints, Input, Outcome, Starts, Tuning};
use crate::matcher::Matcher;
use crate::text::{Pieces, Text};

/// Following the threads costs about as much as searching a text this many times.
const SEARCHES_PER_WATCH: usize = 64;
/// Making the states costs about as much as searching this many bytes.
const SETUP_COST: usize = 1 << 16;
const MOST_STATES: usize = 10_000;

/// What is known of the attempt at one start of a text that is still arriving.
#[derive(Default)]
pub struct StreamWatch {
    /// The bytes that searches have been over.
    searched: usize,
    /// Made once they pay, unless the pattern has no exact automaton.
    threads: Option<Option<Threads>>,
}

impl StreamWatch {
    /// A watch that follows the threads from the first call on, for tests.
    pub fn eager() -> Self {
        Self {
            searched: usize::MAX,
            threads: None,
        }
    }

    /// Whether the attempt at the start of `input` certainly needs more text. Each call's text must
    /// begin with that of the call before, and the attempt must start in its last piece.
    pub fn is_starved(&mut self, pattern: &Pattern, input: &Input<'_>) -> bool {
        let held = input.front.len() + input.back.len() - input.start;
        self.searched = self.searched.saturating_add(held);
        if self.searched.saturating_sub(SETUP_COST) / SEARCHES_PER_WATCH < held {
            return false;
        }
        let threads = self
            .threads
            .get_or_insert_with(|| Threads::new(pattern, input.start));
        threads
            .as_mut()
            .is_some_and(|threads| threads.are_waiting(input))
    }
}

/// The threads from one start that are still alive.
struct Threads {
    nfa: Nfa,
    looks: List<LookId, Matcher>,
    closure: Closure,
    /// How far they have been followed with no doubt, and their states there, best first.
    at: usize,
    states: Vec<StateId>,
}

/// Why a step tried no more threads.
#[derive(Clone, Copy)]
enum Stop {
    Matched,
    /// One needs more text.
    Waiting,
    /// A lookaround passed a limit.
    Failed,
}

impl Threads {
    fn new(pattern: &Pattern, start: usize) -> Option<Self> {
        let (semantics, limits) = (pattern.semantics(), Limits::default());
        if pattern.root().has_references()
            || instruction_count(pattern.root(), &|_| 1) > MOST_STATES
        {
            return None;
        }
        let nfa = Some(Nfa::new(pattern.root(), semantics, Direction::Ahead))
            .filter(|nfa| !nfa.inexact.contains(Inexact::LANGUAGE))?;
        let compile = |look| {
            Matcher::new(
                &Pattern::new(Clone::clone(look), semantics, &limits).ok()?,
                &limits,
                Tuning::On,
            )
            .ok()
        };
        let looks = nfa.looks.iter().map(compile).collect::<Option<_>>()?;
        Some(Self {
            nfa,
            looks,
            closure: Closure::default(),
            at: start,
            states: vec![Nfa::start()],
        })
    }

    /// Whether a thread that comes before every match waits for text that is yet to come.
    fn are_waiting(&mut self, input: &Input<'_>) -> bool {
        let (mut at, mut states, mut consumed) = (self.at, self.states.clone(), Vec::new());
        let (mut is_waiting, mut is_sure) = (false, true);
        while !states.is_empty() {
            consumed.clear();
            let next = Next::at(input, at, self.nfa.tables.unit);
            match self.step(
                &states,
                &Input {
                    start: at,
                    ..*input
                },
                &next,
                at == input.start,
                &mut consumed,
            ) {
                None => {}
                Some(Stop::Matched) => is_waiting = false,
                // Better threads go on, and may yet match. The next call starts again from here.
                Some(Stop::Waiting) => (is_waiting, is_sure) = (true, false),
                Some(Stop::Failed) => return false,
            }
            let Next::Char(_, length) = next else { break };
            at += length;
            std::mem::swap(&mut states, &mut consumed);
            if is_sure {
                self.at = at;
                self.states.clone_from(&states);
            }
        }
        is_waiting
    }

    /// Takes `states` over the `next` character, at the start of `here`, up to the first that stops
    /// the rest. Those that consume it go into `consumed`.
    fn step(
        &mut self,
        states: &[StateId],
        here: &Input<'_>,
        next: &Next,
        is_first: bool,
        consumed: &mut Vec<StateId>,
    ) -> Option<Stop> {
        let (nfa, starved) = (&self.nfa, Cell::new(false));
        let text = Pieces {
            front: here.front,
            back: here.back,
            starved: Some(&starved),
        };
        let may_match = !is_first || !here.hints.contains(Hints::NOT_EMPTY_AT_START);
        let anchored = Input {
            starts: Starts::Anchored,
            hints: Hints::UNFINISHED,
            ..*here
        };
        let mut passes = |id: StateId, state| match (state, next) {
            (State::Accept, _) if may_match => Err(Stop::Matched),
            (State::Accept | State::Split { .. } | State::Jump(_), _) => Ok(true),
            (State::Consume(_), &Next::Char(code, _)) => {
                consumed.extend(nfa.consumes(id, code).then(|| id.next()));
                Ok(false)
            }
            (State::Consume(set), Next::OneOf(possible))
                if possible.is_disjoint(&nfa.tables.sets[set].source) =>
            {
                Ok(false)
            }
            (State::Consume(_), Next::OneOf(_)) => Err(Stop::Waiting),
            (State::Test(test), _) => {
                let holds = nfa.tables.holds(test, &text, here, here.start);
                if text.is_starved() {
                    Err(Stop::Waiting)
                } else {
                    Ok(holds)
                }
            }
            (State::Look(look), _) => match self.looks[look].search(&anchored, &mut []) {
                Ok(Outcome::Starved(_)) => Err(Stop::Waiting),
                Ok(outcome) => Ok(outcome != Outcome::NoMatch),
                Err(_) => Err(Stop::Failed),
            },
        };
        let mut stop = None;
        self.closure.begin(nfa);
        self.closure.follow(nfa, states, |id, state| {
            passes(id, state)
                .map(Visit::enter_if)
                .unwrap_or_else(|why| {
                    stop = Some(why);
                    Visit::Stop
                })
        });
        stop
    }
}

/// What is known of the next character.
enum Next {
    /// Its code and length.
    Char(CodePoint, usize),
    /// It has not arrived, or only in part.
    OneOf(CharSet),
}

impl Next {
    fn at(input: &Input<'_>, at: usize, unit: Unit) -> Self {
        // No match starts in the first of two pieces.
        let rest = match input.back {
            [] => &input.front[at..],
            back => &back[at - input.front.len()..],
        };
        let Some((code, length)) = unit.first(rest) else {
            return Next::OneOf(CharSet::all(unit));
        };
        let is_cut =
            |error: std::str::Utf8Error| error.valid_up_to() == 0 && error.error_len().is_none();
        if unit == Unit::Byte || rest.len() > 3 || !str::from_utf8(rest).is_err_and(is_cut) {
            return Next::Char(code, length);
        }
        let width = rest[0].leading_ones() as usize;
        let lead = CodePoint::from(rest[0] & (0x7F >> width));
        let append = |bits, byte: &u8| bits << 6 | CodePoint::from(byte & 0x3F);
        let missing = 6 * (width - rest.len());
        let low = rest[1..].iter().fold(lead, append) << missing;
        let least = [0x80, 0x800, 0x1_0000][width - 2];
        Next::OneOf(CharSet::range(low.max(least), low | ((1 << missing) - 1)))
    }
}
