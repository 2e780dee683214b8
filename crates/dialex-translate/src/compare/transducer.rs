//! An unambiguous transducer from a text to the places of its match and groups, built lazily from
//! the NFA. Its states are sets of NFA states, so there can be exponentially many; the budget
//! bounds them.
//!
//! It guesses which path through the automaton wins, and follows the paths that could beat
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
use super::closure::{Closure, Guesses, Obligations, PathEnd, Position, Thread, tidy};
use super::interner::{Id, Interner};
use super::nfa::{ACCEPT, Nfa, OUTSIDE, ScopeId, State, StateId};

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

/// All that a transducer remembers of the text so far.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Config {
    before: Option<CodePoint>,
    progress: Progress,
    rivals: Vec<Rival>,
    obligations: Obligations,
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

pub(super) struct Transducer<'t> {
    nfa: Nfa<'t>,
    /// The kinds of character that assertions tell apart before a position.
    kinds_behind: Vec<CharSet>,
    /// For each character met, the one that is remembered for its kind.
    representatives: HashMap<CodePoint, CodePoint>,
    configs: Interner<Config>,
    moves: HashMap<(Id, Step), Moves>,
}

/// What a transducer may do in one step: the marks it makes, and its config afterwards.
pub(super) type Moves = Rc<[(Marks, Id)]>;

impl<'t> Transducer<'t> {
    /// The config at the start of a text.
    pub(super) const START: Id = 0;

    pub(super) fn new(nfa: Nfa<'t>, kinds_behind: Vec<CharSet>) -> Self {
        let mut configs = Interner::default();
        configs.intern(Config {
            before: None,
            progress: Progress::Searching,
            rivals: Vec::new(),
            obligations: Obligations::default(),
            behind: Vec::new(),
        });
        Self {
            nfa,
            kinds_behind,
            representatives: HashMap::new(),
            configs,
            moves: HashMap::new(),
        }
    }

    /// Whether no match has started.
    pub(super) fn is_searching(&self, config: Id) -> bool {
        self.configs[config].progress == Progress::Searching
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
        let config = &self.configs[from];
        let mut found = Vec::new();
        let mut guesses = Guesses::default();
        loop {
            let mut position = Position {
                nfa: &self.nfa,
                before: config.before,
                after: step.code,
                behind: &config.behind,
                guesses: &mut guesses,
                budget,
                obligations: Obligations::default(),
                known: Vec::new(),
            };
            successors(&mut position, config, step.attempt, &mut found)?;
            if !guesses.advance() {
                break;
            }
        }
        budget.spend(MOVE_COST / 2)?;
        let before = step.code.map(|code| {
            *self.representatives.entry(code).or_insert_with(|| {
                let kind = self.kinds_behind.iter().find(|kind| kind.contains(code));
                kind.and_then(|kind| kind.iter().next()).unwrap_or(code)
            })
        });
        let intern = |(marks, config)| (marks, self.configs.intern(Config { before, ..config }));
        let moves: Moves = found.into_iter().map(intern).collect();
        self.moves.insert((from, step), moves.clone());
        Ok(moves)
    }
}

/// Adds to `found` the moves from `config` under one combination of guesses.
fn successors(
    position: &mut Position<'_>,
    config: &Config,
    attempt: bool,
    found: &mut Vec<(Marks, Config)>,
) -> Result<(), Doubt> {
    let nfa = position.nfa;
    let thread = |state| Thread {
        state,
        goal: ACCEPT,
    };
    let own = match config.progress {
        Progress::Searching if attempt => position.closure(thread(nfa.start))?,
        Progress::At(state) => position.closure(thread(state))?,
        _ => Closure::default(),
    };
    let under_way = matches!(config.progress, Progress::At(_));
    if (under_way && own.ends.is_empty()) || !keep_obligations(position, &config.obligations)? {
        return Ok(());
    }
    let mut rival_ends = Vec::new();
    for &rival in &config.rivals {
        let ends = position.closure(thread(rival.state))?.ends;
        rival_ends.extend(ends.into_iter().map(|end| (rival, end)));
    }
    let starting = nfa.lookbehinds.iter().map(|lookbehind| Thread {
        state: lookbehind.start,
        goal: lookbehind.end,
    });
    let mut behind = Vec::new();
    position.advance(starting.chain(config.behind.iter().copied()), &mut behind)?;
    tidy(&mut behind);

    let common = Config {
        before: None,
        progress: config.progress,
        rivals: Vec::new(),
        obligations: std::mem::take(&mut position.obligations),
        behind,
    };
    let cost = MOVE_COST + common.obligations.len() + common.behind.len() + rival_ends.len();
    if !under_way {
        // No match starts here, so every path must fail.
        position.budget.spend(cost + own.ends.len())?;
        let all = own.ends.iter().map(|end| (end.next, OUTSIDE, true));
        found.extend(common.against(all).map(|config| (Marks::new(), config)));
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
        let chosen = Config {
            progress,
            ..common.clone()
        };
        if let Some(config) = chosen.against(rivals.into_iter()) {
            found.push((marks_along(nfa, &own, winner, position.budget)?, config));
        }
    }
    Ok(())
}

/// Carries `obligations` over the next character. Tells whether they may still be kept.
fn keep_obligations(position: &mut Position<'_>, obligations: &Obligations) -> Result<bool, Doubt> {
    let mut failing = Vec::new();
    if position.advance(obligations.failing.iter().copied(), &mut failing)? {
        return Ok(false);
    }
    position.obligations.failing.append(&mut failing);
    for threads in &obligations.succeeding {
        let mut moved = Vec::new();
        if !position.advance(threads.iter().copied(), &mut moved)? {
            position.obligations.succeeding.push(moved);
        }
    }
    Ok(true)
}

impl Config {
    /// This config with more rivals, each as its next state (none if it has matched), its shared
    /// scope and whether it leads. There is none if one of them is sure to win.
    fn against(
        &self,
        rivals: impl Iterator<Item = (Option<StateId>, ScopeId, bool)>,
    ) -> Option<Self> {
        let mut config = self.clone();
        for (next, shared, better) in rivals {
            // A rival in the winner's own state matches whenever the winner does.
            match next.filter(|&state| self.progress != Progress::At(state)) {
                None if better => return None,
                Some(state) if shared != OUTSIDE => config.rivals.push(Rival {
                    state,
                    shared,
                    better,
                }),
                Some(state) if better => config.obligations.failing.push(Thread {
                    state,
                    goal: ACCEPT,
                }),
                _ => {}
            }
        }
        config.obligations.settle()?;
        let fails = |state| {
            let thread = Thread {
                state,
                goal: ACCEPT,
            };
            config.obligations.failing.binary_search(&thread).is_ok()
        };
        if matches!(self.progress, Progress::At(state) if fails(state)) {
            return None;
        }
        config.rivals.retain(|rival| !fails(rival.state));
        tidy(&mut config.rivals);
        Some(config)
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
    closure: &Closure,
    winner: &PathEnd,
    rival: &PathEnd,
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
        let (state, parent) = closure.trail[later.0];
        *later = (parent, later.1.min(nfa.depth(state)));
    }
    let shared = nfa.scope_of(closure.trail[ours.0].0);
    Ok(standing(
        nfa,
        shared,
        rival.place < winner.place,
        ours.1,
        theirs.1,
    ))
}

/// The last thing that the path to `end` does to each tag.
fn marks_along(
    nfa: &Nfa<'_>,
    closure: &Closure,
    end: &PathEnd,
    budget: &mut Budget,
) -> Result<Marks, Doubt> {
    let mut marks = Marks::new();
    let earlier = |&place: &usize| (place > 0).then(|| closure.trail[place].1);
    for place in std::iter::successors(Some(end.place), earlier) {
        let (labels, sides, mark) = match *nfa.state(closure.trail[place].0) {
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
