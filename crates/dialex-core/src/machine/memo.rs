//! Remembers the states that a search has tried, which makes its time linear.
//!
//! A state is a memo point, a position, and which of the rounds around the point are still empty.
//! One that is met again has failed, or the search would be over. Inside a lookaround or atomic
//! group it may instead have reached the body's end, so there its result is kept. With
//! references, the groups that they read are part of the state too, and only a hash set will do.

use std::collections::{HashSet, VecDeque};

use dialex_ir::Limit;

use super::{Frame, Machine, UNSET};
use crate::program::{IfEmpty, Index, MemoPoint, Pc, Slot};
use crate::text::Text;

/// The hash set is emptied at this size; forgetting costs time, but no correctness.
const MOST_KEYED_BYTES: usize = 128 << 20;
/// What a look into the hash set costs, in steps.
const KEYED_STEPS: usize = 40;

#[derive(Default)]
pub struct Memo {
    /// A row for each 64 positions, with a bit for each.
    visits: Window<u64>,
    /// A row for each position: [`UNTRIED`], [`FAILED`], or beyond them an index into `successes`.
    results: Window<u32>,
    successes: Vec<Success>,
    writes: Vec<(Slot, usize)>,
    keyed: HashSet<Box<[usize]>>,
    key: Vec<usize>,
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
            + self.keyed_bytes()
    }

    fn keyed_bytes(&self) -> usize {
        self.keyed.len() * (self.key.len() + 6) * size_of::<usize>()
    }

    pub fn is_large(&self) -> bool {
        self.bytes() > 1 << 20
    }

    fn clear(&mut self) {
        self.visits.cells.clear();
        self.results.cells.clear();
        self.successes.clear();
        self.writes.clear();
        self.keyed.clear();
    }

    /// Frees the rows that a search which has come to `start` no longer needs.
    pub fn forget_before(&mut self, start: usize) {
        self.visits.forget_before(start / 64);
        self.results.forget_before(start);
    }
}

/// The rows of a table between the lowest and the highest that were asked for.
#[derive(Default)]
struct Window<C> {
    cells: VecDeque<C>,
    first_row: usize,
    width: usize,
}

impl<C: Copy + Default> Window<C> {
    fn bytes(&self) -> usize {
        self.cells.len() * size_of::<C>()
    }

    /// A cell of a table with `width` columns, unless that would take it past `room` bytes.
    #[inline]
    fn cell(&mut self, row: usize, column: usize, width: usize, room: usize) -> Option<&mut C> {
        let index = row
            .wrapping_sub(self.first_row)
            .wrapping_mul(width)
            .wrapping_add(column);
        if row >= self.first_row && index < self.cells.len() {
            return self.cells.get_mut(index);
        }
        self.extend_to(row, width, room)?;
        self.cells.get_mut((row - self.first_row) * width + column)
    }

    fn extend_to(&mut self, row: usize, width: usize, room: usize) -> Option<()> {
        if self.cells.is_empty() {
            (self.first_row, self.width) = (row, width);
        }
        let earlier = self.first_row.saturating_sub(row);
        let rows = (earlier + self.cells.len() / width).max(row.saturating_sub(self.first_row) + 1);
        // The deque doubles as it grows.
        if rows
            .saturating_mul(width)
            .saturating_mul(2 * size_of::<C>())
            > room
        {
            return None;
        }
        (0..earlier * width).for_each(|_| self.cells.push_front(C::default()));
        self.first_row -= earlier;
        self.cells.resize(rows * width, C::default());
        Some(())
    }

    fn forget_before(&mut self, row: usize) {
        let rows = row.saturating_sub(self.first_row);
        self.cells
            .drain(..rows.saturating_mul(self.width).min(self.cells.len()));
        self.first_row += rows;
    }
}

impl<T: Text> Machine<'_, T> {
    /// Where to go on from the memo point at `pc`, unless the state is known to fail.
    pub(super) fn visit(&mut self, point: Index, pc: Pc, at: usize) -> Option<(Pc, usize)> {
        let program = self.program;
        let memo_point = &program.memo_points[point as usize];
        let onward = Some((pc + 1, at));
        let Some(column) = self.column(memo_point, at) else {
            return onward;
        };
        let room = self
            .budget
            .memory()
            .saturating_sub(self.scratch.stack.capacity() * size_of::<Frame>());
        let memo = self.scratch.memo.get_or_insert_default();
        if !std::mem::replace(&mut self.memo_in_use, true) {
            memo.clear();
        }
        if program.has_references() {
            return onward.filter(|_| self.visit_keyed(column, at));
        }
        self.budget.stop_counting_distance();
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
        let mut states = point.rounds.iter().map(|&slot| self.empty_round(slot, at));
        if point.rounds.len() > MemoPoint::DEEPEST {
            return states.all(|state| state.is_none()).then_some(point.column);
        }
        let digit = |state| match state {
            None => 0,
            Some(IfEmpty::Exit) => 1,
            Some(IfEmpty::Fail) => 2,
        };
        Some(point.column + states.fold(0, |number, state| 3 * number + digit(state)))
    }

    /// Whether the state is new.
    fn visit_keyed(&mut self, column: usize, at: usize) -> bool {
        let (slots, memo) = (
            &self.scratch.slots,
            self.scratch.memo.get_or_insert_default(),
        );
        let value = |&slot: &Slot| slots[slot as usize];
        memo.key.clear();
        memo.key.extend([column, at]);
        memo.key.extend(self.program.quoted_slots.iter().map(value));
        memo.key.extend(
            self.program
                .tested_slots
                .iter()
                .map(|slot| usize::from(value(slot) == UNSET)),
        );
        self.budget.spend(KEYED_STEPS + memo.key.len());
        if memo.keyed_bytes() > MOST_KEYED_BYTES.min(self.budget.memory() / 2) {
            memo.keyed.clear();
        }
        memo.keyed.insert(memo.key.as_slice().into())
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
        for &frame in self.scratch.stack[height..].iter().rev() {
            match frame {
                Frame::Restore { slot, .. }
                    if (slot as usize) < self.program.group_slots
                        && memo.writes[first_write..]
                            .iter()
                            .all(|write| write.0 != slot) =>
                {
                    memo.writes.push((slot, self.scratch.slots[slot as usize]));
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
