//! Reads a text once, from left to right, and tells where the match and its groups are.
//!
//! A reader guesses which path through the automaton wins, and follows the paths that could beat
//! it, its *rivals*. The guess is dropped as soon as a better rival matches. So on any text exactly
//! one run of guesses survives to the end, and the marks that it made are the pattern's answer.
//!
//! Two paths are compared by the scopes that were open where they forked, the outermost first. A
//! rival therefore keeps only how many of those both paths are still in, and who leads so far.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use dialex_core::preference::Want;
use dialex_ir::{CharSet, CodePoint};

use super::Doubt;
use super::budget::Budget;
use super::interner::{Id, Interner};
use super::nfa::{ACCEPT, Nfa, OUTSIDE, ScopeId, State, StateId};
use super::position::{Guesses, Position, Promises, Thread, WayEnd, Ways, tidy};

/// The steps that making and storing one move counts for, beside its size.
const MOVE_COST: usize = 24;

/// The start (`2 * label`) or the end (`2 * label + 1`) of a group.
pub(super) type Tag = usize;

/// What a move does to a [`Tag`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Mark {
    Here,
    /// Between two bytes of the character, where no pattern of characters can put it.
    Inside,
    Unset,
}

pub(super) type Marks = BTreeMap<Tag, Mark>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Progress {
    Searching,
    At(StateId),
    Matched,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Rival {
    state: StateId,
    /// The innermost scope that neither path has left since they forked.
    shared: ScopeId,
    /// Whether it wins if they leave all those scopes together.
    better: bool,
}

/// All that a reader remembers of the text so far.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Memory {
    before: Option<CodePoint>,
    progress: Progress,
    rivals: Vec<Rival>,
    promises: Promises,
    behind: Vec<Thread>,
}

/// One step through a text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Step {
    /// The next character; none at the end of the text.
    pub code: Option<CodePoint>,
    /// Whether a match may start here.
    pub attempt: bool,
}

pub(super) struct Reader<'t> {
    nfa: Nfa<'t>,
    /// The kinds of character that assertions tell apart before a position.
    kinds_behind: Vec<CharSet>,
    /// For each character met, the one that is remembered for its kind.
    stand_ins: HashMap<CodePoint, CodePoint>,
    memories: Interner<Memory>,
    moves: HashMap<(Id, Step), Moves>,
}

/// What a reader may do in one step: the marks it makes, and its memory afterwards.
pub(super) type Moves = Rc<[(Marks, Id)]>;

impl<'t> Reader<'t> {
    /// The memory at the start of a text.
    pub(super) const START: Id = 0;

    pub(super) fn new(nfa: Nfa<'t>, kinds_behind: Vec<CharSet>) -> Self {
        let mut memories = Interner::default();
        memories.intern(Memory {
            before: None,
            progress: Progress::Searching,
            rivals: Vec::new(),
            promises: Promises::default(),
            behind: Vec::new(),
        });
        Self {
            nfa,
            kinds_behind,
            stand_ins: HashMap::new(),
            memories,
            moves: HashMap::new(),
        }
    }

    /// Whether no match has started.
    pub(super) fn is_searching(&self, memory: Id) -> bool {
        self.memories[memory].progress == Progress::Searching
    }

    pub(super) fn moves(
        &mut self,
        from: Id,
        step: Step,
        budget: &mut Budget,
    ) -> Result<Moves, Doubt> {
        budget.spend(4)?;
        if let Some(moves) = self.moves.get(&(from, step)) {
            return Ok(moves.clone());
        }
        let memory = &self.memories[from];
        let mut found = Vec::new();
        let mut guesses = Guesses::default();
        loop {
            let mut position = Position {
                nfa: &self.nfa,
                before: memory.before,
                after: step.code,
                behind: &memory.behind,
                guesses: &mut guesses,
                budget,
                promises: Promises::default(),
                known: Vec::new(),
            };
            successors(&mut position, memory, step.attempt, &mut found)?;
            if !guesses.advance() {
                break;
            }
        }
        budget.spend(MOVE_COST / 2)?;
        let before = step.code.map(|code| {
            *self.stand_ins.entry(code).or_insert_with(|| {
                let kind = self.kinds_behind.iter().find(|kind| kind.contains(code));
                kind.and_then(|kind| kind.iter().next()).unwrap_or(code)
            })
        });
        let intern = |(marks, memory)| (marks, self.memories.intern(Memory { before, ..memory }));
        let moves: Moves = found.into_iter().map(intern).collect();
        self.moves.insert((from, step), moves.clone());
        Ok(moves)
    }
}

/// Adds to `found` the moves from `memory` under one combination of guesses.
fn successors(
    position: &mut Position<'_>,
    memory: &Memory,
    attempt: bool,
    found: &mut Vec<(Marks, Memory)>,
) -> Result<(), Doubt> {
    let nfa = position.nfa;
    let thread = |state| Thread {
        state,
        goal: ACCEPT,
    };
    let own = match memory.progress {
        Progress::Searching if attempt => position.ways(thread(nfa.start))?,
        Progress::At(state) => position.ways(thread(state))?,
        _ => Ways::default(),
    };
    let under_way = matches!(memory.progress, Progress::At(_));
    if (under_way && own.ends.is_empty()) || !keep_promises(position, &memory.promises)? {
        return Ok(());
    }
    let mut rival_ends = Vec::new();
    for &rival in &memory.rivals {
        let ends = position.ways(thread(rival.state))?.ends;
        rival_ends.extend(ends.into_iter().map(|end| (rival, end)));
    }
    let starting = nfa.lookbehinds.iter().map(|lookbehind| Thread {
        state: lookbehind.start,
        goal: lookbehind.end,
    });
    let mut behind = Vec::new();
    position.advance(starting.chain(memory.behind.iter().copied()), &mut behind)?;
    tidy(&mut behind);

    let common = Memory {
        before: None,
        progress: memory.progress,
        rivals: Vec::new(),
        promises: std::mem::take(&mut position.promises),
        behind,
    };
    let cost = MOVE_COST + common.promises.len() + common.behind.len() + rival_ends.len();
    if !under_way {
        // No match starts here, so every way must fail.
        position.budget.spend(cost + own.ends.len())?;
        let all = own.ends.iter().map(|end| (end.next, OUTSIDE, true));
        found.extend(common.against(all).map(|memory| (Marks::new(), memory)));
    }
    for winner in &own.ends {
        position.budget.spend(cost)?;
        let mut rivals = Vec::new();
        for (rival, end) in &rival_ends {
            let (shared, better) = standing(nfa, rival.shared, rival.better, winner.low, end.low);
            rivals.push((end.next, shared, better));
        }
        for other in own.ends.iter().filter(|end| end.place != winner.place) {
            let (shared, better) = standing_since_fork(nfa, &own, winner, other, position.budget)?;
            rivals.push((other.next, shared, better));
        }
        let progress = winner.next.map_or(Progress::Matched, Progress::At);
        let chosen = Memory {
            progress,
            ..common.clone()
        };
        if let Some(memory) = chosen.against(rivals.into_iter()) {
            found.push((marks_along(nfa, &own, winner, position.budget)?, memory));
        }
    }
    Ok(())
}

/// Carries `promises` over the next character. Tells whether they may still be kept.
fn keep_promises(position: &mut Position<'_>, promises: &Promises) -> Result<bool, Doubt> {
    let mut failing = Vec::new();
    if position.advance(promises.failing.iter().copied(), &mut failing)? {
        return Ok(false);
    }
    position.promises.failing.append(&mut failing);
    for threads in &promises.succeeding {
        let mut moved = Vec::new();
        if !position.advance(threads.iter().copied(), &mut moved)? {
            position.promises.succeeding.push(moved);
        }
    }
    Ok(true)
}

impl Memory {
    /// This memory with more rivals, each as its next state (none if it has matched), its shared
    /// scope and whether it leads. There is none if one of them is sure to win.
    fn against(
        &self,
        rivals: impl Iterator<Item = (Option<StateId>, ScopeId, bool)>,
    ) -> Option<Self> {
        let mut memory = self.clone();
        for (next, shared, better) in rivals {
            // A rival in the winner's own state matches whenever the winner does.
            match next.filter(|&state| self.progress != Progress::At(state)) {
                None if better => return None,
                Some(state) if shared != OUTSIDE => memory.rivals.push(Rival {
                    state,
                    shared,
                    better,
                }),
                Some(state) if better => memory.promises.failing.push(Thread {
                    state,
                    goal: ACCEPT,
                }),
                _ => {}
            }
        }
        memory.promises.settle()?;
        let fails = |state| {
            let thread = Thread {
                state,
                goal: ACCEPT,
            };
            memory.promises.failing.binary_search(&thread).is_ok()
        };
        if matches!(self.progress, Progress::At(state) if fails(state)) {
            return None;
        }
        memory.rivals.retain(|rival| !fails(rival.state));
        tidy(&mut memory.rivals);
        Some(memory)
    }
}

/// A rival's shared scope and lead, after each path has been down to so few open scopes.
fn standing(
    nfa: &Nfa<'_>,
    mut shared: ScopeId,
    mut better: bool,
    winner_low: u32,
    rival_low: u32,
) -> (ScopeId, bool) {
    loop {
        let scope = nfa.scope(shared);
        let (winner_stays, rival_stays) = (winner_low >= scope.depth, rival_low >= scope.depth);
        if winner_stays && rival_stays {
            return (shared, better);
        }
        if winner_stays != rival_stays {
            better = rival_stays == (scope.want == Want::Longest);
        }
        shared = scope.parent;
    }
}

/// The standing of a rival that forks from the winner at this position.
fn standing_since_fork(
    nfa: &Nfa<'_>,
    ways: &Ways,
    winner: &WayEnd,
    rival: &WayEnd,
    budget: &mut Budget,
) -> Result<(ScopeId, bool), Doubt> {
    let (mut ours, mut theirs) = ((winner.place, u32::MAX), (rival.place, u32::MAX));
    while ours.0 != theirs.0 {
        budget.spend(1)?;
        let later = if ours.0 > theirs.0 {
            &mut ours
        } else {
            &mut theirs
        };
        let (state, parent) = ways.trail[later.0];
        *later = (parent, later.1.min(nfa.depth(state)));
    }
    let shared = nfa.scope_of(ways.trail[ours.0].0);
    Ok(standing(
        nfa,
        shared,
        rival.place < winner.place,
        ours.1,
        theirs.1,
    ))
}

/// The last thing that the way to `end` does to each tag.
fn marks_along(
    nfa: &Nfa<'_>,
    ways: &Ways,
    end: &WayEnd,
    budget: &mut Budget,
) -> Result<Marks, Doubt> {
    let mut marks = Marks::new();
    let earlier = |&place: &usize| (place > 0).then(|| ways.trail[place].1);
    for place in std::iter::successors(Some(end.place), earlier) {
        let (labels, sides, mark) = match *nfa.state(ways.trail[place].0) {
            State::Open(labels, _) => (labels, 0..1, Mark::Here),
            State::Close(labels, _) => (labels, 1..2, Mark::Here),
            State::Reset(labels, _) => (labels, 0..2, Mark::Unset),
            _ => (&[][..], 0..0, Mark::Unset),
        };
        budget.spend(1 + 4 * labels.len())?;
        for tag in sides.flat_map(|side| labels.iter().map(move |label| 2 * label + side)) {
            marks.entry(tag).or_insert(mark);
        }
    }
    Ok(marks)
}
