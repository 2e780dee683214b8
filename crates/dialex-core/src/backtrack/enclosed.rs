//! Lookaround and atomic groups: bodies that match once and are never gone back into.

use std::ops::RangeInclusive;

use dialex_ir::Lookbehind;

use super::Backtracker;
use super::stack::{Frame, Thread};
use crate::index::Id;
use crate::program::{BodySlots, Leave, Pc};
use crate::text::Text;

impl<T: Text> Backtracker<'_, T> {
    /// Drops the body's choices, and says where to go on. The body's writes stay on the stack, to
    /// be undone with the rest of the path.
    pub(super) fn leave(
        &mut self,
        body: BodySlots,
        then: Leave,
        Thread { pc, at }: Thread,
    ) -> Option<usize> {
        let (height, entry) = (
            self.scratch.slots[body.height()],
            self.scratch.slots[body.entry()],
        );
        debug_assert!(height <= self.scratch.stack.len());
        if self.memo_in_use {
            self.remember_success(height, at);
        }
        let stack = &mut self.scratch.stack;
        let mut kept = height;
        for index in height..stack.len() {
            if let frame @ Frame::Restore { .. } = stack[index] {
                stack[kept] = frame;
                kept += 1;
            }
        }
        stack.truncate(kept);
        match then {
            Leave::Stay => Some(at),
            Leave::Fail => None,
            Leave::Rewind => {
                self.budget.spend_on_failure(at, entry);
                if !self.budget.is_due() {
                    return Some(entry);
                }
                // Reviews happen only after a failure, so fail, into a choice that goes on from here.
                self.push(Frame::Try {
                    pc: pc.next(),
                    at: entry,
                });
                None
            }
        }
    }

    /// The first start to try for a lookbehind whose body has a number of characters in `lengths`.
    pub(super) fn first_start(
        &mut self,
        body: BodySlots,
        lengths: RangeInclusive<u32>,
        Thread { pc, at }: Thread,
    ) -> Option<usize> {
        if let Some(memo) = &mut self.scratch.memo {
            self.scratch.slots[body.serial()] = memo.new_serial();
        }
        let unit = self.program.unit();
        let earlier = |&at: &usize| Some(at - self.whole.char_before(unit, at)?.1);
        let starts = std::iter::successors(Some(at), earlier)
            .take((*lengths.end() as usize).saturating_add(1));
        let mut starts = starts.skip(*lengths.start() as usize);
        let nearest = starts.next()?;
        let farthest = starts.last().unwrap_or(nearest);
        self.budget.spend(at - farthest);
        let (first, last) = match self.program.semantics.lookbehind {
            Lookbehind::FarthestStartFirst => (farthest, nearest),
            Lookbehind::NearestStartFirst | Lookbehind::Backwards => (nearest, farthest),
        };
        self.offer_starts(pc, first, last)
    }

    /// The start that is one character from `at` towards `last`.
    pub(super) fn other_start(&mut self, pc: Pc, at: usize, last: usize) -> Option<usize> {
        let unit = self.program.unit();
        let next = match at < last {
            true => last.min(at + self.whole.char_at(unit, at)?.1),
            false => at - self.whole.char_before(unit, at)?.1,
        };
        self.offer_starts(pc, next, last)
    }

    fn offer_starts(&mut self, pc: Pc, at: usize, last: usize) -> Option<usize> {
        (at == last || self.push(Frame::OtherStart { pc, at, last })).then_some(at)
    }
}
