//! What the backtracker keeps on its stack and in its slots.

use crate::program::{IfEmpty, Pc, Slot};

/// The value of a slot that holds no position.
pub const UNSET: usize = usize::MAX;

/// An instruction, and the position in the text at which to run it.
#[derive(Clone, Copy)]
pub struct Thread {
    pub pc: Pc,
    pub at: usize,
}

/// An entry on the stack: a choice to come back to, or a write to undo.
#[derive(Clone, Copy)]
pub enum Frame {
    /// The second way of a split.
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
    /// The lookbehind at `pc` started at `at`, and may start anywhere from there to `last`.
    OtherStart {
        pc: Pc,
        at: usize,
        last: usize,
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

/// What a round's slot holds: its start, and in the lowest bit what it does if it ends there.
pub fn round_mark(at: usize, if_empty: IfEmpty) -> usize {
    at << 1 | usize::from(if_empty == IfEmpty::Fail)
}

/// What the round with this `mark` would do on ending at `at`, if that would make it empty.
pub fn empty_round(mark: usize, at: usize) -> Option<IfEmpty> {
    [IfEmpty::Exit, IfEmpty::Fail]
        .into_iter()
        .find(|&if_empty| mark == round_mark(at, if_empty))
}
