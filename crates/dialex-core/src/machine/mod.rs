//! The backtracker.
//!
//! An attempt runs instructions until one fails, then resumes from the newest choice on an
//! explicit stack, undoing the writes above it. It starts on the quick program, which can take
//! exponential time. Once it has spent more than the text explains, it moves to the memoised
//! program, which tries no state twice, until the search has left the hard stretch behind.

mod budget;
mod memo;
mod rows;
mod runs;
mod states;
mod step;
mod submatch;

use std::ops::RangeInclusive;

use dialex_ir::{Limit, Limits};

pub use budget::Budget;
use budget::Verdict;
use memo::Memo;
pub use step::{anchor_holds, quote};

use crate::program::{Pc, Program, Programs, Slot};
use crate::text::Text;
use crate::{GroupSpan, Input, SearchError};

/// The value of a slot that holds no position.
const UNSET: usize = usize::MAX;

/// Which of the paths from one start is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    First,
    /// The first of those that end last.
    Longest,
    /// The first of those that end first.
    Shortest,
}

/// An entry on the stack: a choice to come back to, or a write to undo.
#[derive(Clone, Copy)]
enum Frame {
    Try {
        pc: Pc,
        at: usize,
    },
    /// The greedy run at `pc` ended at `at`, and may end as early as `floor`.
    GiveBack {
        pc: Pc,
        at: usize,
        floor: usize,
    },
    /// The lazy run at `pc` ended at `at`, and may take `extra` more characters.
    TakeMore {
        pc: Pc,
        at: usize,
        extra: u32,
    },
    /// The lookbehind at `pc` started at `at`, and may start `extra` characters earlier.
    FurtherBack {
        pc: Pc,
        at: usize,
        extra: u32,
    },
    Restore {
        slot: Slot,
        value: usize,
    },
    /// A remembered state inside a lookaround or atomic group, whose result is not known yet.
    Visit {
        column: usize,
        at: usize,
    },
}

/// Memory that searches reuse.
#[derive(Default)]
pub struct Scratch {
    stack: Vec<Frame>,
    slots: Vec<usize>,
    best_slots: Vec<usize>,
    memo: Option<Box<Memo>>,
    pub division: Option<Box<crate::divide::Buffers>>,
}

impl Scratch {
    pub const fn new() -> Self {
        Self {
            stack: Vec::new(),
            slots: Vec::new(),
            best_slots: Vec::new(),
            memo: None,
            division: None,
        }
    }

    /// Frees what an unusually hard search needed.
    #[inline]
    pub fn trim(&mut self) {
        const KEPT_FRAMES: usize = 1 << 16;
        if self.stack.capacity() > KEPT_FRAMES {
            self.stack = Vec::new();
        }
        if self.memo.as_ref().is_some_and(|memo| memo.is_large()) {
            self.memo = None;
        }
    }
}

/// The state of one search.
pub struct Machine<'a, T> {
    programs: &'a Programs,
    program: &'a Program,
    /// The text that may be consumed.
    text: T,
    /// The text that assertions see.
    whole: T,
    input: &'a Input<'a>,
    scratch: &'a mut Scratch,
    budget: Budget<'a>,
    goal: Goal,
    /// Whether the memo holds this search's states.
    memo_in_use: bool,
    /// Whether back references have proved so dear that a start must first pass without them.
    screens: bool,
    /// The ends that count as a match.
    pub ends: RangeInclusive<usize>,
    /// No match starts between the last failed attempt and here, inclusive.
    pub doomed_until: usize,
}

/// Why an attempt was abandoned.
enum Stop {
    Error(SearchError),
    NeedsMemo,
}

impl<'a, T: Text> Machine<'a, T> {
    #[inline(always)]
    pub fn new(
        programs: &'a Programs,
        goal: Goal,
        whole: T,
        input: &'a Input<'a>,
        limits: &'a Limits,
        scratch: &'a mut Scratch,
    ) -> Self {
        let mut machine = Self {
            programs,
            program: &programs.quick,
            text: whole.until(input.end),
            whole,
            input,
            scratch,
            budget: Budget::new(input, limits),
            goal,
            memo_in_use: false,
            screens: false,
            ends: 0..=usize::MAX,
            doomed_until: 0,
        };
        machine.clear_slots();
        machine
    }

    #[inline(always)]
    fn clear_slots(&mut self) {
        let slots = &mut self.scratch.slots;
        if self.program.slot_count > 2 {
            slots.clear();
            slots.resize(self.program.slot_count, UNSET);
        }
    }

    /// The end of the match that starts at `start`, if there is one.
    #[inline(always)]
    pub fn attempt(&mut self, start: usize) -> Result<Option<usize>, SearchError> {
        if self.memo_in_use && self.budget.is_untrodden(start) && !self.program.has_references() {
            self.leave_memo();
        }
        loop {
            if self.screens && !self.superset_matches(start)? {
                return Ok(None);
            }
            match self.explore(start) {
                Ok(end) => return Ok(end),
                Err(Stop::Error(error)) => return Err(error),
                Err(Stop::NeedsMemo) => {
                    self.screens = !self.program.quoted_slots.is_empty();
                    self.program = self.programs.memoised();
                    self.clear_slots();
                }
            }
        }
    }

    /// Goes back to the quick program, since all that the memo knows lies behind.
    #[cold]
    fn leave_memo(&mut self) {
        (self.program, self.memo_in_use) = (&self.programs.quick, false);
        self.budget.count_distance();
        self.clear_slots();
    }

    #[cold]
    #[inline(never)]
    fn superset_matches(&mut self, start: usize) -> Result<bool, SearchError> {
        let (programs, scratch) = (self.programs.superset(), &mut Scratch::new());
        let input = Input {
            start,
            ..*self.input
        };
        let mut machine = Machine::new(
            programs,
            Goal::First,
            self.whole,
            &input,
            self.budget.limits,
            scratch,
        );
        let end = machine.attempt(start)?;
        self.budget.spend(machine.steps());
        self.budget.charge(start)?;
        Ok(end.is_some())
    }

    /// Begins a new search from `start`, after a match.
    #[inline(always)]
    pub fn restart(&mut self, start: usize) {
        self.program = &self.programs.quick;
        self.budget.restart(start);
        (self.memo_in_use, self.screens, self.doomed_until) = (false, false, 0);
        self.clear_slots();
    }

    /// The work so far.
    #[inline(always)]
    pub fn steps(&self) -> usize {
        self.budget.steps()
    }

    /// Copies out the groups of the last match, from group 1 on.
    #[inline]
    pub fn read_groups(&self, groups: &mut [GroupSpan]) {
        let slots = match self.goal {
            Goal::First => &self.scratch.slots,
            Goal::Longest | Goal::Shortest => &self.scratch.best_slots,
        };
        for (group, span) in groups.iter_mut().enumerate().skip(1) {
            let is_set = 2 * group < self.program.group_slots && slots[2 * group + 1] != UNSET;
            *span = is_set.then(|| (slots[2 * group], slots[2 * group + 1]));
        }
    }

    fn explore(&mut self, start: usize) -> Result<Option<usize>, Stop> {
        self.scratch.stack.clear();
        let (mut pc, mut at) = (0, start);
        let mut best = None;
        loop {
            if self.advance(pc, &mut at)
                && (*self.ends.start()..=*self.ends.end()).contains(&at)
                && !self.budget.is_exhausted()
                && (self.goal == Goal::First || self.improve(&mut best, at, start))
            {
                return Ok(Some(at));
            }
            let failed_at = at;
            let resumed = self.backtrack(best);
            (pc, at) = resumed.unwrap_or((0, start));
            if self.budget.spend_on_failure(failed_at, at) {
                self.review(start)?;
            }
            if resumed.is_none() {
                return Ok(best);
            }
        }
    }

    /// Keeps the match that ends at `end` if it is the best so far, and says if none can beat it.
    fn improve(&mut self, best: &mut Option<usize>, end: usize, start: usize) -> bool {
        let (is_better, ideal) = match self.goal {
            Goal::Shortest => (best.is_none_or(|best| end < best), start),
            _ => (best.is_none_or(|best| end > best), *self.ends.end()),
        };
        if is_better {
            *best = Some(end);
            let Scratch {
                slots, best_slots, ..
            } = &mut *self.scratch;
            if self.program.group_slots > 2 {
                best_slots.clone_from(slots);
            }
        }
        let is_finished = !self.input.hints.contains(crate::Hints::UNFINISHED);
        let is_blocked = self
            .text
            .peek(end)
            .map_or(is_finished, |byte| !self.program.alphabet.contains(byte));
        is_better && (end == ideal || (self.goal == Goal::Longest && is_blocked))
    }

    /// Undoes the newest path, and finds the next.
    #[inline(always)]
    fn backtrack(&mut self, best: Option<usize>) -> Option<(Pc, usize)> {
        loop {
            let resumed = match self.scratch.stack.pop()? {
                Frame::Try { pc, at } => Some((pc, at)),
                Frame::Restore { slot, value } => {
                    self.scratch.slots[slot as usize] = value;
                    None
                }
                Frame::GiveBack { pc, at, floor } => {
                    self.give_back(pc, at - 1, floor).map(|at| (pc + 1, at))
                }
                Frame::TakeMore { pc, at, extra } => {
                    let is_beaten = self.goal == Goal::Shortest && self.is_beaten(pc, at, best);
                    (!is_beaten)
                        .then(|| self.take_more(pc, at, extra))
                        .flatten()
                        .map(|at| (pc + 1, at))
                }
                Frame::FurtherBack { pc, at, extra } => {
                    self.step_back(pc, at, 1, extra - 1).map(|at| (pc + 1, at))
                }
                Frame::Visit { .. } => None,
            };
            if let Some((pc, at)) = resumed
                && !(self.goal == Goal::Shortest && self.is_beaten(pc, at, best))
            {
                return resumed;
            }
        }
    }

    /// Whether a path from here must be longer than the `best` match. One in a lookahead need not.
    fn is_beaten(&self, pc: Pc, at: usize, best: Option<usize>) -> bool {
        best.is_some_and(|best| at >= best) && !self.program.is_enclosed(pc)
    }

    /// Pushes `frame`. A stack that has outgrown its limit ends the search at the next failure,
    /// and this reports one.
    #[inline(always)]
    fn push(&mut self, frame: Frame) -> bool {
        let stack = &mut self.scratch.stack;
        if stack.len() == stack.capacity() && !self.grow_stack() {
            return false;
        }
        self.scratch.stack.push(frame);
        true
    }

    #[cold]
    fn grow_stack(&mut self) -> bool {
        let stack = &mut self.scratch.stack;
        let memo = self.scratch.memo.as_ref().map_or(0, |memo| memo.bytes());
        let room = self.budget.memory().saturating_sub(memo) / size_of::<Frame>();
        let more = stack.len().max(64).min(room.saturating_sub(stack.len()));
        if more == 0 {
            self.budget.exhaust(Limit::Memory);
        }
        stack.reserve_exact(more);
        more > 0
    }

    /// Writes `value` to `slot`, to be undone on backtracking.
    #[inline(always)]
    fn write(&mut self, slot: Slot, value: usize) -> bool {
        let old = std::mem::replace(&mut self.scratch.slots[slot as usize], value);
        self.push(Frame::Restore { slot, value: old })
    }

    #[cold]
    fn review(&mut self, start: usize) -> Result<(), Stop> {
        if self.memo_in_use
            && self.input.starts == crate::Starts::Forward
            && let Some(memo) = &mut self.scratch.memo
        {
            memo.forget_before(start);
        }
        let is_quick = std::ptr::eq(self.program, &self.programs.quick);
        let can_switch = is_quick && self.program.memo_points.is_empty();
        match self
            .budget
            .review(start, self.program)
            .map_err(Stop::Error)?
        {
            Verdict::Excessive if can_switch => Err(Stop::NeedsMemo),
            _ => Ok(()),
        }
    }
}
