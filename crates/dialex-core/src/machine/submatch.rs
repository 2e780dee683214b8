//! Lookaround and atomic groups: bodies that match once and are never gone back into.

use super::{Frame, Machine};
use crate::program::{Leave, Pc, Slot};
use crate::text::Text;

impl<T: Text> Machine<'_, T> {
    /// No path re-enters a body after leaving it, so these slots need no undoing.
    pub(super) fn enter(&mut self, slot: Slot, at: usize) -> bool {
        self.scratch.slots[slot as usize] = self.scratch.stack.len();
        self.scratch.slots[slot as usize + 1] = at;
        true
    }

    /// Drops the body's choices. Its writes stay on the stack, to be undone with the path.
    pub(super) fn leave(&mut self, pc: Pc, slot: Slot, then: Leave, at: usize) -> Option<usize> {
        let height = self.scratch.slots[slot as usize];
        let entry = self.scratch.slots[slot as usize + 1];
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
            // Rereading is work too, and reviews come with failures, so stage one if it is due.
            Leave::Rewind => {
                let is_due = self.budget.spend_on_failure(at, entry);
                if is_due {
                    self.push(Frame::Try {
                        pc: pc + 1,
                        at: entry,
                    });
                }
                (!is_due).then_some(entry)
            }
        }
    }
}
