//! The memo instruction.
//!
//! A state is a memo point and a position, together with all else that decides its fate: which of
//! the rounds around the point are still empty, and which tested groups are set. With back
//! references, the groups that they read are part of it too, and only a hash set will do.

use dialex_ir::Limit;

use super::Backtracker;
use super::memo::Success;
use super::stack::{Frame, Thread, UNSET, empty_round};
use crate::index::{Id, List};
use crate::program::{IfEmpty, Keeps, MemoId, MemoPoint, Pc, Slot};
use crate::text::Text;

/// The hash set is emptied at this size.
const MOST_KEYED_BYTES: usize = 96 << 20;
/// What a look into the hash set costs, in steps, before and after it outgrows the cache.
const KEYED_STEPS: usize = 8;
const UNCACHED_STEPS: usize = 32;
/// How many digits in base 3 fit in 32 bits.
const ROUNDS_PER_WORD: usize = 20;

// The cell of a state that keeps its result. Higher values number the successes.
const UNTRIED: u32 = 0;
const FAILED: u32 = 1;
const FIRST_SUCCESS: u32 = 2;

impl<T: Text> Backtracker<'_, T> {
    /// Where to go on from a memo point, unless its state is known to fail.
    pub(super) fn visit(&mut self, id: MemoId, Thread { pc, at }: Thread) -> Option<Thread> {
        let (program, onward) = (self.program, Some(Thread { pc: pc.next(), at }));
        let point = &program.memo_points[id];
        let column = self.column(point, at);
        let stack_bytes = self.scratch.stack.capacity() * size_of::<Frame>();
        let room = self.budget.memory().saturating_sub(stack_bytes);
        let memo = self.scratch.memo.get_or_insert_default();
        if !std::mem::replace(&mut self.memo_in_use, true) {
            memo.clear();
            if !program.has_backrefs() {
                self.budget.stop_counting_rereads();
            }
        }
        let column = match (column, point.keeps) {
            (_, Keeps::Visit) if column.is_none() || program.has_backrefs() => {
                return onward.filter(|_| self.visit_keyed(id, at));
            }
            (Some(column), _) => column,
            // The hash set cannot keep results, so this state is simply tried again.
            (None, _) => {
                if program.reads_groups() {
                    self.budget.start_counting_rereads();
                }
                self.budget.spend(KEYED_STEPS + point.rounds.len());
                return onward;
            }
        };
        if point.keeps == Keeps::Visit {
            let Some(bits) = memo
                .visits
                .cell(at / 64, column, program.visit_columns, room)
            else {
                return self.out_of_memory();
            };
            let is_new = *bits >> (at % 64) & 1 == 0;
            *bits |= 1 << (at % 64);
            return onward.filter(|_| is_new);
        }
        let Some(cell) = memo.results.cell(at, column, program.result_columns, room) else {
            return self.out_of_memory();
        };
        match (point.keeps, *cell) {
            (Keeps::VisitDuring(body), _) => match u32::try_from(self.scratch.slots[body.serial()])
            {
                Ok(serial) => onward.filter(|_| std::mem::replace(cell, serial) != serial),
                Err(_) => onward,
            },
            // It counts as failed unless `remember_success` finds it still on the stack.
            (_, UNTRIED) => {
                *cell = FAILED;
                onward.filter(|_| self.push(Frame::Visit { column, at }))
            }
            (Keeps::Result { leave }, success @ FIRST_SUCCESS..) => {
                self.replay((success - FIRST_SUCCESS) as usize, leave)
            }
            _ => None,
        }
    }

    fn out_of_memory(&mut self) -> Option<Thread> {
        self.budget.exhaust(Limit::Memory);
        None
    }

    /// The column of the state in hand, if it has one: see [`Program::columns`](crate::program::Program::columns).
    #[inline(always)]
    fn column(&self, point: &MemoPoint, at: usize) -> Option<usize> {
        let (slots, tested) = (&self.scratch.slots, &self.program.tested_slots);
        if point.rounds.is_empty() && tested.is_empty() {
            return Some(point.column);
        }
        let mut digits = match point.rounds.len() {
            ..=MemoPoint::MOST_DIGITS => empty_rounds(slots, &point.rounds, at),
            _ => point
                .rounds
                .iter()
                .all(|&round| empty_round(slots[round], at).is_none())
                .then_some(0)?,
        };
        for is_set in tested.iter().map(|&end| slots[end] != UNSET) {
            digits = match tested.len() {
                ..=MemoPoint::MOST_DIGITS => 2 * digits + usize::from(is_set),
                _ => (!is_set).then_some(digits)?,
            };
        }
        Some(point.column + digits)
    }

    /// Adds the state in hand to the hash set, and says whether it is new.
    fn visit_keyed(&mut self, id: MemoId, at: usize) -> bool {
        let (program, slots) = (self.program, &self.scratch.slots);
        let (rounds, referenced, tested) = (
            &program.memo_points[id].rounds,
            &program.referenced_slots,
            &program.tested_slots,
        );
        let memo = self.scratch.memo.get_or_insert_default();
        let steps = if memo.is_large() {
            UNCACHED_STEPS
        } else {
            KEYED_STEPS
        };
        self.budget
            .spend(steps + rounds.len() + referenced.len() + tested.len());
        memo.keyed
            .keep_within(MOST_KEYED_BYTES.min(self.budget.memory() / 4));
        memo.keyed.insert(at, |list| {
            list.push(id.index());
            list.extend(
                rounds
                    .chunks(ROUNDS_PER_WORD)
                    .map(|rounds| empty_rounds(slots, rounds, at)),
            );
            list.extend(referenced.iter().map(|&slot| slots[slot]));
            list.extend(tested.iter().map(|&end| usize::from(slots[end] == UNSET)));
        })
    }

    /// Sets the groups that a success did, and goes to the `leave` of its body.
    fn replay(&mut self, success: usize, leave: Pc) -> Option<Thread> {
        let Success { end, writes } = self.scratch.memo.as_ref()?.successes[success].clone();
        for index in writes {
            let (slot, value) = self.scratch.memo.as_ref()?.writes[index];
            self.write(slot, value).then_some(())?;
        }
        Some(Thread { pc: leave, at: end })
    }

    /// Notes that the states on the stack above `height` lead to their body's end, at `end`.
    pub(super) fn remember_success(&mut self, height: usize, end: usize) {
        let memo = self.scratch.memo.get_or_insert_default();
        let (first_write, group_slots) = (memo.writes.len(), self.program.group_slots);
        memo.last_writes.resize(group_slots, 0);
        // From the newest frame down, each state has done the writes that were met before it.
        // States with no write between them share one success.
        let mut shared = None;
        for &frame in self.scratch.stack[height..].iter().rev() {
            if let Frame::Restore { slot, .. } = frame
                && slot.index() < group_slots
                && memo.last_writes[slot.index()] <= first_write
            {
                memo.writes.push((slot, self.scratch.slots[slot]));
                memo.last_writes[slot.index()] = memo.writes.len();
                shared = None;
            } else if let Frame::Visit { column, at } = frame {
                let success = *shared.get_or_insert_with(|| {
                    memo.successes.push(Success {
                        end,
                        writes: first_write..memo.writes.len(),
                    });
                    memo.successes.len() as u32 - 1 + FIRST_SUCCESS
                });
                if let Some(cell) =
                    memo.results
                        .cell(at, column, self.program.result_columns, usize::MAX)
                {
                    *cell = success;
                }
            }
        }
        if memo.bytes() > self.budget.memory() {
            self.budget.exhaust(Limit::Memory);
        }
    }
}

/// Which of `rounds` are empty at `at`, and what each would then do, as a number in base 3.
fn empty_rounds(slots: &List<Slot, usize>, rounds: &[Slot], at: usize) -> usize {
    let digit = |&round: &Slot| match empty_round(slots[round], at) {
        None => 0,
        Some(IfEmpty::Exit) => 1,
        Some(IfEmpty::Fail) => 2,
    };
    rounds
        .iter()
        .map(digit)
        .fold(0, |number, digit| 3 * number + digit)
}
