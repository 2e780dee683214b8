//! Remembers the states that a search has tried, which makes its time linear.
//!
//! A state is a memo point, a position, and which of the rounds around the point are still empty.
//! One that is met again has failed, or the search would be over. Inside a lookaround or atomic
//! group it may instead have reached the body's end, so there its result is kept. With
//! references, the groups that they read are part of the state too, and only a hash set will do.
//! It also takes the states inside many rounds, of which few occur out of very many.

use dialex_ir::Limit;

use super::rows::Rows;
use super::states::StateSet;
use super::step::empty_round;
use super::{Frame, Machine, UNSET};
use crate::program::{IfEmpty, Index, MemoPoint, Pc, Slot};
use crate::text::Text;

/// The hash set is emptied at this size.
const MOST_KEYED_BYTES: usize = 96 << 20;
/// What a look into the hash set costs, in steps, before and after it outgrows the cache.
const KEYED_STEPS: usize = 8;
const UNCACHED_STEPS: usize = 32;

/// How many digits in base 3 fit in 32 bits.
const ROUNDS_PER_WORD: usize = 20;

#[derive(Default)]
pub struct Memo {
    /// A row for each 64 positions, with a bit for each.
    visits: Rows<u64>,
    /// A row for each position: [`UNTRIED`], [`FAILED`], or beyond them an index into `successes`.
    results: Rows<u32>,
    successes: Vec<Success>,
    writes: Vec<(Slot, usize)>,
    /// For each group slot, the length of `writes` when it was last written there.
    last_writes: Vec<usize>,
    /// The states that have no column.
    keyed: StateSet,
}

const UNTRIED: u32 = 0;
const FAILED: u32 = 1;
const FIRST_SUCCESS: u32 = 2;

/// How a state reached the end of its body.
#[derive(Clone, Copy)]
struct Success {
    end: usize,
    /// The range of [`Memo::writes`] with the groups that it set on the way.
    writes: (usize, usize),
}

impl Memo {
    pub fn bytes(&self) -> usize {
        self.visits.bytes()
            + self.results.bytes()
            + self.successes.capacity() * size_of::<Success>()
            + self.writes.capacity() * size_of::<(Slot, usize)>()
            + self.keyed.bytes()
    }

    pub fn is_large(&self) -> bool {
        self.bytes() > 1 << 20
    }

    fn clear(&mut self) {
        self.visits.clear();
        self.results.clear();
        self.successes.clear();
        self.writes.clear();
        self.last_writes.clear();
        self.keyed.clear();
    }

    /// Frees the rows that a search which has come to `start` no longer needs.
    pub fn forget_before(&mut self, start: usize) {
        self.visits.forget_before(start / 64);
        self.results.forget_before(start);
    }
}

impl<T: Text> Machine<'_, T> {
    /// Where to go on from the memo point at `pc`, unless the state is known to fail.
    pub(super) fn visit(&mut self, point: Index, pc: Pc, at: usize) -> Option<(Pc, usize)> {
        let program = self.program;
        let memo_point = &program.memo_points[point as usize];
        let onward = Some((pc + 1, at));
        let column = self.column(memo_point, at);
        let room = self
            .budget
            .memory()
            .saturating_sub(self.scratch.stack.capacity() * size_of::<Frame>());
        let memo = self.scratch.memo.get_or_insert_default();
        if !std::mem::replace(&mut self.memo_in_use, true) {
            memo.clear();
        }
        if !program.has_references() {
            self.budget.stop_counting_distance();
        }
        let Some(column) = column.filter(|_| !program.has_references()) else {
            return onward.filter(|_| self.visit_keyed(point, at));
        };
        let Some(leave) = memo_point.leave else {
            let Some(bits) = memo
                .visits
                .cell(at / 64, column, program.visit_columns, room)
            else {
                return self.out_of_memory();
            };
            let is_new = *bits >> (at % 64) & 1 == 0;
            *bits |= 1 << (at % 64);
            return onward.filter(|_| is_new);
        };
        let Some(result) = memo.results.cell(at, column, program.result_columns, room) else {
            return self.out_of_memory();
        };
        match *result {
            UNTRIED => {
                *result = FAILED;
                onward.filter(|_| self.push(Frame::Visit { column, at }))
            }
            FAILED => None,
            success => self
                .replay((success - FIRST_SUCCESS) as usize)
                .map(|end| (leave, end)),
        }
    }

    fn out_of_memory(&mut self) -> Option<(Pc, usize)> {
        self.budget.exhaust(Limit::Memory);
        None
    }

    fn column(&self, point: &MemoPoint, at: usize) -> Option<usize> {
        let empties = |rounds| empty_rounds(&self.scratch.slots, rounds, at);
        if point.rounds.len() <= MemoPoint::DEEPEST {
            return Some(point.column + empties(&point.rounds));
        }
        let mut words = point.rounds.chunks(ROUNDS_PER_WORD).map(empties);
        words.all(|word| word == 0).then_some(point.column)
    }

    /// Whether the state is new.
    fn visit_keyed(&mut self, point: Index, at: usize) -> bool {
        let (program, slots) = (self.program, &self.scratch.slots);
        let MemoPoint { rounds, leave, .. } = &program.memo_points[point as usize];
        let (quoted, tested) = (&program.quoted_slots, &program.tested_slots);
        let memo = self.scratch.memo.get_or_insert_default();
        let steps = if memo.is_large() {
            UNCACHED_STEPS
        } else {
            KEYED_STEPS
        };
        self.budget
            .spend(steps + rounds.len() + quoted.len() + tested.len());
        if leave.is_some() {
            // It may have led to the body's end, which a set cannot tell.
            return true;
        }
        let value = |&slot: &Slot| slots[slot as usize];
        let empties = rounds.chunks(ROUNDS_PER_WORD);
        let list = [point as usize]
            .into_iter()
            .chain(empties.map(|rounds| empty_rounds(slots, rounds, at)))
            .chain(quoted.iter().map(value))
            .chain(tested.iter().map(|slot| usize::from(value(slot) == UNSET)));
        memo.keyed
            .keep_within(MOST_KEYED_BYTES.min(self.budget.memory() / 4));
        memo.keyed.insert(at, list)
    }

    fn replay(&mut self, success: usize) -> Option<usize> {
        let Success { end, writes } = self.scratch.memo.as_ref()?.successes[success];
        for index in writes.0..writes.1 {
            let (slot, value) = self.scratch.memo.as_ref()?.writes[index];
            self.write(slot, value).then_some(())?;
        }
        Some(end)
    }

    /// Notes that the states on the stack above `height` lead to the body's end, at `end`.
    pub(super) fn remember_success(&mut self, height: usize, end: usize) {
        let memo = self.scratch.memo.get_or_insert_default();
        let first_write = memo.writes.len();
        let mut current = None;
        memo.last_writes.resize(self.program.group_slots, 0);
        for &frame in self.scratch.stack[height..].iter().rev() {
            match frame {
                Frame::Restore { slot, .. }
                    if (slot as usize) < self.program.group_slots
                        && memo.last_writes[slot as usize] <= first_write =>
                {
                    memo.writes.push((slot, self.scratch.slots[slot as usize]));
                    memo.last_writes[slot as usize] = memo.writes.len();
                    current = None;
                }
                Frame::Visit { column, at } => {
                    let success = *current.get_or_insert_with(|| {
                        memo.successes.push(Success {
                            end,
                            writes: (first_write, memo.writes.len()),
                        });
                        memo.successes.len() as u32 - 1 + FIRST_SUCCESS
                    });
                    let width = self.program.result_columns;
                    if let Some(result) = memo.results.cell(at, column, width, usize::MAX) {
                        *result = success;
                    }
                }
                _ => {}
            }
        }
        if memo.bytes() > self.budget.memory() {
            self.budget.exhaust(Limit::Memory);
        }
    }
}

/// Which of `rounds` are empty at `at`, and what each would then do, as a number in base 3.
fn empty_rounds(slots: &[usize], rounds: &[Slot], at: usize) -> usize {
    let digit = |&slot: &Slot| match empty_round(slots[slot as usize], at) {
        None => 0,
        Some(IfEmpty::Exit) => 1,
        Some(IfEmpty::Fail) => 2,
    };
    rounds
        .iter()
        .map(digit)
        .fold(0, |number, digit| 3 * number + digit)
}
