//! The backtracker, which defines every answer.
//!
//! An *attempt* runs the program from one start. When an instruction fails, it resumes from the
//! newest choice on an explicit stack, undoing the writes above that. Here is `(a|ab)c`, untuned:
//!
//! ```text
//! 0  save slot 2      on "abc":   pc  at  stack afterwards
//! 1  try 2, then 4                 0   0  [restore 2]
//! 2  text "a"                      1   0  [restore 2, try 4 at 0]
//! 3  go to 5                     2 3   1  the same
//! 4  text "ab"                     5   1  [restore 2, try 4 at 0, restore 3]
//! 5  save slot 3                   6   1  fails: unsets slot 3, and takes the choice
//! 6  text "c"                      4   0  [restore 2]
//! 7  match                         5   2  [restore 2, restore 3]
//!                                6 7   3  matches, with group 1 from 0 to 2
//! ```
//!
//! That alone can take exponential time. A search therefore counts its steps, and once they are
//! more than the text explains, it moves to a second program that tries no state twice (see
//! `memo`). It then takes time in proportion to the text times the program, unless the pattern has
//! back references.
//!
//! This file has the loop of an attempt. `step` has the instructions, with `runs`, `enclosed` and
//! `remember` for three sorts of them.

mod enclosed;
mod memo;
mod remember;
mod runs;
mod stack;
mod step;

use std::ops::RangeInclusive;

use dialex_ir::{Limit, Limits};

use memo::Memo;
use stack::{Frame, Thread, UNSET};

use crate::budget::{Budget, Pace};
use crate::index::{Id, List};
use crate::input::{GroupSpan, Input, SearchError, Starts};
use crate::program::{Pc, Program, Programs, Slot, Style};
use crate::text::Text;

/// Which of the paths from one start is wanted. Groups are known only for the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    First,
    Longest,
    Shortest,
}

/// Why an attempt has no result.
pub enum Stop {
    Error(SearchError),
    /// It was slow, and the caller has another method to try.
    Yielded,
}

/// Memory that searches reuse.
#[derive(Default)]
pub struct Scratch {
    stack: Vec<Frame>,
    slots: List<Slot, usize>,
    memo: Option<Box<Memo>>,
}

impl Scratch {
    pub const fn new() -> Self {
        Self {
            stack: Vec::new(),
            slots: List::new(),
            memo: None,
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

/// The state of the attempts of one search, which share a memo and a budget.
pub struct Backtracker<'a, T> {
    programs: &'a Programs,
    program: &'a Program,
    /// The text that may be consumed.
    text: T,
    /// The text that assertions see.
    whole: T,
    input: &'a Input<'a>,
    scratch: &'a mut Scratch,
    goal: Goal,
    /// The first and last end that count as a match.
    min_end: usize,
    max_end: usize,
    /// Whether the memo holds this search's states.
    memo_in_use: bool,
    /// The steps of the searches before this one.
    earlier_steps: usize,
    pub budget: Budget<'a>,
    /// How many paths of this search have failed.
    pub failures: usize,
    /// No match starts between the last failed attempt and here, inclusive.
    pub failed_through: usize,
}

impl<'a, T: Text> Backtracker<'a, T> {
    #[inline(always)]
    pub fn new(
        programs: &'a Programs,
        goal: Goal,
        whole: T,
        input: &'a Input<'a>,
        limits: &'a Limits,
        scratch: &'a mut Scratch,
    ) -> Self {
        let mut backtracker = Self {
            programs,
            program: &programs.first,
            text: whole.until(input.end),
            whole,
            input,
            scratch,
            goal,
            min_end: 0,
            max_end: usize::MAX,
            memo_in_use: false,
            earlier_steps: 0,
            budget: Budget::new(input, limits),
            failures: 0,
            failed_through: 0,
        };
        backtracker.clear_slots();
        backtracker
    }

    /// Begins a new search of the same text, from `start`.
    #[inline(always)]
    pub fn restart(&mut self, programs: &'a Programs, goal: Goal, start: usize) {
        self.earlier_steps += self.budget.steps();
        self.budget.restart(start);
        (self.programs, self.program, self.goal) = (programs, &programs.first, goal);
        (self.min_end, self.max_end, self.text) = (0, usize::MAX, self.whole.until(self.input.end));
        (self.memo_in_use, self.failures) = (false, 0);
        self.clear_slots();
    }

    /// Accepts only the matches that end within `ends`. It must come before the first attempt.
    pub fn confine(&mut self, ends: RangeInclusive<usize>) {
        debug_assert!(
            !self.memo_in_use,
            "the memo's failures would no longer hold"
        );
        (self.min_end, self.max_end) = ends.into_inner();
        if !self.program.looks_ahead {
            self.text = self.text.until(self.max_end);
        }
    }

    /// The steps of all searches so far.
    #[inline(always)]
    pub fn steps(&self) -> usize {
        self.earlier_steps + self.budget.steps()
    }

    #[inline(always)]
    fn clear_slots(&mut self) {
        let (slots, count) = (&mut self.scratch.slots, self.program.slot_count);
        if slots.len() < count {
            grow(slots, count);
        }
        if self.program.reads_unset_slots {
            slots.as_mut_slice()[..count].fill(UNSET);
        }
    }

    /// The end of the match that starts at `start`, if there is one. If it is slow, it asks whether
    /// it `may_yield`.
    #[inline(always)]
    pub fn attempt(
        &mut self,
        start: usize,
        may_yield: impl Fn() -> bool,
    ) -> Result<Option<usize>, Stop> {
        if self.memo_in_use && start > self.budget.furthest() {
            self.leave_memo();
        }
        self.scratch.stack.clear();
        self.failed_through = start;
        let first = Thread {
            pc: Pc::new(0),
            at: start,
        };
        let (mut thread, mut best) = (first, None);
        loop {
            let mut at = thread.at;
            if self.advance(thread.pc, &mut at)
                && (self.min_end..=self.max_end).contains(&at)
                && !self.budget.is_exhausted()
                && (self.goal == Goal::First || self.improve(&mut best, start..=at))
            {
                return Ok(Some(at));
            }
            let resumed = self.backtrack(best);
            thread = resumed.unwrap_or(first);
            self.failures += 1;
            self.budget.spend_on_failure(at, thread.at);
            if self.budget.is_due() && self.review(start, resumed.is_some(), may_yield())? {
                (thread, best) = (first, None);
            } else if resumed.is_none() {
                return Ok(best);
            }
        }
    }

    /// As [`Backtracker::attempt`], for callers that make few, and have no other method.
    #[inline(never)]
    pub fn attempt_to_the_end(&mut self, start: usize) -> Result<Option<usize>, SearchError> {
        self.attempt(start, || false).map_err(|stop| match stop {
            Stop::Error(error) => error,
            Stop::Yielded => unreachable!("it may not yield"),
        })
    }

    /// Checks the limits, and changes method if the search has grown too dear. Returns whether the
    /// attempt must begin again, as only one that `is_under_way` can.
    #[cold]
    fn review(&mut self, start: usize, is_under_way: bool, may_yield: bool) -> Result<bool, Stop> {
        if self.memo_in_use
            && self.input.starts == Starts::Forward
            && let Some(memo) = &mut self.scratch.memo
        {
            // A character has four bytes at most.
            memo.forget_before(start.saturating_sub(self.program.reach_behind.saturating_mul(4)));
        }
        let pace = self
            .budget
            .review(start, self.program.allowance)
            .map_err(Stop::Error)?;
        let yields = pace != Pace::Good && may_yield && is_under_way;
        let needs_memo = pace == Pace::Excessive && self.program.style == Style::Quick && !yields;
        if needs_memo {
            self.program = self.programs.memoised();
        } else if yields {
            // The states on the path in hand are in the memo, but have not failed.
            self.memo_in_use = false;
        } else {
            return Ok(false);
        }
        self.scratch.stack.clear();
        self.clear_slots();
        if yields {
            Err(Stop::Yielded)
        } else {
            Ok(is_under_way)
        }
    }

    /// Goes back to the quick program if no path from now on can meet a state in the memo.
    #[cold]
    fn leave_memo(&mut self) {
        if !self.program.reads_groups() && self.program.reach_behind == 0 {
            (self.program, self.memo_in_use) = (&self.programs.first, false);
            self.budget.start_counting_rereads();
            self.clear_slots();
        }
    }

    /// Where the last match is said to start, given that its attempt did at `start`.
    #[inline(always)]
    pub fn reported_start(&self, start: usize) -> usize {
        let moved = self
            .program
            .moves_start
            .then(|| self.scratch.slots[Slot::start_of(0)]);
        moved.filter(|&moved| moved != UNSET).unwrap_or(start)
    }

    /// Copies out the groups of the last match, from group 1 on.
    #[inline(always)]
    pub fn read_groups(&self, groups: &mut [GroupSpan]) {
        debug_assert_eq!(self.goal, Goal::First);
        let (spans, _) = self.scratch.slots.as_slice()[..self.program.group_slots].as_chunks();
        for (group, span) in groups.iter_mut().enumerate().skip(1) {
            *span = spans
                .get(group)
                .and_then(|&[start, end]| (end != UNSET).then_some((start, end)));
        }
    }

    /// Keeps the end of `found` if it is the best so far, and says whether none can beat it.
    fn improve(&self, best: &mut Option<usize>, found: RangeInclusive<usize>) -> bool {
        let (start, end) = found.into_inner();
        let (is_better, is_ideal) = if self.goal == Goal::Shortest {
            (best.is_none_or(|best| end < best), end == start)
        } else {
            let cannot_go_on = match self.text.peek(end) {
                Some(byte) => !self.program.consumed.contains(byte),
                None => self.input.is_finished(),
            };
            (
                best.is_none_or(|best| end > best),
                end == self.max_end || cannot_go_on,
            )
        };
        if is_better {
            *best = Some(end);
        }
        is_better && is_ideal
    }

    /// Undoes the newest path, and finds the next.
    #[inline(always)]
    fn backtrack(&mut self, best: Option<usize>) -> Option<Thread> {
        loop {
            let after = |pc: Pc| move |at| Thread { pc: pc.next(), at };
            let resumed = match self.scratch.stack.pop()? {
                Frame::Try { pc, at } => Some(Thread { pc, at }),
                Frame::Restore { slot, value } => {
                    self.scratch.slots[slot] = value;
                    None
                }
                Frame::GiveBack { pc, at, floor } => {
                    self.give_back(pc, at - 1, floor).map(after(pc))
                }
                Frame::TakeMore { pc, at, .. } if self.is_beaten(Thread { pc, at }, best) => None,
                Frame::TakeMore { pc, at, extra } => self.take_more(pc, at, extra).map(after(pc)),
                Frame::OtherStart { pc, at, last } => self.other_start(pc, at, last).map(after(pc)),
                Frame::Visit { .. } => None,
            };
            if resumed.is_some_and(|thread| !self.is_beaten(thread, best)) {
                return resumed;
            }
        }
    }

    /// Whether the shortest match is wanted, and `thread` cannot find one shorter than the `best`.
    /// A thread inside a lookahead still can, as the position goes back afterwards.
    #[inline(always)]
    fn is_beaten(&self, thread: Thread, best: Option<usize>) -> bool {
        self.goal == Goal::Shortest
            && best.is_some_and(|best| thread.at >= best)
            && !self.program.is_enclosed(thread.pc)
    }

    /// Pushes `frame`, or else fails. A stack that has outgrown its limit ends the search at the
    /// review that this failure brings on.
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
        let old = std::mem::replace(&mut self.scratch.slots[slot], value);
        self.push(Frame::Restore { slot, value: old })
    }
}

#[cold]
fn grow(slots: &mut List<Slot, usize>, count: usize) {
    slots.resize(count, UNSET);
}
