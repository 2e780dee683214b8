//! Keeps a match that arrives in many small reads from costing quadratic time.
//!
//! The core starts over after each read. Once that has grown dear, a [`Watch`] follows all paths of
//! the pattern at once through each new byte, in the order in which the core would try them. While
//! one that comes before every match is still alive, the core would only ask for more, and is not
//! called. So a watch saves searches, and never gives an answer.

use dialex_core::{Hints, Input, Matcher, Outcome, Starts, Tuning};
use dialex_ir::{CharSet, CodePoint, Count, Greed, Kind, Limits, Node, Pattern, Unit};

/// Following the paths costs about as much as searching a text this many times.
const SEARCHES_PER_WATCH: usize = 64;
/// Making the states costs about as much as searching this many bytes.
const SETUP_COST: usize = 1 << 16;
const MOST_STATES: usize = 10_000;

/// What is known of the attempt at one start.
#[derive(Default)]
pub(super) struct Watch {
    /// The bytes that the core has been over.
    searched: usize,
    /// Made once they pay, unless the pattern has no automaton.
    paths: Option<Option<Paths>>,
}

impl Watch {
    /// Whether the attempt at the start of `input` certainly needs more text. Each call's text must
    /// begin with that of the call before.
    pub fn is_starved(&mut self, pattern: &Pattern, input: &Input<'_>) -> bool {
        let held = input.front.len() + input.back.len() - input.start;
        self.searched = self.searched.saturating_add(held);
        if self.searched.saturating_sub(SETUP_COST) / SEARCHES_PER_WATCH < held {
            return false;
        }
        let paths = (self.paths).get_or_insert_with(|| Paths::new(pattern, input.start));
        paths.as_mut().is_some_and(|paths| paths.are_open(input))
    }
}

/// An index into the states of an automaton.
type Id = usize;

enum State {
    Match,
    Consume(CharSet, Id),
    /// An assertion or a lookaround, which the core evaluates.
    Test(Box<Matcher>, Id),
    /// The first way is tried first.
    Fork(Id, Id),
}

/// The automaton of a pattern that has no reference, conditional or atomic group.
struct Automaton(Vec<State>);

impl Automaton {
    const MATCH: Id = 0;

    fn add(&mut self, state: State) -> Option<Id> {
        self.0.push(state);
        Some(self.0.len() - 1).filter(|&id| id < MOST_STATES)
    }

    /// The state from which `node` leads to `next`.
    fn lead(&mut self, node: &Node, next: Id, pattern: &Pattern) -> Option<Id> {
        match node.kind() {
            _ if node.has_references() => None,
            Kind::Atomic(_) | Kind::Conditional(_) => None,
            Kind::Char(_) | Kind::Class(_) => self.add(State::Consume(node.as_set()?, next)),
            Kind::Assertion(_) | Kind::Look(_) => self.add(State::Test(test(node, pattern)?, next)),
            Kind::Alternation(branches) => {
                let (last, earlier) = branches.split_last()?;
                let last = self.lead(last, next, pattern)?;
                earlier.iter().try_rfold(last, |later, branch| {
                    let first = self.lead(branch, next, pattern)?;
                    self.add(State::Fork(first, later))
                })
            }
            Kind::Repeat(it) => self.repeat((&it.body, it.count, it.greed), next, pattern),
            _ => (node.children()).try_rfold(next, |next, child| self.lead(child, next, pattern)),
        }
    }

    /// Racket has no loop whose round can be empty, so no rule for one is needed.
    fn repeat(
        &mut self,
        (body, count, greed): (&Node, Count, Greed),
        exit: Id,
        pattern: &Pattern,
    ) -> Option<Id> {
        let choice = |round| match greed {
            Greed::Lazy => State::Fork(exit, round),
            _ => State::Fork(round, exit),
        };
        let optional = match count.max {
            Some(max) => (count.min..max).try_fold(exit, |next, _| {
                let round = self.lead(body, next, pattern)?;
                self.add(choice(round))
            })?,
            None => {
                let fork = self.add(choice(exit))?;
                let round = self.lead(body, fork, pattern)?;
                self.0[fork] = choice(round);
                fork
            }
        };
        (0..count.min).try_fold(optional, |next, _| self.lead(body, next, pattern))
    }
}

fn test(node: &Node, pattern: &Pattern) -> Option<Box<Matcher>> {
    let limits = Limits::default();
    let alone = Pattern::new(node.clone(), pattern.semantics(), &limits).ok()?;
    Matcher::new(&alone, &limits, Tuning::On).ok().map(Box::new)
}

/// The paths from one start that are still alive.
struct Paths {
    automaton: Automaton,
    unit: Unit,
    /// How far they have been followed with no doubt, and their states there, best first.
    at: usize,
    states: Vec<Id>,
    /// For each state, the last step that reached it.
    reached: Vec<usize>,
    steps: usize,
    pending: Vec<Id>,
}

impl Paths {
    fn new(pattern: &Pattern, start: usize) -> Option<Self> {
        let mut automaton = Automaton(vec![State::Match]);
        let first = automaton.lead(pattern.root(), Automaton::MATCH, pattern)?;
        Some(Self {
            reached: vec![0; automaton.0.len()],
            automaton,
            unit: pattern.semantics().unit,
            at: start,
            states: vec![first],
            steps: 0,
            pending: Vec::new(),
        })
    }

    /// Whether a path that comes before every match waits for text that is yet to come.
    fn are_open(&mut self, input: &Input<'_>) -> bool {
        let (mut at, mut states, mut next) = (self.at, self.states.clone(), Vec::new());
        let (mut is_open, mut is_sure) = (false, true);
        while !states.is_empty() {
            let ahead = Ahead::at(input, at, self.unit);
            match self.step(&states, (at, &ahead), input, &mut next) {
                Stop::Exhausted => {}
                Stop::Matched => is_open = false,
                // Better paths go on, and may yet match. The next call starts again from here.
                Stop::Waiting => (is_open, is_sure) = (true, false),
                Stop::Failed => return false,
            }
            let Ahead::Char(_, length) = ahead else { break };
            at += length;
            std::mem::swap(&mut states, &mut next);
            if is_sure {
                self.at = at;
                self.states.clone_from(&states);
            }
        }
        is_open
    }

    /// Takes `states` over the character at `at`, into `next`, up to the first that stops the rest.
    fn step(
        &mut self,
        states: &[Id],
        (at, ahead): (usize, &Ahead),
        input: &Input<'_>,
        next: &mut Vec<Id>,
    ) -> Stop {
        let may_match = at > input.start || !input.hints.contains(Hints::NOT_EMPTY_AT_START);
        let here = Input {
            start: at,
            starts: Starts::Anchored,
            hints: Hints::UNFINISHED,
            ..*input
        };
        self.steps += 1;
        next.clear();
        self.pending.clear();
        self.pending.extend(states.iter().rev());
        while let Some(id) = self.pending.pop() {
            if std::mem::replace(&mut self.reached[id], self.steps) == self.steps {
                continue;
            }
            match &self.automaton.0[id] {
                State::Match if may_match => return Stop::Matched,
                State::Match => {}
                State::Fork(first, second) => self.pending.extend([second, first]),
                State::Consume(set, then) => match ahead {
                    Ahead::Char(code, _) => next.extend(set.contains(*code).then_some(then)),
                    Ahead::OneOf(possible) if possible.is_disjoint(set) => {}
                    Ahead::OneOf(_) => return Stop::Waiting,
                },
                State::Test(test, then) => match test.search(&here, &mut []) {
                    Ok(Outcome::Match { .. }) => self.pending.push(*then),
                    Ok(Outcome::NoMatch) => {}
                    Ok(Outcome::Starved(_)) => return Stop::Waiting,
                    Err(_) => return Stop::Failed,
                },
            }
        }
        Stop::Exhausted
    }
}

/// Why a step tried no more paths.
enum Stop {
    /// There were none.
    Exhausted,
    Matched,
    /// One needs more text.
    Waiting,
    /// A test passed a limit.
    Failed,
}

/// What is known of the next character.
enum Ahead {
    /// Its code and length.
    Char(CodePoint, usize),
    /// It has not arrived, or only in part.
    OneOf(CharSet),
}

impl Ahead {
    fn at(input: &Input<'_>, at: usize, unit: Unit) -> Self {
        // No match starts in the first of two pieces.
        let rest = match input.back {
            [] => &input.front[at..],
            back => &back[at - input.front.len()..],
        };
        let Some((code, length)) = unit.first(rest) else {
            return Ahead::OneOf(CharSet::all(unit));
        };
        let is_cut = |it: std::str::Utf8Error| it.valid_up_to() == 0 && it.error_len().is_none();
        if unit == Unit::Byte || rest.len() > 3 || !str::from_utf8(rest).is_err_and(is_cut) {
            return Ahead::Char(code, length);
        }
        let width = rest[0].leading_ones() as usize;
        let lead = CodePoint::from(rest[0] & (0x7F >> width));
        let append = |bits, byte: &u8| bits << 6 | CodePoint::from(byte & 0x3F);
        let missing = 6 * (width - rest.len());
        let low = rest[1..].iter().fold(lead, append) << missing;
        let least = [0x80, 0x800, 0x1_0000][width - 2];
        Ahead::OneOf(CharSet::range(low.max(least), low | ((1 << missing) - 1)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::racket::pregexp;

    /// The watch holds the core back exactly when the core would ask for more.
    #[test]
    fn paths_are_open_when_the_core_is_starved() {
        let patterns = r"a.*b a.*?b [^x]* (?:a|ab)(?:c|bcd)+ (?:a|é)+?😀 (?:(?!cd).)*c a|ab ab|a |a
            (?:.{1,2}){2,3}?d .*\bx (?:a(?=.*x)|.)b (?m:.*$) (?:.(?<!bc))* [a-é]* .+?(?:😀|$)";
        for source in patterns.split_whitespace() {
            let engine = pregexp(source).unwrap().engine;
            for text in ["abcdbcd x\n", "aéaλ😀b", "aaébxcd"] {
                for hints in [Hints::empty(), Hints::NOT_EMPTY_AT_START] {
                    let mut paths = Paths::new(engine.pattern(), 0).unwrap();
                    for cut in 0..=text.len() {
                        let mut input = Input::new(&text.as_bytes()[..cut]);
                        (input.starts, input.hints) = (Starts::Anchored, hints | Hints::UNFINISHED);
                        let outcome = engine.matcher().search(&input, &mut []).unwrap();
                        let (is_open, is_starved) =
                            (paths.are_open(&input), outcome == Outcome::Starved(0));
                        // Inside a character the core may wait where it need not.
                        let may_differ = is_starved && !text.is_char_boundary(cut);
                        assert!(
                            is_open == is_starved || may_differ,
                            "{source} on {text:?} to {cut}"
                        );
                    }
                }
            }
        }
    }
}
